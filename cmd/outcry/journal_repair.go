package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/outcry/outcry/internal/history"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
)

type repairCmd struct {
	Data    string `required:"" placeholder:"DIR" help:"Data directory. Its venue must be stopped."`
	From    string `placeholder:"OTHER" help:"Take what is missing from a backup or another node's directory."`
	Discard bool   `help:"Cut the journal before the first command that cannot be had. Acknowledged commands may be lost."`
}

func (*repairCmd) Help() string {
	return shown("journal repair --data venue/data", "journal repair --data venue/data --from backups/monday")
}

func (c *repairCmd) Run() (err error) {
	var survey history.Survey
	bar := newProgress("examining commands", -1, false)
	repair, err := journal.Examine(c.Data, func(e journal.Entry, stranded bool) error {
		bar.set(int64(survey.Readable))
		return survey.Entry(e, stranded)
	})
	bar.end()
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, repair.Close()) }()
	if repair.Sound() {
		warnOfTornTail(repair.Summary)
		_, err := fmt.Printf("ok: nothing to repair in %s\n", count(survey.Readable, "command", "commands"))
		return err
	}
	if _, err := fmt.Println(strings.Join(append(repair.Faults(), survey.Account(repair.Findings)...), "\n")); err != nil {
		return err
	}
	if c.From == "" && !c.Discard {
		_, err := fmt.Print(c.waysOut(repair.Findings, survey.Readable))
		return cmp.Or(err, fmt.Errorf("%s needs repair; nothing was changed", c.Data))
	}
	reader := history.Counter()
	mended, err := repair.Mend(journal.Remedy{From: c.From, Discard: c.Discard, Check: reader.Entry})
	if err != nil {
		return err
	}
	return c.report(mended, reader.Last)
}

func (c *repairCmd) waysOut(f journal.Findings, readable sequencer.Seq) string {
	text := "\nWays out. Whatever is replaced or removed is kept in " + filepath.Join(c.Data, "quarantine") + ".\n"
	way := func(flag, effect string) {
		text += fmt.Sprintf("  outcry journal repair --data %s %s\n      %s\n", c.Data, flag, effect)
	}
	if f.Damage == nil && len(f.Snapshots.Ahead) == 0 {
		text += "  Do nothing: a start passes over a bad snapshot, and replays more of the journal.\n"
		if !f.Member {
			way("--discard", "sets the bad snapshots aside. No command is lost.")
		}
		return text
	}
	way("--from OTHER", "takes what is missing from a backup or another node's directory. No command is lost.")
	if f.Member {
		return text + "  Or start this cluster member again on an empty directory, and it catches up from the others.\n"
	}
	way("--discard", fmt.Sprintf("cuts the journal after command %d. Later commands are lost, even if they were acknowledged.", readable))
	return text
}

func (c *repairCmd) report(m journal.Mended, last sequencer.Seq) error {
	text := fmt.Sprintf("\nrepaired: the journal ends at command %d\n", last)
	if m.Borrowed > 0 {
		text += fmt.Sprintf("%s came from %s\n", count(m.Borrowed, "entry", "entries"), c.From)
	}
	if m.Discarded {
		text += fmt.Sprintf("commands from %d on were discarded\n", last+1)
	}
	if m.Quarantine != "" {
		text += fmt.Sprintf("the old files are in %s\n", m.Quarantine)
	}
	if m.Unproven {
		warn(fmt.Sprintf("the journal now ends in entries from %s, with nothing left here to compare them with; they are right unless that copy went its own way just there", c.From))
	}
	_, err := fmt.Print(text)
	return err
}
