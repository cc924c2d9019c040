package journal

import (
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"sync/atomic"

	"github.com/outcry/outcry/journal/internal/disk"
)

// recoveries counts the times that this process has opened or truncated a journal. Only then can
// an intact entry be replaced, so one load tells a Reader that what it read ahead still holds.
var recoveries atomic.Uint64

// Reader reads entries one at a time, from segments and archives alike. It takes no lock, and
// follows a writer in this process across new segments, restarts, [Archive] and
// [Journal.Truncate]. It is for one goroutine at a time.
type Reader struct {
	dataDir, dir string
	want         Index
	closed       bool

	// The rest is a position in the chain, somewhere before want.
	placed     bool
	recoveries uint64 // as counted before the position was found
	window     window // on at.segment, or closed
	at         place  // the end of the entry last
	last       Index
	id         journalID
	sum, seed  uint32
}

// OpenReader returns a Reader whose first entry is from, which may be one past the end; beyond
// that it returns a [*ShortError]. 0 means 1. It reads only a few pages to find its place.
func OpenReader(dir string, from Index) (*Reader, error) {
	if err := refuseUnfinished(dir); err != nil {
		return nil, err
	}
	r := &Reader{dataDir: dir, dir: filepath.Join(dir, segmentsDir), want: max(from, 1)}
	if err := r.seek(); err != nil {
		return nil, err
	}
	// The entry found by seek is the one after last.
	if r.at.segment != 0 && r.last+2 >= r.want || r.want == 1 {
		return r, nil
	}
	last, err := r.judge(r.want - 1)
	if err != nil {
		return nil, err
	}
	if last < r.want-1 {
		return nil, &ShortError{Dir: dir, From: from, Last: last}
	}
	return r, nil
}

// Next returns the next entry, committed or not. Its data is valid until the next call.
// The error is [io.EOF] if the entry is not there, and a [*DamageError] if it should be;
// the next call asks for the same entry again. Finding the end costs about a millisecond,
// so a follower should learn from the writer how far to read.
func (r *Reader) Next() (Entry, error) {
	f, err := r.next()
	return f.Entry, err
}

func (r *Reader) next() (frame, error) {
	if r.closed {
		return frame{}, errClosed
	}
	if f, ok, err := r.reach(); ok || err != nil {
		return f, err
	}
	last, err := r.judge(r.want)
	if err != nil {
		return frame{}, err
	}
	if last >= r.want { // it arrived meanwhile
		r.placed = false
		if f, ok, err := r.reach(); ok || err != nil {
			return f, err
		}
	}
	return frame{}, io.EOF
}

// Close lets go of the Reader's file.
func (r *Reader) Close() error {
	r.window.close()
	r.closed = true
	return nil
}

func (r *Reader) seek() error {
	r.placed, r.recoveries = false, recoveries.Load()
	numbers, err := listSegments(r.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return noJournal(r.dataDir)
	}
	if err != nil {
		return explain(err)
	}
	l, err := locate(&r.window, r.dir, numbers, r.want)
	if err != nil {
		return explain(err)
	}
	r.placed, r.at, r.last, r.sum = true, l.at, max(l.Index, 1)-1, l.previous
	r.id, r.seed = l.id, l.id.seed()
	return nil
}

// reach follows the chain to the wanted entry, and reports whether it gets there.
func (r *Reader) reach() (frame, bool, error) {
	if !r.placed || r.recoveries != recoveries.Load() {
		if err := r.seek(); err != nil {
			return frame{}, false, err
		}
	}
	for {
		f, ok, err := r.inSegment()
		if !ok && err == nil {
			f, ok, err = r.inNextSegment()
		}
		if !ok {
			r.window.close()
			return frame{}, false, explain(err)
		}
		r.at.offset, r.last, r.sum = r.at.offset+f.size, f.Index, f.sum
		if f.Index == r.want {
			r.want++
			return f, true, nil
		}
	}
}

func (r *Reader) inSegment() (frame, bool, error) {
	if r.window.file == nil {
		if _, ok, err := r.window.enter(r.dir, r.at.segment); !ok {
			return frame{}, false, err
		}
	}
	f, ok, err := r.window.frame(r.at.offset, r.seed)
	if !ok && err == nil {
		r.window.forget()
		f, ok, err = r.window.frame(r.at.offset, r.seed)
	}
	return f, ok && f.follows(r.last, r.sum), err
}

func (r *Reader) inNextSegment() (frame, bool, error) {
	number := r.at.segment + 1
	h, ok, err := r.window.enter(r.dir, number)
	if !ok || h.version != formatVersion {
		return frame{}, false, err
	}
	f, ok, err := r.window.frame(headerBytes, h.id.seed())
	if !ok || !f.follows(r.last, r.sum) {
		return frame{}, false, err
	}
	r.at, r.id, r.seed = place{number, headerBytes}, h.id, h.id.seed()
	return f, true, nil
}

var errReached = errors.New("reached")

// judge applies the rules of recovery to an entry that could not be read. It returns that
// entry's index if it is there after all, and otherwise the journal's last.
func (r *Reader) judge(index Index) (Index, error) {
	s, err := newScan(r.dir, disk.For(r.dataDir).Boot())
	if err == nil {
		err = s.startAt(index - 1)
	}
	if err != nil {
		return 0, explain(err)
	}
	err = s.run(func(e Entry) error {
		if e.Index >= index {
			return errReached
		}
		return nil
	})
	if errors.Is(err, errReached) {
		return index, nil
	}
	return s.summary.Last, s.unlessCut(err)
}
