package rest

import (
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
)

type massCancelledJSON struct {
	Cancelled int `json:"orders_cancelled"`
}

func (s *Server) postMassCancel(r *request) *problem {
	content, p := r.body("account", "product", "symbol", "side")
	if p != nil {
		return p
	}
	filter, err := flow.ParseCells(content)
	if err != nil {
		return malformed("%v", err)
	}
	if filter.Account == "" && r.user.Role != msg.RoleTrader {
		return malformed("account is needed unless the user is a trader")
	}
	a, p := s.write(r, func(b *msg.Commands) *problem {
		if m, why := s.massCancel(&filter, content["product"]); why != msg.ReasonNone {
			r.refuse(b, msg.MassCancelID, m.Account, why)
		} else {
			*b.MassCancel(r.party()) = m
		}
		return nil
	}, content)
	if p != nil {
		return p
	}
	reply(r.RequestCtx, massCancelledJSON{a.cancelled})
	return nil
}

// massCancel refuses a name that it does not know, since the venue takes zero for any.
func (s *Server) massCancel(filter *flow.Row, product string) (m msg.MassCancel, _ msg.Reason) {
	m.Side = ticket.SideOf(filter.Side)
	if filter.Account != "" {
		if m.Account = s.accountID(filter.Account); m.Account == 0 {
			return m, msg.ReasonUnknownAccount
		}
	}
	if filter.Symbol != "" {
		c := s.Directory.Listed(filter.Symbol)
		if c == nil {
			return m, msg.ReasonUnknownSymbol
		}
		m.Contract = c.Contract
	}
	if product != "" {
		c := s.Directory.ListedIn(product)
		if c == nil {
			return m, msg.ReasonUnknownProduct
		}
		m.Product = c.Product
	}
	return m, msg.ReasonNone
}
