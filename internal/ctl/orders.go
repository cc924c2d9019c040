package ctl

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"
	"strings"
)

// A QtyAtPrice is a size at a price, as in 10@101.5, 10@-0.25 or 10@market.
type QtyAtPrice struct{ Qty, Price string }

// UnmarshalText implements encoding.TextUnmarshaler.
func (q *QtyAtPrice) UnmarshalText(text []byte) error {
	if q.Qty, q.Price, _ = strings.Cut(string(text), "@"); q.Qty == "" || q.Price == "" {
		return fmt.Errorf("%q is not QTY@PRICE, such as 10@101.5", text)
	}
	return nil
}

type fill struct {
	Trade      uint64
	Price, Qty string
	Legs       []leg
}

type leg struct {
	fill
	Symbol, Side string
}

func (f *fill) String() string {
	return fmt.Sprintf("trade %d: %s%s", f.Trade, f.Qty, clause("@", f.Price))
}

type order struct {
	ID, Symbol, Status, Cause, Filled, Open string
	Side, Price, Stop, Display, Expires     string
	Hidden                                  bool
	Fills                                   []fill
}

func (o *order) draw(p *page) {
	status := o.Status
	if o.Cause != "" {
		status += " (" + o.Cause + ")"
	}
	p.row(fmt.Sprintf("%s %s %s: filled %s, open %s", o.ID, o.Symbol, status, cmp.Or(o.Filled, "0"), o.Open))
	for _, f := range o.Fills {
		p.row("  " + f.String())
		for _, l := range f.Legs {
			p.row(fmt.Sprintf("    %s %s %v", l.Side, l.Symbol, &l.fill))
		}
	}
}

// nameOrder makes a missing id from the key, so that the same key sends the same order.
func (c *Client) nameOrder(t Terms, field string) {
	if _, given := t[field]; !given {
		sum := sha256.Sum256([]byte(c.options.Key))
		t[field] = fmt.Sprintf("ctl-%x", sum[:6])
	}
}

// Order enters or changes an order.
func (c *Client) Order(ctx context.Context, t Terms) error {
	c.nameOrder(t, "id")
	return c.show(ctx, post("/v1/orders", t), new(order))
}

type cross struct{ Shown, Other order }

func (x *cross) draw(p *page) {
	x.Shown.draw(p)
	x.Other.draw(p)
}

// Cross enters a cross.
func (c *Client) Cross(ctx context.Context, t Terms) error {
	c.nameOrder(t, "id")
	c.nameOrder(t, "other_id")
	return c.show(ctx, post("/v1/crosses", t), new(cross))
}

// Cancel cancels an order.
func (c *Client) Cancel(ctx context.Context, id string, t Terms) error {
	return c.show(ctx, &call{method: http.MethodDelete, path: "/v1/orders/" + url.PathEscape(id) + t.query()}, new(order))
}

type cancelled struct {
	Count int `json:"orders_cancelled"`
}

func (n cancelled) String() string { return fmt.Sprint("orders cancelled: ", n.Count) }
func (n *cancelled) draw(p *page)  { p.row(n.String()) }

// CancelAll cancels every order that fits the terms.
func (c *Client) CancelAll(ctx context.Context, t Terms) error {
	return c.show(ctx, post("/v1/mass-cancel", t), new(cancelled))
}

type orders struct {
	Orders    []order
	Truncated bool
}

func (list *orders) draw(p *page) {
	p.row("ID", "SYMBOL", "SIDE", "PRICE", "OPEN", "FILLED", "STATUS", "STOP", "DISPLAY", "EXPIRES")
	for _, o := range list.Orders {
		p.row(o.ID, o.Symbol, o.Side, o.Price, o.Open, o.Filled, listOf(o.Status, when(o.Hidden, "hidden")), o.Stop, o.Display, o.Expires)
	}
}

// Orders lists an account's live orders.
func (c *Client) Orders(ctx context.Context, account *string, t Terms) error {
	path, err := c.accountPath(ctx, account)
	if err != nil {
		return err
	}
	var list orders
	if err = c.show(ctx, get(path+"/orders"+t.query()), &list); list.Truncated {
		c.options.Warn("there are more orders; raise --limit, or name a --symbol")
	}
	return err
}
