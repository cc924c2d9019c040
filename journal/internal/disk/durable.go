package disk

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// TempSuffix ends the name of a file that is not yet whole.
const TempSuffix = ".new"

// Replace writes the file at path atomically and durably: a crash leaves the old content or
// the new. Only one call at a time may use a path. Unless it is nil, check may refuse the
// synced temporary file before that takes the name.
func Replace(d Disk, path string, content func(io.Writer) error, check func(temp string) error) error {
	temp := path + TempSuffix
	err := Create(d, temp, content)
	if err == nil && check != nil {
		err = check(temp)
	}
	if err == nil {
		err = os.Rename(temp, path)
	}
	if err != nil {
		_ = os.Remove(temp) // if it stays, nothing reads it
		return err
	}
	return SyncDir(d, filepath.Dir(path))
}

// Create writes a new file in the place of any at path, and syncs its bytes but not its name.
func Create(d Disk, path string, content func(io.Writer) error) error {
	// A crash in a rename can leave two names on one file, so an old one is never written over.
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(&appender{disk: d, file: f}, 32<<10)
	if err = content(w); err == nil {
		err = w.Flush()
	}
	if err == nil {
		err = d.Sync(f)
	}
	if closing := f.Close(); err == nil {
		err = closing
	}
	return err
}

// writeBackBytes bounds the unwritten part of a large file, which a commit's sync on the same
// device could otherwise queue behind.
const writeBackBytes = 4 << 20

type appender struct {
	disk      Disk
	file      *os.File
	sent, end int
}

func (a *appender) Write(b []byte) (int, error) {
	if err := a.disk.Write(a.file, b, a.end); err != nil {
		return 0, err
	}
	if a.end += len(b); a.end-a.sent < writeBackBytes {
		return len(b), nil
	}
	from := a.sent
	a.sent = a.end
	return len(b), a.disk.WriteBack(a.file, from, a.end-from)
}

// SyncDir makes the names in dir durable.
func SyncDir(d Disk, dir string) error {
	f, err := os.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(d.Sync(f), f.Close())
}

// MakeDir creates dir and any missing parents, durably.
func MakeDir(d Disk, dir string) error {
	info, err := os.Stat(dir)
	if err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file, not a directory: choose another data directory", dir)
	}
	parent := filepath.Dir(dir)
	if !errors.Is(err, fs.ErrNotExist) || parent == dir {
		return err
	}
	if err := MakeDir(d, parent); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return SyncDir(d, parent)
}
