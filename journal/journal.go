package journal

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/outcry/outcry/journal/internal/disk"
)

var errClosed = errors.New("journal: already closed")

// Journal is the one writer of a data directory. Its methods must be called by one goroutine
// at a time.
//
// A full disk or a failed sync stops it for good: every later Append and Commit returns that
// error. What was committed before is found by the next [Open].
type Journal struct {
	disk         disk.Disk
	dir          string
	lock         *os.File
	markFile     *mappedFile
	ack          Ack
	segmentBytes int
	lag          time.Duration
	id           journalID
	seed         uint32
	recovered    Summary

	sum    uint32 // of the last entry; only the appending goroutine uses it, and staged
	staged []byte

	wakePreparer chan struct{}
	wakeFlusher  chan struct{}
	stop         chan struct{}
	workers      sync.WaitGroup
	scheduler    disk.Scheduler // if set, it takes the workers' place
	preparer     preparer

	// syncing is held across a sync and the recording of its result. The kernel reports a
	// write error once, so a second sync running alongside could succeed without its data.
	syncing sync.Mutex
	syncErr error

	// mu guards what follows and the segments' positions. It is never held in a system call.
	mu      sync.Mutex
	room    sync.Cond // signalled when a segment is made or grown, or err is set
	oldest  *segment  // the open segments are a list: sealed ones, current, perhaps a spare
	current *segment
	waiting int  // the size of the frame that Append is waiting to place, or 0
	mark    mark // mark.synced is the writer's own record of what is on disk
	err     error
}

// Recovered describes what [Open] found, including any torn tail that it erased.
func (j *Journal) Recovered() Summary { return j.recovered }

// Synced returns the last entry known to be on disk. Any goroutine may ask, except during Truncate.
func (j *Journal) Synced() Index {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.mark.synced
}

// Append adds one entry, whose data is parts joined together, and returns its index.
// The entry must not be acknowledged to anyone until Commit has returned.
// Append does not allocate, and waits only if it outruns the preparing of space.
func (j *Journal) Append(term Term, kind Kind, parts ...[]byte) (Index, error) {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	if length > MaxEntryBytes {
		return 0, fmt.Errorf("journal: an entry of %d bytes is over the limit of %d: split it", length, MaxEntryBytes)
	}
	size := frameBytes(length)

	j.mu.Lock()
	err := j.awaitRoom(size)
	s := j.current
	start := s.end
	f := frame{Entry: Entry{Index: s.last + 1, Term: term, Kind: kind}, previous: j.sum, synced: j.mark.synced}
	j.mu.Unlock()
	if err != nil {
		return 0, err
	}

	if err := j.place(s, start, size, &f, parts); err != nil {
		return 0, j.fail(err)
	}

	j.mu.Lock()
	s.end, s.last, j.mark.segment = start+size, f.Index, s.number
	firstUnsynced := j.mark.synced == f.Index-1
	j.mu.Unlock()
	if start/chunkBytes != (start+size)/chunkBytes {
		wake(j.wakePreparer)
	}
	if firstUnsynced && j.ack == AckMemory {
		wake(j.wakeFlusher)
	}
	if j.scheduler != nil {
		j.takeTurns()
	}
	return f.Index, nil
}

// place puts a frame in the segment. Under AckDisk it goes through a write call and
// not the mapping: syncing a mapped page write-protects it on every CPU that runs the
// process, and the next store faults, which together add a third or more to each commit.
func (j *Journal) place(s *segment, start, size int, f *frame, parts [][]byte) error {
	if j.ack == AckMemory {
		return s.store(func() { j.sum = f.put(s.mem[start:start+size], j.seed, parts) })
	}
	j.staged = slices.Grow(j.staged[:0], size)[:size]
	clear(j.staged[size-8:]) // the padding
	j.sum = f.put(j.staged, j.seed, parts)
	return j.disk.Write(s.file, j.staged, start)
}

// awaitRoom returns, with mu held as on entry, once the current segment is ready for a frame.
func (j *Journal) awaitRoom(size int) error {
	for j.err == nil {
		s := j.current
		fits := j.fits(s, size)
		if fits && s.end+size <= s.ready {
			return nil
		}
		if !fits && s.next != nil {
			s.next.last, j.current = s.last, s.next
			wake(j.wakePreparer)
			wake(j.wakeFlusher)
			continue
		}
		j.waiting = size
		j.awaitPreparer()
		j.waiting = 0
	}
	return j.err
}

func (j *Journal) fits(s *segment, size int) bool {
	return s.end+size <= j.segmentBytes || s.end == headerBytes
}

// Commit returns once every entry appended so far may be acknowledged under the journal's
// [Ack] mode. It does not allocate. After an error, entries appended since the last
// successful Commit may or may not be found by the next [Open].
func (j *Journal) Commit() error {
	if j.ack == AckDisk {
		j.mu.Lock()
		tip, err := j.current.position(), j.err
		j.mu.Unlock()
		if err != nil {
			return err
		}
		if err := j.syncTo(tip); err != nil {
			return err
		}
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.err == nil && j.mark.acked < j.current.last {
		j.mark.acked = j.current.last
		j.storeMark()
	}
	return j.err
}

// storeMark needs mu.
func (j *Journal) storeMark() {
	if err := j.markFile.store(func() { j.mark.put(j.markFile.mem) }); err != nil {
		j.failLocked(err)
	}
}

// Close syncs everything appended, in either mode, gives back unused space and unlocks the
// directory. If the journal had stopped, it returns the reason. A second Close does nothing.
func (j *Journal) Close() error {
	select {
	case <-j.stop:
		return nil
	default:
	}
	j.stopWorkers()
	// A full disk does not prevent this sync, and AckMemory may have entries that need it.
	if j.syncTo(j.current.position()) == nil {
		if err := j.disk.SyncMapped(j.markFile.file, j.markFile.mem, 0, markFileBytes); err != nil {
			j.failLocked(err)
		}
	}
	if err := j.closeFiles(); err != nil {
		j.failLocked(err)
	}
	err := j.err
	j.err = errClosed
	return err
}

func (j *Journal) closeFiles() error { return errors.Join(j.closeMapped(), unlockDir(j.lock)) }

func (j *Journal) closeMapped() error {
	var err error
	for s := j.oldest; s != nil; s = s.next {
		err = errors.Join(err, s.retire(false))
	}
	if j.markFile != nil {
		err = errors.Join(err, j.markFile.close())
	}
	j.oldest, j.markFile = nil, nil
	return err
}

// fail stops the journal, and returns the first reason that it was given.
func (j *Journal) fail(cause error) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.failLocked(cause)
	return j.err
}

func (j *Journal) failLocked(cause error) {
	switch {
	case j.err != nil:
	case isFull(cause):
		j.err = explain(cause)
	default:
		j.err = fmt.Errorf("journal: stopped: %w; check the disk and restart", cause)
	}
	j.room.Broadcast()
}
