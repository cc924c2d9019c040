package main

import (
	"context"

	"github.com/outcry/outcry/internal/ctl"
)

type ordersCmd struct {
	accountFlag
	Symbol *string `placeholder:"SYMBOL" help:"Only in this contract."`
	Limit  *string `placeholder:"N" help:"The most to list."`
}

func (*ordersCmd) Help() string { return examples("orders --account A1 --symbol XBT") }
func (o *ordersCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.Orders(ctx, o.Account, given(map[string]*string{"symbol": o.Symbol, "limit": o.Limit}))
	})
}

type accountCmd struct{ accountFlag }

func (*accountCmd) Help() string { return examples("account --account A1") }
func (a *accountCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Account(ctx, a.Account) })
}

type accountsCmd struct{}

func (*accountsCmd) Help() string { return examples("accounts") }
func (*accountsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Accounts(ctx) })
}

type contractsCmd struct{}

func (*contractsCmd) Help() string { return examples("contracts") }
func (*contractsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Contracts(ctx) })
}

type productsCmd struct{}

func (*productsCmd) Help() string { return examples("products") }
func (*productsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Products(ctx) })
}

type noticesCmd struct{}

func (*noticesCmd) Help() string { return examples("notices") }
func (*noticesCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Notices(ctx) })
}

type exchangeRatesCmd struct{}

func (*exchangeRatesCmd) Help() string { return examples("exchange-rates") }
func (*exchangeRatesCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.ExchangeRates(ctx) })
}

type statusCmd struct{}

func (*statusCmd) Help() string { return examples("status --json") }
func (*statusCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Status(ctx) })
}

type bookCmd struct {
	Symbol string `arg:"" help:"The contract."`
	Depth  int    `default:"10" help:"Levels a side."`
	Watch  bool   `help:"Follow the book, trades and notices until Ctrl-C: redrawn on a terminal, appended otherwise."`
}

func (*bookCmd) Help() string { return examples("book XBT", "book XBT --depth 5 --watch") }
func (b *bookCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		if b.Watch {
			return venue.WatchBook(ctx, b.Symbol, b.Depth)
		}
		return venue.Book(ctx, b.Symbol, b.Depth)
	})
}

// streamStart says where the user's own stream begins.
type streamStart struct {
	After *string `xor:"from" placeholder:"EVENT" help:"Start after this event id, the first word of a line."`
	New   bool    `xor:"from" help:"Leave out those so far."`
}

func (s *streamStart) terms() ctl.Terms {
	if s.After == nil && !s.New {
		s.After = new("start")
	}
	return given(map[string]*string{"after": s.After})
}

type fillsCmd struct{ streamStart }

func (*fillsCmd) Help() string { return examples("fills", "fills --after 20261221-17") }
func (f *fillsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Fills(ctx, f.terms()) })
}
