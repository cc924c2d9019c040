package journal

import (
	"bytes"
	"fmt"
	"slices"
)

// Remains are whatever lies beyond the end of the chain.
type remains struct {
	bytes    int64 // up to the last byte that is not zero, in each file
	first    place // where those bytes begin
	intact   Index // an intact entry among them, or 0
	synced   Index // the highest index that such an entry calls synced
	archived bool  // some of them are in an archive
}

// judgeTail decides whether the chain ends cleanly, in a torn tail, or in damage.
func (s *scan) judgeTail() error {
	wanted := s.summary.Last + 1
	if s.binding >= wanted {
		return s.refuse(fmt.Sprintf("entries up to %d were acknowledged", s.binding))
	}
	r, err := s.survey()
	if err != nil || r.bytes == 0 {
		return err
	}
	// A writer finishes each entry before it starts the next. So if the remains are a live
	// writer's later entries, the wanted one is readable by now.
	if live, err := s.hasGrown(); live || err != nil {
		return err
	}
	switch {
	case r.synced >= wanted:
		return s.refuse(fmt.Sprintf("entry %d says that entries up to %d were on disk", r.intact, r.synced))
	case r.archived:
		return s.refuse("an archive holds more, and only what is on disk is archived")
	case r.intact != 0 && !s.marked:
		return s.refuse(fmt.Sprintf("entry %d is intact and there is no readable mark to say it was never acknowledged", r.intact))
	}
	s.summary.Torn = &TornTail{File: r.first.segment.path(s.dir), Offset: int64(r.first.offset), Bytes: r.bytes}
	return nil
}

func (s *scan) hasGrown() (bool, error) {
	if err := s.reenter(); err != nil {
		return false, err
	}
	_, _, ok, err := s.next(s.id.seed())
	return ok, err
}

func (s *scan) survey() (remains, error) {
	var r remains
	end := s.end()
	for _, number := range s.numbers {
		if number < end.segment {
			continue
		}
		_, hasHeader, err := s.enter(number)
		if err != nil {
			return r, err
		}
		if s.window.file == nil {
			continue // a writer has removed its spare
		}
		from := place{number, 0}
		if number == end.segment {
			from = end
		} else if hasHeader {
			from.offset = headerBytes
		}
		if err := s.surveySegment(from, &r); err != nil {
			return r, err
		}
	}
	return r, nil
}

// surveySegment tries every aligned offset, since a damaged length says nothing of where the
// next entry starts. It stops early once it has proof of damage.
func (s *scan) surveySegment(from place, r *remains) error {
	seed, used := s.id.seed(), from.offset
	for offset := from.offset; r.synced <= s.summary.Last; {
		b, err := s.window.at(offset, 512)
		if err != nil {
			return err
		}
		if len(b) == 0 {
			break
		}
		if bytes.Equal(b, zeros[:len(b)]) {
			// A header can begin with zeros but cannot be all zeros, so look at the last part again.
			offset += max(roundDown(len(b)-frameHeaderBytes, frameAlign), frameAlign)
			continue
		}
		if n := len(bytes.TrimRight(b[:min(len(b), frameAlign)], "\x00")); n > 0 {
			used = offset + n
		}
		f, ok, err := s.window.frame(offset, seed)
		if err != nil {
			return err
		}
		if !ok {
			offset += frameAlign
			continue
		}
		if f.Index > s.summary.Last && (r.intact == 0 || f.synced > r.synced) {
			r.intact, r.synced = f.Index, f.synced
		}
		offset += f.size
		used = offset
	}
	if r.bytes == 0 {
		r.first = from
	}
	r.bytes += int64(used - from.offset)
	r.archived = r.archived || s.window.archived && used > from.offset
	return nil
}

func (s *scan) refuse(proof string) error {
	at, fault, err := s.locateBreak()
	if err != nil {
		return err
	}
	return s.damage(at, fmt.Sprintf("cannot read entry %d (%s), but %s", s.summary.Last+1, fault, proof))
}

// locateBreak chooses between the two places where the wanted entry could have been.
func (s *scan) locateBreak() (place, string, error) {
	end := s.end()
	if end.segment != 0 {
		if err := s.window.open(s.dir, end.segment); err != nil {
			return end, "", err
		}
		if fault, blank, err := s.describe(end.offset); err != nil || !blank {
			return end, fault, err
		}
	}
	number := end.segment + 1
	expected := end.segment == 0 || s.mark.segment >= number
	_, hasHeader, err := s.enter(number)
	switch {
	case err != nil:
		return end, "", err
	case s.window.file == nil:
		if expected || slices.Max(s.numbers) > number {
			return place{number, 0}, "the file is missing", nil
		}
	case !hasHeader:
		// A spare has no header until it has grown.
		if _, blank, err := s.describe(0); err != nil || !blank || expected || slices.Max(s.numbers) > number {
			return place{number, 0}, "the segment header is cut short or fails its checksum", err
		}
	default:
		f, intact, err := s.window.frame(headerBytes, s.id.seed())
		if err != nil {
			return end, "", err
		}
		if intact && f.Index > s.summary.Last+1 && end.segment != 0 {
			break
		}
		if fault, blank, err := s.describe(headerBytes); err != nil || !blank || expected {
			return place{number, headerBytes}, fault, err
		}
	}
	return end, faultBlank, nil
}

const faultBlank = "the file ends or is blank there"

// describe says why the bytes at offset in the window's file do not continue the chain.
func (s *scan) describe(offset int) (fault string, blank bool, err error) {
	f, intact, err := s.window.frame(offset, s.id.seed())
	if err != nil {
		return "", false, err
	}
	if intact {
		return fmt.Sprintf("an entry %d is there that does not continue the checksum chain", f.Index), false, nil
	}
	b, err := s.window.at(offset, frameHeaderBytes)
	if bytes.Equal(b, zeros[:len(b)]) {
		return faultBlank, true, err
	}
	return "it is cut short or fails its checksum", false, err
}
