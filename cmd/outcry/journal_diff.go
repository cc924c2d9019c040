package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/outcry/outcry/internal/history"
	"github.com/outcry/outcry/internal/sequencer"
)

type diffCmd struct {
	A string `arg:"" name:"dir-a" help:"A data directory. It is only read, and may be in use."`
	B string `arg:"" name:"dir-b" help:"Another."`
}

func (*diffCmd) Help() string { return shown("journal diff node1/data node2/data") }

func (c *diffCmd) Run() error {
	bar := newProgress("comparing commands", -1, false)
	d, err := history.Diff(c.A, c.B, func(seq sequencer.Seq) { bar.set(int64(seq)) })
	bar.end()
	if err != nil {
		return err
	}
	shared := count(d.Shared, "command", "commands")
	var report string
	switch {
	case d.A == nil && d.B == nil:
		_, err := fmt.Printf("same: %s\n", shared)
		return err
	case d.A == nil:
		report = fmt.Sprintf("%s is a prefix of %s: it ends after %s\n", c.A, c.B, shared)
	case d.B == nil:
		report = fmt.Sprintf("%s is a prefix of %s: it ends after %s\n", c.B, c.A, shared)
	default:
		a, errA := json.Marshal(dumped(d.Shared+1, d.A))
		b, errB := json.Marshal(dumped(d.Shared+1, d.B))
		if err := cmp.Or(errA, errB); err != nil {
			return err
		}
		report = fmt.Sprintf("command %d is the first to differ\n%s: %s\n%s: %s\n", d.Shared+1, c.A, a, c.B, b)
		if bytes.Equal(a, b) {
			report += "the difference is in bytes that are not printed, such as the hash of a secret\n"
		}
	}
	_, err = fmt.Print(report)
	return cmp.Or(err, errors.New("the journals are not the same"))
}
