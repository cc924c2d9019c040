package journal

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func mend(t *testing.T, dir string, remedy Remedy) (Mended, error) {
	t.Helper()
	r, err := Examine(dir, nil)
	if err != nil {
		return Mended{}, err
	}
	defer func() { must(t, r.Close()) }()
	return r.Mend(remedy)
}

func wantRefusal(t *testing.T, dir string, remedy Remedy, phrases ...string) {
	t.Helper()
	before := tree(t, dir)
	_, err := mend(t, dir, remedy)
	if wantError(t, err, phrases...); !maps.EqualFunc(before, tree(t, dir), bytes.Equal) {
		t.Fatal("a refusal changed the files")
	}
}

// wantNothingDeleted checks that the content of each earlier file is still somewhere in dir.
func wantNothingDeleted(t *testing.T, before image, dir string) {
	t.Helper()
	now := slices.Collect(maps.Values(tree(t, dir)))
	for name, content := range before {
		if !slices.ContainsFunc(now, func(b []byte) bool { return bytes.Equal(b, content) }) {
			t.Fatalf("%s is gone", name)
		}
	}
}

// spoil damages one of the first segments in a seeded way.
func spoil(t *testing.T, r *rand.Rand, dir string, segments int) {
	path := segmentNumber(1 + r.IntN(segments)).file(filepath.Join(dir, segmentsDir))
	info, err := os.Stat(path)
	if err != nil || info.Size() == 0 {
		return // spoiled already
	}
	switch at := r.IntN(int(info.Size())); r.IntN(4) {
	case 0:
		must(t, os.Remove(path))
	case 1:
		must(t, os.Truncate(path, int64(at)))
	default:
		flip(t, path, at)
	}
}

func TestAnyDamageIsMendedFromABackupOrAnotherNodeOrElseDiscarded(t *testing.T) {
	whole := written(t, tinyBytes, 20, 9, small)
	remedies := []Remedy{{From: copyOf(t, whole)}, {From: written(t, 700, 25, 12, small)}, {Discard: true}}
	for seed := range uint64(150) {
		r, dir, remedy := rand.New(rand.NewPCG(seed, 2)), copyOf(t, whole), remedies[seed%3]
		for range 1 + r.IntN(3) {
			spoil(t, r, dir, 7)
		}
		before := tree(t, dir)
		readable, _ := Read(dir, nil)
		m, err := mend(t, dir, remedy)
		if err != nil || m.Discarded != remedy.Discard || !remedy.Discard && m.Last != 20 || remedy.Discard && m.Last != readable.Last {
			t.Fatalf("seed %d: got %+v and %v", seed, m, err)
		}
		wantNothingDeleted(t, before, dir)
		wantLast(t, rebooted, dir, m.Last)
	}
}

func TestDiscardingSetsTheStreamsAside(t *testing.T) {
	dir := written(t, tinyBytes, 9, 0, small)
	put(t, dir, "streams/20260105", "messages of entries that are to go")
	flip(t, segmentPath(dir, 3), offsetOf(3))
	m, err := mend(t, dir, Remedy{Discard: true})
	must(t, err)
	if exists(filepath.Join(dir, "streams")) || !exists(filepath.Join(m.Quarantine, "streams/20260105")) {
		t.Errorf("the streams were not moved to %s", m.Quarantine)
	}
}

func TestAnOlderBackupMendsOnlyTheDamagedFileAndLaterEntriesStay(t *testing.T) {
	dir := written(t, tinyBytes, 5, 0, small)
	backup := copyOf(t, dir)
	j := openTest(t, testDisk{}, dir, Options{SegmentBytes: tinyBytes})
	appendSamples(t, j, 6, smallData)
	must(t, j.Close())
	whole := capture(t, dir).without(markName)

	flip(t, segmentPath(dir, 2), offsetOf(2))
	m, err := mend(t, dir, Remedy{From: backup})
	if err != nil || m.Borrowed != 1 || m.Unproven || len(tree(t, m.Quarantine)) != 2 || !maps.EqualFunc(whole, capture(t, dir).without(markName), bytes.Equal) {
		t.Fatalf("got %+v and %v", m, err)
	}

	flip(t, segmentPath(dir, 2), offsetOf(1))
	flip(t, segmentPath(dir, 4), offsetOf(1))
	wantRefusal(t, dir, Remedy{From: backup}, "must reach entry 11", "entry 9 is not")
	if m, err = mend(t, dir, Remedy{From: backup, Discard: true}); err != nil || m.Last != 8 || filepath.Base(m.Quarantine) != "2" {
		t.Fatalf("got %+v and %v", m, err)
	}
}

