package ctl

import (
	"context"
	"fmt"
	"net/url"
)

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

type book struct {
	phase
	prices
	depth
}

func (b *book) draw(p *page) {
	b.phase.draw(p)
	b.prices.draw(p)
	b.depth.draw(p)
}

func bookPath(symbol string, levels int) string {
	return fmt.Sprintf("/book/%s?depth=%d", url.PathEscape(symbol), levels)
}

// Book shows the state, the prices and the best levels of a contract.
func (c *Client) Book(ctx context.Context, symbol string, levels int) error {
	return c.show(ctx, get("/v1"+bookPath(symbol, levels)), new(book))
}

type trade struct {
	fill
	Time, Aggressor, Kind string
}

func (t *trade) draw(p *page) {
	p.row(t.Time + " " + listOf(t.String(), when(t.Kind != "book", t.Kind), clause("aggressor ", t.Aggressor)))
}

// onBook reports whether a trade moved the reference price, which it does without an event of its own.
func (t *trade) onBook() bool { return t.Kind == "book" || t.Kind == "work_up" || t.Kind == "auction" }

type revisedTrade struct {
	Trade       uint64
	Time, Price string
	Undone      bool
}

func (r *revisedTrade) draw(p *page) {
	p.row(fmt.Sprintf("%s trade %d is %s", r.Time, r.Trade, when(r.Undone, "undone")+clause("now at ", r.Price)))
}

// WatchBook shows a contract's book, trades, indications and notices until ctx ends.
func (c *Client) WatchBook(ctx context.Context, symbol string, levels int) error {
	const homeAndErase = "\x1b[H\x1b[J"
	var b book
	var last *trade
	var told view // the latest of the rarer events
	drawn := false
	return c.follow(ctx, get("/v1/stream"+bookPath(symbol, levels)), func(e event) error {
		var changed view
		switch e.Name {
		case "depth":
			b.depth, changed = depth{}, &b.depth
		case "state":
			b.phase, changed = phase{}, &b.phase
		case "prices":
			b.prices, changed = prices{}, &b.prices
		case "notice":
			told = new(notice)
			changed = told
		case "indication":
			told = new(indication)
			changed = told
		case "trade_revised":
			told = new(revisedTrade)
			changed = told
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
		if drawn = drawn || e.Name == "depth"; !drawn { // the book is not known yet
			return nil
		}
		if changed == last && last.onBook() {
			b.Reference = last.Price
		}
		var p page
		p.row(symbol)
		if b.draw(&p); last != nil {
			last.draw(&p)
		}
		if told != nil {
			told.draw(&p)
		}
		return c.print(homeAndErase + p.String())
	})
}
