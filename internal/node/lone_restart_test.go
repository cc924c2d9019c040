package node_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/journal"
)

func (d dataDir) flipByte(path string) {
	d.t.Helper()
	content, err := os.ReadFile(path)
	d.must(err)
	content[len(content)/2] ^= 1
	d.must(os.WriteFile(path, content, 0o600))
}

// rewrite changes what a snapshot holds, and leaves its file sound.
func (d dataDir) rewrite(at journal.Index, old, replacement string) {
	d.t.Helper()
	var content []byte
	d.must(journal.ReadSnapshot(d.path, at, func(r io.Reader) (err error) {
		content, err = io.ReadAll(r)
		return err
	}))
	d.must(journal.WriteSnapshot(d.path, at, func(w io.Writer) error {
		_, err := w.Write(bytes.Replace(content, []byte(old), []byte(replacement), 1))
		return err
	}))
}

func TestClientsCannotTellHowANodeRecovered(t *testing.T) {
	t.Parallel()
	p := newPast(t)
	p.mentions(strings.Join(p.answers, "\n"), `"status":"filled"`, `"status":"cancelled"`, `422 {"reason":"credit_limit"`, `"off_tick"`, `"sides_refused":1`, `"credit_limit":"504"`)
	want := p.probe(p.copyFor(t, "snapshots", "streams").serve(loneFile()))
	p.mentions(strings.Join(want, "\n"), "|11=link5|", "|41=link4|", "|43=Y|", `"Repeated"`, `"tripped":true`)

	newest := uint64(p.taken[1].Seq)
	const yesterday, today = "streams/22000101", "streams/22000102"
	cases := []struct {
		name   string
		harm   func(d dataDir)
		logged string
		began  func(seq uint64) bool
	}{
		{"from the newest snapshot", func(dataDir) {}, "", func(seq uint64) bool { return seq == newest }},
		{"from yesterday's snapshot", func(d dataDir) {
			for _, at := range d.snapshots()[:2] {
				d.must(os.Remove(journal.SnapshotPath(d.path, at)))
			}
		}, "", func(seq uint64) bool { return seq == uint64(p.taken[0].Seq) }},
		{"with the newest snapshot damaged", func(d dataDir) {
			d.flipByte(journal.SnapshotPath(d.path, d.snapshots()[0]))
		}, "is damaged", func(seq uint64) bool { return uint64(p.taken[0].Seq) < seq && seq < newest }},
		{"with every snapshot damaged", func(d dataDir) {
			for _, path := range d.files("snapshots/*") {
				d.flipByte(path)
			}
		}, "is damaged", func(seq uint64) bool { return seq == 0 }},
		{"with a section from a newer release", func(d dataDir) {
			d.rewrite(d.snapshots()[0], "\x08http\x02", "\x08http\x7e")
		}, `\"http\" has version 63`, nil},
		{"with today's streams cut short", func(d dataDir) { d.must(os.Truncate(filepath.Join(d.path, today), 100)) }, today, nil},
		{"with yesterday's streams set aside", func(d dataDir) {
			d.must(os.Rename(filepath.Join(d.path, yesterday), filepath.Join(d.path, yesterday+".bad")))
		}, yesterday, nil},
		{"without yesterday's FIX reports", func(d dataDir) { d.must(os.Remove(d.files("streams/fix/22000101-*")[0])) }, "streams/fix", nil},
		{"without any streams", func(d dataDir) { d.must(os.RemoveAll(filepath.Join(d.path, "streams"))) }, "streams", nil},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			d := p.copyFor(t)
			c.harm(d)
			n := d.serve(loneFile())
			if c.logged != "" {
				n.mentions(n.Log(), "passing over a bad snapshot", c.logged)
			}
			if c.began != nil && !c.began(n.began()) {
				t.Fatalf("it began at command %d, with snapshots taken at %v", n.began(), p.taken)
			}
			n.same("what clients are told", p.probe(n), want)
		})
	}
}

