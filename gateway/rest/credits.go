package rest

import (
	"strings"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/risk"
)

type accountCreditJSON struct {
	Account string `json:"account"`
	Firm    string `json:"firm"`
	creditJSON
	KilledBy []string `json:"killed_by"`
}

type creditListJSON struct {
	Accounts  []accountCreditJSON `json:"accounts"`
	Truncated bool                `json:"truncated,omitempty"`
}

// getCredits gives many accounts' credit and kill switches for one query of the venue.
func (s *Server) getCredits(r *request) *problem {
	args, p := r.query("match", "limit")
	if p != nil {
		return p
	}
	limit, p := r.count("limit", defaultRows, maxRows)
	if p != nil {
		return p
	}
	type reading struct {
		*directory.Account
		credit risk.Credit
		blocks venue.Blocks
	}
	match := strings.ToLower(args["match"])
	holds := func(name string) bool { return strings.Contains(strings.ToLower(name), match) }
	var found []reading
	truncated := false
	for _, a := range s.Directory.Accounts.All() {
		if a.Disabled != msg.BoolFalse || !r.user.Sees(a) || !holds(a.Name.String()) && !holds(s.Directory.FirmName(a.Firm)) {
			continue
		}
		if truncated = len(found) == limit; truncated {
			break
		}
		found = append(found, reading{Account: a})
	}
	if err := s.Venue.Query(func(v *venue.Venue) {
		for i := range found {
			a := &found[i]
			a.credit, _ = v.Account(nil, a.Account.Account)
			a.blocks = v.Blocks(a.Account.Account)
		}
	}); err != nil {
		return unavailable(err)
	}
	rows := make([]accountCreditJSON, len(found))
	for i := range found {
		a := &found[i]
		rows[i] = accountCreditJSON{a.Name.String(), s.Directory.FirmName(a.Firm), creditOf(&a.credit), killersOf(a.blocks)}
	}
	reply(r.RequestCtx, creditListJSON{rows, truncated})
	return nil
}
