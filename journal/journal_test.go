package journal

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestWritingGoesOnAfterEachRecovery(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		dir, r := t.TempDir(), rand.New(rand.NewPCG(19, 0))
		var last Index
		for range 20 {
			j := openTest(t, testDisk{}, dir, Options{Ack: ack, SegmentBytes: 1 + r.Int64N(2000)})
			if got := j.Recovered(); got.Last != last || got.Torn != nil {
				t.Fatalf("recovered %+v, want %d entries", got, last)
			}
			for range r.IntN(8) {
				appendSamples(t, j, 1, r.IntN(600))
				last++
			}
			must(t, j.Commit())
			if r.IntN(3) == 0 {
				must(t, j.Close())
			} else {
				kill(t, j)
			}
		}
		wantLast(t, testDisk{}, dir, last)
	})
}

func TestBatchesAcrossChunksAndSegmentsAreWhole(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		dir := t.TempDir()
		j, err := Open(dir, Options{Ack: ack, SegmentBytes: 5*chunkBytes + 100}, nil)
		must(t, err)
		for _, size := range []int{0, 1, 70_001, MaxEntryBytes, 333_333} {
			appendSamples(t, j, 8, size)
		}
		must(t, j.Commit())
		kill(t, j)
		if s := wantLast(t, testDisk{}, dir, 40); s.Segments != 3 {
			t.Fatalf("got %d segments, want 3", s.Segments)
		}
	})
}

func TestTheLargestEntryFitsTheSmallestSegment(t *testing.T) {
	dir := t.TempDir()
	j := openTest(t, testDisk{}, dir, Options{SegmentBytes: 1})
	appendSamples(t, j, 2, MaxEntryBytes)
	wantError(t, appendSample(j, MaxEntryBytes+1), "1048577 bytes", "limit")
	appendSamples(t, j, 1, 0)
	must(t, j.Close())
	wantLast(t, testDisk{}, dir, 3)
}

func TestAClosedJournalIsTheSizeOfItsContent(t *testing.T) {
	dir := t.TempDir()
	j := openTest(t, testDisk{}, dir, Options{Ack: AckMemory, SegmentBytes: tinyBytes})
	appendSamples(t, j, 4, smallData)
	must(t, j.Close())
	for range 2 {
		sizes := map[string]int{}
		for name, content := range capture(t, dir) {
			sizes[name] = len(content)
		}
		if diff := cmp.Diff(map[string]int{seg(1): 256, seg(2): 128, markName: markFileBytes}, sizes); diff != "" {
			t.Fatal(diff)
		}
		if diff := cmp.Diff(Summary{Entries: 4, Last: 4, LastTerm: 1, Segments: 2, Bytes: 384}, wantLast(t, testDisk{}, dir, 4)); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestAClosedJournalRefusesWork(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		j := openTest(t, testDisk{}, t.TempDir(), Options{Ack: ack})
		must(t, j.Close())
		wantError(t, appendSample(j, 1), "closed")
		wantError(t, j.Commit(), "closed")
		must(t, j.Close())
	})
}

func TestAppendAndCommitDoNotAllocate(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		j, err := Open(t.TempDir(), Options{Ack: ack}, nil)
		must(t, err)
		allocs := testing.AllocsPerRun(100, func() {
			var head, body [75]byte
			_, err := j.Append(0, 1, head[:], body[:])
			must(t, err)
			must(t, j.Commit())
		})
		must(t, j.Close())
		if allocs != 0 {
			t.Fatalf("got %v allocations, want none", allocs)
		}
	})
}

func TestOpenMakesAPrivateDirectory(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "venue")
	openTest(t, testDisk{}, dir, Options{})
	info, err := os.Stat(dir)
	must(t, err)
	if info.Mode().Perm() != 0o700 {
		t.Fatalf("got mode %v, want 0700", info.Mode())
	}
}

func TestOpenNamesABadArgument(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "file")
	must(t, os.WriteFile(file, nil, 0o600))
	for _, c := range []struct {
		dir     string
		options Options
		phrase  string
	}{
		{"", Options{}, "name is empty"},
		{file, Options{}, "not a directory"},
		{dir, Options{Ack: 2}, "ack mode 2"},
		{dir, Options{SegmentBytes: -1}, "-1 bytes"},
		{dir, Options{SegmentBytes: 1 << 40}, "out of range"},
	} {
		_, err := Open(c.dir, c.options, nil)
		wantError(t, err, c.phrase)
	}
}

