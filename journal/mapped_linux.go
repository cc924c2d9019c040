package journal

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// populate makes the pages of a range writable without a fault.
func (m *mappedFile) populate(from, to int) error {
	err := m.advise(from, to, unix.MADV_POPULATE_WRITE)
	if errors.Is(err, unix.EINVAL) {
		return nil // before Linux 5.14; touch does the work
	}
	return err
}

// dropCache is advice, and affects only pages that are already on disk.
func dropCache(f *os.File) { _ = unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED) }
