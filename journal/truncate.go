package journal

import (
	"fmt"
	"path/filepath"
)

// Truncate durably drops every entry after last, committed or not, and syncs the rest. The next
// entry appended is last+1. With nothing to drop it does nothing. It refuses to drop an archived
// entry; any other failure stops the journal, and a crash leaves all of the tail or none.
func (j *Journal) Truncate(last Index) error {
	j.mu.Lock()
	tip, err := j.current.position(), j.err
	j.mu.Unlock()
	if err != nil || last >= tip.index {
		return err
	}
	numbers, err := listSegments(j.dir)
	if err != nil {
		return j.fail(err)
	}
	first, err := locate(new(window), j.dir, numbers, last+1)
	if err != nil {
		return j.fail(err)
	}
	if first.at.segment.hasArchive(j.dir) {
		return fmt.Errorf("journal: cannot drop the entries after %d, because %s holds some: archive only entries that are final", last, first.at.segment.archivePath(j.dir))
	}

	j.stopWorkers()
	j.stop = make(chan struct{})
	if err := j.syncTo(tip); err != nil {
		return err
	}
	if err := j.cut(last, first.at.segment); err != nil {
		j.syncErr = j.fail(err) // so that Close does not sync files that are gone
		return j.syncErr
	}
	return j.err
}

// cut records the new end and then recovers, which is also what finishes the work after a crash.
// Erasing without that record could leave a hole before intact entries, which is damage.
func (j *Journal) cut(last Index, segment segmentNumber) error {
	if j.err != nil {
		return j.err
	}
	if err := j.closeMapped(); err != nil {
		return err
	}
	if err := writeMark(j.disk, filepath.Join(j.dir, cutName), mark{id: j.id, synced: last, segment: segment}); err != nil {
		return err
	}
	_, err := j.recover(last, nil)
	return err
}
