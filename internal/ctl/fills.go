package ctl

import (
	"cmp"
	"context"
	"fmt"
	"strings"
)

// An ownFill is a fill of an order or, if it has a Kind, of a deal; or a leg of the trade SpreadTrade.
type ownFill struct {
	fill
	Account, ID, Symbol, Side, Open string
	SpreadTrade                     uint64 `json:"spread_trade"`

	Kind, Counterparty string
	Deal, Original     uint64
	PackagePrice       string `json:"package_price"`
	PublishAt          string `json:"publish_at"`
	custom
}

func (f *ownFill) String() string {
	return listOf(
		fmt.Sprintf("%s %s %s %s %v", f.Account, cmp.Or(f.ID, "-"), f.Side, f.Symbol, &f.fill), clause("open ", f.Open), numbered("leg of trade ", f.SpreadTrade),
		f.Kind, numbered("deal ", f.Deal), numbered("from trade ", f.Original), clause("with ", f.Counterparty),
		clause("package at ", f.PackagePrice), f.custom.String(), clause("public at ", f.PublishAt),
	)
}

type revisedFill struct {
	fill
	Account, Symbol, Side, Revision, Ground, Why string
	Undone                                       bool
}

func (r *revisedFill) String() string {
	return listOf(fmt.Sprintf("%s %s: %s %s %v", r.Account, r.Revision, r.Side, r.Symbol, &r.fill), when(r.Undone, "undone"), r.Ground, r.Why)
}

type dealNews struct {
	Deal uint64
	News string
	offer
	Books []struct {
		Symbol   string
		BidPrice string `json:"bid_price"`
		BidQty   string `json:"bid_qty"`
		AskPrice string `json:"ask_price"`
		AskQty   string `json:"ask_qty"`
	}
}

func (n *dealNews) String() string {
	return fmt.Sprintf("deal %d: %s", n.Deal, listOf(n.News, n.offer.String()))
}

func (n *dealNews) drawDetails(p *page) {
	for _, b := range n.Books {
		sides := listOf(clause("bid ", b.BidQty+clause("@", b.BidPrice)), clause("ask ", b.AskQty+clause("@", b.AskPrice)))
		p.row(fmt.Sprintf("  book of %s: %s", b.Symbol, cmp.Or(sides, "empty")))
	}
}

type positionAlert struct{ Account, Controller, Product, Symbol, Net, Level, Threshold string }

func (a *positionAlert) String() string {
	return fmt.Sprintf("%s position alert: %s has %s in %s, and is %s from %s", a.Account, a.Controller, a.Net, cmp.Or(a.Symbol, a.Product), a.Level, a.Threshold)
}

// ownEvent returns something to decode an event of the user's own stream into, or nil.
func ownEvent(name string) fmt.Stringer {
	switch name {
	case "fill", "leg":
		return new(ownFill)
	case "revised":
		return new(revisedFill)
	case "deal", "breakdown":
		return new(deal)
	case "deal_news":
		return new(dealNews)
	case "position_alert":
		return new(positionAlert)
	}
	return nil
}

// A stamped is an event after its id and its time.
type stamped struct {
	id   string
	Time string
	what fmt.Stringer
}

func (s *stamped) draw(p *page) {
	p.row(strings.Join([]string{s.id, s.Time, s.what.String()}, " "))
	if long, ok := s.what.(interface{ drawDetails(*page) }); ok {
		long.drawDetails(p)
	}
}

// Fills shows the user's fills, and what becomes of them, until ctx ends.
func (c *Client) Fills(ctx context.Context, t Terms) error { return c.followOwn(ctx, "fills", t) }

// Events is Fills with the user's deals and position alerts.
func (c *Client) Events(ctx context.Context, t Terms) error { return c.followOwn(ctx, "events", t) }

func (c *Client) followOwn(ctx context.Context, stream string, t Terms) error {
	return c.follow(ctx, get("/v1/stream/"+stream+t.query()), func(e event) error {
		line := &stamped{id: e.ID, what: ownEvent(e.Name)}
		if line.what == nil {
			return nil
		}
		if err := cmp.Or(c.decode(e.Data, line), c.decode(e.Data, line.what)); err != nil {
			return err
		}
		return c.present(e.Data, line)
	})
}
