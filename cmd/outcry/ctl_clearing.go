package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/outcry/outcry/internal/ctl"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/house"
)

// ctlClearingCmd has a subcommand for each of the house's views and instructions. Its arguments and flags are that route's fields.
type ctlClearingCmd struct {
	Statement struct {
		Cycle string `arg:"" default:"latest" help:"As outcry ctl clearing cycles names it."`
		statementFlags
	} `cmd:"" group:"Figures" example:"--format html" help:"Print a cycle's statements."`
	Cycles      struct{} `cmd:"" group:"Figures" example:"" help:"List the settlement cycles."`
	Positions   struct{} `cmd:"" group:"Figures" example:"" help:"List positions by member, origin and account."`
	Trades      struct{} `cmd:"" group:"Figures" example:"" help:"List recent trade records."`
	Collateral  struct{} `cmd:"" group:"Figures" example:"" help:"Show collateral, margin and calls."`
	Entries     struct{} `cmd:"" group:"Figures" example:"" help:"List the charges, credits and warnings that wait for the next statement."`
	Misses      struct{} `cmd:"" group:"Figures" example:"" help:"List missed deadlines and their penalties."`
	Unmatched   struct{} `cmd:"" group:"Figures" example:"" help:"List sides sent in that have not matched, and why."`
	Offers      struct{} `cmd:"" group:"Figures" example:"" help:"List give-ups and transfers that await an answer."`
	Submissions struct{} `cmd:"" group:"Figures" example:"" help:"List trades that are cleared elsewhere."`
	Deliveries  struct{} `cmd:"" group:"Figures" example:"" help:"List delivery notices and how far each has got."`
	Fund        struct{} `cmd:"" group:"Figures" example:"" help:"Show the guaranty and reserve funds."`
	Defaults    struct{} `cmd:"" group:"Figures" example:"" help:"Show each default and who met it."`

	cycleCmds
	positionCmds
	deliveryCmds
	defaultCmds
}

func (*ctlClearingCmd) Help() string {
	return examples("clearing statement --format html > today.html", "clearing give-up 17 --to B1", "clearing send trades.csv")
}

func (c *ctlClearingCmd) Run(line *kong.Context, parent *ctlCmd) error {
	chosen, terms := line.Selected(), ctl.Terms{}
	values := slices.Clone(chosen.Positional)
	for _, flag := range chosen.Flags {
		values = append(values, flag.Value)
	}
	for _, v := range values {
		if text := fmt.Sprint(v.Target); text != "" {
			terms[strings.ReplaceAll(v.Name, "-", "_")] = text
		}
	}
	return parent.run(func(ctx context.Context, venue *ctl.Client) error {
		switch name := chosen.Name; {
		case name == "statement":
			delete(terms, "cycle")
			return venue.Statement(ctx, c.Statement.Cycle, terms)
		case name == "send":
			return c.Send.send(ctx, venue)
		case slices.ContainsFunc(house.Views, func(v house.View) bool { return v.Name == name }):
			return venue.ShowClearing(ctx, name)
		default:
			return venue.Instruct(ctx, name, terms)
		}
	})
}

type sendCmd struct {
	File    string           `arg:"" help:"Your sides as CSV, plain or compressed; - is standard input."`
	Decimal flow.DecimalMark `placeholder:"point|comma" help:"Decimal mark, where the file leaves it open."`
	Dates   flow.DateOrder   `placeholder:"dmy|mdy" help:"Order of day and month, where the file leaves it open."`
}

func (c *sendCmd) send(ctx context.Context, venue *ctl.Client) error {
	source, name, err := openInput(c.File)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	return venue.SendTrades(ctx, source, flow.Options{Name: name, Warn: warn, Decimal: c.Decimal, Dates: c.Dates})
}

type clockCmd struct {
	Time string `arg:"" help:"In RFC 3339."`
}

func (*clockCmd) Help() string { return examples("clock 2027-01-29T17:30:00-06:00") }
func (k *clockCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.MoveClock(ctx, k.Time) })
}
