//go:build !linux

package journal

import "os"

// The zeros that follow take the space.
func (hostDisk) allocate(*os.File, int, int) error { return nil }

func (hostDisk) writeBack(*os.File, int, int) error { return nil }

// On macOS msync stops at the drive's cache, and File.Sync flushes that.
func (hostDisk) syncMapped(m *mappedFile, from, to int) error {
	if err := m.msync(from, to); err != nil {
		return err
	}
	return m.file.Sync()
}

func (hostDisk) boot() bootID { return bootID{} }

// touch does the work.
func (*mappedFile) populate(int, int) error { return nil }

func dropCache(*os.File) {}
