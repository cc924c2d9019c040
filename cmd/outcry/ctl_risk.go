package main

import (
	"context"

	"github.com/outcry/outcry/internal/ctl"
)

type killTarget struct {
	Account *string `required:"" xor:"target" placeholder:"NAME" help:"One account."`
	Firm    *string `required:"" xor:"target" placeholder:"NAME" help:"Every account of a firm that you trade or oversee."`
}

func (k *killTarget) named() (ctl.Scope, string) {
	if k.Firm != nil {
		return ctl.WholeFirm, *k.Firm
	}
	return ctl.OneAccount, *k.Account
}

type killCmd struct{ killTarget }

func (*killCmd) Help() string { return examples("kill --account A1", "kill --firm ALPHA") }
func (k *killCmd) Run(c *ctlCmd) error {
	scope, name := k.named()
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Kill(ctx, scope, name) })
}

type killResetCmd struct{ killTarget }

func (*killResetCmd) Help() string { return examples("kill-reset --firm ALPHA") }
func (k *killResetCmd) Run(c *ctlCmd) error {
	scope, name := k.named()
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.ResetKill(ctx, scope, name) })
}

type protected struct {
	Product string `arg:"" help:"As outcry ctl contracts names it."`
	accountFlag
}

type protectCmd struct {
	protected
	Window   string  `required:"" placeholder:"1s" help:"The rolling window. 0, with no limits, removes the protection."`
	MaxQty   *string `placeholder:"QTY" help:"Trip once this much has filled."`
	MaxDelta *string `placeholder:"QTY" help:"Trip once bought less sold reaches this, either way."`
	MaxFills *string `placeholder:"N" help:"Trip at this many fills."`
}

func (*protectCmd) Help() string {
	return examples("protect XBT --window 1s --max-qty 50 --max-fills 10")
}
func (p *protectCmd) Run(c *ctlCmd) error {
	terms := given(map[string]*string{"product": &p.Product, "window": &p.Window, "max_qty": p.MaxQty, "max_delta": p.MaxDelta, "max_fills": p.MaxFills})
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Protect(ctx, p.Account, terms) })
}

type protectResetCmd struct{ protected }

func (*protectResetCmd) Help() string { return examples("protect-reset XBT") }
func (p *protectResetCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.ResetProtection(ctx, p.Account, p.Product)
	})
}

type creditCmd struct {
	Account string `arg:"" help:"The account."`
	Limit   string `arg:"" help:"An amount, unlimited or none."`
}

func (*creditCmd) Help() string { return examples("credit A1 5000000") }
func (l *creditCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Credit(ctx, l.Account, l.Limit) })
}
