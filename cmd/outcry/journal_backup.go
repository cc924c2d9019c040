package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/outcry/outcry/internal/history"
	"github.com/outcry/outcry/journal"
)

type backupCmd struct {
	Data string `required:"" placeholder:"DIR" help:"Data directory. It is only read, and may be in use."`
	To   string `placeholder:"NEW" help:"A new or empty directory for the copy."`
	New  string `arg:"" optional:"" help:"The same as --to."`
}

func (*backupCmd) Help() string { return shown("journal backup --data venue/data --to backups/monday") }

func (c *backupCmd) Validate() error {
	if (c.To == "") == (c.New == "") {
		return errors.New("name one directory for the copy, with --to or as an argument")
	}
	return nil
}

func (c *backupCmd) Run() error {
	to, reader := cmp.Or(c.To, c.New), history.Counter()
	bar := newProgress("verifying the copy", -1, false)
	copied, err := journal.Backup(c.Data, to, func(e journal.Entry) error {
		bar.set(int64(reader.Last))
		return reader.Entry(e)
	})
	bar.end()
	if err != nil {
		return err
	}
	for _, why := range copied.LeftOut {
		warn(fmt.Sprint("not copied: ", why))
	}
	_, err = fmt.Printf("ok: %s and %s copied to %s\n", count(reader.Last, "command", "commands"), count(copied.Snapshots, "snapshot", "snapshots"), to)
	return err
}
