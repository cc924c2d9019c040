package journal

import (
	"encoding/hex"
	"errors"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

func (hostDisk) allocate(f *os.File, offset, length int) error {
	err := call("allocate", f, func() error { return unix.Fallocate(int(f.Fd()), 0, int64(offset), int64(length)) })
	if errors.Is(err, unix.EOPNOTSUPP) {
		return nil // the zeros that follow take the space
	}
	return err
}

func (hostDisk) writeBack(f *os.File, offset, length int) error {
	const flags = unix.SYNC_FILE_RANGE_WAIT_BEFORE | unix.SYNC_FILE_RANGE_WRITE | unix.SYNC_FILE_RANGE_WAIT_AFTER
	err := call("sync", f, func() error { return unix.SyncFileRange(int(f.Fd()), int64(offset), int64(length), flags) })
	if errors.Is(err, unix.ENOSYS) {
		return nil // some sandboxes lack the call, and only speed depends on it
	}
	return err
}

// On Linux, msync is fdatasync confined to a range.
func (hostDisk) syncMapped(m *mappedFile, from, to int) error { return m.msync(from, to) }

func (hostDisk) boot() bootID {
	text, err := os.ReadFile("/proc/sys/kernel/random/boot_id")
	if err != nil {
		return bootID{}
	}
	id, err := hex.DecodeString(strings.ReplaceAll(strings.TrimSpace(string(text)), "-", ""))
	if err != nil || len(id) != len(bootID{}) {
		return bootID{}
	}
	return bootID(id)
}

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
