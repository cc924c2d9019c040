package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/outcry/outcry/journal/internal/disk"
)

// Summary describes what [Open] or [Read] found. Entries, Segments and Bytes leave out what
// [Options.From] let Open skip.
type Summary struct {
	Entries  uint64
	Last     Index     // 0 if there are no entries
	LastTerm Term      // of the entry Last
	Segments int       // files that hold entries
	Bytes    int64     // of those files before any compression, up to the end of their entries
	Torn     *TornTail // nil if nothing follows the last entry
}

// TornTail is what a crash left of entries that were never known to be acknowledged.
type TornTail struct {
	File   string
	Offset int64
	Bytes  int64 // in this file and any after it
}

// Read calls each, unless it is nil, for every entry of the journal in the data directory
// dir. It takes no lock and changes nothing. An error from each ends it and is returned as is.
// Damage, a [*DamageError], may be found after earlier entries were delivered.
//
// Beside a live writer it delivers at least everything committed before the call. It may
// also deliver entries not yet committed, and report one being written as a torn tail.
func Read(dir string, each func(Entry) error) (Summary, error) {
	s, err := scanExisting(dir)
	if err != nil {
		return Summary{}, err
	}
	err = s.run(each)
	return s.summary, s.unlessCut(err)
}

// scanExisting prepares to read the journal of a data directory that must have one.
func scanExisting(dir string) (*scan, error) {
	if err := refuseUnfinished(dir); err != nil {
		return nil, err
	}
	s, err := newScan(filepath.Join(dir, segmentsDir), disk.For(dir).Boot())
	if errors.Is(err, fs.ErrNotExist) || err == nil && s.blank() {
		return nil, noJournal(dir)
	}
	return s, explain(err)
}

// unlessCut keeps a scan that holds no lock from calling it damage when a writer has dropped
// entries under it. Dropping entries makes a cut, and then a new mark.
func (s *scan) unlessCut(err error) error {
	if !isDamage(err) {
		return err
	}
	cutNow := exists(filepath.Join(s.dir, cutName))
	now, _ := os.Stat(filepath.Join(s.dir, markName)) // nil if there is none
	if cutNow != s.cutFile || now != nil && !os.SameFile(now, s.markFile) {
		return fmt.Errorf("journal: %s was truncated or restarted while it was being read: try again", s.dir)
	}
	return err
}
