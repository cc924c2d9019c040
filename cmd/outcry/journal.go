package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
)

type journalCmd struct {
	Verify verifyCmd `cmd:"" help:"Check every checksum, command, archive and snapshot. Fails on damage, and says where."`
	Dump   dumpCmd   `cmd:"" help:"Print each command as a line of JSON."`
	Diff   diffCmd   `cmd:"" help:"Print the first command at which two journals differ."`
	Backup backupCmd `cmd:"" help:"Copy a data directory, even one in use."`
	Repair repairCmd `cmd:"" help:"Explain what is wrong with a data directory, and mend it if told how."`
}

func (*journalCmd) Help() string { return shown("journal verify --data venue/data") }

func warnOfTornTail(s journal.Summary) {
	if torn := s.Torn; torn != nil {
		warn(fmt.Sprintf("%s has a torn tail of %d bytes at offset %d; it was never acknowledged, and the next start drops it", torn.File, torn.Bytes, torn.Offset))
	}
}

func readJournal(data string, bar *progress, each func(sequencer.Seq, msg.Command) error) (journal.Summary, sequencer.Seq, error) {
	defer bar.end()
	reader := sequencer.Reader{Each: each}
	summary, err := journal.Read(data, func(e journal.Entry) error {
		bar.set(int64(reader.Last))
		return reader.Entry(e)
	})
	return summary, reader.Last, err
}

type verifyCmd struct {
	Data string `required:"" placeholder:"DIR" help:"Data directory. It is only read, and may be in use."`
}

func (*verifyCmd) Help() string { return shown("journal verify --data venue/data") }

func (c *verifyCmd) Run() error {
	listed, err := journal.Snapshots(c.Data)
	if err != nil {
		return err
	}
	bar := newProgress("verifying commands", -1, false)
	summary, last, err := readJournal(c.Data, bar, func(sequencer.Seq, msg.Command) error { return nil })
	if err != nil {
		return err
	}
	warnOfTornTail(summary)
	snapshots, also := journal.CheckSnapshots(c.Data, listed, summary.Last), ""
	if err := snapshots.Err(); err != nil {
		return err
	}
	if len(snapshots.Good) > 0 {
		also = "; " + count(len(snapshots.Good), "snapshot", "snapshots")
	}
	_, err = fmt.Printf("ok: %s in %s, %s, %d bytes%s\n", count(last, "command", "commands"),
		count(summary.Entries, "entry", "entries"), count(summary.Segments, "segment", "segments"), summary.Bytes, also)
	return err
}

// A dumpLine is a command as it is printed.
type dumpLine struct {
	Seq     sequencer.Seq `json:"seq"`
	Time    msg.Time      `json:"time"`
	Channel msg.Channel   `json:"channel"`
	User    msg.UserID    `json:"user"`
	Command msg.Message   `json:"command"`
}

func dumped(seq sequencer.Seq, c msg.Command) dumpLine {
	return dumpLine{seq, c.Time(), c.From().Channel, c.From().User, c.Message()}
}

type dumpCmd struct {
	Data string `required:"" placeholder:"DIR" help:"Data directory. It is only read, and may be in use."`
}

func (*dumpCmd) Help() string { return shown("journal dump --data venue/data") }

func (c *dumpCmd) Run() error {
	bar := newProgress("dumping commands", -1, false)
	out := bufio.NewWriterSize(bar, 64<<10)
	lines := json.NewEncoder(out)
	summary, _, err := readJournal(c.Data, bar, func(seq sequencer.Seq, command msg.Command) error {
		return lines.Encode(dumped(seq, command))
	})
	if err := cmp.Or(err, out.Flush()); err != nil {
		return err
	}
	warnOfTornTail(summary)
	return nil
}
