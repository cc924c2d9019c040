package ctl

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"net/url"
)

// act sends an operator's act about the named thing of a kind, as in /v1/products/XBT/halt.
func (c *Client) act(ctx context.Context, method, kind, name, what string, t Terms, v view) error {
	return c.show(ctx, withBody(method, "/v1/"+kind+"/"+url.PathEscape(name)+clause("/", what), t), v)
}

type halt struct {
	cancelled
	Product, Pause string
	Halted         bool
}

func (h *halt) draw(p *page) {
	if h.Halted {
		p.row(fmt.Sprintf("%s is halted %s; %v", h.Product, cmp.Or(clause("for ", h.Pause), "until it is resumed"), h.cancelled))
	} else {
		p.row("the halt of " + h.Product + " is lifted")
	}
}

// Halt halts a product.
func (c *Client) Halt(ctx context.Context, product string, t Terms) error {
	return c.act(ctx, http.MethodPost, "products", product, "halt", t, new(halt))
}

// Resume lifts a halt.
func (c *Client) Resume(ctx context.Context, product string, t Terms) error {
	return c.act(ctx, http.MethodPost, "products", product, "resume", t, new(halt))
}

// changed is the part that the answers to changes of a product have in common.
type changed struct {
	cancelled
	Product string
}

func (x *changed) tell(p *page, what, now string) {
	p.row(fmt.Sprintf("%s of %s: %s; %v", what, x.Product, cmp.Or(now, "none"), x.cancelled))
}

type newPriceLimits struct {
	changed
	priceLimits
}

func (x *newPriceLimits) draw(p *page) { x.tell(p, "price limits", x.String()) }

// PriceLimits changes a product's price band and daily limit.
func (c *Client) PriceLimits(ctx context.Context, product string, t Terms) error {
	return c.act(ctx, http.MethodPatch, "products", product, "price-limits", t, new(newPriceLimits))
}

type newPositionLimits struct {
	changed
	positionLimits
}

func (x *newPositionLimits) draw(p *page) { x.tell(p, "position limits", x.String()) }

// PositionLimits changes a product's position limits and levels.
func (c *Client) PositionLimits(ctx context.Context, product string, t Terms) error {
	return c.act(ctx, http.MethodPatch, "products", product, "position-limits", t, new(newPositionLimits))
}

type newHours struct {
	hours
	Product string
}

func (x *newHours) draw(p *page) { p.row(fmt.Sprintf("hours of %s: %v", x.Product, &x.hours)) }

// Hours changes a product's hours.
func (c *Client) Hours(ctx context.Context, product string, t Terms) error {
	return c.act(ctx, http.MethodPatch, "products", product, "hours", t, new(newHours))
}

type fixedPrice struct {
	cancelled
	Symbol, Kind, Price string
}

func (x *fixedPrice) draw(p *page) {
	p.row(fmt.Sprintf("the %s price of %s is fixed at %s; %v", x.Kind, x.Symbol, x.Price, x.cancelled))
}

// OpeningPrice fixes a contract's opening price.
func (c *Client) OpeningPrice(ctx context.Context, symbol string, t Terms) error {
	return c.act(ctx, http.MethodPut, "contracts", symbol, "opening-price", t, new(fixedPrice))
}

// SettlementPrice fixes a contract's settlement price.
func (c *Client) SettlementPrice(ctx context.Context, symbol string, t Terms) error {
	return c.act(ctx, http.MethodPut, "contracts", symbol, "settlement-price", t, new(fixedPrice))
}

type referenceRate struct{ Product, Rate string }

func (x *referenceRate) draw(p *page) {
	p.row(fmt.Sprintf("the reference rate of %s is %s", x.Product, x.Rate))
}

// ReferenceRate feeds the rate of a product's underlying.
func (c *Client) ReferenceRate(ctx context.Context, product string, t Terms) error {
	return c.act(ctx, http.MethodPut, "products", product, "reference-rate", t, new(referenceRate))
}

type newExchangeRate struct {
	exchangeRate
	cancelled
}

func (x *newExchangeRate) draw(p *page) { p.row(fmt.Sprintf("%v; %v", &x.exchangeRate, x.cancelled)) }

// ExchangeRate feeds what a currency is worth.
func (c *Client) ExchangeRate(ctx context.Context, currency string, t Terms) error {
	return c.act(ctx, http.MethodPut, "exchange-rates", currency, "", t, new(newExchangeRate))
}

type announcement struct{ Product, Why string }

func (x *announcement) draw(p *page) { p.row("announced" + clause(" for ", x.Product) + ": " + x.Why) }

// Announce publishes a notice.
func (c *Client) Announce(ctx context.Context, t Terms) error {
	return c.show(ctx, post("/v1/notices", t), new(announcement))
}

type largePositions struct {
	Positions []struct{ Controller, Product, Symbol, Net, Level string }
	Truncated bool
}

func (list *largePositions) draw(p *page) {
	p.row("CONTROLLER", "IN", "NET", "LEVEL")
	for _, x := range list.Positions {
		p.row(x.Controller, cmp.Or(x.Symbol, "all of "+x.Product), x.Net, x.Level)
	}
}

// LargePositions lists the positions that are reportable or accountable.
func (c *Client) LargePositions(ctx context.Context, t Terms) error {
	var list largePositions
	err := c.show(ctx, get("/v1/large-positions"+t.query()), &list)
	if list.Truncated {
		c.options.Warn("there are more positions; raise --limit")
	}
	return err
}
