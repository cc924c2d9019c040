package journal

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/outcry/outcry/journal/internal/disk"
)

// Copied describes a finished [Backup].
type Copied struct {
	Journal   Summary
	Snapshots int
	LeftOut   []error // why each other snapshot was not copied
}

// Backup copies the journal, the snapshots and the streams folder of the data directory dir into
// to, which must be new or empty. dir may be in use: the copy has at least everything committed
// before the call, and is a lone venue's even if dir is a cluster member's. It is synced, and read
// back with each, unless that is nil. Until all that has succeeded, nothing will open it.
func Backup(dir, to string, each func(Entry) error) (Copied, error) {
	if _, err := scanExisting(dir); err != nil {
		return Copied{}, err
	}
	b := backup{disk: disk.For(to), from: dir, to: to}
	lock, err := b.claim()
	if err != nil {
		return Copied{}, explain(err)
	}
	if err = errors.Join(b.run(each), unlockDir(lock)); err != nil {
		return Copied{}, fmt.Errorf("journal: the backup in %s is unfinished, so remove it: %w", to, err)
	}
	return b.Copied, nil
}

func refuseUnfinished(dir string) error {
	if exists(filepath.Join(dir, unfinishedName)) {
		return fmt.Errorf("journal: %s is a backup that did not finish: remove it and back up again", dir)
	}
	return nil
}

type backup struct {
	Copied
	disk     disk.Disk
	from, to string
}

// claim locks the destination, if it is empty.
func (b *backup) claim() (*os.File, error) {
	if inside, err := liesIn(b.to, b.from); err != nil {
		return nil, err
	} else if inside {
		return nil, fmt.Errorf("%s is within the data directory %s: back up to somewhere else", b.to, b.from)
	}
	if err := disk.MakeDir(b.disk, b.to); err != nil {
		return nil, err
	}
	lock, err := lockDir(b.to)
	if err != nil {
		return nil, err
	}
	names, err := listNames(b.to)
	// The root of a fresh volume has lost+found.
	if err == nil && slices.ContainsFunc(names, func(name string) bool { return name != "lost+found" }) {
		err = fmt.Errorf("%s is not empty: back up to a new or empty directory", b.to)
	}
	if err != nil {
		return nil, errors.Join(err, unlockDir(lock))
	}
	return lock, nil
}

// liesIn reports whether path, which need not exist, is dir or under it.
func liesIn(path, dir string) (bool, error) {
	outer, err := os.Stat(dir)
	if err != nil {
		return false, err
	}
	if path, err = filepath.Abs(path); err != nil {
		return false, err
	}
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			path = resolved
		}
		if info, err := os.Stat(path); err == nil && os.SameFile(info, outer) {
			return true, nil
		}
	}
	return false, nil
}

// run copies each part before those that it refers to, which have only grown by then.
func (b *backup) run(each func(Entry) error) error {
	marker := filepath.Join(b.to, unfinishedName)
	if err := disk.Create(b.disk, marker, func(io.Writer) error { return nil }); err != nil {
		return err
	}
	if err := disk.SyncDir(b.disk, b.to); err != nil {
		return err
	}
	snapshots, err := b.copySnapshots()
	if err != nil {
		return err
	}
	if err := b.copyFolder(streamsDir); err != nil {
		return err
	}
	if err := b.copyJournal(each); err != nil {
		return err
	}
	if err := b.keepSnapshots(snapshots); err != nil {
		return err
	}
	if err := os.Remove(marker); err != nil {
		return err
	}
	return disk.SyncDir(b.disk, b.to)
}

func (b *backup) copySnapshots() (copied []Index, err error) {
	listed, err := Snapshots(b.from)
	if err != nil || len(listed) == 0 {
		return nil, err
	}
	if err := disk.MakeDir(b.disk, filepath.Join(b.to, snapshotsDir)); err != nil {
		return nil, err
	}
	for _, at := range listed {
		err := CheckSnapshot(b.from, at)
		if err == nil {
			if err = copyFile(b.disk, SnapshotPath(b.from, at), SnapshotPath(b.to, at)); err == nil {
				copied = append(copied, at)
			} else if !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			b.LeftOut = append(b.LeftOut, err)
		}
	}
	return copied, nil
}

// keepSnapshots verifies the copies, and drops any that the journal does not reach.
func (b *backup) keepSnapshots(copied []Index) error {
	if len(copied) == 0 {
		return nil
	}
	for _, at := range copied {
		err := CheckSnapshot(b.to, at)
		if err == nil && at > b.Journal.Last {
			b.LeftOut = append(b.LeftOut, aheadError(b.from, at, b.Journal.Last))
			err = os.Remove(SnapshotPath(b.to, at))
		} else {
			b.Snapshots++
		}
		if err != nil {
			return err
		}
	}
	return disk.SyncDir(b.disk, filepath.Join(b.to, snapshotsDir))
}

// copyFolder passes over whatever is removed before its turn.
func (b *backup) copyFolder(folder string) error {
	files, err := os.ReadDir(filepath.Join(b.from, folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if err := disk.MakeDir(b.disk, filepath.Join(b.to, folder)); err != nil {
		return err
	}
	for _, file := range files {
		if name := filepath.Join(folder, file.Name()); file.IsDir() {
			err = b.copyFolder(name)
		} else {
			err = copyFile(b.disk, filepath.Join(b.from, name), filepath.Join(b.to, name))
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return disk.SyncDir(b.disk, filepath.Join(b.to, folder))
}

// copyJournal fixes the end by reading, and gives the copy a mark of its own. The writer's mark
// would be ahead of segments copied before it.
func (b *backup) copyJournal(each func(Entry) error) error {
	s, err := scanExisting(b.from)
	if err != nil {
		return err
	}
	if err := s.unlessCut(s.run(nil)); err != nil {
		return err
	}
	dir := filepath.Join(b.to, segmentsDir)
	if err := disk.MakeDir(b.disk, dir); err != nil {
		return err
	}
	for _, e := range s.extents {
		if err := b.copyExtent(s, e, dir); err != nil {
			return err
		}
	}
	last := s.summary.Last
	if err := writeMark(b.disk, filepath.Join(dir, markName), mark{id: s.id, synced: last, acked: last, segment: s.end().segment}); err != nil {
		return err
	}
	copied, err := newScan(dir, disk.BootID{})
	if err != nil {
		return err
	}
	// The copy can end later than last, if that entry's segment was finished and archived meanwhile.
	err = copied.run(each)
	b.Journal = copied.summary
	return s.unlessCut(err)
}

// copyExtent takes a segment in whichever form it has by now.
func (b *backup) copyExtent(s *scan, e extent, dir string) error {
	defer s.window.close()
	if err := s.window.open(s.dir, e.number); err != nil {
		return s.unlessCut(s.damage(place{e.number, 0}, err.Error()))
	}
	if s.window.archived {
		return copyFile(b.disk, s.window.file.Name(), e.number.archivePath(dir))
	}
	return copyStart(b.disk, s.window.file, int64(e.end), e.number.path(dir))
}
