package journal

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/journal/internal/disk"
)

// BenchmarkBareSync150 is the floor for BenchmarkCommitDisk150: pwrite and fdatasync into zeroed blocks.
func BenchmarkBareSync150(b *testing.B) {
	f, err := os.Create(filepath.Join(b.TempDir(), "bare"))
	must(b, err)
	defer discard(f)
	const fileBytes = 8 << 20
	for at := 0; at < fileBytes; at += 4096 {
		must(b, disk.Host{}.Write(f, zeros[:4096], at))
	}
	must(b, f.Sync())
	data, at := slices.Repeat([]byte{1}, frameBytes(150)), 0
	timeEach(b, func() {
		must(b, disk.Host{}.Write(f, data, at))
		must(b, unix.Fdatasync(int(f.Fd())))
		at = (at + len(data)) % (fileBytes - len(data))
	})
}
