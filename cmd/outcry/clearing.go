package main

import (
	"fmt"
	"os"

	"github.com/outcry/outcry/internal/house/whatif"
)

type clearingCmd struct {
	Statement statementCmd `cmd:"" help:"Work a cycle's statements out from a journal, and check them against its record."`
	WhatIf    whatIfCmd    `cmd:"" help:"Run a member's default through the waterfall."`
}

func (*clearingCmd) Help() string {
	return shown("clearing what-if default.json", "clearing statement 2027-01-29-daily --data venue/data --format html")
}

type whatIfCmd struct {
	File  string `arg:"" help:"The default as JSON; - is standard input."`
	Draws bool   `help:"Also list every draw, by layer, tranche and account."`
}

func (*whatIfCmd) Help() string { return shown("clearing what-if default.json --draws") }

func (c *whatIfCmd) Run() error {
	source, name, err := openInput(c.File)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	given, err := whatif.Read(source)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	for _, tranche := range given.Unfunded() {
		warn(fmt.Sprintf("%s: no member has a deposit in the tranche %q, which has a loss; check its spelling", name, tranche))
	}
	result := given.Run()
	if !c.Draws {
		result.Draws = nil
	}
	return writeJSON(os.Stdout, result)
}
