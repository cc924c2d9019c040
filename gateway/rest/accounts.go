package rest

import (
	"slices"
	"strings"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/risk"
)

type positionJSON struct {
	Symbol   string `json:"symbol"`
	Net      string `json:"net"`
	OpenBuy  string `json:"open_buy"`
	OpenSell string `json:"open_sell"`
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
