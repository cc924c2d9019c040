package journal

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"testing"

	"github.com/outcry/outcry/journal/internal/disk"
	"github.com/outcry/outcry/journal/internal/simdisk"
)

// unsynced is the host without its syncs, and with a journal's real goroutines.
func unsynced(t testing.TB) string {
	dir := simdisk.TempDir(t)
	t.Cleanup(disk.Mount(dir, testDisk{}))
	return dir
}

// written returns a closed journal of samples, with the segments up to an entry archived.
func written(t testing.TB, segmentBytes int64, entries, archived Index, dataBytes func(Index) int) string {
	dir := unsynced(t)
	j, err := Open(dir, Options{SegmentBytes: segmentBytes}, nil)
	must(t, err)
	for i := range entries {
		appendSamples(t, j, 1, dataBytes(i+1))
		must(t, j.Commit())
	}
	must(t, j.Close())
	must(t, Archive(t.Context(), dir, archived))
	return dir
}

func small(Index) int { return smallData }

// mixed has entries that are empty, and some larger than an archive's block.
func mixed(i Index) int {
	if i%97 == 0 {
		return blockBytes + 1000
	}
	return int(i * i % 700)
}

func openReader(t testing.TB, dir string, from Index) *Reader {
	t.Helper()
	r, err := OpenReader(dir, from)
	must(t, err)
	t.Cleanup(func() { must(t, r.Close()) })
	return r
}

func wantNext(t testing.TB, r *Reader, want Entry) {
	t.Helper()
	if e, err := r.Next(); err != nil || e.Index != want.Index || e.Term != want.Term || !bytes.Equal(e.Data, want.Data) {
		t.Fatalf("got entry %d of term %d with error %v, want entry %d of term %d", e.Index, e.Term, err, want.Index, want.Term)
	}
}

func wantEnd(t testing.TB, r *Reader) {
	t.Helper()
	if e, err := r.Next(); !errors.Is(err, io.EOF) {
		t.Fatalf("got entry %d with error %v, want the end", e.Index, err)
	}
}

func wantShort(t testing.TB, err error, from, last Index) {
	t.Helper()
	if short, ok := errors.AsType[*ShortError](err); !ok || short.From != from || short.Last != last {
		t.Fatalf("got error %v, want a journal that ends at %d, before %d", err, last, from)
	}
	wantError(t, err, fmt.Sprint("entry ", from), fmt.Sprint("entry ", last))
}

func flip(t testing.TB, path string, offset int) {
	t.Helper()
	b, err := os.ReadFile(path)
	must(t, err)
	b[offset] ^= 1 << (offset % 8)
	must(t, os.WriteFile(path, b, 0o600))
}

func TestAReaderStartsAtAnyEntryOfSegmentsAndArchives(t *testing.T) {
	const last = 500
	dir := written(t, 600_000, last, 300, mixed)
	for from := Index(1); from < last; from += 1 + from%3 {
		r := openReader(t, dir, from)
		wantNext(t, r, sample(from, mixed(from)))
		wantNext(t, r, sample(from+1, mixed(from+1)))
		must(t, r.Close())
	}
	wantEnd(t, openReader(t, dir, last+1))
	_, err := OpenReader(dir, last+2)
	wantShort(t, err, last+2, last)
	_, err = OpenReader(t.TempDir(), 1)
	wantError(t, err, "no journal")
}

func TestAReaderAtTheEndCarriesOnWhenThereIsMore(t *testing.T) {
	dir := unsynced(t)
	j := openTest(t, testDisk{}, dir, Options{SegmentBytes: tinyBytes})
	r := openReader(t, dir, 1)
	for index := Index(1); index < 12; index++ {
		wantEnd(t, r)
		appendSamples(t, j, 1, smallData)
		wantNext(t, r, sample(index, smallData))
	}
	must(t, r.Close())
	_, err := r.Next()
	wantError(t, err, "closed")
}

func TestAReaderNeverServesATruncatedEntryThatItHadReadAhead(t *testing.T) {
	dir := unsynced(t)
	j := openTest(t, testDisk{}, dir, oneSegment)
	appendSamples(t, j, 5, smallData)
	r := openReader(t, dir, 1)
	wantNext(t, r, sample(1, smallData))
	must(t, j.Truncate(1))
	wantEnd(t, r)
	_, err := j.Append(9, 0, []byte("new"))
	must(t, err)
	wantNext(t, r, Entry{Index: 2, Term: 9, Data: []byte("new")})
}

func TestAReaderReportsDamageWhereItIsAndCanStartBeyondIt(t *testing.T) {
	dir := written(t, 4096, 40, 0, small)
	flip(t, segmentPath(dir, 1), offsetOf(20)+50)
	r := openReader(t, dir, 19)
	wantNext(t, r, sample(19, smallData))
	for range 2 {
		_, err := r.Next()
		if damage, ok := errors.AsType[*DamageError](err); !ok || damage.Offset != int64(offsetOf(20)) {
			t.Fatalf("got %v, want damage at entry 20", err)
		}
	}
	wantNext(t, openReader(t, dir, 21), sample(21, smallData))
}

func TestReadersFollowAWriterThatRollsTruncatesArchivesAndRestarts(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		const last = 1500
		dir, o := unsynced(t), Options{Ack: ack, SegmentBytes: 8 << 10}
		j := openTest(t, testDisk{}, dir, o)
		var followers sync.WaitGroup
		var feeds []chan Index
		follow := func(each func(Index) error) {
			feed := make(chan Index, 16)
			feeds = append(feeds, feed)
			followers.Go(func() {
				for index := range feed {
					if err := each(index); err != nil && !t.Failed() {
						t.Errorf("at entry %d: %v", index, err)
					}
				}
			})
		}
		r, check := openReader(t, dir, 1), checkSamples()
		follow(func(Index) error {
			e, err := r.Next()
			return cmp.Or(err, check(e))
		})
		follow(func(index Index) error {
			r, err := OpenReader(dir, index)
			if err != nil {
				return err
			}
			_, err = r.Next()
			return errors.Join(err, r.Close())
		})
		follow(func(index Index) error { return Archive(t.Context(), dir, index) })
		defer followers.Wait()
		for _, feed := range feeds {
			defer close(feed)
		}
		for index := Index(1); index <= last; index++ {
			appendSamples(t, j, 1, int(index%300))
			for _, feed := range feeds {
				feed <- index
			}
			switch {
			case index%210 == 0:
				must(t, j.Close())
				o.From = index
				j = openTest(t, testDisk{}, dir, o)
			case index%37 == 0:
				for range 1 + index%20 {
					_, err := j.Append(1<<40, 0, make([]byte, 500))
					must(t, err)
				}
				must(t, j.Truncate(index))
			}
		}
	})
}

func TestAReaderDoesNotAllocateWithinASegment(t *testing.T) {
	dir := unsynced(t)
	j := openTest(t, testDisk{}, dir, Options{})
	appendSamples(t, j, 1, smallData)
	r, data := openReader(t, dir, 1), make([]byte, 100)
	if allocs := testing.AllocsPerRun(500, func() {
		_, err := j.Append(0, 0, data)
		must(t, err)
		_, err = r.Next()
		must(t, err)
	}); allocs >= 1 {
		t.Fatalf("got %v allocations an entry", allocs)
	}
}
