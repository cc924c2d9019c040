package journal

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/outcry/outcry/journal/internal/simdisk"
)

func mountSim(t testing.TB, dir string, seed uint64) *simdisk.Disk {
	d, err := simdisk.Mount(dir, seed)
	must(t, err)
	t.Cleanup(d.Unmount)
	return d
}

// A life is one seeded run of a journal through faults and restarts, beside a model of it.
type life struct {
	t      *testing.T
	random *rand.Rand
	dir    string
	disk   *simdisk.Disk
	j      *Journal
	ack    Ack
	reader *Reader
	read   Index

	entries   []Entry // all that may be there; each has its own term, so a dropped one is recognised
	term      Term
	committed Index // must survive a kill
	durable   Index // must survive a power cut
	final     Index // may be archived, so is never truncated
	snapshots []Index
	reached   map[string]int
}

func (l *life) last() Index { return Index(len(l.entries)) }

func (l *life) upTo(n Index) Index { return Index(l.random.Uint64N(uint64(n) + 1)) }

func (l *life) check(e Entry) error {
	if e.Index > l.last() || e.Term != l.entries[e.Index-1].Term || !bytes.Equal(e.Data, l.entries[e.Index-1].Data) {
		return fmt.Errorf("entry %d of term %d was dropped or never written", e.Index, e.Term)
	}
	return nil
}

func (l *life) open() (err error) {
	l.ack = Ack(l.random.IntN(2))
	from := l.upTo(l.committed)
	next := max(from, 1)
	l.j, err = Open(l.dir, Options{Ack: l.ack, SegmentBytes: 200 + l.random.Int64N(5000), From: from}, func(e Entry) error {
		if next++; e.Index != next-1 {
			l.t.Fatalf("entry %d was replayed in place of %d", e.Index, next-1)
		}
		must(l.t, l.check(e))
		return nil
	})
	if err != nil {
		return err
	}
	got := l.j.Recovered()
	if got.Last < l.committed || got.Last != next-1 || got.Last > 0 && got.LastTerm != l.entries[got.Last-1].Term {
		l.t.Fatalf("recovered %+v and replayed up to %d, with %d committed", got, next-1, l.committed)
	}
	if got.Torn != nil {
		l.reached["torn tail"]++
	}
	l.entries, l.committed, l.durable = l.entries[:got.Last], got.Last, got.Last
	l.read = l.upTo(got.Last)
	l.reader, err = OpenReader(l.dir, l.read+1)
	must(l.t, err)
	return nil
}

func (l *life) step() (name string, err error) {
	switch n := l.random.IntN(20); {
	case n < 10:
		l.term++
		e := Entry{Index: l.last() + 1, Term: l.term, Data: sample(Index(l.term), l.random.IntN(900)).Data}
		if _, err = l.j.Append(e.Term, e.Kind, e.Data); err == nil {
			l.entries = append(l.entries, e)
		}
		return "append", err
	case n < 13:
		if err = l.j.Commit(); err == nil && !l.disk.Down() {
			if l.committed = l.last(); l.ack == AckDisk {
				l.durable = l.last()
			}
		}
		return "commit", err
	case n < 15:
		keep := max(l.final, l.read, l.last()-l.upTo(min(l.last(), 12)))
		l.committed, l.durable = min(l.committed, keep), min(l.durable, keep)
		if err = l.j.Truncate(keep); err == nil {
			l.entries = l.entries[:keep]
		}
		return "truncate", err
	case n < 16:
		l.final = max(l.final, l.upTo(l.durable))
		return "archive", Archive(l.t.Context(), l.dir, l.final)
	case n < 17:
		at := l.upTo(l.final)
		if err = WriteSnapshot(l.dir, at, writing(sample(at, 2000).Data)); err == nil {
			l.snapshots = append(l.snapshots, at)
		}
		return "snapshot", err
	}
	for range l.upTo(l.last() - l.read) {
		e, err := l.reader.Next()
		if l.read++; err != nil || e.Index != l.read {
			l.t.Fatalf("read entry %d with error %v, want entry %d", e.Index, err, l.read)
		}
		must(l.t, l.check(e))
	}
	return "read", nil
}

