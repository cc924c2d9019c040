package outside

import (
	"fmt"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// SmallVolume mounts a file system that a test can really fill.
func SmallVolume(t testing.TB, bytes int) string {
	t.Helper()
	dir := t.TempDir()
	if err := unix.Mount("tmpfs", dir, "tmpfs", 0, fmt.Sprint("size=", bytes)); err != nil {
		need := fmt.Sprintf("a real full disk needs permission to mount a tmpfs: %v", err)
		if os.Geteuid() != 0 {
			t.Skip(need)
		}
		Lacking(t, need)
	}
	t.Cleanup(func() {
		if err := unix.Unmount(dir, unix.MNT_DETACH); err != nil {
			t.Error(err)
		}
	})
	return dir
}
