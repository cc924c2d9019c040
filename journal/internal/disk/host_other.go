//go:build !linux

package disk

import "os"

// Allocate implements [Disk]. The zeros that follow take the space.
func (Host) Allocate(*os.File, int, int) error { return nil }

// WriteBack implements [Disk].
func (Host) WriteBack(*os.File, int, int) error { return nil }

// SyncMapped implements [Disk]. On macOS msync stops at the drive's cache, and File.Sync flushes that.
func (Host) SyncMapped(f *os.File, mem []byte, from, to int) error {
	if err := msync(f, mem, from, to); err != nil {
		return err
	}
	return f.Sync()
}

// Boot implements [Disk].
func (Host) Boot() BootID { return BootID{} }
