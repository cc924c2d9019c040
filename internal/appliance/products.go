package appliance

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/listing"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/risk"
)

// exactly converts a decimal that config has already found short enough.
func exactly(n unit.Number) msg.Decimal { return msg.DecimalNear(n.Decimal()) }

// rules writes a product, and those of its settings that the file gives.
func (d *definer) rules(r *config.Rules) {
	id := d.products.of(r.Product)
	var halts []msg.DefineProductHalt
	for _, h := range r.Halts {
		halts = append(halts, msg.DefineProductHalt{Move: exactly(h.Move), Pause: msg.Duration(h.Pause)})
	}
	m := d.commands.DefineProduct(theFile, halts)
	*m = msg.DefineProduct{
		Product: id, ProductName: msg.NameOf(r.Product), Clearing: r.Clearing, CarryRate: exactly(r.CarryRate),
		WorkUp: msg.Duration(r.WorkUp), CrossExposure: msg.Duration(r.CrossExposure), ReopenAuction: msg.BoolOf(r.ReopenAuction),
		RefusesGTC: msg.BoolOf(!r.GoodTill.Cancelled), RefusesGTD: msg.BoolOf(!r.GoodTill.Date), EndsWithSession: msg.BoolOf(r.CancelOnDisconnect),
		BlockSize: money(r.Deals.BlockSize), BlockDelay: msg.Duration(r.Deals.BlockDelay), CoreLegs: r.Deals.CoreLegs,
		BustRange: exactly(r.Deals.BustRange), BustBasis: r.Deals.BustBasis,
		UPI: msg.NameOf(r.Deals.UPI), Underlier: msg.NameOf(r.Deals.Underlier), AssetClass: r.Deals.AssetClass,
	}
	if r.Currency != d.file.Venue.Currency {
		m.Currency = msg.CurrencyOf(r.Currency)
	}
	if r.Hours.Given() {
		hours := r.Hours.SetHours
		hours.Product = id
		*d.commands.SetHours(theFile, r.Hours.Holidays) = hours
	}
	prices := msg.SetPriceLimits{
		Product: id, Band: exactly(r.PriceBand.Amount), BandRelative: msg.BoolOf(r.PriceBand.Relative),
		DailyLimit: exactly(r.DailyLimit.Amount), DailyLimitRelative: msg.BoolOf(r.DailyLimit.Relative),
	}
	if prices != (msg.SetPriceLimits{Product: id}) {
		*d.commands.SetPriceLimits(theFile) = prices
	}
	positions := msg.SetPositionLimits{
		Product: id, NetLimit: msg.Lots(r.PositionLimit.Lots), PrimaryLimit: msg.Lots(r.PrimaryLimit.Lots),
		Reportable: msg.Lots(r.Reportable.Lots), Accountable: msg.Lots(r.Accountability.Lots),
	}
	if positions != (msg.SetPositionLimits{Product: id}) {
		*d.commands.SetPositionLimits(theFile) = positions
	}
}

// entry writes the contracts of one [[products]] entry.
func (d *definer) entry(p *config.Product) error {
	if p.Listing != nil {
		return d.listing(p)
	}
	c := listing.Contract{Symbol: p.Symbol, Near: p.Near, Far: p.Far}
	if !p.Expires.IsZero() {
		c.Expires = msg.Time(p.Expires.UnixNano())
		c.MaturesAt = c.Expires
	}
	if !p.Starts.IsZero() {
		c.StartsAt = msg.Time(p.Starts.UnixNano())
	}
	return d.contract(p, c)
}

// listing writes a template's contracts. One that has expired is kept until the
// venue's day ends, so that traders are told why it no longer trades.
func (d *definer) listing(p *config.Product) error {
	if d.at == 0 {
		return nil
	}
	zone := d.file.Venue.TimeZone
	current := p.Listing.On(p.Listing.DateAt(d.at))
	expired := slices.DeleteFunc(p.Listing.On(p.Listing.DateAt(calendar.At(d.at.DateAt(zone), 0, zone))), func(c listing.Contract) bool {
		return c.Expires == 0 || c.Expires > d.at || d.contracts.ids[c.Symbol] == 0
	})
	for _, c := range slices.Concat(expired, current) {
		// Neither a roll nor a failover may stop a venue for want of room. Legs come
		// first, so no spread is listed once one of them has been left out.
		if d.contracts.ids[c.Symbol] == 0 && uint32(d.contracts.last) >= d.file.Limits.Contracts {
			d.unlisted = append(d.unlisted, c.Symbol)
		} else if err := d.contract(p, c); err != nil {
			return err
		}
	}
	return nil
}

