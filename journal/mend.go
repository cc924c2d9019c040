package journal

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/outcry/outcry/journal/internal/disk"
)

// A Remedy says what [Repair.Mend] may do.
type Remedy struct {
	// From is a backup or another node's data directory, or empty. It is only read.
	From string
	// Discard allows cutting the journal before the first entry that cannot be had.
	Discard bool
	// Check, unless it is nil, sees the whole mended journal before any file changes, and may refuse it.
	Check func(Entry) error
}

// Mended describes what [Repair.Mend] did.
type Mended struct {
	Last     Index
	Borrowed uint64 // entries taken from the other directory
	// Unproven reports that the journal ends in borrowed entries. The two directories agree up to
	// there, but nothing is left to show that they went on alike.
	Unproven   bool
	Discarded  bool   // entries that were acknowledged, or that a snapshot had seen, are gone
	Quarantine string // the folder with every file that was replaced or removed, or empty
}

// Mend makes the directory sound, or refuses and changes nothing. It deletes nothing: whatever it
// replaces goes to a quarantine folder, as do bad snapshots and those beyond the new end.
// If it is interrupted, examine and mend again. A Repair can mend only once.
func (r *Repair) Mend(remedy Remedy) (Mended, error) {
	switch {
	case r.spent:
		return Mended{}, errors.New("journal: this repair is over: examine the directory again")
	case remedy.Discard && r.Member:
		return Mended{}, fmt.Errorf("journal: %s belongs to a cluster member, which must not forget entries that it has acknowledged to the others: start it again on an empty directory", r.dataDir)
	}
	p, err := r.plan(remedy)
	if err != nil {
		return Mended{}, err
	}
	r.spent = true
	if err := r.carryOut(remedy, p); err != nil {
		return Mended{}, fmt.Errorf("journal: the repair stopped, and has deleted nothing: %w; run it again", err)
	}
	return p.Mended, nil
}

// A plan is the outcome of a merge that wrote nothing.
type plan struct {
	Mended
	id       journalID
	sizes    []int // of the mended segments, from the first
	replaced map[segmentNumber]bool
}

// needed is the last entry that the journal must reach for nothing to be lost.
func (r *Repair) needed() Index {
	return slices.Max(append([]Index{r.Acknowledged, r.Last}, r.Snapshots.Ahead...))
}

func (r *Repair) merge(remedy Remedy, emit func(placed) error) (*merge, error) {
	s := r.scan
	m := &merge{dir: s.dir, id: s.id, limit: r.Last, emit: emit}
	if remedy.From != "" {
		other, err := OpenReader(remedy.From, 1)
		if err != nil {
			return nil, err
		}
		defer other.window.close()
		m.other, m.limit = other, max(r.needed(), r.highest)
	}
	return m, m.run(func(yield func(landmark, error) bool) {
		for e, err := range salvage(s.dir, s.id, s.numbers, 1) {
			if e.Index > r.highest || !yield(e, err) { // beyond is a torn tail
				return
			}
		}
	})
}

func (r *Repair) plan(remedy Remedy) (*plan, error) {
	p := &plan{id: r.scan.id, replaced: map[segmentNumber]bool{}}
	if p.id == (journalID{}) {
		r.disk.Random(p.id[:])
	}
	w := rewriter{id: p.id}
	m, err := r.merge(remedy, func(e placed) error {
		if int(e.segment) > len(p.sizes) {
			p.sizes = append(p.sizes, headerBytes)
		}
		p.sizes[e.segment-1] += len(w.encode(e.frame))
		if e.borrowed || w.sum != e.sum {
			p.replaced[e.segment] = true
		}
		if remedy.Check == nil {
			return nil
		}
		return remedy.Check(e.Entry)
	})
	if err != nil {
		return nil, err
	}
	p.Mended = Mended{Last: m.last.Index, Borrowed: m.borrowed, Unproven: m.unproven, Discarded: m.last.Index < r.needed()}
	switch {
	case m.borrowed > 0 && !m.matched:
		return nil, fmt.Errorf("journal: no entry is left in %s to show that %s is the same history: serve from a backup of that directory instead", r.dataDir, remedy.From)
	case p.Discarded && !remedy.Discard:
		return nil, fmt.Errorf("journal: the journal must reach entry %d, and entry %d is not to be had: mend from a later copy, or discard the rest", r.needed(), p.Last+1)
	}
	if r.Damage != nil {
		return p, p.replaceMisshapen(r.scan.dir)
	}
	return p, nil
}

