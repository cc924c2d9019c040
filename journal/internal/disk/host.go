package disk

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// Host is the machine's own disk.
type Host struct{}

// Write implements [Disk].
func (Host) Write(f *os.File, b []byte, offset int) error {
	_, err := f.WriteAt(b, int64(offset))
	return err
}

// Sync implements [Disk].
func (Host) Sync(f *os.File) error { return f.Sync() }

// Random implements [Disk].
func (Host) Random(b []byte) { _, _ = rand.Read(b) } // documented never to fail

func msync(f *os.File, mem []byte, from, to int) error {
	return Call("sync", f, func() error { return unix.Msync(mem[from-from%os.Getpagesize():to], unix.MS_SYNC) })
}

// Call runs a system call on f until no signal interrupts it, and names f in its error.
func Call(op string, f *os.File, syscall func() error) error {
	for {
		err := syscall()
		if err == nil {
			return nil
		}
		if !errors.Is(err, unix.EINTR) {
			return &fs.PathError{Op: op, Path: f.Name(), Err: err}
		}
	}
}
