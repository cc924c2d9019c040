package journal

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
)

// A merge makes one history out of a directory's intact entries and another's. It leaves each of
// the directory's own entries in the segment that has it, so that replacing the files one at a
// time never loses one.
type merge struct {
	dir   string
	id    journalID
	other *Reader // nil if there is none
	limit Index   // nothing beyond it is taken
	emit  func(placed) error

	last     landmark // the newest entry, as its source has it
	segment  segmentNumber
	filled   int // bytes in that segment
	matched  bool
	borrowed uint64
	unproven bool // no entry of our own vouches for the newest borrowed ones
}

// A placed entry has its segment in the mended journal.
type placed struct {
	frame
	segment  segmentNumber
	borrowed bool
}

// run stops at the first entry that neither side has.
func (m *merge) run(own iter.Seq2[landmark, error]) error {
	for e, err := range own {
		if err != nil {
			return err
		}
		if e.Index > m.limit {
			break
		}
		if filled, err := m.fillGap(e); !filled {
			return err
		}
		if err := m.confirm(e); err != nil {
			return err
		}
		if err := m.take(e, e.at.segment, false); err != nil {
			return err
		}
	}
	for first := true; m.last.Index < m.limit; first = false {
		segment := m.segment
		if first || m.filled >= defaultSegmentBytes {
			segment++
		}
		if ok, err := m.borrow(segment); !ok {
			return err
		}
	}
	return nil
}

// fillGap borrows the entries that are missing before next. If whole files are missing, it shares
// the entries among them, since segments are numbered without gaps.
func (m *merge) fillGap(next landmark) (bool, error) {
	from, missing := m.segment, uint64(next.Index-m.last.Index-1)
	for i := range missing {
		segment := next.at.segment
		if segment > from+1 {
			segment = from + 1 + segmentNumber(i*uint64(segment-from-1)/missing)
		} else if next.at.offset == headerBytes {
			segment = max(from, 1)
		}
		if ok, err := m.borrow(segment); !ok {
			return false, err
		}
	}
	return true, nil
}

func (m *merge) theirs() (landmark, bool, error) {
	if m.other == nil {
		return landmark{}, false, nil
	}
	f, err := m.other.next()
	if errors.Is(err, io.EOF) {
		m.other = nil
		return landmark{}, false, nil
	}
	return landmark{frame: f, id: m.other.id}, err == nil, err
}

func (m *merge) borrow(segment segmentNumber) (bool, error) {
	e, ok, err := m.theirs()
	if !ok {
		return false, err
	}
	m.matched = m.matched || e.id == m.id
	m.borrowed, m.unproven = m.borrowed+1, true
	err = m.take(e, segment, true)
	return err == nil, err
}

// confirm checks that our own entry e belongs after the last. Either the other side has it too,
// or it carries the last one's checksum.
func (m *merge) confirm(e landmark) error {
	theirs, ok, err := m.theirs()
	switch {
	case err != nil:
		return err
	case ok && (theirs.Term != e.Term || theirs.Kind != e.Kind || !bytes.Equal(theirs.Data, e.Data)):
		return fmt.Errorf("journal: %s is not the same history as %s: they differ at entry %d; mend from another copy", m.other.dir, m.dir, e.Index)
	case !ok && e.previous != m.last.sum:
		return fmt.Errorf("journal: nothing shows that entry %d in %s continues the entries before it: mend from a copy that reaches that entry", e.Index, e.at.segment.file(m.dir))
	}
	m.matched, m.unproven = m.matched || ok, false
	return nil
}

func (m *merge) take(e landmark, segment segmentNumber, borrowed bool) error {
	if segment > m.segment+1 {
		return fmt.Errorf("journal: %s is out of place, with no entries for the segments before it: move it away", segment.file(m.dir))
	}
	if segment != m.segment {
		m.filled = 0
	}
	m.last, m.segment, m.filled = e, segment, m.filled+e.size
	return m.emit(placed{e.frame, segment, borrowed})
}

// A rewriter chains merged entries afresh. An entry keeps its checksum unless an earlier one has
// changed, so mending from a backup touches only the files that were damaged.
type rewriter struct {
	id    journalID
	sum   uint32
	frame []byte
}

// encode returns the bytes of the next entry, valid until the next call.
func (w *rewriter) encode(f frame) []byte {
	w.frame = slices.Grow(w.frame[:0], f.size)[:f.size]
	clear(w.frame[f.size-frameAlign:])
	f.previous = w.sum
	w.sum = f.put(w.frame, w.id.seed(), [][]byte{f.Data})
	return w.frame
}