// replaceMisshapen adds the files whose entries are right, but which have a bad header or more bytes.
func (p *plan) replaceMisshapen(dir string) error {
	var w window
	defer w.close()
	for i, want := range p.sizes {
		number := segmentNumber(i + 1)
		_, ok, err := w.enter(dir, number)
		size := 0
		if ok {
			size, err = w.size()
		}
		if unlessDamage(err) != nil {
			return explain(err)
		}
		if size != want {
			p.replaced[number] = true
		}
	}
	return nil
}

// carryOut writes the mark last. Until then the old one keeps a half-mended journal from opening.
func (r *Repair) carryOut(remedy Remedy, p *plan) error {
	s, q := r.scan, &quarantine{disk: r.disk, dataDir: r.dataDir}
	defer func() { p.Quarantine = q.dir }()
	// The streams hold messages of the discarded entries, and the next start rebuilds them.
	if streams := filepath.Join(r.dataDir, streamsDir); p.Discarded && exists(streams) {
		if err := q.create(); err != nil {
			return err
		}
		if err := os.Rename(streams, filepath.Join(q.dir, streamsDir)); err != nil {
			return err
		}
	}
	if r.Damage != nil || len(p.replaced) > 0 {
		if err := disk.MakeDir(r.disk, s.dir); err != nil {
			return err
		}
		if err := r.stage(remedy, p); err != nil {
			return err
		}
		if err := r.install(p, q); err != nil {
			return err
		}
	}
	var unusable []string
	for _, at := range slices.Concat(r.Snapshots.Bad, r.Snapshots.Ahead) {
		if at > p.Last || slices.Contains(r.Snapshots.Bad, at) {
			unusable = append(unusable, SnapshotPath(r.dataDir, at))
		}
	}
	if err := q.keep(unusable); err != nil {
		return err
	}
	return removeAll(r.disk, unusable)
}

// stage writes the new segments under temporary names.
func (r *Repair) stage(remedy Remedy, p *plan) error {
	if len(p.replaced) == 0 {
		return nil
	}
	errEnough := errors.New("enough")
	var merged error
	next, stop := iter.Pull(func(yield func(placed) bool) {
		_, merged = r.merge(remedy, func(e placed) error {
			if !yield(e) {
				return errEnough
			}
			return nil
		})
	})
	defer stop()
	w := rewriter{id: p.id}
	for i, size := range p.sizes[:slices.Max(slices.Collect(maps.Keys(p.replaced)))] {
		number := segmentNumber(i + 1)
		content := func(out io.Writer) error {
			n, err := out.Write(header{version: formatVersion, id: p.id, number: number}.encode(segmentMagic))
			for left := size - n; err == nil && left > 0; left -= n {
				e, ok := next()
				if !ok || e.segment != number || e.size > left {
					return cmp.Or(merged, fmt.Errorf("%s changed while it was being read", remedy.From))
				}
				n, err = out.Write(w.encode(e.frame))
			}
			return err
		}
		var err error
		if p.replaced[number] {
			err = disk.Create(r.disk, number.path(r.scan.dir)+disk.TempSuffix, content)
		} else {
			err = content(io.Discard)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// install puts the staged segments in place, and removes those beyond the end.
func (r *Repair) install(p *plan, q *quarantine) error {
	s, end := r.scan, segmentNumber(len(p.sizes))
	markPath, cutPath := filepath.Join(s.dir, markName), filepath.Join(s.dir, cutName)
	kept, removed := []string{markPath, cutPath}, []string(nil)
	for _, number := range s.numbers {
		switch {
		case number > end:
			removed = append(removed, number.path(s.dir), number.archivePath(s.dir))
		case p.replaced[number]:
			kept, removed = append(kept, number.path(s.dir)), append(removed, number.archivePath(s.dir))
		}
	}
	if err := q.keep(append(kept, removed...)); err != nil {
		return err
	}
	for number := range p.replaced {
		if err := os.Rename(number.path(s.dir)+disk.TempSuffix, number.path(s.dir)); err != nil {
			return err
		}
	}
	if err := disk.SyncDir(r.disk, s.dir); err != nil {
		return err
	}
	if err := removeAll(r.disk, removed); err != nil {
		return err
	}
	// The files that stay may never have been synced, so the mark claims no more than it did.
	m := mark{id: p.id, boot: r.disk.Boot(), synced: min(s.mark.synced, p.Last), acked: p.Last, segment: end}
	if err := writeMark(r.disk, markPath, m); err != nil {
		return err
	}
	if err := removeAll(r.disk, []string{cutPath}); err != nil {
		return err
	}
	mended, err := Read(r.dataDir, nil)
	if err == nil && mended.Last != p.Last {
		err = fmt.Errorf("%s reads back up to entry %d, not %d", s.dir, mended.Last, p.Last)
	}
	return err
}
