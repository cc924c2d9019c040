package main

import (
	"context"

	"github.com/outcry/outcry/internal/ctl"
)

type matchingFlags struct {
	PostOnly  bool    `help:"Refuse it if it would trade at once."`
	SelfTrade *string `placeholder:"RULE" help:"On meeting your own order: cancel_incoming (default), cancel_resting or cancel_both."`
}

type newOrder struct {
	Symbol string         `arg:"" help:"The contract."`
	Size   ctl.QtyAtPrice `arg:"" name:"qty@price" help:"Size and price, as in 10@101.5, 10@-0.25 or 10@market."`
	accountFlag
	ID      *string `placeholder:"ID" help:"Your id for the order. Made up if left out."`
	TIF     *string `name:"tif" placeholder:"TIF" help:"day (default), gtc, gtd, ioc or fok."`
	Expires *string `placeholder:"TIME" help:"When a gtd order ends, as in 2030-06-28T17:00:00-04:00."`
	Stop    *price  `placeholder:"PRICE" help:"Wait for a trade at this price."`
	Display *string `placeholder:"QTY" help:"Show only this much at a time."`
	matchingFlags
	CTI    *string `name:"cti" placeholder:"N" help:"Customer type indicator, 1 to 4, in place of the account's."`
	Origin *string `placeholder:"ORIGIN" help:"house or customer, in place of the account's."`
}

func (o *newOrder) enter(c *ctlCmd, side string) error {
	terms := given(map[string]*string{
		"side": &side, "symbol": &o.Symbol, "qty": &o.Size.Qty, "price": &o.Size.Price, "account": o.Account, "id": o.ID, "tif": o.TIF,
		"expires": o.Expires, "stop": (*string)(o.Stop), "display": o.Display, "self_trade": o.SelfTrade, "cti": o.CTI, "origin": o.Origin,
	})
	if o.PostOnly {
		terms["post_only"] = "true"
	}
	return c.order(terms)
}

func (c *ctlCmd) order(terms ctl.Terms) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Order(ctx, terms) })
}

type buyCmd struct{ newOrder }

func (o *buyCmd) Run(c *ctlCmd) error { return o.enter(c, "buy") }
func (*buyCmd) Help() string {
	return examples("buy XBT 10@101.5 --id b1", "buy XBT 10@market", "buy XBT 100@-0.5 --display 10 --tif gtc")
}

type sellCmd struct{ newOrder }

func (o *sellCmd) Run(c *ctlCmd) error { return o.enter(c, "sell") }
func (*sellCmd) Help() string {
	return examples("sell XBT 10@102 --post-only", "sell XBT 10@market --stop 99", "sell XBT 10@98 --stop 99")
}

type crossCmd struct {
	Symbol  string         `arg:"" help:"The contract."`
	Size    ctl.QtyAtPrice `arg:"" name:"qty@price" help:"Size and price, as in 10@101.5."`
	Side    string         `required:"" placeholder:"SIDE" help:"buy or sell: the side that is shown first."`
	Account string         `required:"" placeholder:"NAME" help:"The account of that side."`
	With    string         `required:"" placeholder:"NAME" help:"The account of the side that waits."`
	ID      *string        `placeholder:"ID" help:"Your id for the side shown. Made up if left out."`
	OtherID *string        `placeholder:"ID" help:"Your id for the side that waits. Made up if left out."`
}

func (*crossCmd) Help() string {
	return examples("cross XBT 10@101.5 --side buy --account A1 --with A2")
}
func (x *crossCmd) Run(c *ctlCmd) error {
	terms := given(map[string]*string{
		"symbol": &x.Symbol, "qty": &x.Size.Qty, "price": &x.Size.Price, "side": &x.Side,
		"account": &x.Account, "id": x.ID, "other_account": &x.With, "other_id": x.OtherID,
	})
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Cross(ctx, terms) })
}

type namedOrder struct {
	ID string `arg:"" help:"The order's id."`
	accountFlag
}

type change struct {
	namedOrder
	Price *price  `placeholder:"PRICE" help:"The new price."`
	Qty   *string `placeholder:"QTY" help:"The new size."`
}

func (o *change) send(c *ctlCmd, action string) error {
	return c.order(given(map[string]*string{"action": &action, "id": &o.ID, "account": o.Account, "price": (*string)(o.Price), "qty": o.Qty}))
}

type amendCmd struct{ change }

func (o *amendCmd) Run(c *ctlCmd) error { return o.send(c, "amend") }
func (*amendCmd) Help() string          { return examples("amend b1 --qty 8") }

type replaceCmd struct{ change }

func (o *replaceCmd) Run(c *ctlCmd) error { return o.send(c, "replace") }
func (*replaceCmd) Help() string          { return examples("replace b1 --price -0.5 --qty 6") }

type reduceCmd struct {
	namedOrder
	Qty string `arg:"" help:"The size to take off."`
}

func (*reduceCmd) Help() string { return examples("reduce b1 2") }
func (o *reduceCmd) Run(c *ctlCmd) error {
	return (&change{namedOrder: o.namedOrder, Qty: &o.Qty}).send(c, "reduce")
}

type cancelCmd struct{ namedOrder }

func (*cancelCmd) Help() string { return examples("cancel b1") }
func (o *cancelCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.Cancel(ctx, o.ID, given(map[string]*string{"account": o.Account}))
	})
}

type cancelAllCmd struct {
	Account *string `placeholder:"NAME" help:"Only in this account, not in all that you trade."`
	Product *string `placeholder:"NAME" help:"Only in this product."`
	Symbol  *string `placeholder:"SYMBOL" help:"Only in this contract."`
	Side    *string `placeholder:"SIDE" help:"Only buy, or only sell."`
}

func (*cancelAllCmd) Help() string {
	return examples("cancel-all --symbol XBT --side buy", "cancel-all")
}
func (o *cancelAllCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.CancelAll(ctx, given(map[string]*string{"account": o.Account, "product": o.Product, "symbol": o.Symbol, "side": o.Side}))
	})
}

type quoteCmd struct {
	Quotes []string `arg:"" name:"symbol bid ask" help:"For each contract. A side is QTY@PRICE, or 0 to pull it."`
	accountFlag
	matchingFlags
}

func (*quoteCmd) Help() string { return examples("quote XBT 5@99 5@101", "quote XBT 5@99 0") }
func (o *quoteCmd) Run(c *ctlCmd) error {
	quotes, err := ctl.ParseQuotes(o.Quotes)
	if err != nil {
		return err
	}
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.Quote(ctx, ctl.MassQuote{Account: o.Account, PostOnly: o.PostOnly, SelfTrade: o.SelfTrade, Quotes: quotes})
	})
}
