package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// A disk does the file operations that take space or promise durability,
// so that tests can watch them and make them fail. Its errors name the file.
type disk interface {
	allocate(f *os.File, offset, length int) error
	write(f *os.File, b []byte, offset int) error
	// writeBack sends a range to the device without promising that it is durable.
	writeBack(f *os.File, offset, length int) error
	sync(f *os.File) error
	syncMapped(m *mappedFile, from, to int) error
	boot() bootID
}

type hostDisk struct{}

func (hostDisk) write(f *os.File, b []byte, offset int) error {
	_, err := f.WriteAt(b, int64(offset))
	return err
}

func (hostDisk) sync(f *os.File) error { return f.Sync() }

// call runs a system call on f until no signal interrupts it.
func call(op string, f *os.File, syscall func() error) error {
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

// discard closes a file whose writes, if any, were synced or no longer matter.
func discard(f *os.File) { _ = f.Close() }

func syncDir(d disk, dir string) error {
	f, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer discard(f)
	return d.sync(f)
}

// makeDir creates dir and any missing parents, durably.
func makeDir(d disk, dir string) error {
	info, err := os.Stat(dir)
	if err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, not a directory: choose another data directory", dir)
	}
	parent := filepath.Dir(dir)
	if !errors.Is(err, fs.ErrNotExist) || parent == dir {
		return err
	}
	if err := makeDir(d, parent); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return syncDir(d, parent)
}

// lockDir locks the directory itself, so there is no lock file to delete by mistake.
// The kernel lets go when the process ends.
func lockDir(dir string) (*os.File, error) {
	f, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	err = call("lock", f, func() error { return unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB) })
	if errors.Is(err, unix.EWOULDBLOCK) {
		err = fmt.Errorf("data directory %s is in use by another process: stop that one, or choose another directory", dir)
	}
	if err != nil {
		discard(f)
		return nil, err
	}
	return f, nil
}

// unlockDir unlocks before closing, since a child between fork and exec shares the lock.
func unlockDir(f *os.File) error {
	return errors.Join(call("unlock", f, func() error { return unix.Flock(int(f.Fd()), unix.LOCK_UN) }), f.Close())
}

func isFull(err error) bool { return errors.Is(err, unix.ENOSPC) || errors.Is(err, unix.EDQUOT) }

// explain names the package in an error, and adds the way out of a full disk.
func explain(err error) error {
	if isFull(err) {
		return fmt.Errorf("journal: the disk is full: %w: free some space and restart", err)
	}
	return fmt.Errorf("journal: %w", err)
}