// round runs from a start to a fault.
func (l *life) round() {
	if fault := simdisk.Fault(l.random.IntN(4)); fault == 0 {
		l.disk.Fill(l.random.IntN(40_000))
	} else {
		l.disk.Schedule(fault, l.random.IntN(120))
	}
	name, err := "open", l.open()
	for steps := l.random.IntN(120); err == nil && !l.disk.Down() && steps > 0; steps-- {
		name, err = l.step()
	}
	if err != nil && !errors.Is(err, syscall.EIO) && !isFull(err) {
		l.t.Fatalf("%s: %v", name, err)
	}
	if err != nil {
		l.reached["fault in "+name]++
	}
	if exists(filepath.Join(l.dir, segmentsDir, cutName)) {
		l.reached["unfinished cut"]++
	}
	boot := l.disk.Boot()
	if fault := simdisk.Fault(l.random.IntN(3)); fault != 0 {
		l.disk.Strike(fault)
	}
	if l.j != nil {
		_ = l.j.Close() // it repeats the fault
		must(l.t, l.reader.Close())
	}
	l.disk.Free()
	must(l.t, l.disk.Restart())
	if l.disk.Boot() != boot {
		l.committed = l.durable
	}
}

func (l *life) checkFiles() {
	s, err := Read(l.dir, l.check)
	if l.committed > 0 && (err != nil || s.Last < l.committed) {
		l.t.Fatalf("read up to %d with error %v, want at least %d", s.Last, err, l.committed)
	}
	found, err := Snapshots(l.dir)
	must(l.t, err)
	for _, at := range append(found, l.snapshots...) {
		must(l.t, CheckSnapshot(l.dir, at))
	}
}

// live returns the files that a seed ends with.
func live(t *testing.T, seed uint64, reached map[string]int) image {
	l := &life{t: t, random: rand.New(rand.NewPCG(seed, 1)), dir: simdisk.TempDir(t), reached: reached}
	l.disk = mountSim(t, l.dir, seed)
	for range 8 {
		l.round()
		l.checkFiles()
	}
	return tree(t, l.dir)
}

var seeds = flag.Uint64("seeds", 60, "how many seeds the power-cut simulation runs")

func TestThroughAnyFaultsNothingCommittedIsLostAndNothingTruncatedReturns(t *testing.T) {
	reached, ran := map[string]int{}, uint64(0)
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			live(t, seed, reached)
			ran++
		})
	}
	for _, hard := range []string{"torn tail", "unfinished cut", "fault in open", "fault in commit", "fault in truncate", "fault in archive", "fault in snapshot"} {
		if ran >= 60 && reached[hard] == 0 {
			t.Errorf("no seed reached a %s: %v", hard, reached)
		}
	}
}

func TestASeedRepeatsByteForByte(t *testing.T) {
	for seed := range uint64(4) {
		if !maps.EqualFunc(live(t, seed, map[string]int{}), live(t, seed, map[string]int{}), bytes.Equal) {
			t.Errorf("seed %d ended in two ways", seed)
		}
	}
}

// eachCrash runs work on fresh copies of a directory, with the power cut at each operation in turn.
func eachCrash(t *testing.T, from string, work func(dir string, crash func()) error, check func(dir string, finished bool)) {
	for operations, finished := 0, false; !finished; operations++ {
		for seed := range 3 {
			dir := copyOf(t, from)
			d, err := simdisk.Mount(dir, uint64(3*operations+seed))
			must(t, err)
			err = work(dir, func() { d.Schedule(simdisk.PowerCut, operations) })
			if finished = !d.Down(); finished {
				must(t, err)
			}
			d.Strike(simdisk.PowerCut)
			must(t, d.Restart())
			check(dir, finished)
			d.Unmount()
		}
	}
}

func writing(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

func copyOf(t testing.TB, from string) string {
	dir := simdisk.TempDir(t)
	must(t, os.CopyFS(dir, os.DirFS(from)))
	return dir
}

// tree returns every file under dir, by its path from there.
func tree(t testing.TB, dir string) image {
	im, root := image{}, os.DirFS(dir)
	must(t, fs.WalkDir(root, ".", func(path string, file fs.DirEntry, err error) error {
		if err == nil && !file.IsDir() {
			im[path], err = fs.ReadFile(root, path)
		}
		return err
	}))
	return im
}
