package rest

import (
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/risk"
)

type positionJSON struct {
	Symbol   string `json:"symbol"`
	Net      string `json:"net"`
	OpenBuy  string `json:"open_buy"`
	OpenSell string `json:"open_sell"`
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

type accountJSON struct {
	Account string `json:"account"`
	Firm    string `json:"firm"`
}

type accountListJSON struct {
	Accounts []accountJSON `json:"accounts"`
}

func (s *Server) getAccounts(r *request) *problem {
	if p := s.stillLeading(); p != nil {
		return p
	}
	visible := []accountJSON{}
	for _, a := range s.Directory.Accounts.All() {
		if a.Disabled == msg.BoolFalse && r.user.Sees(a) {
			visible = append(visible, accountJSON{a.Name.String(), s.Directory.FirmName(a.Firm)})
		}
	}
	reply(r.RequestCtx, accountListJSON{visible})
	return nil
}

type accountStateJSON struct {
	Account string `json:"account"`
	creditJSON
	Positions []positionJSON `json:"positions"`
}

func (s *Server) getAccount(r *request) *problem {
	account, p := s.visibleAccount(r.user, r.name)
	if p != nil {
		return p
	}
	var credit risk.Credit
	holdings := make([]venue.Holding, 0, len(s.Directory.Contracts.All()))
	if err := s.Venue.Query(func(v *venue.Venue) { credit, holdings = v.Account(holdings, account.Account) }); err != nil {
		return unavailable(err)
	}
	body := accountStateJSON{r.name, creditOf(&credit), []positionJSON{}}
	for _, h := range holdings {
		c := s.Directory.Contracts.ByID(h.Contract)
		body.Positions = append(body.Positions, positionJSON{c.Name, c.Qty(h.Net), c.Qty(h.Open[book.Buy]), c.Qty(h.Open[book.Sell])})
	}
	slices.SortFunc(body.Positions, func(x, y positionJSON) int { return strings.Compare(x.Symbol, y.Symbol) })
	reply(r.RequestCtx, body)
	return nil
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
