package rest

import (
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// A condition is a contract's state and prices at one moment.
type condition struct {
	state  msg.TradingState
	prices msg.ContractPrices
}

func conditionOf(v *venue.Venue, c *directory.Contract) (now condition) {
	now.state, now.prices = v.Contract(c.Contract)
	return now
}

type stateJSON struct {
	State       msg.State `json:"state"`
	Until       msg.Time  `json:"until,omitzero"`
	WorkUpPrice string    `json:"workup_price,omitempty"`
	Collecting  msg.Bool  `json:"collecting,omitzero"`
}

func stateOf(c *directory.Contract, e *msg.TradingState) stateJSON {
	body := stateJSON{State: e.State, Until: e.Until, Collecting: e.Collecting}
	if e.State == msg.StateWorkUp || e.State == msg.StateContinuing {
		body.WorkUpPrice = c.Price(e.Price)
	}
	return body
}

// pricesJSON leaves out whatever is not known or not set.
type pricesJSON struct {
	Opening    string `json:"opening_price,omitempty"`
	Settlement string `json:"settlement_price,omitempty"`
	Reference  string `json:"reference_price,omitempty"`
	Band       string `json:"price_band,omitempty"`
	LowLimit   string `json:"low_limit,omitempty"`
	HighLimit  string `json:"high_limit,omitempty"`
	LowCalm    string `json:"low_calm,omitempty"`
	HighCalm   string `json:"high_calm,omitempty"`
}

func pricesOf(c *directory.Contract, e *msg.ContractPrices) pricesJSON {
	known := func(which msg.Known, text string) string {
		if e.Known&which == 0 {
			return ""
		}
		return text
	}
	return pricesJSON{
		known(msg.KnownOpening, decimalText(e.Opening)), known(msg.KnownSettlement, decimalText(e.Settlement)), known(msg.KnownReference, c.Price(e.Reference)),
		distanceText(e.Band, e.BandRelative), c.Edge(e.LowLimit), c.Edge(e.HighLimit), c.Edge(e.LowCalm), c.Edge(e.HighCalm),
	}
}

type conditionJSON struct {
	stateJSON
	pricesJSON
	Expires msg.Time `json:"expires,omitzero"`
	Near    string   `json:"near,omitempty"`
	Far     string   `json:"far,omitempty"`
}

func (s *Server) conditionJSON(c *directory.Contract, now *condition) conditionJSON {
	return conditionJSON{stateOf(c, &now.state), pricesOf(c, &now.prices), c.Expires, s.Directory.Symbol(c.Near), s.Directory.Symbol(c.Far)}
}

type contractJSON struct {
	Symbol  string `json:"symbol"`
	Product string `json:"product"`
	Tick    string `json:"tick"`
	Lot     string `json:"lot"`
	conditionJSON
}

type contractListJSON struct {
	Contracts []contractJSON `json:"contracts"`
}

func (s *Server) getContracts(r *request) *problem {
	contracts := s.Directory.AllListed()
	now := make([]condition, len(contracts))
	if err := s.Venue.Query(func(v *venue.Venue) {
		for i, c := range contracts {
			now[i] = conditionOf(v, c)
		}
	}); err != nil {
		return unavailable(err)
	}
	listed := make([]contractJSON, len(contracts))
	for i, c := range contracts {
		listed[i] = contractJSON{c.Name, c.ProductName.String(), c.Price(1), c.Qty(1), s.conditionJSON(c, &now[i])}
	}
	reply(r.RequestCtx, contractListJSON{listed})
	return nil
}