func TestAnotherHistoryIsRefused(t *testing.T) {
	dir := written(t, tinyBytes, 9, 0, small)
	flip(t, segmentPath(dir, 2), offsetOf(2))
	for _, odd := range []Index{1, 9} {
		other := written(t, 4096, 9, 0, func(i Index) int { return map[bool]int{true: 5, false: smallData}[i == odd] })
		wantRefusal(t, dir, Remedy{From: other}, "not the same history", fmt.Sprint("entry ", odd))
	}
	wantRefusal(t, dir, Remedy{From: written(t, 4096, 5, 0, func(i Index) int { return smallData + int(i/5) })}, "nothing shows that entry 6")
	same := written(t, 4096, 9, 0, small)
	wantRefusal(t, dir, Remedy{From: same, Check: func(Entry) error { return errors.New("not mine") }}, "not mine")
	wantRefusal(t, capture(t, dir).without(seg(1), seg(2), seg(3)).restore(t, dir), Remedy{From: same}, "no entry is left")
}

func TestAClusterMemberIsMendedButNeverDiscards(t *testing.T) {
	dir := written(t, tinyBytes, 9, 0, small)
	put(t, dir, memberName, "node 2")
	flip(t, segmentPath(dir, 3), offsetOf(3))
	wantRefusal(t, dir, Remedy{Discard: true}, "cluster member", "empty directory")
	if m, err := mend(t, dir, Remedy{From: written(t, 4096, 12, 0, small)}); err != nil || m.Last != 9 || !m.Unproven {
		t.Fatalf("got %+v and %v", m, err)
	}
}

func TestASnapshotAheadIsReachedFromAnotherCopyOrSetAside(t *testing.T) {
	dir := written(t, tinyBytes, 4, 0, small)
	for _, at := range []Index{1, 2, 7} {
		must(t, WriteSnapshot(dir, at, writing(nil)))
	}
	flip(t, SnapshotPath(dir, 2), 0)
	before, twin := tree(t, dir), copyOf(t, dir)
	wantRefusal(t, dir, Remedy{}, "must reach entry 7")

	_, err := mend(t, dir, Remedy{From: written(t, 4096, 12, 0, small)})
	must(t, err)
	wantSnapshots(t, dir, 7, 1)
	wantLast(t, rebooted, dir, 7)

	_, err = mend(t, twin, Remedy{Discard: true})
	must(t, err)
	wantSnapshots(t, twin, 1)
	wantNothingDeleted(t, before, twin)
}

func TestAStraySegmentIsSetAsideAtNoCost(t *testing.T) {
	dir := closed(t, 6).with(seg(4), closed(t, 12)[seg(4)]).restore(t, unsynced(t))
	if m, err := mend(t, dir, Remedy{Discard: true}); err != nil || m.Last != 6 || m.Discarded {
		t.Fatalf("got %+v and %v", m, err)
	}
	wantLast(t, rebooted, dir, 6)
}

func TestARepairCutOffAtAnyStepDeletesNothingAndCanBeRunAgain(t *testing.T) {
	damaged := written(t, tinyBytes, 14, 6, small)
	flip(t, archivePath(damaged, 2), 100)
	must(t, os.Remove(segmentPath(damaged, 4)))
	before := tree(t, damaged)
	for last, remedy := range map[Index]Remedy{14: {From: written(t, 4096, 14, 0, small)}, 3: {Discard: true}} {
		eachCrash(t, damaged, func(dir string, crash func()) error {
			crash()
			_, err := mend(t, dir, remedy)
			return err
		}, func(dir string, finished bool) {
			if s, err := Read(dir, nil); err == nil && s.Last != last || err != nil && finished {
				t.Fatalf("read up to %d with error %v", s.Last, err)
			}
			_, err := mend(t, dir, remedy)
			must(t, err)
			wantNothingDeleted(t, before, dir)
			wantLast(t, rebooted, dir, last)
		})
	}
}
