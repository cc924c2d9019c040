package journal

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func put(t testing.TB, dir, name, content string) {
	path := filepath.Join(dir, name)
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, []byte(content), 0o600))
}

func TestABackupHasTheJournalGoodSnapshotsAndStreamsButNoIdentity(t *testing.T) {
	dir, to := written(t, tinyBytes, 8, 3, small), unsynced(t)
	for _, at := range []Index{2, 5, 9} {
		must(t, WriteSnapshot(dir, at, writing(nil)))
	}
	flip(t, SnapshotPath(dir, 2), 0)
	put(t, dir, "streams/day/feed", "events")
	put(t, dir, memberName, "node 2")
	copied, err := Backup(dir, to, checkSamples())
	must(t, err)
	wantError(t, errors.Join(copied.LeftOut...), SnapshotPath(dir, 2), SnapshotPath(dir, 9))
	if diff := cmp.Diff([]string{
		"journal/000000000001.seg.zst", "journal/000000000002.seg", "journal/000000000003.seg", "journal/mark",
		"snapshots/000000000005.snap", "streams/day/feed",
	}, slices.Sorted(maps.Keys(tree(t, to)))); diff != "" || copied.Snapshots != 1 {
		t.Fatalf("got %+v\n%s", copied, diff)
	}
	wantLast(t, rebooted, to, 8)
}

func TestABackupRefusesABadSourceOrDestination(t *testing.T) {
	dir, full := written(t, tinyBytes, 4, 0, small), t.TempDir()
	put(t, full, "notes", "mine")
	must(t, os.Symlink(filepath.Join(dir, segmentsDir), filepath.Join(full, "link")))
	for to, phrase := range map[string]string{
		full: "not empty", dir: "within", filepath.Join(dir, "a", "b"): "within",
		filepath.Join(full, "link", "c"): "within", filepath.Join(full, "notes"): "not a directory",
	} {
		_, err := Backup(dir, to, nil)
		wantError(t, err, to, phrase)
	}
	flip(t, segmentPath(dir, 1), 100)
	_, err := Backup(dir, unsynced(t), nil)
	wantError(t, err, "unfinished", seg(1), "damaged")
}

func TestAnInterruptedBackupIsEmptyOrRefused(t *testing.T) {
	from := written(t, tinyBytes, 7, 3, small)
	must(t, WriteSnapshot(from, 5, writing(nil)))
	put(t, from, "streams/feed", "events")
	eachCrash(t, t.TempDir(), func(to string, crash func()) error {
		crash()
		_, err := Backup(from, to, nil)
		return err
	}, func(to string, finished bool) {
		files := tree(t, to)
		s, err := reopen(t, rebooted, to)
		switch {
		case err != nil && !finished:
			wantError(t, err, "did not finish")
		case len(files) == 0 && !finished:
		case s.Last != 7 || string(files["streams/feed"]) != "events" || CheckSnapshot(to, 5) != nil:
			t.Fatalf("opened up to %d with error %v, from %v", s.Last, err, slices.Collect(maps.Keys(files)))
		}
	})
}

func TestABackupBesideAWriterAndAnArchiverHasEveryEarlierCommit(t *testing.T) {
	dir := unsynced(t)
	j := openTest(t, testDisk{}, dir, Options{SegmentBytes: 4096})
	var committed atomic.Uint64
	var busy sync.WaitGroup
	work := func(count int, step func() error) {
		busy.Go(func() {
			for range count {
				if err := step(); err != nil {
					t.Error(err)
					return
				}
			}
		})
	}
	for range 10 {
		work(150, func() error {
			defer committed.Add(1)
			return errors.Join(appendSample(j, 200), j.Commit())
		})
		work(20, func() error { return Archive(t.Context(), dir, Index(committed.Load())) })
		to, before := unsynced(t), Index(committed.Load())
		copied, err := Backup(dir, to, nil)
		busy.Wait()
		if err != nil || copied.Journal.Last < before {
			t.Fatalf("copied up to %d of %d with error %v", copied.Journal.Last, before, err)
		}
		wantLast(t, rebooted, to, copied.Journal.Last)
	}
}
