package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/outcry/outcry/internal/house"
	"github.com/outcry/outcry/internal/house/clerk"
	"github.com/outcry/outcry/internal/house/statement"
)

type statementFlags struct {
	Member string `placeholder:"FIRM" help:"Only this member's or agent's."`
	Origin string `placeholder:"house|customer|uncleared" help:"Only this origin's."`
	Format string `default:"csv" enum:"csv,html,json,trades" help:"csv, html to print, json, or trades for the trade records as CSV."`
}

type statementCmd struct {
	Cycle string `arg:"" default:"latest" help:"A cycle's name, such as 2027-01-29-daily, or all."`
	Data  string `required:"" placeholder:"DIR" help:"Data directory. It is only read, and may be in use."`
	statementFlags
}

func (*statementCmd) Help() string {
	return shown("clearing statement --data venue/data", "clearing statement 2027-01-29-daily --data venue/data --member ALPHA --format html")
}

// Run works the statements out afresh, so it also checks those that the venue issued.
func (c *statementCmd) Run() error {
	wanted, err := statement.Only(c.Member, c.Origin)
	if err != nil {
		return err
	}
	var chosen []*statement.Statement
	h := house.New()
	h.Alarm = warn
	h.Issued = func(y statement.Cycle, statements []*statement.Statement) {
		if c.Cycle == "latest" {
			chosen = nil
		} else if c.Cycle != y.Name && c.Cycle != "all" {
			return
		}
		chosen = append(chosen, slices.DeleteFunc(statements, func(s *statement.Statement) bool { return !wanted(s.Member, s.Origin) })...)
	}
	ctx, stop := untilSignalled()
	defer stop()
	if err := clerk.Replay(ctx, c.Data, h); err != nil {
		return err
	}
	latest, ran := h.Cycle("latest")
	switch _, found := h.Cycle(c.Cycle); {
	case !h.Clears():
		return fmt.Errorf("the venue of %s does not clear; its venue file had no [clearing]", c.Data)
	case !ran:
		return fmt.Errorf("the journal in %s ends before its first cycle", c.Data)
	case !found && c.Cycle != "all":
		return fmt.Errorf("no cycle is named %q; the latest is %s", c.Cycle, latest.Name)
	case len(chosen) == 0 && c.Member+c.Origin != "":
		return errors.New("there is no statement for that member and origin")
	}
	body, _, err := statement.Render(c.Format, chosen)
	if err == nil {
		_, err = os.Stdout.Write(body)
	}
	if err == nil && !h.Agrees() {
		err = errors.New("the replay differs from the cycles that the journal records")
	}
	return err
}
