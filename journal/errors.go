package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// DamageError reports that the journal cannot be read as far as it was acknowledged,
// or holds a segment that does not belong to it.
type DamageError struct {
	File   string
	Offset int64
	Reason string
}

func (e *DamageError) Error() string {
	return fmt.Sprintf("%s; nothing was changed: %s", e.fault(), repairHint(e.File))
}

func (e *DamageError) fault() string {
	return fmt.Sprintf("%s is damaged at offset %d: %s", e.File, e.Offset, e.Reason)
}

type snapshotError struct{ file, what string }

func (e *snapshotError) Error() string { return e.fault() + ": " + repairHint(e.file) }

func (e *snapshotError) fault() string { return e.file + " " + e.what }

// repairHint takes the path of a segment, an archive or a snapshot.
func repairHint(file string) string {
	return fmt.Sprintf("run `outcry journal repair --data %s` for the ways out", filepath.Dir(filepath.Dir(file)))
}

// ShortError reports that a journal ends before the entry from which it was to be read.
type ShortError struct {
	Dir  string
	From Index
	Last Index // 0 if there are no entries, or no journal
}

func (e *ShortError) Error() string {
	return fmt.Sprintf("journal: the journal in %s ends at entry %d, before entry %d; nothing was changed: run `outcry journal repair --data %[1]s` for the ways out", e.Dir, e.Last, e.From)
}

func noJournal(dir string) error {
	return fmt.Errorf("journal: no journal in %s (%w): name the data directory of a venue that has run", dir, fs.ErrNotExist)
}

func isDamage(err error) bool {
	var damage *DamageError
	return errors.As(err, &damage)
}

func unlessDamage(err error) error {
	if isDamage(err) {
		return nil
	}
	return err
}

func isFull(err error) bool { return errors.Is(err, unix.ENOSPC) || errors.Is(err, unix.EDQUOT) }

// explain names the package in an error, and adds the way out of a full disk.
func explain(err error) error {
	switch {
	case err == nil:
		return nil
	case isFull(err):
		return fmt.Errorf("journal: the disk is full: %w: free some space and restart", err)
	}
	return fmt.Errorf("journal: %w", err)
}
