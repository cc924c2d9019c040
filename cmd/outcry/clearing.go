package main

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/outcry/outcry/internal/house/whatif"
)

type clearingCmd struct {
	WhatIf whatIfCmd `cmd:"" help:"Run a member's default through the waterfall."`
}

type whatIfCmd struct {
	File  string `arg:"" help:"The default as JSON; - is standard input."`
	Draws bool   `help:"Also list every draw, by layer, tranche and account."`
}

func (c *whatIfCmd) Run() (err error) {
	name, source := "standard input", os.Stdin
	if c.File != "-" {
		if source, err = os.Open(c.File); err != nil {
			return err
		}
		defer func() { _ = source.Close() }()
		name = c.File
	}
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
	out := json.NewEncoder(os.Stdout)
	out.SetIndent("", "  ")
	out.SetEscapeHTML(false)
	return out.Encode(result)
}
