package journal

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/outcry/outcry/journal/internal/disk"
)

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

// A scan follows the chain of entries from the first or from a given one, then judges why it ends.
type scan struct {
	dir     string
	numbers []segmentNumber
	id      journalID
	mark    mark
	marked  bool  // the mark was readable
	binding Index // the chain must reach this far
	cut     bool  // the chain ends at binding, whatever follows

	// As they were when the scan began.
	markFile fs.FileInfo
	cutFile  bool

	window  window
	extents []extent
	sum     uint32 // of the last entry
	synced  Index  // the highest index that the mark or an entry calls synced
	summary Summary
}

// newScan reads the mark before anything else, so that whatever it
// promises is already in the segments even if a writer is running.
func newScan(dir string, boot disk.BootID) (*scan, error) {
	s := &scan{dir: dir, cutFile: exists(filepath.Join(dir, cutName))}
	s.markFile, _ = os.Stat(filepath.Join(dir, markName)) // nil if there is none
	var err error
	if s.mark, s.marked, s.cut, err = readBound(dir); err != nil {
		return nil, err
	}
	s.id, s.synced, s.binding = s.mark.id, s.mark.synced, s.mark.binding(boot)
	s.numbers, err = listSegments(dir)
	return s, err
}

// startAt makes the scan begin at the entry index, or as little before it as can be found.
func (s *scan) startAt(index Index) error {
	l, err := s.locate(index)
	s.begin(l)
	return err
}

// startSynced is startAt for recovery, which may skip only entries that are known to be on disk:
// any other could be a hole, or a page whose sync failed.
func (s *scan) startSynced(index Index) error {
	l, err := s.locate(index)
	if s.synced = max(s.synced, l.synced); err == nil && l.Index > s.synced+1 {
		l, err = s.locate(s.synced + 1)
	}
	s.begin(l)
	return err
}

func (s *scan) locate(index Index) (landmark, error) {
	if s.cut {
		index = min(index, s.binding)
	}
	return locate(&s.window, s.dir, s.numbers, index)
}

func (s *scan) begin(l landmark) {
	if l.Index <= 1 {
		return
	}
	s.numbers = s.numbers[slices.Index(s.numbers, l.at.segment):]
	s.extents = []extent{{number: l.at.segment, end: l.at.offset, last: l.Index - 1}}
	if l.at.offset > headerBytes { // otherwise the header is as doubtful as the entry
		s.extents[0].unmarked = l.at.offset
	}
	s.sum, s.summary = l.previous, Summary{Last: l.Index - 1, Segments: 1, Bytes: headerBytes}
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
		case unlessDamage(err) != nil:
			return err
		case !ok: // judged when the chain gets there
		case h.version != formatVersion:
			return h.checkVersion(number.file(s.dir))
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

func (s *scan) enter(number segmentNumber) (header, bool, error) {
	return s.window.enter(s.dir, number)
}

func (s *scan) run(each func(Entry) error) error {
	if err := s.checkHeaders(); err != nil {
		return explain(err)
	}
	return s.follow(each)
}

func (s *scan) follow(each func(Entry) error) error {
	defer s.window.close()
	if err := s.reenter(); err != nil {
		return explain(err)
	}
	seed := s.id.seed()
	for {
		if s.cut && s.summary.Last == s.binding {
			return nil
		}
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

// reenter turns the window afresh to the last entry's segment, if there is one.
func (s *scan) reenter() error {
	s.window.close()
	if end := s.end(); end.segment != 0 {
		_, _, err := s.enter(end.segment)
		return err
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

func (s *scan) follows(f frame) bool { return f.follows(s.summary.Last, s.sum) }

func (s *scan) accept(f frame, at place) {
	if at.segment != s.end().segment {
		s.extents = append(s.extents, extent{number: at.segment})
		s.summary.Segments++
		s.summary.Bytes += headerBytes
	}
	e := &s.extents[len(s.extents)-1]
	e.end, e.last = at.offset+f.size, f.Index
	if f.Index <= s.mark.synced {
		e.unmarked = e.end
	}
	s.sum, s.synced = f.sum, max(s.synced, f.synced)
	s.summary.Entries++
	s.summary.Last, s.summary.LastTerm = f.Index, f.Term
	s.summary.Bytes += int64(f.size)
}

func (s *scan) damage(at place, reason string) error {
	return &DamageError{File: at.segment.file(s.dir), Offset: int64(at.offset), Reason: reason}
}
