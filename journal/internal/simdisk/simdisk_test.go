package simdisk

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/outcry/outcry/journal/internal/disk"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// outcomes runs work under many seeds, cuts the power, and returns what became of one file:
// a byte from each of its sectors, or "gone".
func outcomes(t *testing.T, work func(d *Disk, path string, seed int)) []string {
	seen := map[string]bool{}
	for seed := range 100 {
		dir := TempDir(t)
		d, err := Mount(dir, uint64(seed))
		must(t, err)
		path, boot := filepath.Join(dir, "file"), d.Boot()
		work(d, path, seed)
		d.Strike(PowerCut)
		must(t, d.Restart())
		if d.Boot() == boot {
			t.Fatal("the boot id outlived the power")
		}
		d.Unmount()
		content, err := os.ReadFile(path)
		outcome := ""
		for sector := range slices.Chunk(content, sectorBytes) {
			outcome += string(max(sector[0], '0'))
		}
		if errors.Is(err, fs.ErrNotExist) {
			outcome = "gone"
		}
		seen[outcome] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

func want(t *testing.T, got []string, outcomes ...string) {
	t.Helper()
	if !slices.Equal(got, outcomes) {
		t.Fatalf("got outcomes %q, want %q", got, outcomes)
	}
}

func twoSectors(letter string) []byte { return []byte(strings.Repeat(letter, 2*sectorBytes)) }

func writing(letter string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(twoSectors(letter))
		return err
	}
}

// overwritten returns a durable file of a, with b written over it.
func overwritten(t *testing.T, d *Disk, path string) *os.File {
	must(t, disk.Replace(d, path, writing("a"), nil))
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	t.Cleanup(func() { must(t, f.Close()) })
	must(t, d.Write(f, twoSectors("b"), 0))
	return f
}

func TestUnsyncedSectorsSurviveInAnyCombination(t *testing.T) {
	want(t, outcomes(t, func(d *Disk, path string, _ int) { overwritten(t, d, path) }), "aa", "ab", "ba", "bb")
}

func TestASyncedFileCanLoseAnUnsyncedName(t *testing.T) {
	want(t, outcomes(t, func(d *Disk, path string, _ int) { must(t, disk.Create(d, path, writing("a"))) }), "aa", "gone")
}

func TestAnUnsyncedRemovalCanBeUndone(t *testing.T) {
	want(t, outcomes(t, func(d *Disk, path string, _ int) {
		must(t, disk.Replace(d, path, writing("a"), nil))
		must(t, os.Remove(path))
	}), "aa", "gone")
}

func TestAFailedSyncsBytesAreSkippedUntilWrittenAgain(t *testing.T) {
	want(t, outcomes(t, func(d *Disk, path string, _ int) {
		f := overwritten(t, d, path)
		d.Strike(FailedSync)
		if err := d.Sync(f); !errors.Is(err, syscall.EIO) {
			t.Fatalf("got %v, want EIO", err)
		}
		must(t, d.Write(f, []byte("b"), 0))
		must(t, d.Sync(f))
	}), "ba", "bb")
}

func TestReplaceLeavesTheOldContentOrTheNew(t *testing.T) {
	want(t, outcomes(t, func(d *Disk, path string, seed int) {
		must(t, disk.Replace(d, path, writing("a"), nil))
		d.Schedule(PowerCut, seed%4)
		if err := disk.Replace(d, path, writing("b"), nil); (err != nil) != d.Down() {
			t.Fatalf("got %v, and down is %v", err, d.Down())
		}
	}), "aa", "bb")
}

func TestAFullDiskRefusesGrowthUntilFreed(t *testing.T) {
	want(t, outcomes(t, func(d *Disk, path string, _ int) {
		d.Fill(sectorBytes)
		if err := disk.Replace(d, path, writing("a"), nil); !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("got %v, want ENOSPC", err)
		}
		d.Free()
		must(t, disk.Replace(d, path, writing("b"), nil))
	}), "bb")
}
