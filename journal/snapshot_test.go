package journal

import (
	"bytes"
	"errors"
	"hash/crc32"
	"io"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/outcry/outcry/journal/internal/disk"
)

func snapshotContent(dir string, at Index) (content []byte, err error) {
	err = ReadSnapshot(dir, at, func(r io.Reader) (err error) {
		content, err = io.ReadAll(r)
		return err
	})
	return content, err
}

func wantSnapshot(t testing.TB, dir string, at Index, want []byte) {
	t.Helper()
	if got, err := snapshotContent(dir, at); err != nil || !bytes.Equal(got, want) {
		t.Fatalf("got %d bytes with error %v, want the %d written", len(got), err, len(want))
	}
}

func wantSnapshots(t testing.TB, dir string, want ...Index) {
	t.Helper()
	if got, err := Snapshots(dir); err != nil || !slices.Equal(got, want) {
		t.Fatalf("got snapshots %v with error %v, want %v", got, err, want)
	}
}

func TestSnapshotsComeBackNewestFirstAndAsWritten(t *testing.T) {
	dir := unsynced(t)
	wantSnapshots(t, dir)
	for at, size := range map[Index]int{0: 0, 7: 1, 900: 5000, 1 << 50: 3 * snapshotWindowBytes} {
		must(t, WriteSnapshot(dir, at, writing([]byte("to be replaced"))))
		must(t, WriteSnapshot(dir, at, writing(sample(at, size).Data)))
		wantSnapshot(t, dir, at, sample(at, size).Data)
	}
	wantSnapshots(t, dir, 1<<50, 900, 7, 0)
}

func TestAFailedSnapshotKeepsTheOldOneAndLeavesNoTemporaryFile(t *testing.T) {
	dir, stop := unsynced(t), errors.New("stop")
	must(t, WriteSnapshot(dir, 5, writing([]byte("old"))))
	before := tree(t, dir)
	must(t, os.WriteFile(SnapshotPath(dir, 3)+disk.TempSuffix, []byte("left by a crash"), 0o600))
	wantSnapshots(t, dir, 5)
	writeErr := WriteSnapshot(dir, 5, func(io.Writer) error { return stop })
	readErr := ReadSnapshot(dir, 5, func(io.Reader) error { return stop })
	if !errors.Is(writeErr, stop) || !errors.Is(readErr, stop) || !maps.EqualFunc(before, tree(t, dir), bytes.Equal) {
		t.Fatalf("got %v and %v, and files %v", writeErr, readErr, slices.Collect(maps.Keys(tree(t, dir))))
	}
}

func TestNoByteOfASpoiledSnapshotIsDelivered(t *testing.T) {
	dir := unsynced(t)
	path := SnapshotPath(dir, 5)
	must(t, WriteSnapshot(dir, 5, writing(sample(5, 100).Data)))
	whole, err := os.ReadFile(path)
	must(t, err)
	for at := range whole {
		for _, content := range [][]byte{image{"": whole}.flipped("", at)[""], whole[:at], append(whole[:len(whole):len(whole)], whole[at:]...)} {
			must(t, os.WriteFile(path, content, 0o600))
			wantError(t, CheckSnapshot(dir, 5), path, "damaged")
			wantError(t, ReadSnapshot(dir, 5, nil), path, "damaged")
		}
	}
	must(t, os.WriteFile(SnapshotPath(dir, 6), whole, 0o600))
	wantError(t, CheckSnapshot(dir, 6), "taken at entry 5")
	must(t, os.WriteFile(path, wrap(header{version: 2}.encode(snapshotMagic)), 0o600))
	wantError(t, CheckSnapshot(dir, 5), path, "format version 2")
}

func TestAPowerCutLeavesTheOldSnapshotOrTheNew(t *testing.T) {
	old := unsynced(t)
	must(t, WriteSnapshot(old, 5, writing([]byte("old"))))
	eachCrash(t, old, func(dir string, crash func()) error {
		crash()
		return WriteSnapshot(dir, 5, writing([]byte("new")))
	}, func(dir string, finished bool) {
		if got, err := snapshotContent(dir, 5); err != nil || string(got) != "new" && (finished || string(got) != "old") {
			t.Fatalf("got %q and %v", got, err)
		}
	})
}

func FuzzSnapshot(f *testing.F) {
	dir := copyOf(f, "testdata/v1-archived")
	whole, err := os.ReadFile(SnapshotPath(dir, 3))
	must(f, err)
	f.Add(whole, false)
	f.Add(whole[:len(whole)-snapshotTrailerBytes], true)
	f.Fuzz(func(t *testing.T, content []byte, addSum bool) {
		if addSum {
			content = slices.Concat(content, wrap(le.AppendUint32(nil, crc32.Checksum(content, castagnoli))))
		}
		must(t, os.WriteFile(SnapshotPath(dir, 3), content, 0o600))
		delivered := false
		_ = ReadSnapshot(dir, 3, func(r io.Reader) error {
			delivered = true
			_, err := io.CopyN(io.Discard, r, 1<<20)
			return err
		})
		if err := CheckSnapshot(dir, 3); delivered != (err == nil) {
			t.Fatalf("delivered is %v, and the check says %v", delivered, err)
		}
	})
}
