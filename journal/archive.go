package journal

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/outcry/outcry/journal/internal/disk"
)

// Archive compresses, oldest first, each finished segment whose entries are all at or below
// through, and removes it once its archive is verified and on disk. A segment is finished when it
// is synced and the next one has an entry, so the newest entry is never archived.
//
// The caller must never truncate entries up to through. Archive is safe beside the writer and
// any readers, and a crash or a cancelled ctx leaves each segment in one form or both.
func Archive(ctx context.Context, dir string, through Index) error {
	a := archiver{disk: disk.For(dir), dir: filepath.Join(dir, segmentsDir)}
	lock, err := awaitDir(a.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return noJournal(dir)
	}
	if err != nil {
		return explain(err)
	}
	defer a.window.close()
	return explain(errors.Join(a.run(ctx, through), unlockDir(lock)))
}

type archiver struct {
	disk   disk.Disk
	dir    string
	window window
}

func (a *archiver) run(ctx context.Context, through Index) error {
	m, _, _, err := readBound(a.dir)
	if err != nil {
		return err
	}
	numbers, err := listNumbered[segmentNumber](a.dir, segmentSuffix)
	if err != nil {
		return err
	}
	for _, number := range numbers {
		if err := ctx.Err(); err != nil {
			return err
		}
		next, err := firstEntry(&a.window, a.dir, number+1)
		if err != nil || next.Index == 0 || next.Index-1 > min(through, m.synced) {
			return err
		}
		if err := a.archive(ctx, number, next); err != nil {
			return err
		}
	}
	return nil
}

// archive replaces the segment that comes before the entry next.
func (a *archiver) archive(ctx context.Context, number segmentNumber, next landmark) error {
	if err := a.window.open(a.dir, number); err != nil {
		return err
	}
	end, err := a.follow(ctx, number, next)
	if err != nil {
		return err
	}
	h := header{version: formatVersion, id: next.id, number: number, contentBytes: uint64(end)}
	pack := func(out io.Writer) error { return packArchive(ctx, out, h, a.window.source()) }
	verify := func(temp string) error {
		if err := a.window.openArchive(temp); err != nil {
			return err
		}
		_, err := a.follow(ctx, number, next)
		return err
	}
	if err := disk.Replace(a.disk, number.archivePath(a.dir), pack, verify); err != nil {
		return err
	}
	if err := os.Remove(number.path(a.dir)); err != nil {
		return err
	}
	return disk.SyncDir(a.disk, a.dir)
}

// follow checks that the window's file is an unbroken chain up to the entry next, and returns its end.
func (a *archiver) follow(ctx context.Context, number segmentNumber, next landmark) (end int, err error) {
	damage := func(reason string) error {
		return &DamageError{File: a.window.file.Name(), Offset: int64(end), Reason: reason}
	}
	b, err := a.window.at(0, headerBytes)
	if err != nil {
		return 0, err
	}
	if !bytes.Equal(b, header{version: formatVersion, id: next.id, number: number}.encode(segmentMagic)) {
		return 0, damage("its header does not match the next segment's")
	}
	var last frame
	seed := next.id.seed()
	for end = headerBytes; end == headerBytes || !next.follows(last.Index, last.sum); end += last.size {
		f, ok, err := a.window.frame(end, seed)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		if !ok || end > headerBytes && !f.follows(last.Index, last.sum) {
			return 0, damage(fmt.Sprintf("its entries do not lead to entry %d, which starts the next segment", next.Index))
		}
		last = f
	}
	return end, nil
}
