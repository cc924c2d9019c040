package ctl

import (
	"cmp"
	"context"
	"fmt"
)

type status struct {
	Role string
	Seq  uint64

	Swaps *struct {
		Queued, Delivered uint64
		Failing           bool
		LastError         string `json:"last_error"`
	} `json:"swap_reports"`
}

func (s *status) draw(p *page) {
	p.row(fmt.Sprintf("%s at command %d", s.Role, s.Seq))
	if w := s.Swaps; w != nil {
		p.row(fmt.Sprintf("swap reports: %d queued, %d delivered", w.Queued, w.Delivered) + when(w.Failing, "; failing: "+w.LastError))
	}
}

// Status shows the node's role and its last durable command.
func (c *Client) Status(ctx context.Context) error {
	return c.show(ctx, get("/v1/status"), new(status))
}

// A phase is a contract's state.
type phase struct {
	State, Until string
	WorkUpPrice  string `json:"workup_price"`
	Collecting   bool
}

func (x *phase) String() string {
	return x.State + clause(" at ", x.WorkUpPrice) + clause(" until ", x.Until) + when(x.Collecting, ", collecting orders")
}

func (x *phase) draw(p *page) { p.row("state " + x.String()) }

type prices struct {
	Opening    string `json:"opening_price"`
	Settlement string `json:"settlement_price"`
	Reference  string `json:"reference_price"`
	Band       string `json:"price_band"`
	LowLimit   string `json:"low_limit"`
	HighLimit  string `json:"high_limit"`
	LowCalm    string `json:"low_calm"`
	HighCalm   string `json:"high_calm"`
}

func (x *prices) draw(p *page) {
	if text := listOf(
		clause("opening ", x.Opening), clause("settlement ", x.Settlement), clause("reference ", x.Reference), clause("band ", x.Band),
		clause("low limit ", x.LowLimit), clause("high limit ", x.HighLimit), clause("halts below ", x.LowCalm), clause("halts above ", x.HighCalm),
	); text != "" {
		p.row(text)
	}
}

type contracts struct {
	Contracts []struct {
		phase
		Symbol, Product, Tick, Lot, Expires, Near, Far string
	}
}

func (list *contracts) draw(p *page) {
	p.row("SYMBOL", "PRODUCT", "TICK", "LOT", "STATE", "EXPIRES", "LEGS")
	for _, x := range list.Contracts {
		p.row(x.Symbol, x.Product, x.Tick, x.Lot, x.String(), x.Expires, listOf(x.Near, x.Far))
	}
}

// Contracts lists the contracts.
func (c *Client) Contracts(ctx context.Context) error {
	return c.show(ctx, get("/v1/contracts"), new(contracts))
}

type notice struct{ Time, Act, Product, Symbol, Why string }

func (n *notice) draw(p *page) {
	p.row(fmt.Sprintf("%s %s%s: %s", n.Time, n.Act, clause(" ", cmp.Or(n.Symbol, n.Product)), n.Why))
}

type notices struct {
	Notices   []notice
	Truncated bool
}

func (list *notices) draw(p *page) {
	for _, n := range list.Notices {
		n.draw(p)
	}
}

// Notices lists today's notices.
func (c *Client) Notices(ctx context.Context) error {
	var list notices
	err := c.show(ctx, get("/v1/notices"), &list)
	if list.Truncated {
		c.options.Warn("these are only the latest; the journal has the rest")
	}
	return err
}
