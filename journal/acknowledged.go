package journal

import (
	"path/filepath"

	"github.com/outcry/outcry/journal/internal/disk"
)

// Acknowledged returns how far the journal in the data directory dir may be read without meeting
// an entry that a live writer has yet to commit. It takes no lock and changes nothing.
func Acknowledged(dir string) (Index, error) {
	if err := refuseUnfinished(dir); err != nil {
		return 0, err
	}
	m, ok, cut, err := readBound(filepath.Join(dir, segmentsDir))
	boot := disk.For(dir).Boot()
	switch {
	case err != nil:
		return 0, explain(err)
	case cut:
		return m.synced, nil
	case ok && m.boot == boot && boot != (disk.BootID{}):
		return m.binding(boot), nil
	}
	// The mark may be stale, and the next writer will keep every intact entry.
	found, err := Read(dir, nil)
	return found.Last, err
}
