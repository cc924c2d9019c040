package journal

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestTruncateKeepsTheLockAndWritingGoesOnFromAnyEntry(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		for keep := range Index(10) {
			dir := unsynced(t)
			j := openTest(t, testDisk{}, dir, Options{Ack: ack, SegmentBytes: tinyBytes})
			appendSamples(t, j, 8, smallData)
			must(t, j.Commit())
			must(t, j.Truncate(keep))
			_, err := Open(dir, Options{}, nil)
			wantError(t, err, "in use")
			appendSamples(t, j, 1, 5)
			kill(t, j)
			wantLast(t, testDisk{}, dir, min(keep, 8)+1)
		}
	})
}

func TestAPowerCutInTruncateLeavesAllOfTheTailOrNone(t *testing.T) {
	eachCrash(t, written(t, 4096, 150, 0, small), func(dir string, crash func()) error {
		j, err := Open(dir, oneSegment, nil)
		must(t, err)
		crash()
		return errors.Join(j.Truncate(20), j.Close())
	}, func(dir string, finished bool) {
		if s, err := reopen(t, rebooted, dir); err != nil || s.Last != 20 && (finished || s.Last != 150) {
			t.Fatalf("recovered up to %d with error %v", s.Last, err)
		}
	})
}

func TestTruncateReachesAnArchivesEndAndNoFurther(t *testing.T) {
	dir := written(t, tinyBytes, 8, 6, small)
	j := openTest(t, testDisk{}, dir, Options{SegmentBytes: tinyBytes})
	wantError(t, j.Truncate(5), "after 5", "000000000002.seg.zst")
	must(t, j.Truncate(6))
	appendSamples(t, j, 1, 5)
	must(t, j.Close())
	wantError(t, j.Truncate(6), "closed")
	wantLast(t, testDisk{}, dir, 7)
}

func TestAReadOvertakenByTruncateIsNotToldOfDamage(t *testing.T) {
	dir := written(t, tinyBytes, 9, 0, small)
	j := openTest(t, testDisk{}, dir, Options{SegmentBytes: tinyBytes})
	_, err := Read(dir, func(Entry) error { return j.Truncate(4) })
	if wantError(t, err, "try again"); isDamage(err) {
		t.Fatal(err)
	}
}

func TestOpenFromAnEntryReplaysFromThereAndReadsNothingEarlier(t *testing.T) {
	whole := written(t, tinyBytes, 14, 6, small)
	for from := Index(1); from <= 14; from++ {
		dir := copyOf(t, whole)
		for number := segmentNumber(1); number < placeOf(from).segment; number++ {
			must(t, os.WriteFile(number.file(filepath.Join(dir, segmentsDir)), []byte("rubbish"), 0o600))
		}
		var got []Index
		j, err := Open(dir, Options{From: from, SegmentBytes: tinyBytes}, func(e Entry) error {
			got = append(got, e.Index)
			return nil
		})
		must(t, err)
		if s := j.Recovered(); got[0] != from || len(got) != int(15-from) || s.Last != 14 || s.LastTerm != 4 {
			t.Fatalf("from %d, replayed %v and recovered %+v", from, got, s)
		}
		appendSamples(t, j, 1, smallData)
		must(t, j.Close())
		wantNext(t, openReader(t, dir, 15), sample(15, smallData))
	}
}

func TestOpenFromBeyondTheEndNamesBothNumbersAndChangesNothing(t *testing.T) {
	im := crashed(t, oneSegment, 2, 2).flipped(seg(1), offsetOf(4))
	dir := im.restore(t, t.TempDir())
	_, err := Open(dir, Options{From: 4}, nil)
	wantShort(t, err, 4, 3)
	wantUnchanged(t, im, dir)

	absent := filepath.Join(dir, "absent")
	_, err = Open(absent, Options{From: 500}, nil)
	if wantShort(t, err, 500, 0); exists(absent) {
		t.Fatal("a directory was made")
	}
}

func TestOpenFromAnEntryBeyondAnUnsyncedHoleIsRefused(t *testing.T) {
	dir := crashed(t, oneSegment, 1, 5).zeroed(seg(1), offsetOf(3), offsetOf(4)).restore(t, t.TempDir())
	_, err := open(rebooted, never, dir, Options{From: 5}, nil)
	wantShort(t, err, 5, 2)
}
