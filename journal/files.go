package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/journal/internal/disk"
)

// discard closes a file whose writes, if any, were synced or no longer matter.
func discard(f *os.File) { _ = f.Close() }

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// lockDir locks the directory itself, so there is no lock file to delete by mistake.
// The kernel lets go when the process ends.
func lockDir(dir string) (*os.File, error) {
	f, err := flockDir(dir, unix.LOCK_EX|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) {
		err = fmt.Errorf("data directory %s is in use by another process: stop that one, or choose another directory", dir)
	}
	return f, err
}

// awaitDir waits its turn to lock a folder, so that two jobs never share a temporary file.
func awaitDir(dir string) (*os.File, error) { return flockDir(dir, unix.LOCK_EX) }

func flockDir(dir string, how int) (*os.File, error) {
	f, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	if err := disk.Call("lock", f, func() error { return unix.Flock(int(f.Fd()), how) }); err != nil {
		discard(f)
		return nil, err
	}
	return f, nil
}

// unlockDir unlocks before closing, since a child between fork and exec shares the lock.
func unlockDir(f *os.File) error {
	return errors.Join(disk.Call("unlock", f, func() error { return unix.Flock(int(f.Fd()), unix.LOCK_UN) }), f.Close())
}

// removeAll durably removes those of the files that exist. They share a folder.
func removeAll(d disk.Disk, paths []string) error {
	if len(paths) == 0 {
		return nil
	}
	for _, path := range paths {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return disk.SyncDir(d, filepath.Dir(paths[0]))
}
