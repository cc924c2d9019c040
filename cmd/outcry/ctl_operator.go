package main

import (
	"context"

	"github.com/outcry/outcry/internal/ctl"
)

type operatorCmds struct {
	Halt            haltCmd            `cmd:"" help:"Halt a product and cancel its orders."`
	Resume          resumeCmd          `cmd:"" help:"Lift a product's halt."`
	PriceLimits     priceLimitsCmd     `cmd:"" help:"Change a product's price band or daily limit."`
	PositionLimits  positionLimitsCmd  `cmd:"" help:"Change a product's position limits or levels."`
	Hours           hoursCmd           `cmd:"" help:"Change a product's hours, days or settlement window."`
	OpeningPrice    openingPriceCmd    `cmd:"" help:"Fix a contract's opening price."`
	SettlementPrice settlementPriceCmd `cmd:"" help:"Fix a contract's settlement price."`
	ReferenceRate   referenceRateCmd   `cmd:"" help:"Feed the rate of a product's underlying."`
	ExchangeRate    exchangeRateCmd    `cmd:"" help:"Feed what a currency is worth in the base currency."`
	Announce        announceCmd        `cmd:"" help:"Publish a notice."`
	LargePositions  largePositionsCmd  `cmd:"" help:"List the positions that are reportable or accountable."`
}

// act runs one of the client's acts on a named product, contract or currency.
func (c *ctlCmd) act(do func(*ctl.Client, context.Context, string, ctl.Terms) error, name string, flags map[string]*string) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return do(venue, ctx, name, given(flags)) })
}

type publicReason struct {
	Why string `required:"" placeholder:"TEXT" help:"The reason, which is journaled and published. Up to 200 bytes."`
}

type productAct struct {
	Product string `arg:"" help:"As outcry ctl products names it."`
	publicReason
}

type haltCmd struct {
	productAct
	Pause *string `placeholder:"5m" help:"Resume by itself after this long."`
}

func (*haltCmd) Help() string {
	return examples(`halt XBT --why "index outage"`, "halt XBT --pause 5m --why news")
}
func (h *haltCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).Halt, h.Product, map[string]*string{"why": &h.Why, "pause": h.Pause})
}

type resumeCmd struct{ productAct }

func (*resumeCmd) Help() string { return examples(`resume XBT --why "the index is back"`) }
func (r *resumeCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).Resume, r.Product, map[string]*string{"why": &r.Why})
}

type priceLimitsCmd struct {
	productAct
	PriceBand  *string `placeholder:"DISTANCE" help:"Around the reference price: 5, 10% or none."`
	DailyLimit *string `placeholder:"DISTANCE" help:"Around the last settlement price: 5, 10% or none."`
}

func (*priceLimitsCmd) Help() string {
	return examples("price-limits XBT --price-band 5 --daily-limit 10% --why volatility")
}
func (l *priceLimitsCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).PriceLimits, l.Product, map[string]*string{"why": &l.Why, "price_band": l.PriceBand, "daily_limit": l.DailyLimit})
}

type positionLimitsCmd struct {
	productAct
	PositionLimit  *string `placeholder:"QTY" help:"Net over all maturities, or none."`
	PrimaryLimit   *string `placeholder:"QTY" help:"In the contract that expires first, or none."`
	Reportable     *string `placeholder:"QTY" help:"Alert from this in any one contract, or none."`
	Accountability *string `placeholder:"QTY" help:"Alert from this over all maturities, or none."`
}

func (*positionLimitsCmd) Help() string {
	return examples("position-limits XBT --position-limit 55000 --reportable 5 --why review")
}
func (l *positionLimitsCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).PositionLimits, l.Product, map[string]*string{
		"why": &l.Why, "position_limit": l.PositionLimit, "primary_limit": l.PrimaryLimit, "reportable": l.Reportable, "accountability": l.Accountability,
	})
}

type hoursCmd struct {
	productAct
	Hours            *string `placeholder:"09:00-17:00" help:"When it trades, or none for round the clock."`
	PreOpen          *string `placeholder:"08:30" help:"When orders begin to be collected, or none."`
	SettlementWindow *string `placeholder:"16:15-16:30" help:"Whose trades give the settlement price, or none."`
	TimeZone         *string `placeholder:"ZONE" help:"Of these times, as in America/New_York."`
	Days             *string `placeholder:"DAYS" help:"Of the week, as in mon-fri or mon,wed."`
	Calendar         *string `placeholder:"NAME" help:"Of holidays, or none."`
	Holidays         *string `placeholder:"DATES" help:"All further holidays, as in 2026-12-24,2026-12-31, or none."`
}

func (*hoursCmd) Help() string {
	return examples("hours XBT --settlement-window 16:15-16:30 --time-zone America/New_York --why review", `hours XBT --hours 09:00-13:00 --why "early close"`)
}
func (h *hoursCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).Hours, h.Product, map[string]*string{
		"why": &h.Why, "hours": h.Hours, "pre_open": h.PreOpen, "settlement_window": h.SettlementWindow,
		"time_zone": h.TimeZone, "days": h.Days, "calendar": h.Calendar, "holidays": h.Holidays,
	})
}

type priceAct struct {
	Symbol string `arg:"" help:"The contract."`
	Price  price  `required:"" placeholder:"PRICE" help:"It need not be on the tick."`
	publicReason
}

func (p *priceAct) flags() map[string]*string {
	return map[string]*string{"why": &p.Why, "price": (*string)(&p.Price)}
}

type openingPriceCmd struct{ priceAct }

func (*openingPriceCmd) Help() string {
	return examples("opening-price XBT --price 101.25 --why listing")
}
func (p *openingPriceCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).OpeningPrice, p.Symbol, p.flags())
}

type settlementPriceCmd struct{ priceAct }

func (*settlementPriceCmd) Help() string {
	return examples(`settlement-price XBT --price 101.2575 --why "no trades in the window"`)
}
func (p *settlementPriceCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).SettlementPrice, p.Symbol, p.flags())
}

type referenceRateCmd struct {
	Product string `arg:"" help:"As outcry ctl products names it."`
	Rate    price  `required:"" placeholder:"RATE" help:"The underlying's latest rate."`
}

func (*referenceRateCmd) Help() string { return examples("reference-rate XBT --rate 100.75") }
func (r *referenceRateCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).ReferenceRate, r.Product, map[string]*string{"rate": (*string)(&r.Rate)})
}

type exchangeRateCmd struct {
	Currency string `arg:"" help:"Its code."`
	Rate     string `required:"" placeholder:"RATE" help:"What one unit of it is worth in the base currency."`
}

func (*exchangeRateCmd) Help() string { return examples("exchange-rate EUR --rate 1.08") }
func (r *exchangeRateCmd) Run(c *ctlCmd) error {
	return c.act((*ctl.Client).ExchangeRate, r.Currency, map[string]*string{"rate": &r.Rate})
}

type announceCmd struct {
	Text    string  `arg:"" help:"Up to 200 bytes."`
	Product *string `placeholder:"NAME" help:"The product that it concerns, if not the whole venue."`
}

func (*announceCmd) Help() string {
	return examples(`announce "We close at 13:00 today" --product XBT`)
}
func (a *announceCmd) Run(c *ctlCmd) error {
	terms := given(map[string]*string{"why": &a.Text, "product": a.Product})
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Announce(ctx, terms) })
}

type largePositionsCmd struct {
	Limit *string `placeholder:"N" help:"The most to list."`
}

func (*largePositionsCmd) Help() string { return examples("large-positions") }
func (l *largePositionsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.LargePositions(ctx, given(map[string]*string{"limit": l.Limit}))
	})
}
