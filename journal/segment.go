package journal

import (
	"errors"
	"os"
)

const (
	// chunkBytes is the step by which a segment grows, and by which its pages are let go.
	chunkBytes = 1 << 20
	// memoryFillBytes is the size of one write of zeros under AckMemory. See fillBytes.
	memoryFillBytes = 64 << 10
)

var zeros [memoryFillBytes]byte

// A segment is a file open for writing. Always end <= ready, and everything below ready is
// allocated and faulted in. It is sealed once the writer has moved to the next.
type segment struct {
	*mappedFile
	number segmentNumber
	// filler is the file opened a second time, for the preparer. Linux reports a write error
	// once to each open file, so the preparer cannot swallow one that a commit must see.
	filler *os.File

	// Guarded by Journal.mu.
	next  *segment
	end   int   // of the last entry
	last  Index // the journal's last entry in this segment or before it
	ready int

	synced   int // guarded by Journal.syncing
	released int // the preparer's own
}

// A position is the end of an entry.
type position struct {
	segment *segment
	offset  int
	index   Index
}

func (s *segment) position() position { return position{s, s.end, s.last} }

// createSegment makes a file that holds only a header. Its first sync makes the header
// durable. Its name is synced here under AckDisk, and with that first sync under AckMemory,
// where the preparer must not wait for the disk.
func (j *Journal) createSegment(number segmentNumber) (*segment, error) {
	path := number.path(j.dir)
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	s := &segment{number: number, filler: f, end: headerBytes, ready: headerBytes}
	err = j.disk.write(f, header{formatVersion, j.id, number}.encode(), 0)
	if err == nil && j.ack == AckDisk {
		err = j.mustSync(syncDir(j.disk, j.dir))
	}
	if err == nil {
		s.mappedFile, err = mapFile(path, roundUp(max(j.segmentBytes, headerBytes+maxFrameBytes), pageBytes))
	}
	if err != nil {
		discard(f)
		_ = os.Remove(path) // if it stays, the next Open removes it
		return nil, err
	}
	return s, nil
}

// mustSync passes on the result of one of the preparer's syncs. Unlike an allocation,
// a sync cannot be tried again, even if it failed for lack of space.
func (j *Journal) mustSync(err error) error {
	if err != nil {
		_ = j.fail(err)
	}
	return err
}

// nextReady is how far the segment's next step takes it, if it must reach at least need.
func (j *Journal) nextReady(s *segment, need int) int {
	return roundUp(min(roundDown(s.ready, chunkBytes)+chunkBytes, max(j.segmentBytes, need)), pageBytes)
}

// fillBytes is the size of one write of zeros. The page cache may hold each write as one
// large folio, and a store to any page of a folio makes the next sync write all of it.
func (j *Journal) fillBytes() int {
	if j.ack == AckDisk {
		return pageBytes
	}
	return memoryFillBytes
}

// grow makes the segment ready up to the given offset. Only the preparer changes ready,
// and the writer stays below it, so the zeros cannot land on an entry.
func (j *Journal) grow(s *segment, to int) error {
	from, step := s.ready, j.fillBytes()
	if err := j.disk.allocate(s.filler, from, to-from); err != nil {
		return err
	}
	for at := from; at < to; {
		n := min(step-at%step, to-at, len(zeros))
		if err := j.disk.write(s.filler, zeros[:n], at); err != nil {
			return err
		}
		at += n
	}
	// The first write to a reserved block changes the file's metadata. Let the zeros pay
	// for that and not a commit.
	if j.ack == AckDisk {
		if err := j.mustSync(j.disk.writeBack(s.filler, from, to-from)); err != nil {
			return err
		}
	}
	if err := s.populate(from, to); err != nil {
		return err
	}
	j.mu.Lock()
	s.ready = to
	j.mu.Unlock()
	j.room.Broadcast()
	return nil
}

// retire closes the segment and gives back its unused space. Neither step needs a sync:
// recovery ignores trailing zeros and empty segments.
func (s *segment) retire() error {
	err := s.close()
	if s.end == headerBytes && s.number > 1 {
		err = errors.Join(err, os.Remove(s.filler.Name()))
	} else {
		err = errors.Join(err, s.filler.Truncate(int64(s.end)))
	}
	return errors.Join(err, s.filler.Close())
}
