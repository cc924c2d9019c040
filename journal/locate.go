package journal

import (
	"errors"
	"io/fs"
	"slices"
)

// A landmark is an intact entry, without its data, and where it is. The zero value is none.
type landmark struct {
	frame
	at place
	id journalID
}

func (l landmark) end() int { return l.at.offset + l.size }

// locate finds the entry want by bisection, first among the files and then within one. If that
// entry is absent or unreadable it finds an earlier one, or none, and leaves the judging to
// whoever follows the chain from there.
func locate(w *window, dir string, numbers []segmentNumber, want Index) (landmark, error) {
	defer w.close()
	var best landmark
	for lo, hi := 0, len(numbers); lo < hi && best.Index < want; {
		mid := (lo + hi) / 2
		var first landmark
		probed := mid
		for ; probed < hi && first.Index == 0; probed++ {
			var err error
			if first, err = firstEntry(w, dir, numbers[probed]); err != nil {
				return landmark{}, err
			}
		}
		if first.Index == 0 || first.Index > want {
			hi = mid
		} else {
			best, lo = first, probed
		}
	}
	if best.Index == 0 || best.Index == want {
		return best, nil
	}
	if err := w.open(dir, best.at.segment); errors.Is(err, fs.ErrNotExist) { // truncated meanwhile
		return locate(w, dir, numbers[:slices.Index(numbers, best.at.segment)], want)
	} else if err != nil {
		return landmark{}, err
	}
	return locateWithin(w, best, want)
}

// firstEntry returns none for a segment that is missing, empty, or damaged at its start.
func firstEntry(w *window, dir string, number segmentNumber) (landmark, error) {
	h, ok, err := w.enter(dir, number)
	if !ok || h.version != formatVersion || h.number != number {
		return landmark{}, unlessDamage(err)
	}
	f, ok, err := w.frame(headerBytes, h.id.seed())
	if !ok {
		return landmark{}, unlessDamage(err)
	}
	f.Data = nil
	return landmark{f, place{number, headerBytes}, h.id}, nil
}

// locateWithin needs no table of offsets, because an entry can be recognised wherever it lies.
func locateWithin(w *window, best landmark, want Index) (landmark, error) {
	hi, err := w.size()
	for err == nil && best.Index < want && best.end() < hi {
		mid := roundDown((best.end()+hi)/2, frameAlign)
		var found landmark
		found, err = nextIntact(w, best, mid, hi)
		if err = unlessDamage(err); found.Index == 0 || found.Index > want {
			hi = mid
		} else {
			best = found
		}
	}
	return best, err
}

// nextIntact returns the first entry that starts from offset from and before to, in the window's
// segment, which also holds the earlier entry after.
func nextIntact(w *window, after landmark, from, to int) (landmark, error) {
	w.forget()
	seed := after.id.seed()
	for offset := from; offset < to; offset += frameAlign {
		b, err := w.at(offset, frameHeaderBytes)
		if len(b) < frameHeaderBytes {
			return landmark{}, err
		}
		// Most data would claim an index out of reach, and is passed over without a checksum.
		if index := claimedIndex(b); index <= after.Index || index-after.Index > Index((offset-after.at.offset)/frameHeaderBytes) {
			continue
		}
		f, ok, err := w.frame(offset, seed)
		if err != nil {
			return landmark{}, err
		}
		if ok {
			f.Data = nil
			return landmark{f, place{after.at.segment, offset}, after.id}, nil
		}
	}
	return landmark{}, nil
}
