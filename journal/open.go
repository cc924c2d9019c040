package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/outcry/outcry/journal/internal/disk"
)

// Ack says what an entry must survive once [Journal.Commit] has returned.
type Ack uint8

const (
	// AckDisk waits for the disk, so committed entries survive a power cut.
	AckDisk Ack = iota
	// AckMemory waits for nothing, so committed entries survive the death of the process
	// but not of the machine. They are synced in the background within about a second.
	AckMemory
)

// Options are a writer's settings. They may differ from one [Open] to the next.
type Options struct {
	Ack Ack
	// SegmentBytes is the size at which a new file is started, up to 1 GiB; 0 means 64 MiB.
	// An entry too large for a segment gets a file to itself, so there is no minimum.
	SegmentBytes int64
	// From is the first entry to replay, and must exist: otherwise Open returns a [*ShortError].
	// Earlier entries that are known to be on disk are trusted without being read, so opening
	// takes about the same time however many there are. 0 replays whatever there is.
	From Index
}

const (
	defaultSegmentBytes = 64 << 20
	maxSegmentBytes     = 1 << 30
)

// Open locks the data directory dir, creating it if need be, and calls replay, unless it is
// nil, for every entry from o.From on. It then erases any torn tail, makes the entries durable,
// and returns the journal ready to append.
//
// An error from replay ends it and is returned as is. Damage, a [*DamageError], may be found
// after earlier entries were replayed. In both cases the files are left as they were.
func Open(dir string, o Options, replay func(Entry) error) (*Journal, error) {
	return open(disk.For(dir), flushLag, dir, o, replay)
}

func open(d disk.Disk, lag time.Duration, dir string, o Options, replay func(Entry) error) (_ *Journal, err error) {
	switch {
	case dir == "":
		return nil, errors.New("journal: the data directory's name is empty")
	case o.Ack != AckDisk && o.Ack != AckMemory:
		return nil, fmt.Errorf("journal: ack mode %d is unknown: use AckDisk or AckMemory", o.Ack)
	case o.SegmentBytes < 0 || o.SegmentBytes > maxSegmentBytes:
		return nil, fmt.Errorf("journal: a segment size of %d bytes is out of range: use 1 to %d, or 0 for the default", o.SegmentBytes, maxSegmentBytes)
	case o.SegmentBytes == 0:
		o.SegmentBytes = defaultSegmentBytes
	}
	j := &Journal{
		disk:         d,
		dir:          filepath.Join(dir, segmentsDir),
		ack:          o.Ack,
		segmentBytes: int(o.SegmentBytes),
		lag:          lag,
		wakePreparer: make(chan struct{}, 1),
		wakeFlusher:  make(chan struct{}, 1),
		stop:         make(chan struct{}),
	}
	if err := refuseUnfinished(dir); err != nil {
		return nil, err
	}
	j.room.L = &j.mu
	j.scheduler, _ = d.(disk.Scheduler)
	if _, err := os.Stat(j.dir); o.From > 0 && errors.Is(err, fs.ErrNotExist) {
		return nil, &ShortError{Dir: dir, From: o.From}
	}
	if err := disk.MakeDir(d, j.dir); err != nil {
		return nil, explain(err)
	}
	if j.lock, err = lockDir(dir); err != nil {
		return nil, explain(err)
	}
	defer func() {
		if err != nil {
			_ = j.closeFiles() // the first error is the one to report
		}
	}()
	if j.recovered, err = j.recover(o.From, replay); err != nil {
		return nil, err
	}
	return j, nil
}

// recover takes a journal that holds the lock, and no other file, to where it can append.
func (j *Journal) recover(from Index, replay func(Entry) error) (Summary, error) {
	s, err := newScan(j.dir, j.disk.Boot())
	if err == nil {
		err = s.startSynced(from)
	}
	if err != nil {
		return Summary{}, explain(err)
	}
	err = s.run(func(e Entry) error {
		if replay == nil || e.Index < from {
			return nil
		}
		return replay(e)
	})
	if err != nil {
		return Summary{}, err
	}
	if s.summary.Last < from {
		return Summary{}, &ShortError{Dir: j.lock.Name(), From: from, Last: s.summary.Last}
	}
	defer recoveries.Add(1)
	if err := settle(j.disk, s); err != nil {
		return Summary{}, explain(err)
	}
	if err := j.resume(s); err != nil {
		return Summary{}, explain(err)
	}
	j.startWorkers()
	return s.summary, nil
}

// settle leaves on disk exactly the entries that the scan accepted. It finishes before
// anything is appended, so no old entry can ever follow a new one.
func settle(d disk.Disk, s *scan) error {
	// Whoever wrote the cut may have died before syncing its name.
	if s.cut {
		if err := disk.SyncDir(d, s.dir); err != nil {
			return err
		}
	}
	end := s.end()
	for _, number := range slices.Backward(s.numbers) {
		if number > end.segment {
			if err := os.Remove(number.path(s.dir)); err != nil {
				return err
			}
		}
	}
	for _, e := range s.extents {
		if e.last <= s.synced {
			if e.number != end.segment {
				continue
			}
			e.unmarked = e.end
		}
		if err := settleSegment(d, e.number.path(s.dir), e.unmarked, e.end); err != nil {
			if errors.Is(err, fs.ErrNotExist) && e.number.hasArchive(s.dir) {
				continue
			}
			return err
		}
	}
	return disk.SyncDir(d, s.dir)
}

// settleSegment cuts a file at end and syncs it. It first writes the bytes from doubtful on
// again: after a failed sync Linux keeps pages readable but clean, and would skip them.
func settleSegment(d disk.Disk, path string, doubtful, end int) error {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer discard(f)
	if err := f.Truncate(int64(end)); err != nil {
		return err
	}
	buf := make([]byte, min(end-doubtful, windowBytes))
	for at := doubtful; at < end; at += len(buf) {
		b := buf[:min(len(buf), end-at)]
		if _, err := f.ReadAt(b, int64(at)); err != nil {
			return err
		}
		if err := d.Write(f, b, at); err != nil {
			return err
		}
	}
	return d.Sync(f)
}

// replaceMark follows settle. Any cut has done its work, and must be gone before the next append.
func replaceMark(d disk.Disk, s *scan, m mark) error {
	if err := writeMark(d, filepath.Join(s.dir, markName), m); err != nil || !s.cutFile {
		return err
	}
	if err := os.Remove(filepath.Join(s.dir, cutName)); err != nil {
		return err
	}
	return disk.SyncDir(d, s.dir)
}

// resume continues the scanned chain in a new segment, so that recovered files are never
// mapped and the writer's pages are all ones that it prepared itself.
func (j *Journal) resume(s *scan) (err error) {
	last := s.summary.Last
	j.id = s.id
	if s.blank() {
		j.disk.Random(j.id[:])
		// An earlier attempt may have died between making the directory and syncing it.
		if err := j.disk.Sync(j.lock); err != nil {
			return err
		}
	}
	j.seed, j.sum = j.id.seed(), s.sum
	j.mark = mark{id: j.id, boot: j.disk.Boot(), synced: last, acked: last, segment: s.end().segment}
	if err := replaceMark(j.disk, s, j.mark); err != nil {
		return err
	}
	if j.markFile, err = mapFile(filepath.Join(j.dir, markName), markFileBytes); err != nil {
		return err
	}
	first, err := j.createSegment(s.end().segment + 1)
	if err != nil {
		return err
	}
	first.last = last
	j.oldest, j.current = first, first
	return j.grow(first, 0, false)
}
