package journal

import (
	"cmp"
	"errors"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"github.com/outcry/outcry/journal/internal/disk"
)

// Findings say what is wrong with a data directory.
type Findings struct {
	Summary              // of the entries before any damage
	Damage  *DamageError // the first, or nil
	// Acknowledged is the last entry that the journal's own records say it must have.
	Acknowledged Index
	Snapshots    SnapshotFindings
	Member       bool // the directory belongs to a cluster
}

// Sound reports that nothing is wrong.
func (f *Findings) Sound() bool { return f.Damage == nil && f.Snapshots.Err() == nil }

// Faults says in a sentence each what is wrong, with no advice.
func (f *Findings) Faults() []string {
	var faults []string
	if f.Damage != nil {
		faults = append(faults, f.Damage.fault()+".")
	}
	for _, err := range f.Snapshots.Faults {
		if known, ok := errors.AsType[*snapshotError](err); ok {
			faults = append(faults, known.fault()+".")
		} else {
			faults = append(faults, err.Error()+".")
		}
	}
	return faults
}

// A Repair holds the lock of a data directory that has been examined.
type Repair struct {
	Findings
	disk    disk.Disk
	dataDir string
	lock    *os.File
	scan    *scan
	highest Index // the last intact entry that counts
	spent   bool
}

// Examine locks the data directory dir and reads all of it, changing nothing. Unless it is nil,
// each gets every intact entry in order, with stranded set for those beyond damage.
func Examine(dir string, each func(e Entry, stranded bool) error) (*Repair, error) {
	lock, err := lockDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, noJournal(dir)
	}
	if err != nil {
		return nil, explain(err)
	}
	if each == nil {
		each = func(Entry, bool) error { return nil }
	}
	r := &Repair{disk: disk.For(dir), dataDir: dir, lock: lock}
	if err := r.examine(each); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

// Close unlocks the directory.
func (r *Repair) Close() error {
	r.spent = true
	return unlockDir(r.lock)
}

func (r *Repair) examine(each func(Entry, bool) error) error {
	snapshots, err := Snapshots(r.dataDir)
	if err != nil {
		return err
	}
	s, err := scanExisting(r.dataDir)
	if errors.Is(err, fs.ErrNotExist) && len(snapshots) > 0 {
		s, err = &scan{dir: filepath.Join(r.dataDir, segmentsDir)}, nil // only the snapshots are left
	}
	if err != nil {
		return err
	}
	// A stray file does not stop the entries before it from being counted.
	headers := s.checkHeaders()
	if unlessDamage(headers) != nil {
		return explain(headers)
	}
	chain := s.follow(func(e Entry) error { return each(e, false) })
	if unlessDamage(chain) != nil {
		return chain
	}
	r.Damage, _ = errors.AsType[*DamageError](cmp.Or(headers, chain))
	r.scan, r.Summary, r.Acknowledged, r.highest = s, s.summary, max(s.binding, s.synced), s.summary.Last
	r.Member = exists(filepath.Join(r.dataDir, memberName))
	r.Snapshots = CheckSnapshots(r.dataDir, snapshots, r.Last)
	if r.Damage == nil || s.cut {
		return nil
	}
	for e, err := range salvage(s.dir, s.id, s.numbers, s.end().segment) {
		if err == nil && e.Index > r.Last {
			r.highest, r.Acknowledged = e.Index, max(r.Acknowledged, e.synced)
			err = each(e.Entry, true)
		}
		if err != nil {
			return err
		}
	}
	if !s.marked {
		r.Acknowledged = max(r.Acknowledged, r.highest)
	}
	return nil
}

// salvage yields every intact entry of the journal id from a segment on, in rising order,
// whatever lies between them. An entry's data is valid until the next.
func salvage(dir string, id journalID, numbers []segmentNumber, from segmentNumber) iter.Seq2[landmark, error] {
	return func(yield func(landmark, error) bool) {
		var w window
		defer w.close()
		var last Index
		for _, number := range numbers {
			if number < from {
				continue
			}
			size, err := salvageable(&w, dir, number)
			for offset := headerBytes; err == nil && offset < size; {
				var f frame
				var step int
				if f, step, err = salvageAt(&w, offset, id.seed()); f.Index > last {
					if last = f.Index; !yield(landmark{f, place{number, offset}, id}, nil) {
						return
					}
				}
				offset += step
			}
			if err != nil {
				yield(landmark{}, explain(err))
				return
			}
		}
	}
}

// salvageable opens a segment and returns its size, or 0 if nothing in it can be trusted.
func salvageable(w *window, dir string, number segmentNumber) (int, error) {
	h, ok, err := w.enter(dir, number)
	if unlessDamage(err) != nil || w.file == nil || ok && h.number != number {
		return 0, unlessDamage(err)
	}
	size, err := w.size()
	return size, unlessDamage(err)
}

// salvageAt returns the entry at offset, if there is one, and how far on to look next.
func salvageAt(w *window, offset int, seed uint32) (f frame, step int, err error) {
	if _, err := w.at(offset, frameAlign); err != nil {
		return frame{}, roundUp(offset+1, pageBytes) - offset, unlessDamage(err)
	}
	f, _, err = w.frame(offset, seed)
	return f, max(f.size, frameAlign), unlessDamage(err)
}
