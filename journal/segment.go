package journal

import (
	"errors"
	"os"

	"github.com/outcry/outcry/journal/internal/disk"
)

const (
	// chunkBytes is the usual step by which a segment grows.
	chunkBytes = 1 << 20
	// hugeBytes is the step for a fast writer, and the size of a huge page.
	hugeBytes = 2 << 20
)

var zeros [hugeBytes]byte

// A segment is a file open for writing. Everything below ready is allocated and in the page cache,
// and the writer stays below it. It is sealed once the writer has moved to the next.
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

// createSegment makes an empty file. Its name is synced here under AckDisk, and with its first
// entries under AckMemory, where the preparer must not wait for the disk.
func (j *Journal) createSegment(number segmentNumber) (*segment, error) {
	path := number.path(j.dir)
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	s := &segment{number: number, filler: f, end: headerBytes}
	if j.ack == AckDisk {
		err = j.mustSync(disk.SyncDir(j.disk, j.dir))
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

// grow makes one more step of the segment ready. It goes past the segment size only to reach
// need. The zeros start at ready, so they cannot land on an entry.
//
// The page cache may hold each write of zeros as one folio, and a store to any page of a folio
// makes the next sync write all of it. So zeros are written a page at a time, unless the
// writer is fast enough to leave a huge page before it is synced. Then one mapping serves 512
// pages, which is worth several times the throughput on a virtual machine.
func (j *Journal) grow(s *segment, need int, fast bool) error {
	step, piece := chunkBytes, pageBytes
	if fast {
		step, piece = hugeBytes, hugeBytes
	}
	from := s.ready
	to := roundUp(min(roundDown(from, step)+step, max(j.segmentBytes, need)), pageBytes)
	if err := j.disk.Allocate(s.filler, from, to-from); err != nil {
		return err
	}
	for at := from; at < to; at += piece {
		if err := j.disk.Write(s.filler, zeros[:min(piece, to-at)], at); err != nil {
			return err
		}
	}
	// The header follows the zeros so as not to split their folio. The segment's first
	// sync makes it durable.
	if from == 0 {
		if err := j.disk.Write(s.filler, header{version: formatVersion, id: j.id, number: s.number}.encode(segmentMagic), 0); err != nil {
			return err
		}
	}
	// The first write to a reserved block changes the file's metadata. Let the zeros pay
	// for that and not a commit.
	var err error
	if j.ack == AckDisk {
		err = j.mustSync(j.disk.WriteBack(s.filler, from, to-from))
	} else if err = s.populate(from, to); err == nil {
		err = s.touch(from, to) // a hypervisor takes its own fault on a page's first use, however it was populated
	}
	if err != nil {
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
//
// Evicting it from the page cache lets the next segment reuse its memory. On a virtual machine
// whose host supplies memory on first use, that makes sustained appends four times as fast.
func (s *segment) retire(evict bool) error {
	err := s.close()
	if evict {
		dropCache(s.filler)
	}
	if s.end == headerBytes && s.number > 1 {
		err = errors.Join(err, os.Remove(s.filler.Name()))
	} else {
		err = errors.Join(err, s.filler.Truncate(int64(s.end)))
	}
	return errors.Join(err, s.filler.Close())
}