// shortfall says what listing had no room for, or is nil.
func (d *definer) shortfall() error {
	if len(d.unlisted) == 0 {
		return nil
	}
	return fmt.Errorf("%d contract(s) cannot be listed, from %s on: the venue has had %d, counting those that have expired; raise limits.contracts to at least %d and restart",
		len(d.unlisted), d.unlisted[0], d.contracts.last, int(d.contracts.last)+len(d.unlisted))
}

func (d *definer) contract(p *config.Product, c listing.Contract) error {
	m := msg.DefineContract{
		Contract: d.contracts.of(c.Symbol), Symbol: msg.NameOf(c.Symbol), Product: d.products.of(p.Product), ProductName: msg.NameOf(p.Product),
		Tick: directory.DecimalOf(p.Tick), Lot: directory.DecimalOf(p.Lot), Quoted: p.QuotedAs,
		MinQty: msg.Lots(p.MinQtyLots), MaxOrderQty: msg.Lots(p.MaxOrderQtyLots), MaxOrderValue: money(p.MaxOrderValue), MinPrice: math.MinInt64,
		SizeIncreaseKeepsPriority: msg.BoolOf(p.SizeIncreaseKeepsPriority), Required: msg.BoolOf(p.Required),
		Expires: c.Expires, Maturity: c.MaturesAt, Starts: c.StartsAt, Near: d.contracts.of(c.Near), Far: d.contracts.of(c.Far),
	}
	// A template's prices are those of its maturities, not of the gaps between them.
	priced := p.Listing == nil || c.Near == ""
	if p.MinPrice != nil && priced {
		m.MinPrice = msg.Price(p.MinPriceTicks)
	}
	if err := cmp.Or(d.checkFixedTerms(&m), setFactors(&m, p)); err != nil {
		return fmt.Errorf("product %q: %w", c.Symbol, err)
	}
	*d.commands.DefineContract(theFile) = m
	d.entered = append(d.entered, entered{p, c})
	if p.OpeningPrice != nil && priced {
		*d.commands.SetPrice(theFile) = msg.SetPrice{Contract: m.Contract, PriceKind: msg.PriceKindOpening, Value: exactly(*p.OpeningPrice)}
	}
	return nil
}

// checkFixedTerms compares a contract with what the journal has of it.
func (d *definer) checkFixedTerms(m *msg.DefineContract) error {
	const remedy = "which cannot change; restore them, or list the new terms under a new symbol"
	inSpread := func(c *directory.Contract) bool {
		return c.Near != 0 && (c.Contract == m.Contract || c.Near == m.Contract || c.Far == m.Contract)
	}
	switch was := d.known.Contracts.ByID(m.Contract); {
	case was == nil:
	case was.Tick != m.Tick || was.Lot != m.Lot:
		return fmt.Errorf("the journal has it with tick %s and lot %s, %s", was.TickStep, was.LotStep, remedy)
	case was.Near != m.Near || was.Far != m.Far:
		return errors.New("the journal has it with other near and far legs, " + remedy)
	case was.Product != m.Product && slices.ContainsFunc(d.known.Contracts.All(), inSpread):
		return fmt.Errorf("a spread and its legs cannot leave their product; restore product = %q, or use new symbols", was.ProductName)
	}
	return nil
}

func setFactors(m *msg.DefineContract, p *config.Product) (err error) {
	if _, fits := risk.NewTerms(p.Tick.Decimal(), p.Lot.Decimal(), p.ContractSize.Decimal(), p.MarginRate.Decimal(), m.Quoted != msg.QuotedAsPrice); !fits {
		return errors.New("one tick of one lot is worth more than can be counted; lower tick, lot, contract_size or margin_rate")
	}
	if m.ContractSize, err = factor("contract_size", p.ContractSize); err == nil {
		m.MarginRate, err = factor("margin_rate", p.MarginRate)
	}
	return err
}

func factor(key string, n unit.Number) (msg.Decimal, error) {
	if n.Sign() == 0 {
		return msg.Decimal{}, nil
	}
	step, err := unit.NewStep(n)
	if err != nil {
		return msg.Decimal{}, fmt.Errorf("%s: %w", key, err)
	}
	return directory.DecimalOf(step), nil
}
