package rest

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// A product is a definition with its listed contracts, of which it has at least one.
type product struct {
	*directory.Product
	contracts []*directory.Contract

	status venue.ProductStatus
	halted bool
}

type products []product

func (s *Server) listedProducts() (list products) {
	contracts := map[msg.ProductID][]*directory.Contract{}
	for _, c := range s.Directory.AllListed() {
		contracts[c.Product] = append(contracts[c.Product], c)
	}
	for _, p := range s.Directory.Products.All() {
		if p != nil && contracts[p.Product] != nil {
			list = append(list, product{Product: p, contracts: contracts[p.Product]})
		}
	}
	return list
}

// read fills in what only the venue knows.
func (list products) read(v *venue.Venue) {
	for i := range list {
		p := &list[i]
		p.status = v.Product(p.Product.Product)
		p.halted = slices.ContainsFunc(p.contracts, func(c *directory.Contract) bool { return conditionOf(v, c).state.State == msg.StateHalted })
	}
}

type haltJSON struct {
	Move  string `json:"move"`
	Pause string `json:"pause"`
}

// productJSON has the names of the venue file, and leaves out a rule that is not set.
type productJSON struct {
	Product            string       `json:"product"`
	Symbols            []string     `json:"symbols"`
	Primary            string       `json:"primary,omitempty"`
	Currency           string       `json:"currency"`
	Clearing           msg.Clearing `json:"clearing,omitzero"`
	GoodTill           []msg.TIF    `json:"good_till"`
	CancelOnDisconnect msg.Bool     `json:"cancel_on_disconnect,omitzero"`
	WorkUp             string       `json:"workup,omitempty"`
	CrossExposure      string       `json:"cross_exposure,omitempty"`
	CarryRate          string       `json:"carry_rate,omitempty"`
	Halts              []haltJSON   `json:"halts,omitempty"`
	ReopenAuction      msg.Bool     `json:"reopen_auction,omitzero"`
	Required           msg.Bool     `json:"required,omitzero"`
	CoreLegs           uint8        `json:"core_legs,omitzero"`
	BlockSize          msg.Amount   `json:"block_size,omitzero"`
	BlockDelay         string       `json:"block_delay,omitempty"`
	Halted             bool         `json:"halted"`
	HaltsToday         int          `json:"halts_today,omitzero"`
	hoursJSON
	priceLimitsJSON
	positionLimitsJSON
	Rate   string   `json:"reference_rate,omitempty"`
	RateAt msg.Time `json:"reference_rate_time,omitzero"`
}

func (s *Server) productJSON(p *product) productJSON {
	body := productJSON{
		Product: p.ProductName.String(), Primary: s.Directory.Symbol(p.status.Primary), Currency: cmp.Or(p.Currency.String(), s.Settings.Currency),
		Clearing: p.Clearing, GoodTill: []msg.TIF{}, CancelOnDisconnect: p.EndsWithSession,
		WorkUp: durationText(p.WorkUp), CrossExposure: durationText(p.CrossExposure), CarryRate: distanceText(p.CarryRate, msg.BoolFalse),
		ReopenAuction: p.ReopenAuction, Halted: p.halted, HaltsToday: p.status.Halts, hoursJSON: hoursOf(p.Hours, p.Holidays),
		priceLimitsJSON: priceLimitsOf(&p.status.PriceLimits), positionLimitsJSON: positionLimitsOf(p.contracts[0], &p.status.PositionLimits),
	}
	body.Required, body.CoreLegs = p.contracts[0].Required, p.CoreLegs
	if p.BlockSize != (msg.Amount{}) {
		body.BlockSize, body.BlockDelay = p.BlockSize, durationText(p.BlockDelay)
	}
	for _, c := range p.contracts {
		body.Symbols = append(body.Symbols, c.Name)
	}
	if p.RefusesGTC == msg.BoolFalse {
		body.GoodTill = append(body.GoodTill, msg.TIFGTC)
	}
	if p.RefusesGTD == msg.BoolFalse {
		body.GoodTill = append(body.GoodTill, msg.TIFGTD)
	}
	for _, step := range p.Halts {
		body.Halts = append(body.Halts, haltJSON{distanceText(step.Move, msg.BoolTrue), durationText(step.Pause)})
	}
	if p.status.RateAt != 0 {
		body.Rate, body.RateAt = decimalText(p.status.Rate), p.status.RateAt
	}
	return body
}

type productListJSON struct {
	Products []productJSON `json:"products"`
}

func (s *Server) getProducts(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	list := s.listedProducts()
	if err := s.Venue.Query(list.read); err != nil {
		return unavailable(err)
	}
	listed := make([]productJSON, len(list))
	for i := range list {
		listed[i] = s.productJSON(&list[i])
	}
	reply(r.RequestCtx, productListJSON{listed})
	return nil
}
