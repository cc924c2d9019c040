package rest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// largeJSON is a controller's position at a level. It has no symbol if it is over all maturities.
type largeJSON struct {
	Controller string    `json:"controller"`
	Product    string    `json:"product"`
	Symbol     string    `json:"symbol,omitempty"`
	Net        string    `json:"net"`
	Level      msg.Level `json:"level"`
}

// largeJSON also returns the contract whose lot the position is counted in.
func (s *Server) largeJSON(p venue.LargePosition) (largeJSON, *directory.Contract) {
	c, account := s.Directory.Contracts.ByID(p.Contract), s.Directory.Accounts.ByID(p.Account)
	if c == nil {
		c = s.Directory.SampleOf(p.Product)
	}
	controller := cmp.Or(account.ControllerName, account.Name) // an account with none stands alone
	return largeJSON{controller.String(), s.Directory.ProductName(p.Product), s.Directory.Symbol(p.Contract), c.Qty(p.Net), p.Level}, c
}

type largeListJSON struct {
	Positions []largeJSON `json:"positions"`
	Truncated bool        `json:"truncated,omitempty"`
}

func (s *Server) getLargePositions(r *request) *problem {
	if _, p := r.query("limit"); p != nil {
		return p
	}
	limit, p := r.count("limit", defaultRows, maxRows)
	if p != nil {
		return p
	}
	found := make([]venue.LargePosition, 0, limit+1)
	if err := s.Venue.Query(func(v *venue.Venue) { found = v.LargePositions(found) }); err != nil {
		return unavailable(err)
	}
	list := make([]largeJSON, min(len(found), limit))
	for i := range list {
		list[i], _ = s.largeJSON(found[i])
	}
	slices.SortFunc(list, func(x, y largeJSON) int {
		return cmp.Or(strings.Compare(x.Controller, y.Controller), strings.Compare(x.Product, y.Product), strings.Compare(x.Symbol, y.Symbol))
	})
	reply(r.RequestCtx, largeListJSON{list, len(found) > limit})
	return nil
}

type alertJSON struct {
	largeJSON
	Threshold string   `json:"threshold"`
	Account   string   `json:"account"`
	Time      msg.Time `json:"time"`
}

func (s *Server) alertJSON(e *msg.PositionAlert) alertJSON {
	p, c := s.largeJSON(venue.LargePosition{Account: e.Account, Product: e.Product, Contract: e.Contract, Net: e.Net, Level: e.Level})
	return alertJSON{p, c.Qty(e.Threshold), s.Directory.AccountName(e.Account), e.Time}
}
