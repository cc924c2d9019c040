package main

import (
	"context"

	"github.com/outcry/outcry/internal/ctl"
)

type tradeCmd struct {
	Review       reviewCmd       `cmd:"" help:"Ask the operator to look at your trade."`
	Bust         bustCmd         `cmd:"" help:"Undo a trade outside the no-bust range."`
	Void         voidCmd         `cmd:"" help:"Undo a trade that a system error caused, at any price."`
	Adjust       adjustCmd       `cmd:"" help:"Give a trade outside the no-bust range another price."`
	BrokerCancel brokerCancelCmd `cmd:"" help:"Undo your client's trade, as its prime broker."`
	Reject       rejectCmd       `cmd:"" help:"Reject a trade for clearing."`
	Resubmit     resubmitCmd     `cmd:"" help:"Consent to booking a rejected package again."`
	Correct      correctCmd      `cmd:"" help:"Offset a trade with a clerical error, and book it rightly."`
	Allocate     allocateCmd     `cmd:"" help:"Share a bunched trade among accounts."`
}

func (*tradeCmd) Help() string {
	return examples(`trade bust 17 --why "fat finger"`, "trade allocate 18 A1=6 A2=4")
}

type tradeAct struct {
	Number string  `arg:"" help:"The trade's number, or that of any trade in its package."`
	Why    *string `placeholder:"TEXT" help:"The reason, which is journaled. The operator must give one. Up to 200 bytes."`
}

func (a *tradeAct) revise(c *ctlCmd, revision string, flags map[string]*string, shares ...ctl.Share) error {
	terms := given(flags)
	if a.Why != nil {
		terms["why"] = *a.Why
	}
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.Revise(ctx, revision, a.Number, terms, shares...)
	})
}

type reviewCmd struct {
	tradeAct
	ErrorFoundAt *string `placeholder:"TIME" help:"When you found the system error that caused it, in RFC 3339."`
}

func (*reviewCmd) Help() string { return examples(`trade review 17 --why "off the market"`) }
func (r *reviewCmd) Run(c *ctlCmd) error {
	flags := map[string]*string{"found_at": r.ErrorFoundAt}
	if r.ErrorFoundAt != nil {
		flags["ground"] = new("system_error")
	}
	return r.revise(c, "review", flags)
}

type bustCmd struct{ tradeAct }

func (*bustCmd) Help() string          { return examples(`trade bust 17 --why "fat finger"`) }
func (b *bustCmd) Run(c *ctlCmd) error { return b.revise(c, "bust", nil) }

type voidCmd struct{ tradeAct }

func (*voidCmd) Help() string          { return examples(`trade void 17 --why "gateway fault"`) }
func (v *voidCmd) Run(c *ctlCmd) error { return v.revise(c, "void", nil) }

type adjustCmd struct {
	tradeAct
	Price price `required:"" placeholder:"PRICE" help:"The price that it is to have."`
}

func (*adjustCmd) Help() string { return examples(`trade adjust 17 --price 105 --why "fat finger"`) }
func (a *adjustCmd) Run(c *ctlCmd) error {
	return a.revise(c, "adjust", map[string]*string{"price": (*string)(&a.Price)})
}

type brokerCancelCmd struct {
	tradeAct
	Ground string `required:"" placeholder:"GROUND" help:"limit_exceeded, client_not_authorised or product_not_authorised."`
}

func (*brokerCancelCmd) Help() string {
	return examples("trade broker-cancel 17 --ground limit_exceeded")
}
func (b *brokerCancelCmd) Run(c *ctlCmd) error {
	return b.revise(c, "broker-cancel", map[string]*string{"ground": &b.Ground})
}

type rejectCmd struct {
	tradeAct
	Ground *string `placeholder:"leg_order" help:"Only the order of a package's legs was at fault, so it may be resubmitted."`
}

func (*rejectCmd) Help() string { return examples("trade reject 17 --ground leg_order") }
func (r *rejectCmd) Run(c *ctlCmd) error {
	return r.revise(c, "reject", map[string]*string{"ground": r.Ground})
}

type resubmitCmd struct{ tradeAct }

func (*resubmitCmd) Help() string          { return examples("trade resubmit 17") }
func (r *resubmitCmd) Run(c *ctlCmd) error { return r.revise(c, "resubmit", nil) }

type correctCmd struct {
	tradeAct
	Price       *price  `placeholder:"PRICE" help:"The right price."`
	Qty         *string `placeholder:"QTY" help:"The right size."`
	BuyAccount  *string `placeholder:"NAME" help:"The right buyer."`
	SellAccount *string `placeholder:"NAME" help:"The right seller."`
}

func (*correctCmd) Help() string { return examples(`trade correct 17 --qty 10 --why "keyed as 100"`) }
func (r *correctCmd) Run(c *ctlCmd) error {
	return r.revise(c, "correct", map[string]*string{"price": (*string)(r.Price), "qty": r.Qty, "buy_account": r.BuyAccount, "sell_account": r.SellAccount})
}

type allocateCmd struct {
	tradeAct
	Shares []ctl.Share `arg:"" name:"account=qty" sep:"none" help:"Each account's part. They must add up to the trade."`
	Side   *string     `placeholder:"SIDE" help:"Needed only if both sides are bunched accounts of yours."`
}

func (*allocateCmd) Help() string { return examples("trade allocate 18 A1=6 A2=4") }
func (a *allocateCmd) Run(c *ctlCmd) error {
	return a.revise(c, "allocate", map[string]*string{"side": a.Side}, a.Shares...)
}
