package rest

import (
	"cmp"
	"fmt"

	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
)

// A cross is a request, still in decimals. Of the side that waits, only the account and the id are set.
type cross struct{ shown, other flow.Row }

func parseCross(content fields) (x cross, err error) {
	if err := content.need("account", "id", "side", "price", "qty", "other_account", "other_id"); err != nil {
		return x, err
	}
	if x.shown, err = flow.ParseCells(content); err != nil {
		return x, err
	}
	if x.shown.Market {
		return x, fmt.Errorf("price: a cross needs a limit price, not %s", content["price"])
	}
	if x.other, err = flow.ParseCells(fields{"account": content["other_account"], "id": content["other_id"]}); err != nil {
		return x, fmt.Errorf("other_%w", err)
	}
	return x, nil
}

type crossedJSON struct {
	Shown outcomeJSON `json:"shown"`
	Other outcomeJSON `json:"other"`
}

func (s *Server) postCross(r *request) *problem {
	content, p := r.body("symbol", "account", "id", "side", "price", "qty", "other_account", "other_id")
	if p != nil {
		return p
	}
	x, err := parseCross(content)
	if err != nil {
		return malformed("%v", err)
	}
	a, p := s.write(r, func(b *msg.Commands) *problem { return s.translateCross(r, &x, b) }, content)
	if p != nil {
		return p
	}
	reply(r.RequestCtx, crossedJSON{s.outcomeJSON(a.shown), s.outcomeJSON(&a.outcome)})
	return nil
}

func (s *Server) translateCross(r *request, x *cross, b *msg.Commands) *problem {
	c, p := s.contractNamed(x.shown.Symbol)
	if p != nil {
		return p
	}
	m := msg.NewCross{
		Account: s.accountID(x.shown.Account), ClientID: msg.ClientIDOf(x.shown.ID), Side: ticket.SideOf(x.shown.Side),
		OtherAccount: s.accountID(x.other.Account), OtherID: msg.ClientIDOf(x.other.ID),
	}
	why := msg.ReasonUnknownSymbol
	if c != nil {
		var badPrice, badQty *ticket.StepError
		m.Contract = c.Contract
		m.Price, badPrice = ticket.TicksOf(c, "price", x.shown.Price)
		m.Qty, badQty = ticket.LotsOf(c, "qty", x.shown.Qty)
		off := cmp.Or(badPrice, badQty)
		if off == nil {
			*b.NewCross(r.party()) = m
			return nil
		}
		why = off.Reason
	}
	refusal := r.refuse(b, msg.NewCrossID, m.Account, why)
	refusal.Contract, refusal.ClientID = m.Contract, m.ClientID
	return nil
}
