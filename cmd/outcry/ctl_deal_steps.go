package main

import (
	"context"
	"strings"

	"github.com/outcry/outcry/internal/ctl"
)

type dealCmd struct {
	Quote     dealQuoteCmd     `cmd:"" help:"Give a price, in place of your last on that side."`
	Withdraw  dealWithdrawCmd  `cmd:"" help:"Take back a quote, or all of yours."`
	Pass      dealPassCmd      `cmd:"" help:"Decline, and hear no more."`
	Affirm    dealAffirmCmd    `cmd:"" help:"Trade your accepted quote, or a block or an arranged trade."`
	Target    dealTargetCmd    `cmd:"" help:"Tell the respondents a level."`
	Refresh   dealRefreshCmd   `cmd:"" help:"Ask for fresh prices."`
	Accept    dealAcceptCmd    `cmd:"" help:"Take a quote."`
	Cancel    dealCancelCmd    `cmd:"" help:"End a deal that you opened."`
	Breakdown dealBreakdownCmd `cmd:"" help:"Give each leg of a traded package its part of the price."`
}

func (*dealCmd) Help() string {
	return examples("deal quote 7 --price 101.5", "deal accept 7 1", "deal affirm 7 1")
}

type numberedDeal struct {
	Deal uint64 `arg:"" help:"The deal's number."`
}

func (d numberedDeal) step(c *ctlCmd, step string, flags map[string]*string) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Step(ctx, d.Deal, step, given(flags)) })
}

type dealQuoteCmd struct {
	numberedDeal
	Price price   `required:"" placeholder:"PRICE" help:"Your price for the whole."`
	Side  *string `placeholder:"SIDE" help:"In a two-way request, buy or sell: yours in the first leg."`
	ID    *string `placeholder:"ID" help:"Your id for the quote."`
	accountFlag
}

func (*dealQuoteCmd) Help() string { return examples("deal quote 7 --price 101.5") }
func (q *dealQuoteCmd) Run(c *ctlCmd) error {
	return q.step(c, "quotes", map[string]*string{"price": (*string)(&q.Price), "side": q.Side, "id": q.ID, "account": q.Account})
}

type dealWithdrawCmd struct {
	numberedDeal
	Quote *string `arg:"" optional:"" help:"The quote's number."`
	accountFlag
}

func (*dealWithdrawCmd) Help() string { return examples("deal withdraw 7") }
func (w *dealWithdrawCmd) Run(c *ctlCmd) error {
	return w.step(c, "withdraw", map[string]*string{"quote": w.Quote, "account": w.Account})
}

type dealPassCmd struct {
	numberedDeal
	accountFlag
}

func (*dealPassCmd) Help() string { return examples("deal pass 7") }
func (p *dealPassCmd) Run(c *ctlCmd) error {
	return p.step(c, "pass", map[string]*string{"account": p.Account})
}

type dealAffirmCmd struct {
	numberedDeal
	Quote *string `arg:"" optional:"" help:"In a request, the quote's number."`
	ID    *string `placeholder:"ID" help:"Your id for a block or an arranged trade."`
	accountFlag
}

func (*dealAffirmCmd) Help() string { return examples("deal affirm 7 1", "deal affirm 8 --account B1") }
func (a *dealAffirmCmd) Run(c *ctlCmd) error {
	return a.step(c, "affirm", map[string]*string{"quote": a.Quote, "id": a.ID, "account": a.Account})
}

type dealTargetCmd struct {
	numberedDeal
	Price price `required:"" placeholder:"PRICE" help:"The level."`
}

func (*dealTargetCmd) Help() string { return examples("deal target 7 --price 101") }
func (t *dealTargetCmd) Run(c *ctlCmd) error {
	return t.step(c, "target", map[string]*string{"price": (*string)(&t.Price)})
}

type dealRefreshCmd struct{ numberedDeal }

func (*dealRefreshCmd) Help() string          { return examples("deal refresh 7") }
func (r *dealRefreshCmd) Run(c *ctlCmd) error { return r.step(c, "refresh", nil) }

type dealAcceptCmd struct {
	numberedDeal
	Quote string `arg:"" help:"The quote's number."`
}

func (*dealAcceptCmd) Help() string { return examples("deal accept 7 1") }
func (a *dealAcceptCmd) Run(c *ctlCmd) error {
	return a.step(c, "accept", map[string]*string{"quote": &a.Quote})
}

type dealCancelCmd struct{ numberedDeal }

func (*dealCancelCmd) Help() string { return examples("deal cancel 7") }
func (d *dealCancelCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.CancelDeal(ctx, d.Deal) })
}

type dealBreakdownCmd struct {
	numberedDeal
	Parts price `required:"" placeholder:"PART,..." help:"One for each leg, with commas between. They must add up to the price."`
}

func (*dealBreakdownCmd) Help() string { return examples("deal breakdown 7 --parts 50,-50.25") }
func (b *dealBreakdownCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.BreakDown(ctx, b.Deal, strings.Split(string(b.Parts), ","))
	})
}
