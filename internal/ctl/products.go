package ctl

import (
	"context"
	"fmt"
	"strings"
)

type hours struct {
	Hours, Calendar string
	PreOpen         string `json:"pre_open"`
	TimeZone        string `json:"time_zone"`
	Window          string `json:"settlement_window"`
	Days, Holidays  []string
}

func (h *hours) String() string {
	return listOf(
		h.Hours, clause("pre-open ", h.PreOpen), clause("settlement ", h.Window), h.TimeZone, strings.Join(h.Days, " "),
		clause("calendar ", h.Calendar), clause("holidays ", strings.Join(h.Holidays, " ")),
	)
}

type priceLimits struct {
	Band       string `json:"price_band"`
	DailyLimit string `json:"daily_limit"`
}

func (l *priceLimits) String() string {
	return listOf(clause("band ", l.Band), clause("daily limit ", l.DailyLimit))
}

type positionLimits struct {
	Net                        string `json:"position_limit"`
	Primary                    string `json:"primary_limit"`
	Reportable, Accountability string
}

func (l *positionLimits) String() string {
	return listOf(clause("net ", l.Net), clause("primary ", l.Primary), clause("reportable ", l.Reportable), clause("accountability ", l.Accountability))
}

type product struct {
	hours
	priceLimits
	positionLimits
	Product, Currency, Clearing, WorkUp string
	Symbols                             []string
	PrimarySymbol                       string   `json:"primary"`
	GoodTill                            []string `json:"good_till"`
	CancelOnDisconnect                  bool     `json:"cancel_on_disconnect"`
	CrossExposure                       string   `json:"cross_exposure"`
	CarryRate                           string   `json:"carry_rate"`
	Halts                               []struct{ Move, Pause string }
	ReopenAuction                       bool `json:"reopen_auction"`
	Halted, Required                    bool
	CoreLegs                            uint64 `json:"core_legs"`
	BlockSize                           string `json:"block_size"`
	BlockDelay                          string `json:"block_delay"`
	Rate                                string `json:"reference_rate"`
	RateAt                              string `json:"reference_rate_time"`
}

func (x *product) draw(p *page) {
	var halts []string
	for _, step := range x.Halts {
		halts = append(halts, fmt.Sprintf("%s for %s", step.Move, step.Pause))
	}
	for _, line := range [][2]string{
		{"product", listOf(x.Product, x.Currency, x.Clearing, when(x.Halted, "halted"))},
		{"contracts", listOf(strings.Join(x.Symbols, " "), clause("primary ", x.PrimarySymbol))},
		{"hours", x.hours.String()},
		{"orders", listOf(strings.Join(append([]string{"day"}, x.GoodTill...), " "), when(x.CancelOnDisconnect, "cancelled on disconnect"))},
		{"work-up", x.WorkUp},
		{"cross exposure", x.CrossExposure},
		{"deals", listOf(when(x.Required, "required"), numbered("core legs ", x.CoreLegs), clause("blocks from ", x.BlockSize), clause("delayed ", x.BlockDelay))},
		{"halts", listOf(append(halts, when(x.ReopenAuction, "reopening by auction"))...)},
		{"price limits", x.priceLimits.String()},
		{"position limits", x.positionLimits.String()},
		{"carry rate", x.CarryRate},
		{"reference rate", x.Rate + clause(" at ", x.RateAt)},
	} {
		if line[1] != "" {
			p.row(line[:]...)
		}
	}
}

type products struct{ Products []product }

func (list *products) draw(p *page) {
	for i := range list.Products {
		if i > 0 {
			p.row()
		}
		list.Products[i].draw(p)
	}
}

// Products shows every product's rules.
func (c *Client) Products(ctx context.Context) error {
	return c.show(ctx, get("/v1/products"), new(products))
}

type exchangeRate struct{ Currency, Rate, Base, Expires string }

func (x *exchangeRate) String() string {
	return fmt.Sprintf("1 %s is %s %s until %s", x.Currency, x.Rate, x.Base, x.Expires)
}

type exchangeRates struct{ Rates []exchangeRate }

func (list *exchangeRates) draw(p *page) {
	for _, x := range list.Rates {
		p.row(x.String())
	}
}

// ExchangeRates lists the latest rate of each currency.
func (c *Client) ExchangeRates(ctx context.Context) error {
	return c.show(ctx, get("/v1/exchange-rates"), new(exchangeRates))
}
