package follower

import (
	"context"
	"errors"
	"os"
	"slices"
	"sync"
	"testing"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
)

// A writer is a venue on which each command defines the next firm.
type writer struct {
	*appliance.Appliance
	data string
	log  *Log
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func bare() appliance.Derived { return appliance.Derived{Directory: new(directory.Directory)} }

func newWriter(t *testing.T, ack journal.Ack) *writer {
	w := &writer{data: t.TempDir()}
	j, err := journal.Open(w.data, journal.Options{Ack: ack, SegmentBytes: 4096}, nil)
	must(t, err)
	im, err := appliance.NewImage(w.data, bare())
	must(t, err)
	w.log = NewLog(j)
	w.Appliance = appliance.Host{File: new(config.Default())}.Start(im, w.log)
	t.Cleanup(func() { must(t, errors.Join(w.Close(), j.Close())) })
	return w
}

func (w *writer) write(t *testing.T, entries, each int) {
	for range entries {
		var commands msg.Commands
		for i := range each {
			firm := commands.DefineFirm(msg.Party{})
			firm.Firm = msg.FirmID(int(w.Seq()) + i + 1)
			firm.Name[0], firm.Name[1] = 'a'+byte(firm.Firm%26), 'a'+byte(firm.Firm/26)
		}
		must(t, w.Do(&commands))
	}
}

func (w *writer) snapshot(t *testing.T) journal.Index {
	im, err := appliance.Restore(w.data, bare, func(err error) { t.Error(err) })
	must(t, err)
	through, _ := w.log.Reach()
	must(t, errors.Join(im.Advance(t.Context(), through), im.Snapshot(), im.Close()))
	return through
}

// A witness checks each step against the command that it should be.
type witness struct {
	t     *testing.T
	marks []Mark
	each  func(Mark)
}

func (w *witness) Take(s *Step) error {
	events := slices.Collect(s.Events.All())
	if len(events) != 1 || !events[0].Message().Same(s.Command.Message()) || len(s.Names.Firms.All()) != int(s.Seq) {
		w.t.Errorf("command %d has %d events and %d firms", s.Seq, len(events), len(s.Names.Firms.All()))
	}
	if w.marks = append(w.marks, s.Mark()); w.each != nil {
		w.each(s.Mark())
	}
	return nil
}

func (w *witness) Flush(Mark, bool) error { return nil }

func read(t *testing.T, data string, after Mark) []Mark {
	w := &witness{t: t}
	must(t, Read(t.Context(), data, after, w))
	return w.marks
}

func TestReadGoesOnFromEveryMark(t *testing.T) {
	w := newWriter(t, journal.AckDisk)
	w.write(t, 6, 3)
	damaged := w.snapshot(t)
	w.write(t, 6, 3)
	must(t, journal.Archive(t.Context(), w.data, w.snapshot(t)))
	w.write(t, 2, 3)
	all := read(t, w.data, Mark{})
	if len(all) != 42 {
		t.Fatalf("got %d commands", len(all))
	}
	for i, mark := range all {
		if i == 25 {
			must(t, os.WriteFile(journal.SnapshotPath(w.data, damaged), []byte("damaged"), 0o600))
		}
		if got := read(t, w.data, mark); !slices.Equal(got, all[i+1:]) {
			t.Errorf("after %v: got %v", mark, got)
		}
	}
}

func TestItStartsFromTheNewestSnapshotThatTheMarkAllows(t *testing.T) {
	w := newWriter(t, journal.AckDisk)
	for range 2 {
		w.write(t, 2, 2)
		w.snapshot(t)
	}
	for after, want := range map[sequencer.Seq]sequencer.Seq{0: 0, 3: 0, 4: 4, 7: 4, 8: 8} {
		r, err := newReplica(w.data, Mark{Seq: after}, nil, nil)
		must(t, err)
		if r.Seq() != want {
			t.Errorf("after %d it starts at %d, not %d", after, r.Seq(), want)
		}
		must(t, r.Close())
	}
}

func TestAMarkOfAnotherJournalIsRefused(t *testing.T) {
	long, short := newWriter(t, journal.AckDisk), newWriter(t, journal.AckDisk)
	long.write(t, 5, 1)
	short.write(t, 2, 1)
	for _, mark := range read(t, long.data, Mark{}) {
		if err := Read(t.Context(), short.data, mark, &witness{t: t}); !errors.Is(err, ErrDiverged) {
			t.Errorf("%v: got %v", mark, err)
		}
	}
}

func TestReadLeavesWhatIsNotCommitted(t *testing.T) {
	w := newWriter(t, journal.AckDisk)
	w.write(t, 2, 1)
	_, err := w.log.Append(0, 99, []byte("unreadable"))
	must(t, err)
	if got := read(t, w.data, Mark{}); len(got) != 2 {
		t.Errorf("got %v", got)
	}
}

func TestAFollowerKeepsUp(t *testing.T) {
	for _, safety := range []Safety{Acknowledged, OnDisk} {
		w := newWriter(t, journal.AckMemory)
		w.write(t, 3, 1)
		f, seen := New(w.data, w.log, safety), &witness{t: t, each: func(m Mark) {
			if safety == OnDisk && m.Entry > w.log.journal.Synced() {
				t.Errorf("entry %d is not on disk", m.Entry)
			}
		}}
		ctx, stop := context.WithCancel(t.Context())
		var running sync.WaitGroup
		running.Go(func() {
			if err := f.Run(ctx, Mark{Seq: 1}, seen); !errors.Is(err, context.Canceled) {
				t.Error(err)
			}
		})
		for range 2 {
			w.write(t, 20, 2)
			must(t, f.Await(ctx, w.Seq()))
			if len(seen.marks) != int(w.Seq())-1 {
				t.Errorf("it has %d commands of %d", len(seen.marks), w.Seq())
			}
		}
		stop()
		running.Wait()
		if err := f.Await(ctx, w.Seq()+1); !errors.Is(err, context.Canceled) {
			t.Errorf("awaiting what never comes: %v", err)
		}
	}
}