func TestARestartAppliesOnlyWhatChangedInTheFile(t *testing.T) {
	t.Parallel()
	n := newDataDir(t).serve(loneFile() + nodetest.User("old", "trader", "Beta"))
	n.ask("ops", "PUT /v1/accounts/A2/credit", `{"credit_limit":"500"}`)
	n.snapshot()
	n.stop()
	for _, without := range [][]string{nil, {"snapshots"}} {
		d := n.copyFor(t, without...)
		same := d.serve(loneFile())
		same.mentions(same.ask("ops", "GET /v1/accounts/A2", ""), `"credit_limit":"500"`)
		same.mentions(same.try(httpCall{user: "old", route: "GET /v1/contracts"}), "401 ")
		same.snapshot()
		same.stop()
		changed := d.serve(strings.Replace(loneFile(), `credit_limit = "1000"`, `credit_limit = "700"`, 1))
		changed.mentions(changed.ask("ops", "GET /v1/accounts/A2", ""), `"credit_limit":"700"`)
		changed.same("commands journaled: a restart, a tick and the limit", uint64(changed.Venue.Seq())-changed.began(), uint64(3))
	}
}

func TestALoweredLimitOnKeysAppliesToThoseInASnapshot(t *testing.T) {
	t.Parallel()
	n := newDataDir(t).serve(loneFile())
	call := func(id string) httpCall {
		return httpCall{"ann", "POST /v1/orders", oilOrder("A1", id, "buy", "1", "1"), id}
	}
	n.try(call("older"))
	first := n.try(call("newer"))
	n.snapshot()
	n.stop()
	for _, without := range [][]string{nil, {"snapshots"}} {
		next := n.copyFor(t, without...).serve(loneFile("limits = {idempotency_keys = 1, orders = 99, levels = 99, accounts = 9, positions = 9, protections = 1}"))
		next.same("the newer key's answer", next.try(call("newer")), first)
		next.mentions(next.try(call("older")), "duplicate_id")
	}
}

func TestASnapshotFromAnotherJournalIsPassedOverAndLeavesNoTrace(t *testing.T) {
	t.Parallel()
	other, n := newDataDir(t).serve(loneFile()), newDataDir(t).serve(loneFile())
	other.beginDay(farDay)
	at := other.snapshots()[0]
	for range at {
		n.cross()
	}
	want := n.ask("ops", "GET /v1/accounts/A1", "")
	other.stop()
	n.stop()
	n.must(os.CopyFS(filepath.Join(n.path, "snapshots"), os.DirFS(filepath.Join(other.path, "snapshots"))))

	n = n.serve(loneFile())
	n.mentions(n.Log(), journal.SnapshotPath(n.path, at), "different journal")
	n.same("the account", n.ask("ops", "GET /v1/accounts/A1", ""), want)
	n.same("files of the other journal's days", n.files("streams/2200*"), []string(nil))
}

func TestASnapshotAheadOfTheJournalIsRefusedNamingBoth(t *testing.T) {
	t.Parallel()
	n := newDataDir(t).serve(loneFile())
	n.stop()
	behind := n.copyFor(t)
	summary, err := journal.Read(behind.path, func(journal.Entry) error { return nil })
	n.must(err)
	n = n.serve(loneFile())
	n.cross()
	n.snapshot()
	n.stop()
	n.must(os.CopyFS(filepath.Join(behind.path, "snapshots"), os.DirFS(filepath.Join(n.path, "snapshots"))))

	opened, err := nodetest.Open(loneFile(), behind.path)
	if err == nil {
		t.Fatal("it started, and stopped with", opened.Stop())
	}
	at := n.snapshots()[0]
	n.mentions(err.Error(), journal.SnapshotPath(behind.path, at), fmt.Sprintf("ends at entry %d, before entry %d", summary.Last, at))
}
