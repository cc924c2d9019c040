package disk

import (
	"encoding/hex"
	"errors"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// Allocate implements [Disk].
func (Host) Allocate(f *os.File, offset, length int) error {
	err := Call("allocate", f, func() error { return unix.Fallocate(int(f.Fd()), 0, int64(offset), int64(length)) })
	if errors.Is(err, unix.EOPNOTSUPP) {
		return nil // the zeros that follow take the space
	}
	return err
}

// WriteBack implements [Disk].
func (Host) WriteBack(f *os.File, offset, length int) error {
	const flags = unix.SYNC_FILE_RANGE_WAIT_BEFORE | unix.SYNC_FILE_RANGE_WRITE | unix.SYNC_FILE_RANGE_WAIT_AFTER
	err := Call("sync", f, func() error { return unix.SyncFileRange(int(f.Fd()), int64(offset), int64(length), flags) })
	if errors.Is(err, unix.ENOSYS) {
		return nil // some sandboxes lack the call, and only speed depends on it
	}
	return err
}

// SyncMapped implements [Disk]. On Linux, msync is fdatasync confined to a range.
func (Host) SyncMapped(f *os.File, mem []byte, from, to int) error { return msync(f, mem, from, to) }

// Boot implements [Disk].
func (Host) Boot() BootID {
	text, err := os.ReadFile("/proc/sys/kernel/random/boot_id")
	if err != nil {
		return BootID{}
	}
	id, err := hex.DecodeString(strings.ReplaceAll(strings.TrimSpace(string(text)), "-", ""))
	if err != nil || len(id) != len(BootID{}) {
		return BootID{}
	}
	return BootID(id)
}
