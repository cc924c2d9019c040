package rest

import "github.com/outcry/outcry/internal/msg"

// These are the acts of clearing that the venue itself carries out, so they do not wait for the house.

type defaultDeclaredJSON struct {
	Member    string `json:"member"`
	InDefault bool   `json:"in_default"`
	Cancelled int    `json:"orders_cancelled"`
}

func (s *Server) declareDefault(r *request, lifted msg.Bool) *problem {
	content, why, p := r.actBody("member")
	if p != nil {
		return p
	}
	a, p := s.act(r, content, func(b *msg.Commands) *problem {
		*b.DeclareDefault(r.party()) = msg.DeclareDefault{Firm: s.firmID(content["member"]), Lifted: lifted, Why: why}
		return nil
	})
	if p != nil {
		return p
	}
	reply(r.RequestCtx, defaultDeclaredJSON{content["member"], lifted == msg.BoolFalse, a.cancelled})
	return nil
}

type deliveryApprovedJSON struct {
	Account   string   `json:"account"`
	Approved  msg.Bool `json:"takes_delivery"`
	Cancelled int      `json:"orders_cancelled"`
}

func (s *Server) approveDelivery(r *request, approved msg.Bool) *problem {
	content, p := r.body("account")
	if p != nil {
		return p
	}
	a, p := s.act(r, content, func(b *msg.Commands) *problem {
		*b.ApproveDelivery(r.party()) = msg.ApproveDelivery{Account: s.accountID(content["account"]), Approved: approved}
		return nil
	})
	if p != nil {
		return p
	}
	reply(r.RequestCtx, deliveryApprovedJSON{content["account"], approved, a.cancelled})
	return nil
}
