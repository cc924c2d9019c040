package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/outcry/outcry/internal/ctl"
)

type ctlCmd struct {
	URL        string        `default:"http://127.0.0.1:8080" env:"OUTCRY_URL" help:"The venue's HTTP address."`
	SecretFile string        `placeholder:"FILE" xor:"secret" help:"File that holds your secret, in place of $$OUTCRY_SECRET."`
	Secret     string        `xor:"secret" placeholder:"SECRET" help:"The secret itself, which others on this machine can then see."`
	CA         string        `name:"ca" placeholder:"FILE" help:"PEM certificates to trust for https, in place of the system's."`
	JSON       bool          `help:"Print the venue's answers as lines of JSON."`
	Retry      time.Duration `default:"10s" help:"How long to keep trying after a lost connection, a stopping venue or a rate limit."`
	Key        string        `placeholder:"KEY" help:"Idempotency key, to finish a write whose outcome is unknown. Made up if left out."`

	Buy           buyCmd           `cmd:"" help:"Enter an order to buy."`
	Sell          sellCmd          `cmd:"" help:"Enter an order to sell."`
	Amend         amendCmd         `cmd:"" help:"Change an order's price, or its total size with fills included."`
	Replace       replaceCmd       `cmd:"" help:"Change an order's price or open size, and go to the back of the queue."`
	Reduce        reduceCmd        `cmd:"" help:"Take size off an order, keeping its place."`
	Cancel        cancelCmd        `cmd:"" help:"Cancel an order."`
	CancelAll     cancelAllCmd     `cmd:"" help:"Cancel every order and quote that fits the flags."`
	Quote         quoteCmd         `cmd:"" help:"Set your bid and offer in one or more contracts."`
	Cross         crossCmd         `cmd:"" help:"Cross two of your accounts, showing one side to the market first."`
	Kill          killCmd          `cmd:"" help:"Cancel everything of an account or firm, and block new orders."`
	KillReset     killResetCmd     `cmd:"" help:"Lift a kill switch."`
	Protect       protectCmd       `cmd:"" help:"Limit how much of your quotes in a product may fill within a window."`
	ProtectReset  protectResetCmd  `cmd:"" help:"Allow quotes again after a protection has tripped."`
	Credit        creditCmd        `cmd:"" help:"Set an account's credit limit."`
	Orders        ordersCmd        `cmd:"" help:"List an account's live orders."`
	Account       accountCmd       `cmd:"" help:"Show an account's credit, kill switch, positions and protections."`
	Accounts      accountsCmd      `cmd:"" help:"List the accounts that you may see."`
	Contracts     contractsCmd     `cmd:"" help:"List the contracts and their states."`
	Products      productsCmd      `cmd:"" help:"Show each product's rules, hours, limits and reference rate."`
	Notices       noticesCmd       `cmd:"" help:"List today's notices."`
	ExchangeRates exchangeRatesCmd `cmd:"" help:"List the exchange rates."`
	Status        statusCmd        `cmd:"" help:"Show the node's role and its last command."`
	Book          bookCmd          `cmd:"" help:"Show or watch a contract's state, prices and depth."`
	Fills         fillsCmd         `cmd:"" help:"Print today's fills, then each new one, until Ctrl-C."`
	Cluster       clusterCmd       `cmd:"" help:"Show a cluster's nodes."`
	Handover      handoverCmd      `cmd:"" help:"Move the lead to another node, keeping every order."`
	Clearing      ctlClearingCmd   `cmd:"" help:"Statements, collateral, give-ups, exercise, delivery and defaults."`
	Clock         clockCmd         `cmd:"" help:"Move the clock of a venue that is served with --rehearse."`
	Snapshot      snapshotCmd      `cmd:"" help:"Take a snapshot now."`

	Dealing      dealCmds        `embed:""`
	Register     registerCmds    `embed:""`
	Operator     operatorCmds    `embed:""`
	Participants participantCmds `embed:""`
}

func (*ctlCmd) Help() string { return examples("buy XBT 10@101.5", "book XBT --watch") }

// run gives one subcommand its client.
func (c *ctlCmd) run(command func(context.Context, *ctl.Client) error) error {
	client, err := ctl.New(ctl.Options{
		URL: c.URL, Secret: cmp.Or(c.Secret, os.Getenv("OUTCRY_SECRET")), SecretFile: c.SecretFile, CA: c.CA, Key: c.Key, Retry: c.Retry,
		JSON: c.JSON, Out: os.Stdout, Redraw: isTerminal(os.Stdout), Warn: warn,
	})
	if err != nil {
		return err
	}
	ctx, stop := untilSignalled()
	defer stop()
	if err := command(ctx, client); err != nil {
		return errors.New(ctl.Printable(err.Error()))
	}
	return nil
}

// Validate refuses an empty value, as from an unset shell variable, which could pass for a flag left out.
func (*ctlCmd) Validate(line *kong.Context) error {
	for _, step := range line.Path {
		var name string
		switch {
		case step.Flag != nil:
			name = "--" + step.Flag.Name
		case step.Positional != nil:
			name = step.Positional.Summary()
		default:
			continue
		}
		if v := reflect.Indirect(line.Value(step)); v.Kind() == reflect.String && strings.TrimSpace(v.String()) == "" {
			return fmt.Errorf("%s is empty; give it a value", name)
		}
	}
	return nil
}

// given keeps the flags that were on the command line.
func given(flags map[string]*string) ctl.Terms {
	terms := ctl.Terms{}
	for name, value := range flags {
		if value != nil {
			terms[name] = *value
		}
	}
	return terms
}

type accountFlag struct {
	Account *string `placeholder:"NAME" help:"May be left out if you have only one."`
}

// trueIf turns a switch into a value for given, so that one that is off is left out.
func trueIf(set bool) *string {
	if !set {
		return nil
	}
	return new("true")
}
