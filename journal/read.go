package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
)

// Summary describes what [Open] or [Read] found.
type Summary struct {
	Entries  uint64
	Last     Index     // 0 if there are no entries
	Segments int       // files that hold entries
	Bytes    int64     // of those files, up to the end of their entries
	Torn     *TornTail // nil if nothing follows the last entry
}

// TornTail is what a crash left of entries that were never known to be acknowledged.
type TornTail struct {
	File   string
	Offset int64
	Bytes  int64 // in this file and any after it
}

// DamageError reports that the journal cannot be read as far as it was acknowledged,
// or holds a segment that does not belong to it.
type DamageError struct {
	File   string
	Offset int64
	Reason string
}

func (e *DamageError) Error() string {
	return fmt.Sprintf("%s is damaged at offset %d: %s; nothing was changed: restore the journal from a copy", e.File, e.Offset, e.Reason)
}

// Read calls each, unless it is nil, for every entry of the journal in the data directory
// dir. It takes no lock and changes nothing. An error from each ends it and is returned as is.
// Damage, a [*DamageError], may be found after earlier entries were delivered.
//
// Beside a live writer it delivers at least everything committed before the call. It may
// also deliver entries not yet committed, and report one being written as a torn tail.
func Read(dir string, each func(Entry) error) (Summary, error) {
	s, err := newScan(filepath.Join(dir, segmentsDir), hostDisk{}.boot())
	if errors.Is(err, fs.ErrNotExist) || err == nil && s.blank() {
		return Summary{}, fmt.Errorf("journal: no journal in %s (%w): name the data directory of a venue that has run", dir, fs.ErrNotExist)
	}
	if err != nil {
		return Summary{}, explain(err)
	}
	err = s.run(each)
	return s.summary, err
}

// A place is an offset in a segment.
type place struct {
	segment segmentNumber
	offset  int
}

// An extent is the part of a segment that holds entries.
type extent struct {
	number   segmentNumber
	end      int
	last     Index
	unmarked int // where the entries that the mark does not call synced begin
}

// A scan follows the chain of entries from the first, then judges why it ends.
type scan struct {
	dir     string
	numbers []segmentNumber
	id      journalID
	mark    mark
	marked  bool  // the mark was readable
	binding Index // the chain must reach this far

	window  window
	extents []extent
	sum     uint32 // of the last entry
	synced  Index  // the highest index that the mark or an entry calls synced
	summary Summary
}

// newScan reads the mark before anything else, so that whatever it
// promises is already in the segments even if a writer is running.
func newScan(dir string, boot bootID) (*scan, error) {
	s := &scan{dir: dir}
	var err error
	if s.mark, s.marked, err = readMark(dir); err != nil {
		return nil, err
	}
	s.id, s.synced, s.binding = s.mark.id, s.mark.synced, s.mark.binding(boot)
	if s.numbers, err = listSegments(dir); err != nil {
		return nil, err
	}
	return s, s.checkHeaders()
}

// blank reports that the directory has never held a journal.
func (s *scan) blank() bool { return !s.marked && len(s.numbers) == 0 }

// checkHeaders settles the journal's id and refuses segments that no crash can explain.
func (s *scan) checkHeaders() error {
	defer s.window.close()
	idFrom := ""
	if s.marked {
		idFrom = markName
	}
	for _, number := range s.numbers {
		h, ok, err := s.enter(number)
		switch {
		case err != nil:
			return err
		case !ok:
		case h.version != formatVersion:
			return fmt.Errorf("%s has format version %d, and this program reads version %d: use a newer release", number.path(s.dir), h.version, formatVersion)
		case h.number != number:
			return s.damage(place{number, 0}, "its header says it is "+h.number.name())
		case idFrom == "":
			s.id, idFrom = h.id, number.name()
		case h.id != s.id:
			return s.damage(place{number, 0}, fmt.Sprintf("it is from a different journal (id %x) than the file %q (id %x)", h.id, idFrom, s.id))
		}
	}
	if idFrom == "" && len(s.numbers) > 0 {
		return s.damage(place{s.numbers[0], 0}, "neither a segment header nor the mark is readable")
	}
	return nil
}

// enter turns the window to a segment, and reports whether it exists and has an intact header.
func (s *scan) enter(number segmentNumber) (header, bool, error) {
	if err := s.window.open(number.path(s.dir)); errors.Is(err, fs.ErrNotExist) {
		return header{}, false, nil
	} else if err != nil {
		return header{}, false, err
	}
	return s.window.header()
}

func (s *scan) run(each func(Entry) error) error {
	defer s.window.close()
	seed := s.id.seed()
	for {
		f, at, ok, err := s.next(seed)
		if err != nil {
			return explain(err)
		}
		if !ok {
			break
		}
		if each != nil {
			if err := each(f.Entry); err != nil {
				return err
			}
		}
		s.accept(f, at)
	}
	if err := s.judgeTail(); err != nil {
		return explain(err)
	}
	return nil
}

// end is the place after the last entry. Before the first, it is in segment 0.
func (s *scan) end() place {
	if len(s.extents) == 0 {
		return place{}
	}
	last := &s.extents[len(s.extents)-1]
	return place{last.number, last.end}
}

// next finds the entry that continues the chain: after the last, or first in the next segment.
// It expects the window on the last entry's segment, or closed.
func (s *scan) next(seed uint32) (frame, place, bool, error) {
	at := s.end()
	if s.window.file != nil {
		if f, ok, err := s.window.frame(at.offset, seed); err != nil || ok && s.follows(f) {
			return f, at, ok, err
		}
	}
	at = place{at.segment + 1, headerBytes}
	// Segments made since the listing are left out, so a slow reader does not chase a writer.
	if len(s.numbers) == 0 || at.segment > s.numbers[len(s.numbers)-1] {
		return frame{}, at, false, nil
	}
	if _, ok, err := s.enter(at.segment); !ok {
		return frame{}, at, false, err
	}
	f, ok, err := s.window.frame(at.offset, seed)
	return f, at, ok && s.follows(f), err
}

func (s *scan) follows(f frame) bool { return f.Index == s.summary.Last+1 && f.previous == s.sum }

func (s *scan) accept(f frame, at place) {
	if at.offset == headerBytes {
		s.extents = append(s.extents, extent{number: at.segment})
		s.summary.Segments++
		s.summary.Bytes += headerBytes
	}
	size := frameBytes(len(f.Data))
	e := &s.extents[len(s.extents)-1]
	e.end, e.last = at.offset+size, f.Index
	if f.Index <= s.mark.synced {
		e.unmarked = e.end
	}
	s.sum, s.synced = f.sum, max(s.synced, f.synced)
	s.summary.Entries++
	s.summary.Last = f.Index
	s.summary.Bytes += int64(size)
}

func (s *scan) damage(at place, reason string) error {
	return &DamageError{File: at.segment.path(s.dir), Offset: int64(at.offset), Reason: reason}
}
