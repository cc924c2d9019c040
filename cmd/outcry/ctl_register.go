package main

import (
	"context"
	"maps"

	"github.com/outcry/outcry/internal/ctl"
)

type registerCmds struct {
	History       historyCmd       `cmd:"" help:"List orders, ended ones too, or show all that happened to one."`
	Trades        tradesCmd        `cmd:"" help:"List your trades, with their revisions."`
	Confirmations confirmationsCmd `cmd:"" help:"Show your trades with all their terms."`
	Reviews       reviewsCmd       `cmd:"" help:"List the requests to review a trade."`
	Trade         tradeCmd         `cmd:"" help:"Review, bust, adjust, correct, allocate or otherwise revise a trade."`
}

type pageFlags struct {
	Date   *string `placeholder:"YYYY-MM-DD" help:"Only this date, in the venue's time zone."`
	From   *string `placeholder:"YYYY-MM-DD" help:"Only from this date."`
	To     *string `placeholder:"YYYY-MM-DD" help:"Only up to this date."`
	Newest bool    `help:"List the newest first."`
	Limit  *string `placeholder:"N" help:"Rows in a page: 100, or up to 1000."`
	After  *string `placeholder:"CURSOR" help:"Go on from an earlier page."`
	All    bool    `help:"Show every page."`
}

// list runs one of the client's lists, with more filters than the page's own.
func (f *pageFlags) list(c *ctlCmd, do func(*ctl.Client, context.Context, ctl.Terms, bool) error, more map[string]*string) error {
	terms := given(map[string]*string{"date": f.Date, "from": f.From, "to": f.To, "limit": f.Limit, "after": f.After})
	if maps.Copy(terms, given(more)); f.Newest {
		terms["sort"] = "newest"
	}
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return do(venue, ctx, terms, f.All) })
}

type pastFlags struct {
	Account *string `placeholder:"NAME" help:"Only this account."`
	Symbol  *string `placeholder:"SYMBOL" help:"Only this contract."`
	pageFlags
}

type historyCmd struct {
	Order string  `arg:"" optional:"" help:"The venue's number for one order."`
	ID    *string `name:"id" placeholder:"ID" help:"Only orders with this id of yours."`
	pastFlags
}

func (*historyCmd) Help() string { return examples("history --symbol XBT --newest --limit 20") }
func (h *historyCmd) Run(c *ctlCmd) error {
	return h.list(c, func(venue *ctl.Client, ctx context.Context, t ctl.Terms, all bool) error {
		if h.Order != "" {
			return venue.OrderHistory(ctx, h.Order, t, all)
		}
		return venue.PastOrders(ctx, t, all)
	}, map[string]*string{"account": h.Account, "symbol": h.Symbol, "id": h.ID})
}

type tradeFlags struct {
	Trade *string `placeholder:"N" help:"Only this trade."`
	pastFlags
}

func (f *tradeFlags) filters() map[string]*string {
	return map[string]*string{"account": f.Account, "symbol": f.Symbol, "trade": f.Trade}
}

type tradesCmd struct{ tradeFlags }

func (*tradesCmd) Help() string          { return examples("trades --date 2026-12-21 --all") }
func (t *tradesCmd) Run(c *ctlCmd) error { return t.list(c, (*ctl.Client).Trades, t.filters()) }

type confirmationsCmd struct{ tradeFlags }

func (*confirmationsCmd) Help() string { return examples("confirmations --trade 17") }
func (t *confirmationsCmd) Run(c *ctlCmd) error {
	return t.list(c, (*ctl.Client).Confirmations, t.filters())
}

type reviewsCmd struct{ pageFlags }

func (*reviewsCmd) Help() string          { return examples("reviews --newest") }
func (r *reviewsCmd) Run(c *ctlCmd) error { return r.list(c, (*ctl.Client).Reviews, nil) }
