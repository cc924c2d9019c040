package journal

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/journal/internal/disk"
)

func must(t testing.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Fatalf("got error %v, want one that says %q", err, phrase)
		}
	}
}

func await(t testing.TB, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); runtime.Gosched() {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func eachAck(t *testing.T, test func(*testing.T, Ack)) {
	t.Run("disk", func(t *testing.T) { test(t, AckDisk) })
	t.Run("memory", func(t *testing.T) { test(t, AckMemory) })
}

const (
	never     = time.Hour // a flush lag that no test outlasts
	tinyBytes = 256       // a segment size that holds three entries of smallData
	smallData = 21        // leaves padding in a frame of 64 bytes
)

// An operation is one call to the disk.
type operation struct {
	name     string
	path     string
	from, to int
}

// A testDisk shows each operation to a hook that may fail it.
// It skips real syncs, which no test can observe.
type testDisk struct {
	disk.Host
	hook    func(operation) error
	reboots byte
}

func (d testDisk) before(name string, f *os.File, from, to int) error {
	if d.hook == nil {
		return nil
	}
	return disk.Call(name, f, func() error { return d.hook(operation{name, f.Name(), from, to}) })
}

func (d testDisk) Allocate(f *os.File, offset, length int) error {
	return d.before("allocate", f, offset, offset+length)
}

func (d testDisk) Write(f *os.File, b []byte, offset int) error {
	if err := d.before("write", f, offset, offset+len(b)); err != nil {
		return err
	}
	return d.Host.Write(f, b, offset)
}

func (d testDisk) WriteBack(f *os.File, offset, length int) error {
	return d.before("writeBack", f, offset, offset+length)
}

func (d testDisk) Sync(f *os.File) error { return d.before("sync", f, 0, 0) }

func (d testDisk) SyncMapped(f *os.File, _ []byte, from, to int) error {
	return d.before("syncMapped", f, from, to)
}

func (d testDisk) Boot() disk.BootID { return disk.BootID{1, d.reboots} }

func openTest(t testing.TB, d testDisk, dir string, o Options) *Journal {
	t.Helper()
	j, err := open(d, never, dir, o, nil)
	must(t, err)
	t.Cleanup(func() { _ = j.Close() })
	return j
}

// kill ends a journal as the death of its process would: nothing is synced, trimmed or marked.
func kill(t testing.TB, j *Journal) {
	close(j.stop)
	j.workers.Wait()
	for s := j.oldest; s != nil; s = s.next {
		must(t, errors.Join(s.close(), s.filler.Close()))
	}
	must(t, errors.Join(j.markFile.close(), unlockDir(j.lock)))
}

// sample is the entry that tests put at an index. No byte of its data is zero.
func sample(index Index, dataBytes int) Entry {
	r := rand.New(rand.NewPCG(1, uint64(index)))
	pattern := make([]byte, min(dataBytes, 251))
	for i := range pattern {
		pattern[i] = byte(1 + r.IntN(255))
	}
	data := bytes.Repeat(pattern, dataBytes/251+1)[:dataBytes]
	return Entry{Index: index, Term: Term(index / 3), Kind: Kind(index), Data: data}
}

func appendSample(j *Journal, dataBytes int) error {
	e := sample(j.current.last+1, dataBytes)
	index, err := j.Append(e.Term, e.Kind, e.Data[:dataBytes/2], nil, e.Data[dataBytes/2:])
	if err == nil && index != e.Index {
		return fmt.Errorf("got index %d, want %d", index, e.Index)
	}
	return err
}

func appendSamples(t testing.TB, j *Journal, count, dataBytes int) {
	t.Helper()
	for range count {
		must(t, appendSample(j, dataBytes))
	}
}

// checkSamples returns a callback that accepts only samples, in order from the first.
func checkSamples() func(Entry) error {
	var last Index
	return func(e Entry) error {
		last++
		want := sample(last, len(e.Data))
		if e.Index != last || e.Term != want.Term || e.Kind != want.Kind || !bytes.Equal(e.Data, want.Data) {
			return fmt.Errorf("entry %d, in place %d, is not what was appended", e.Index, last)
		}
		return nil
	}
}

// reopen recovers dir, checking every entry, and closes it again.
func reopen(t testing.TB, d testDisk, dir string) (Summary, error) {
	t.Helper()
	j, err := open(d, never, dir, Options{SegmentBytes: tinyBytes}, checkSamples())
	if err != nil {
		return Summary{}, err
	}
	must(t, j.Close())
	return j.Recovered(), nil
}

func wantLast(t testing.TB, d testDisk, dir string, last Index) Summary {
	t.Helper()
	s, err := reopen(t, d, dir)
	if err != nil || s.Last != last {
		t.Fatalf("recovered up to %d with error %v, want up to %d", s.Last, err, last)
	}
	return s
}

// wantDamage checks that dir is refused at the given place and left as it was.
func wantDamage(t testing.TB, d testDisk, dir string, at place) error {
	t.Helper()
	before := capture(t, dir)
	_, err := reopen(t, d, dir)
	var damage *DamageError
	if !errors.As(err, &damage) || damage.File != segmentPath(dir, at.segment) || damage.Offset != int64(at.offset) {
		t.Fatalf("got error %v, want damage in %s at %d", err, at.segment.name(), at.offset)
	}
	wantUnchanged(t, before, dir)
	return err
}

func wantUnchanged(t testing.TB, before image, dir string) {
	t.Helper()
	if after := capture(t, dir); !maps.EqualFunc(before, after, bytes.Equal) {
		t.Fatalf("the files changed:\n%s", cmp.Diff(before, after))
	}
}

func segmentPath(dir string, n segmentNumber) string { return n.path(filepath.Join(dir, segmentsDir)) }

// An image is a journal's files, by name.
type image map[string][]byte

func capture(t testing.TB, dir string) image {
	t.Helper()
	files, err := os.ReadDir(filepath.Join(dir, segmentsDir))
	must(t, err)
	im := image{}
	for _, file := range files {
		im[file.Name()], err = os.ReadFile(filepath.Join(dir, segmentsDir, file.Name()))
		must(t, err)
	}
	return im
}

func (im image) restore(t testing.TB, dir string) string {
	t.Helper()
	sub := filepath.Join(dir, segmentsDir)
	must(t, os.RemoveAll(sub))
	must(t, os.Mkdir(sub, 0o700))
	for name, content := range im {
		must(t, os.WriteFile(filepath.Join(sub, name), content, 0o600))
	}
	return dir
}

func (im image) with(name string, content []byte) image {
	im = maps.Clone(im)
	im[name] = content
	return im
}

func (im image) without(names ...string) image {
	im = maps.Clone(im)
	for _, name := range names {
		delete(im, name)
	}
	return im
}

func (im image) flipped(name string, offset int) image {
	b := bytes.Clone(im[name])
	b[offset] ^= 1 << (offset % 8)
	return im.with(name, b)
}

func (im image) zeroed(name string, from, to int) image {
	b := bytes.Clone(im[name])
	clear(b[from:to])
	return im.with(name, b)
}

func seg(n segmentNumber) string { return n.name() }

// placeOf says where a journal of tinyBytes segments and smallData entries keeps an index.
func placeOf(index Index) place {
	return place{segmentNumber(index-1)/3 + 1, headerBytes + int(index-1)%3*frameBytes(smallData)}
}

// crashed returns the files of a killed writer that committed some entries, one by one, and
// then appended more.
func crashed(t testing.TB, o Options, committed, uncommitted int) image {
	t.Helper()
	dir := t.TempDir()
	j := openTest(t, testDisk{}, dir, o)
	for range committed {
		appendSamples(t, j, 1, smallData)
		must(t, j.Commit())
	}
	appendSamples(t, j, uncommitted, smallData)
	kill(t, j)
	return capture(t, dir)
}

// closed returns the files of a cleanly closed journal of tiny segments.
func closed(t testing.TB, entries int) image {
	t.Helper()
	dir := t.TempDir()
	j := openTest(t, testDisk{}, dir, Options{SegmentBytes: tinyBytes})
	for range entries {
		appendSamples(t, j, 1, smallData)
		must(t, j.Commit())
	}
	must(t, j.Close())
	return capture(t, dir)
}