func TestACallbacksErrorIsReturnedAndChangesNothing(t *testing.T) {
	im := crashed(t, Options{SegmentBytes: tinyBytes}, 1, 1)
	dir := im.restore(t, t.TempDir())
	stop := errors.New("stop")
	_, openErr := Open(dir, Options{}, func(Entry) error { return stop })
	_, readErr := Read(dir, func(Entry) error { return stop })
	if !errors.Is(openErr, stop) || !errors.Is(readErr, stop) {
		t.Fatalf("got %v and %v", openErr, readErr)
	}
	wantUnchanged(t, im, dir)
	wantLast(t, testDisk{}, dir, 2)
}

func TestReadTellsNoJournalFromAnEmptyOne(t *testing.T) {
	dir := t.TempDir()
	hollow := image{}.restore(t, t.TempDir())
	for _, d := range []string{dir, filepath.Join(dir, "missing"), hollow} {
		_, err := Read(d, nil)
		wantError(t, err, "no journal in "+d)
		if !errors.Is(err, fs.ErrNotExist) {
			t.Fatalf("%v is not fs.ErrNotExist", err)
		}
	}
	must(t, openTest(t, testDisk{}, dir, Options{}).Close())
	if s, err := Read(dir, nil); err != nil || s != (Summary{}) {
		t.Fatalf("got %+v and %v, want an empty summary", s, err)
	}
}

func TestReadBesideAWriterSeesEveryCommitAndNoDamage(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		dir, o := t.TempDir(), Options{Ack: ack, SegmentBytes: 16 << 10}
		j := openTest(t, testDisk{}, dir, o)
		committed, failure := make(chan Index), make(chan error, 1)
		go func() {
			var err error
			for last := range committed {
				s, readErr := Read(dir, checkSamples())
				if readErr != nil || s.Last < last {
					err = errors.Join(readErr, fmt.Errorf("read up to %d of %d", s.Last, last))
				}
			}
			failure <- err
		}()
		for i := range Index(2000) {
			appendSamples(t, j, 1, int(i%300))
			must(t, j.Commit())
			if i%40 == 0 {
				committed <- i + 1
			}
			if i%400 == 0 { // trim and remove files under the reader
				must(t, j.Close())
				j = openTest(t, testDisk{}, dir, o)
			}
		}
		close(committed)
		must(t, <-failure)
	})
}

func TestAReaderOvertakenByTheWriterSeesNoDamage(t *testing.T) {
	dir := t.TempDir()
	j := openTest(t, testDisk{}, dir, Options{SegmentBytes: tinyBytes})
	appendSamples(t, j, 1, smallData)
	must(t, j.Commit())
	await(t, "there is a spare", func() bool { _, err := os.Stat(segmentPath(dir, 2)); return err == nil })
	// The reader's buffer has zeros for entry 2 while the next segment gains proof that it was synced.
	s, err := Read(dir, func(e Entry) error {
		for i := 0; e.Index == 1 && i < 5; i++ {
			appendSamples(t, j, 1, smallData)
			must(t, j.Commit())
		}
		return nil
	})
	if err != nil || s.Last < 1 || s.Torn != nil {
		t.Fatalf("got %+v and %v", s, err)
	}
}

// TestMain lets the test binary act as a writer that prints each index it may acknowledge.
func TestMain(m *testing.M) {
	dir := os.Getenv("JOURNAL_TEST_WRITER")
	if dir == "" {
		m.Run()
		return
	}
	j, err := Open(dir, Options{Ack: AckMemory, SegmentBytes: 64 << 10}, nil)
	for err == nil {
		if err = errors.Join(appendSample(j, 1000), j.Commit()); err == nil {
			_, err = fmt.Println(j.current.last)
		}
	}
	fmt.Fprintln(os.Stderr, err)
	os.Exit(1)
}

func TestAProcessHoldsTheLockUntilKilledAndLosesNothing(t *testing.T) {
	dir := t.TempDir()
	self, err := os.Executable()
	must(t, err)
	for range 3 {
		writer := exec.CommandContext(t.Context(), self)
		writer.Env, writer.Stderr = append(os.Environ(), "JOURNAL_TEST_WRITER="+dir), os.Stderr
		out, err := writer.StdoutPipe()
		must(t, err)
		must(t, writer.Start())
		acked, lines := 0, bufio.NewScanner(out)
		for n := 0; lines.Scan(); n++ {
			acked, err = strconv.Atoi(lines.Text())
			must(t, err)
			if n == 100 {
				_, err := Open(dir, Options{}, nil)
				wantError(t, err, dir, "in use by another process")
				must(t, writer.Process.Kill())
			}
		}
		wantError(t, writer.Wait(), "killed")
		s, err := Read(dir, checkSamples())
		if err != nil || s.Last < Index(acked) {
			t.Fatalf("read up to %d with error %v, want at least %d", s.Last, err, acked)
		}
	}
}
