package simdisk

import (
	"os"
	"testing"
)

// TempDir is t.TempDir, but in memory where the host allows. A real file system writes to its
// device when a file is replaced, even with no sync, and that would slow a simulation.
func TempDir(t testing.TB) string {
	dir, err := os.MkdirTemp("/dev/shm", "outcry-simdisk-")
	if err != nil {
		return t.TempDir()
	}
	t.Cleanup(func() {
		if err := os.RemoveAll(dir); err != nil {
			t.Error(err)
		}
	})
	return dir
}
