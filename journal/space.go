package journal

import (
	"errors"
	"io/fs"
	"os"
	"path"

	"golang.org/x/sys/unix"
)

// Space is how a data directory stands with its volume, in bytes.
type Space struct {
	Journal   uint64 // segments, including those made ready, and archives
	Snapshots uint64
	Other     uint64 // whatever else the directory holds
	Free      uint64 // that a user other than root may take
	Volume    uint64
}

// Measure adds up a data directory's files. It may run beside a writer.
func Measure(dir string) (s Space, _ error) {
	var volume unix.Statfs_t
	if err := unix.Statfs(dir, &volume); err != nil {
		return s, &fs.PathError{Op: "statfs", Path: dir, Err: err}
	}
	s.Free, s.Volume = volume.Bavail*uint64(volume.Bsize), volume.Blocks*uint64(volume.Bsize)
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		var info fs.FileInfo
		if err == nil {
			info, err = entry.Info()
		}
		switch {
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, fs.ErrPermission): // archived since it was listed, or a volume's lost+found
		case err != nil:
			return err
		case !info.Mode().IsRegular():
		case path.Dir(name) == segmentsDir:
			s.Journal += uint64(info.Size())
		case path.Dir(name) == snapshotsDir:
			s.Snapshots += uint64(info.Size())
		default:
			s.Other += uint64(info.Size())
		}
		return nil
	})
	return s, err
}
