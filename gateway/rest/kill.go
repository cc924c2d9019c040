package rest

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

type killJSON struct {
	Account   string `json:"account,omitempty"`
	Firm      string `json:"firm,omitempty"`
	Killed    bool   `json:"killed"`
	Cancelled int    `json:"orders_cancelled"`
}

func (s *Server) killAccount(r *request) *problem {
	return s.kill(r, msg.KillSwitch{Account: s.accountID(r.name)}, msg.ReasonUnknownAccount, killJSON{Account: r.name})
}

func (s *Server) killFirm(r *request) *problem {
	return s.kill(r, msg.KillSwitch{Firm: s.firmID(r.name)}, msg.ReasonUnknownFirm, killJSON{Firm: r.name})
}

// kill throws a switch, or resets it for a DELETE. It refuses a command that
// names nothing, which the venue would take for the sender's whole firm.
func (s *Server) kill(r *request, m msg.KillSwitch, unknown msg.Reason, body killJSON) *problem {
	if _, p := r.body(); p != nil {
		return p
	}
	m.Reset = msg.BoolOf(r.IsDelete())
	a, p := s.write(r, func(b *msg.Commands) *problem {
		if m.Account == 0 && m.Firm == 0 {
			r.refuse(b, msg.KillSwitchID, 0, unknown)
		} else {
			*b.KillSwitch(r.party()) = m
		}
		return nil
	})
	if p != nil {
		return p
	}
	body.Killed, body.Cancelled = !r.IsDelete(), a.cancelled
	reply(r.RequestCtx, body)
	return nil
}

type killStateJSON struct {
	Account string   `json:"account"`
	Killed  bool     `json:"killed"`
	By      []string `json:"by"`
}

func (s *Server) getKill(r *request) *problem {
	account, p := s.visibleAccount(r.user, r.name)
	if p != nil {
		return p
	}
	var blocks venue.Blocks
	if err := s.Venue.Query(func(v *venue.Venue) { blocks = v.Blocks(account.Account) }); err != nil {
		return unavailable(err)
	}
	by := killersOf(blocks)
	reply(r.RequestCtx, killStateJSON{r.name, len(by) > 0, by})
	return nil
}

func killersOf(blocks venue.Blocks) []string {
	by, names := []string{}, [...]string{"firm", "clearing_firm", "operator"}
	for i, thrown := range [len(names)]bool{blocks.Firm, blocks.ClearingFirm, blocks.Operator} {
		if thrown {
			by = append(by, names[i])
		}
	}
	return by
}
