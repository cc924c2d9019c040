package journal

import (
	"time"

	"github.com/outcry/outcry/journal/internal/disk"
)

// flushLag is how long the flusher waits between choosing a position and syncing up to it.
// Syncing a page write-protects it, so the wait lets a busy writer leave that page first.
// An entry waits for at most two rounds.
const flushLag = 400 * time.Millisecond

// runFlusher syncs sealed segments at once and, under AckMemory, the current one after a lag.
// It has no timer running while everything is on disk.
func (j *Journal) runFlusher() {
	var chosen position
	var due <-chan time.Time
	for {
		var err error
		select {
		case <-j.stop:
			return
		case <-j.wakeFlusher:
			err = j.syncTo(j.lastSealed())
		case <-due:
			due, err = nil, j.syncTo(chosen)
		}
		if err != nil {
			return
		}
		if j.ack == AckMemory && due == nil {
			j.mu.Lock()
			chosen = j.current.position()
			unsynced := chosen.index > j.mark.synced
			j.mu.Unlock()
			if unsynced {
				due = time.After(j.lag)
			}
		}
	}
}

// lastSealed returns the end of the newest sealed segment still open, or the zero position.
func (j *Journal) lastSealed() position {
	j.mu.Lock()
	defer j.mu.Unlock()
	var p position
	for s := j.oldest; s != j.current; s = s.next {
		p = s.position()
	}
	return p
}

// syncTo makes the entries up to p durable, oldest first, and moves the mark after each
// segment. Once it has failed it always fails: a later success would prove nothing.
func (j *Journal) syncTo(p position) error {
	j.syncing.Lock()
	defer j.syncing.Unlock()
	for j.syncErr == nil {
		step, ok := j.nextUnsynced(p)
		if !ok {
			return nil
		}
		if err := j.syncSegment(step.segment, step.offset); err != nil {
			j.syncErr = j.fail(err)
			break
		}
		j.mu.Lock()
		j.mark.synced = step.index
		j.mark.acked = max(j.mark.acked, step.index)
		j.storeMark()
		sealed := step.segment != j.current
		j.mu.Unlock()
		if sealed {
			wake(j.wakePreparer)
		}
	}
	return j.syncErr
}

// nextUnsynced returns how far one segment takes the sync towards p. That segment has an
// entry above mark.synced, so the preparer will not retire it meanwhile.
func (j *Journal) nextUnsynced(p position) (position, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if p.index <= j.mark.synced {
		return position{}, false
	}
	for s := j.oldest; s != p.segment; s = s.next {
		if s.last > j.mark.synced {
			return s.position(), true
		}
	}
	return p, true
}

func (j *Journal) syncSegment(s *segment, to int) error {
	if s.synced == 0 && j.ack == AckMemory {
		if err := disk.SyncDir(j.disk, j.dir); err != nil {
			return err
		}
	}
	if err := j.disk.SyncMapped(s.file, s.mem, s.synced, to); err != nil {
		return err
	}
	s.synced = to
	return nil
}
