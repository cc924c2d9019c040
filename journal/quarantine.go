package journal

import (
	"os"
	"path/filepath"
	"strconv"

	"github.com/outcry/outcry/journal/internal/disk"
)

// A quarantine keeps the files that one repair takes out of use, in a numbered folder of its own.
type quarantine struct {
	disk    disk.Disk
	dataDir string
	dir     string // empty until something is kept
}

// keep durably gives a second name to each of the files that exists. The first can then be
// replaced or removed with no moment at which the file has neither.
func (q *quarantine) keep(paths []string) error {
	for _, path := range paths {
		if !exists(path) {
			continue
		}
		if err := q.create(); err != nil {
			return err
		}
		to := filepath.Join(q.dir, filepath.Base(path))
		if os.Link(path, to) == nil {
			continue
		}
		if err := copyFile(q.disk, path, to); err != nil { // not every file system has links
			return err
		}
	}
	if q.dir == "" {
		return nil
	}
	return disk.SyncDir(q.disk, q.dir)
}

func (q *quarantine) create() error {
	for n := 1; q.dir == ""; n++ {
		if dir := filepath.Join(q.dataDir, quarantineDir, strconv.Itoa(n)); !exists(dir) {
			q.dir = dir
		}
	}
	return disk.MakeDir(q.disk, q.dir)
}
