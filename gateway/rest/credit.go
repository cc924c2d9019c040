package rest

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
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

type creditJSON struct {
	Limit string `json:"credit_limit"`
	Held  string `json:"credit_held"`
	Used  string `json:"credit_used"`
}

func creditOf(credit *risk.Credit) creditJSON {
	body := creditJSON{Limit: credit.Limit().String()}
	if credit.Unlimited() {
		body.Limit = msg.CreditUnlimited.String()
	} else if !credit.Granted() {
		body.Limit = msg.CreditNone.String()
	}
	body.Held, body.Used = credit.Figures()
	return body
}

func limitText(credit msg.Credit, limit risk.Amount) string {
	if credit == msg.CreditLimited {
		return limit.String()
	}
	return credit.String()
}

func parseCredit(content fields) (m msg.SetCreditLimit, _ *problem) {
	text, given := content["credit_limit"]
	if !given || len(content) != 1 {
		return m, malformed(`the body must be {"credit_limit": a decimal, "unlimited" or "none"}`)
	}
	for _, word := range []msg.Credit{msg.CreditUnlimited, msg.CreditNone} {
		if strings.EqualFold(text, word.String()) {
			return msg.SetCreditLimit{Credit: word}, nil
		}
	}
	n, err := unit.Parse(text)
	if err != nil {
		return m, malformed("credit_limit: %v", err)
	}
	limit, fits := risk.AmountOf(n.Decimal())
	if !fits || n.Decimal().Cmp(decimal.New(1, 20)) >= 0 || limit.String() != n.String() {
		return m, malformed("credit_limit %s must be from 0 to below 10^20, with at most 18 decimals", n)
	}
	return msg.SetCreditLimit{Credit: msg.CreditLimited, Limit: msg.Amount(limit)}, nil
}

type creditSetJSON struct {
	Account   string `json:"account"`
	Limit     string `json:"credit_limit"`
	Cancelled int    `json:"orders_cancelled"`
}

func (s *Server) putCredit(r *request) *problem {
	content, err := parseFields(r.PostBody())
	if err != nil {
		return malformed("%v", err)
	}
	m, p := parseCredit(content)
	if p != nil {
		return p
	}
	m.Account = s.accountID(r.name)
	a, p := s.write(r, func(b *msg.Commands) *problem {
		*b.SetCreditLimit(r.party()) = m
		return nil
	}, content)
	if p != nil {
		return p
	}
	set := a.echo.SetCreditLimit()
	reply(r.RequestCtx, creditSetJSON{r.name, limitText(set.Credit, risk.Amount(set.Limit)), a.cancelled})
	return nil
}
