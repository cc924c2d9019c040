package journal

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/internal/outside"
	"github.com/outcry/outcry/journal/internal/disk"
)

func TestARealFullDiskLosesNothingAndRestartsOnceThereIsRoom(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		for _, segmentBytes := range []int64{0, 300_000} {
			dir, o := outside.SmallVolume(t, 16<<20), Options{Ack: ack, SegmentBytes: segmentBytes}
			ballast := filepath.Join(dir, "ballast")
			must(t, os.WriteFile(ballast, make([]byte, 4<<20), 0o600))
			j, err := Open(dir, o, nil)
			must(t, err)
			last := fill(j, 50_000)
			if last < 200 {
				t.Fatalf("only %d entries of 50 kB went into 12 MiB", last)
			}
			wantStopped(t, j, unix.ENOSPC)

			must(t, os.Remove(ballast))
			j, err = Open(dir, o, checkSamples())
			must(t, err)
			appendSamples(t, j, 10, 50_000)
			must(t, j.Close())
			wantLast(t, testDisk{}, dir, last+10)
		}
	})
}

func TestAVolumeTooSmallToStartIsRefusedAtOpen(t *testing.T) {
	dir := outside.SmallVolume(t, 256<<10)
	_, err := Open(dir, Options{}, nil)
	wantError(t, err, "disk is full", dir)
}

func TestLinuxTellsItsBootID(t *testing.T) {
	if (disk.Host{}).Boot() == (disk.BootID{}) {
		t.Fatal("no boot id, so AckMemory's mark would never bind")
	}
}

// residentBytes sums the resident memory of the mappings of files under dir.
func residentBytes(t *testing.T, dir string) (total int) {
	smaps, err := os.ReadFile("/proc/self/smaps")
	must(t, err)
	ours := false
	for line := range strings.Lines(string(smaps)) {
		ours = ours || strings.Contains(line, dir)
		if ours && strings.HasPrefix(line, "Rss:") {
			var kib int
			_, err := fmt.Sscanf(line, "Rss: %d", &kib)
			must(t, err)
			total, ours = total+kib<<10, false
		}
	}
	return total
}

func TestResidentMemoryStaysNearTheWriter(t *testing.T) {
	dir := t.TempDir()
	j := openTest(t, testDisk{}, dir, Options{Ack: AckMemory, SegmentBytes: 20 << 20})
	for range 12 {
		appendSamples(t, j, 64, 64<<10)
		if got := residentBytes(t, dir); got == 0 || got > aheadBytes+4*hugeBytes {
			t.Fatalf("%d bytes are resident", got)
		}
	}
}
