package ctl

import (
	"context"
	"fmt"
	"net/url"
	"strings"
)

// A Share is an account's part of an allocation, as in A1=6.
type Share struct {
	Account string `json:"account"`
	Qty     string `json:"qty"`
}

// UnmarshalText implements encoding.TextUnmarshaler. An account's name may itself hold an equals sign.
func (s *Share) UnmarshalText(text []byte) error {
	at := strings.LastIndexByte(string(text), '=')
	if at <= 0 || at == len(text)-1 {
		return fmt.Errorf("%q is not ACCOUNT=QTY, such as A1=6", text)
	}
	s.Account, s.Qty = string(text[:at]), string(text[at+1:])
	return nil
}

type revised struct {
	Revision, Status string
	Trades           []uint64
	Fills            []pastTrade
}

func (r *revised) draw(p *page) {
	trades := strings.ReplaceAll(strings.Trim(fmt.Sprint(r.Trades), "[]"), " ", ", ")
	p.row(fmt.Sprintf("%s of trade%s %s: %s", r.Revision, when(len(r.Trades) > 1, "s"), trades, strings.ReplaceAll(r.Status, "_", " ")))
	for _, t := range r.Fills {
		p.row(fmt.Sprintf("  trade %d: %s %s %s %s%s, %s", t.Trade, t.Account, t.Side, t.Symbol, t.Qty, clause("@", t.Price), t.Kind))
	}
}

// Revise makes or asks for a revision of a trade, named as in its route. Only an allocation has shares.
func (c *Client) Revise(ctx context.Context, revision, trade string, t Terms, shares ...Share) error {
	body := t.object()
	if shares != nil {
		body["parts"] = shares
	}
	return c.show(ctx, post("/v1/trades/"+url.PathEscape(trade)+"/"+revision, body), new(revised))
}
