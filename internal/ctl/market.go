package ctl

import (
	"context"
	"fmt"
	"net/url"
)

type status struct {
	Role string
	Seq  uint64
}

func (s *status) draw(p *page) { p.row(fmt.Sprintf("%s at command %d", s.Role, s.Seq)) }

// Status shows the node's role and its last durable command.
func (c *Client) Status(ctx context.Context) error {
	return c.show(ctx, get("/v1/status"), new(status))
}

type contracts struct {
	Contracts []struct{ Symbol, Product, Tick, Lot string }
}

func (list *contracts) draw(p *page) {
	p.row("SYMBOL", "PRODUCT", "TICK", "LOT")
	for _, x := range list.Contracts {
		p.row(x.Symbol, x.Product, x.Tick, x.Lot)
	}
}

// Contracts lists the contracts.
func (c *Client) Contracts(ctx context.Context) error {
	return c.show(ctx, get("/v1/contracts"), new(contracts))
}

type level struct{ Price, Qty string }

type depth struct{ Bids, Asks []level }

func (d *depth) draw(p *page) {
	p.row("QTY", "BID", "ASK", "QTY")
	for i := range max(len(d.Bids), len(d.Asks)) {
		var bid, ask level
		if i < len(d.Bids) {
			bid = d.Bids[i]
		}
		if i < len(d.Asks) {
			ask = d.Asks[i]
		}
		p.row(bid.Qty, bid.Price, ask.Price, ask.Qty)
	}
}

func bookPath(symbol string, levels int) string {
	return fmt.Sprintf("/book/%s?depth=%d", url.PathEscape(symbol), levels)
}

// Book shows the best levels of a contract.
func (c *Client) Book(ctx context.Context, symbol string, levels int) error {
	return c.show(ctx, get("/v1"+bookPath(symbol, levels)), new(depth))
}

type trade struct {
	fill
	Time, Aggressor string
}

func (t *trade) draw(p *page) {
	p.row(fmt.Sprintf("%s %v, aggressor %s", t.Time, &t.fill, t.Aggressor))
}

// WatchBook shows a contract's depth and trades until ctx ends.
func (c *Client) WatchBook(ctx context.Context, symbol string, levels int) error {
	const homeAndErase = "\x1b[H\x1b[J"
	var book depth
	var last *trade
	return c.follow(ctx, get("/v1/stream"+bookPath(symbol, levels)), func(e event) error {
		var changed view
		switch e.Name {
		case "depth":
			book, changed = depth{}, &book
		case "trade":
			last = new(trade)
			changed = last
		default:
			return nil
		}
		if err := c.decode(e.Data, changed); err != nil {
			return err
		}
		if !c.options.Redraw {
			return c.present(e.Data, changed)
		}
		var p page
		p.row(symbol)
		if book.draw(&p); last != nil {
			last.draw(&p)
		}
		return c.print(homeAndErase + p.String())
	})
}

type ownFill struct {
	fill
	event                                 string
	Time, Account, ID, Symbol, Side, Open string
}

func (f *ownFill) draw(p *page) {
	p.row(fmt.Sprintf("%s %s %s %s %s %s %v, open %s", f.event, f.Time, f.Account, f.ID, f.Side, f.Symbol, &f.fill, f.Open))
}

// Fills shows the user's fills until ctx ends.
func (c *Client) Fills(ctx context.Context, t Terms) error {
	return c.follow(ctx, get("/v1/stream/fills"+t.query()), func(e event) error {
		if e.Name != "fill" {
			return nil
		}
		f := &ownFill{event: e.ID}
		if err := c.decode(e.Data, f); err != nil {
			return err
		}
		return c.present(e.Data, f)
	})
}
