package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/report"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/tuning"
)

type reportCmd struct {
	Kind report.Kind `arg:"" enum:"audit,trades,swaps,daily,positions,alerts" help:"One of audit, trades, swaps, daily, positions and alerts."`
	Data string      `required:"" placeholder:"DIR" help:"Data directory. It is only read, and may be in use."`

	Date     dateFlag `placeholder:"YYYY-MM-DD" xor:"from,to" help:"Only this day of the venue's."`
	From     dateFlag `placeholder:"YYYY-MM-DD" xor:"from" help:"The first day."`
	To       dateFlag `placeholder:"YYYY-MM-DD" xor:"to" help:"The last day."`
	Firm     string   `placeholder:"NAME" help:"Only this firm's accounts, and those that it clears or is prime broker for."`
	Contract string   `placeholder:"SYMBOL" aliases:"symbol" help:"Only this contract, or this product's."`

	Pipes bool          `group:"daily" help:"Separate cells with |, as published reports do."`
	Min   string        `group:"positions" placeholder:"QTY" help:"Report from this size, in place of each product's reportable level."`
	Soon  time.Duration `group:"alerts" default:"5s" help:"Flag a large order pulled within this time of a fill on the other side."`
	Large uint32        `group:"alerts" default:"5" help:"Such an order is large from this many times the size filled."`
	Ratio uint32        `group:"alerts" default:"100" help:"Flag a day with this many orders and changes to one fill."`
	Share uint32        `group:"alerts" default:"50" help:"Flag an owner with more than this percent of a settlement window."`
}

func (*reportCmd) Help() string {
	return shown("report audit --data venue/data --date 2027-01-04", "report trades --data venue/data --firm ALPHA")
}

func (c *reportCmd) options() (o report.Options, err error) {
	o = report.Options{
		Data: c.Data, Pipes: c.Pipes, Warn: warn,
		Filter:     report.Filter{From: msg.Date(max(c.From, c.Date)), To: msg.Date(max(c.To, c.Date)), Firm: strings.TrimSpace(c.Firm), Contract: strings.TrimSpace(c.Contract)},
		Thresholds: report.Thresholds{Soon: c.Soon, Large: c.Large, Ratio: c.Ratio, Share: c.Share},
	}
	switch {
	case o.To != 0 && o.To < o.From:
		return o, errors.New("--to is before --from")
	case c.Soon < 0 || c.Large == 0 || c.Ratio == 0 || c.Share > 99:
		return o, errors.New("--soon may not be negative, --large and --ratio are at least 1, and --share is at most 99")
	case c.Pipes && c.Kind != "daily", c.Min != "" && c.Kind != "positions":
		return o, errors.New("--pipes goes only with the daily report, and --min only with positions")
	case c.Min == "":
		return o, nil
	}
	least, err := unit.Parse(c.Min)
	if err != nil || least.Sign() < 0 {
		return o, fmt.Errorf("--min: write a size of 0 or more, not %q", c.Min)
	}
	o.Least = new(decimal.RequireFromString(least.String()))
	return o, nil
}

func (c *reportCmd) Run() error {
	o, err := c.options()
	if err != nil {
		return err
	}
	bar := newProgress("reading commands", -1, false)
	o.Progress = func(seq sequencer.Seq) { bar.set(int64(seq)) }
	var rows uint64
	// It may share its host with the venue that it reports on.
	tuning.InBackground(func() { rows, err = report.Write(context.Background(), bar, c.Kind, o) })
	if bar.end(); err != nil {
		return err
	}
	fmt.Fprintln(os.Stderr, count(rows, "row", "rows"))
	return nil
}
