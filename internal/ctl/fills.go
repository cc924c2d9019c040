package ctl

import (
	"context"
	"fmt"
)

// An ownFill is a fill, or a leg of the trade SpreadTrade.
type ownFill struct {
	fill
	event                                 string
	Time, Account, ID, Symbol, Side, Open string
	SpreadTrade                           uint64 `json:"spread_trade"`
}

func (f *ownFill) draw(p *page) {
	rest := "open " + f.Open
	if f.SpreadTrade != 0 {
		rest = fmt.Sprint("leg of trade ", f.SpreadTrade)
	}
	p.row(fmt.Sprintf("%s %s %s %s %s %s %v, %s", f.event, f.Time, f.Account, f.ID, f.Side, f.Symbol, &f.fill, rest))
}

// Fills shows the user's fills until ctx ends.
func (c *Client) Fills(ctx context.Context, t Terms) error {
	return c.follow(ctx, get("/v1/stream/fills"+t.query()), func(e event) error {
		if e.Name != "fill" && e.Name != "leg" {
			return nil
		}
		f := &ownFill{event: e.ID}
		if err := c.decode(e.Data, f); err != nil {
			return err
		}
		return c.present(e.Data, f)
	})
}
