package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/outcry/outcry/internal/ctl"
)

type dealCmds struct {
	RFQ         rfqCmd         `cmd:"" name:"rfq" help:"Ask firms for quotes."`
	Block       blockCmd       `cmd:"" help:"Report a block trade."`
	Arrange     arrangeCmd     `cmd:"" help:"Report an arranged trade."`
	Indicate    indicateCmd    `cmd:"" help:"Show an indication of interest."`
	Deal        dealCmd        `cmd:"" help:"Take a step in a request for quote or another deal."`
	Deals       dealsCmd       `cmd:"" help:"Show your open deals, with their quotes."`
	Indications indicationsCmd `cmd:"" help:"List the indications of interest."`
	Respondents respondentsCmd `cmd:"" help:"List the firms that you may ask for quotes."`
	Events      eventsCmd      `cmd:"" help:"Print today's deals, fills and alerts, then each new one, until Ctrl-C."`
}

type proposal struct {
	Words []string `arg:"" optional:"" sep:"none" name:"side symbol qty" help:"For each leg, perhaps followed by start_date=, end_date= and terms=. QTY@PRICE gives a package's leg its own price."`
	Legs  string   `placeholder:"FILE" help:"Read the legs from a CSV file, or - for standard input."`
	accountFlag
	ID        *string `placeholder:"ID" help:"Your id for the deal."`
	Exemption *string `placeholder:"PART" help:"The package's other part: new_bond, future, uncleared_swap, non_swap or security_based_swap."`
}

func (d *proposal) legs() (ctl.Legs, error) {
	if (len(d.Words) == 0) == (d.Legs == "") {
		return nil, errors.New("give either SIDE SYMBOL QTY for each leg, such as buy XBT 10, or --legs FILE")
	}
	if d.Legs == "" {
		return ctl.ParseLegs(d.Words)
	}
	file, _, err := openInput(d.Legs)
	if err != nil {
		return nil, fmt.Errorf("--legs: %w", err)
	}
	defer func() { _ = file.Close() }()
	legs, err := ctl.ReadLegs(file)
	if err != nil {
		return nil, fmt.Errorf("--legs %s: %w", d.Legs, err)
	}
	return legs, nil
}

func (d *proposal) open(c *ctlCmd, kind ctl.DealKind, legs ctl.Legs, to []string, flags map[string]*string) error {
	flags["account"], flags["id"], flags["exemption"] = d.Account, d.ID, d.Exemption
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.Propose(ctx, kind, ctl.Proposal{Terms: given(flags), Legs: legs, To: to})
	})
}

type rfqCmd struct {
	proposal
	To         []string `placeholder:"FIRM" help:"The firms to ask, with commas between."`
	Form       *string  `placeholder:"FORM" help:"core, portfolio or firm. Left out, it follows from the legs and the other flags."`
	TwoWay     bool     `help:"Ask for both a bid and an offer."`
	Anonymous  bool     `help:"Keep your firm's name from the respondents."`
	Block      bool     `help:"Elect it as a block."`
	EndsIn     *string  `xor:"end" placeholder:"DURATION" help:"How long a firm request lasts, as in 5m."`
	EndsAt     *string  `xor:"end" placeholder:"TIME" help:"When it ends, as in 2030-06-28T17:00:00-04:00."`
	Indication *string  `placeholder:"DEAL" help:"Ask the author of this indication too."`
}

func (*rfqCmd) Help() string {
	return examples("rfq buy XBT 10 --to BETA,GAMMA,DELTA", "rfq buy OIL-F 5 sell OIL-G 5 --to BETA --two-way", "rfq --legs portfolio.csv --to BETA")
}
func (r *rfqCmd) Run(c *ctlCmd) error {
	legs, err := r.legs()
	if err != nil {
		return err
	}
	return r.open(c, ctl.Request, legs, r.To, map[string]*string{
		"form": r.Form, "two_way": trueIf(r.TwoWay), "anonymous": trueIf(r.Anonymous), "block": trueIf(r.Block),
		"ends_in": r.EndsIn, "ends_at": r.EndsAt, "indication": r.Indication,
	})
}

type reportedTrade struct {
	proposal
	Price    *price  `placeholder:"PRICE" help:"The price of the whole. A lone leg may give it as QTY@PRICE."`
	To       *string `required:"" xor:"other" placeholder:"FIRM" help:"The firm that is to affirm."`
	With     *string `required:"" xor:"other" placeholder:"NAME" help:"The other side's account, if you act for both."`
	AgreedAt *string `placeholder:"TIME" help:"When it was agreed, as in 2030-06-28T17:00:00-04:00. Now, if left out."`
}

func (r *reportedTrade) report(c *ctlCmd, kind ctl.DealKind) error {
	legs, err := r.legs()
	if err != nil {
		return err
	}
	whole := (*string)(r.Price)
	if own, priced := legs[0]["price"]; priced && len(legs) == 1 && whole == nil {
		whole = &own
		delete(legs[0], "price")
	}
	return r.open(c, kind, legs, nil, map[string]*string{"price": whole, "to": r.To, "other_account": r.With, "agreed_at": r.AgreedAt})
}

type blockCmd struct{ reportedTrade }

func (b *blockCmd) Run(c *ctlCmd) error { return b.report(c, ctl.Block) }
func (*blockCmd) Help() string {
	return examples("block buy XBT 500@101.5 --to BETA", "block buy XBT 500@101.5 --account A1 --with B1")
}

type arrangeCmd struct{ reportedTrade }

func (a *arrangeCmd) Run(c *ctlCmd) error { return a.report(c, ctl.Arranged) }
func (*arrangeCmd) Help() string {
	return examples("arrange buy OIL-F 5 sell OIL-G 5 --price -0.25 --to BETA")
}

type indicateCmd struct {
	Side   string `arg:"" help:"buy or sell."`
	Symbol string `arg:"" help:"The contract."`
	Size   string `arg:"" name:"qty[@price]" help:"Size, and perhaps a price."`
	accountFlag
}

func (*indicateCmd) Help() string { return examples("indicate sell XBT 50@102") }
func (i *indicateCmd) Run(c *ctlCmd) error {
	legs, err := ctl.ParseLegs([]string{i.Side, i.Symbol, i.Size})
	if err != nil {
		return err
	}
	if i.Account != nil {
		legs[0]["account"] = *i.Account
	}
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Indicate(ctx, legs[0]) })
}

type dealsCmd struct {
	Deal *uint64 `arg:"" optional:"" help:"Only this one."`
}

func (*dealsCmd) Help() string { return examples("deals", "deals 7") }
func (d *dealsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		if d.Deal != nil {
			return venue.Deal(ctx, *d.Deal)
		}
		return venue.Deals(ctx)
	})
}

type indicationsCmd struct{}

func (*indicationsCmd) Help() string { return examples("indications") }
func (*indicationsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Indications(ctx) })
}

type respondentsCmd struct{}

func (*respondentsCmd) Help() string { return examples("respondents") }
func (*respondentsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Respondents(ctx) })
}

type eventsCmd struct{ streamStart }

func (*eventsCmd) Help() string { return examples("events --new") }
func (e *eventsCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Events(ctx, e.terms()) })
}
