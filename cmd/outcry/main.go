// Outcry is a derivatives exchange in one binary. This package holds its flags and
// wiring, with a file for each subcommand or group of them. Results go to standard
// output, and everything else to standard error.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/outcry/outcry/internal/version"
)

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Demo     demoCmd     `cmd:"" help:"Run a venue with simulated market makers, with no set-up."`
	Init     initCmd     `cmd:"" help:"Write a commented venue.toml with fresh secrets."`
	Check    checkCmd    `cmd:"" help:"Check a venue file, and say what it sets up."`
	Serve    serveCmd    `cmd:"" help:"Run the venue, recovering from its journal first."`
	Match    matchCmd    `cmd:"" help:"Run an order-flow file through the venue and print its trades."`
	Replay   replayCmd   `cmd:"" help:"Print the trades of a journal."`
	Report   reportCmd   `cmd:"" help:"Print the audit trail, trades or another report of a journal."`
	Listings listingsCmd `cmd:"" help:"Print the contracts that a venue file lists on a date."`
	Clearing clearingCmd `cmd:"" help:"Print statements from a journal, or try a default."`
	Ctl      ctlCmd      `cmd:"" help:"Trade on and operate a running venue over HTTP."`
	Journal  journalCmd  `cmd:"" help:"Check, print, compare, copy or repair a journal."`
	Bench    benchCmd    `cmd:"" help:"Measure this machine."`
	Tune     tuneCmd     `cmd:"" help:"Say what on this host will hurt latency, and how to fix it."`
	Schema   schemaCmd   `cmd:"" help:"Print the SBE schema of commands and events."`

	BenchEcho benchEchoCmd `cmd:"" hidden:"" help:"Be the bare TCP echo that bench wire measures against."`
}

func (*commands) Help() string {
	return shown("demo", "init venue", "serve --config venue/venue.toml --data venue/data")
}

func newParser() *kong.Kong {
	return kong.Must(new(commands), kong.Name("outcry"), kong.Description("A derivatives exchange in one binary."),
		kong.Vars{"version": version.Line()}, kong.HelpOptions{NoExpandSubcommands: true, Compact: true}, kong.PostBuild(showTagged))
}

func main() {
	chosen, err := newParser().Parse(os.Args[1:])
	if err != nil {
		fmt.Fprintf(os.Stderr, "outcry: %v\nRun outcry --help for the commands and their flags.\n", err)
		os.Exit(2)
	}
	if err := chosen.Run(); err != nil {
		if !errors.Is(err, errLogged) {
			fmt.Fprintln(os.Stderr, "outcry:", err)
		}
		os.Exit(1)
	}
}

func untilSignalled() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}
