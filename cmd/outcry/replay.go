package main

import (
	"cmp"
	"fmt"
	"os"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/tape"
)

type replayCmd struct {
	Data  string         `required:"" placeholder:"DIR" help:"Data directory. It is only read, and may be in use."`
	Until *sequencer.Seq `placeholder:"SEQ" help:"Stop after this command."`
}

func (*replayCmd) Help() string {
	return shown("replay --data venue/data", "replay --data venue/data --until 5000")
}

func (c *replayCmd) Run() error {
	until := appliance.ToTheEnd
	if c.Until != nil {
		until = *c.Until
	}
	bar := newProgress("replaying commands", -1, false)
	trades := tape.New(bar)
	end, err := appliance.Replay(c.Data, until, trades.Take, func(seq sequencer.Seq) { bar.set(int64(seq)) })
	bar.end()
	if err == nil || trades.Trades > 0 {
		err = cmp.Or(err, trades.Flush())
	}
	if err != nil {
		return err
	}
	if c.Until != nil && end.Last < until {
		return fmt.Errorf("the journal ends at command %d, before --until %d", end.Last, until)
	}
	warnOfTornTail(end.Journal)
	fmt.Fprintf(os.Stderr, "%s, %s\nstate hash %v\n", count(end.Last, "command", "commands"), count(trades.Trades, "trade", "trades"), end.Hash)
	return nil
}
