package journal

import (
	"bytes"
	"errors"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var (
	smallFrame = frameBytes(smallData)
	oneSegment = Options{SegmentBytes: 4096}
	rebooted   = testDisk{reboots: 1}
)

// offsetOf says where oneSegment keeps an entry of smallData.
func offsetOf(index Index) int { return headerBytes + int(index-1)*smallFrame }

// eachLoss cuts, then zeroes, segment 1 from every byte of entries first to last,
// and passes the index of the first entry that this spoils.
func eachLoss(t *testing.T, im image, first, last Index, check func(dir string, spoiled Index)) {
	dir, whole := t.TempDir(), im[seg(1)]
	for index := first; index <= last; index++ {
		for at := offsetOf(index); at < offsetOf(index+1); at++ {
			check(im.with(seg(1), whole[:at]).restore(t, dir), index)
			if at < offsetOf(index)+frameHeaderBytes+smallData { // padding is zero already
				check(im.zeroed(seg(1), at, len(whole)).restore(t, dir), index)
			}
		}
	}
}

func TestAnUnacknowledgedTailLostFromAnyByteIsDropped(t *testing.T) {
	eachLoss(t, crashed(t, oneSegment, 2, 2), 3, 4, func(dir string, spoiled Index) {
		var want *TornTail
		if left := bytes.TrimRight(capture(t, dir)[seg(1)][offsetOf(spoiled):], "\x00"); len(left) > 0 {
			want = &TornTail{File: segmentPath(dir, 1), Offset: int64(offsetOf(spoiled)), Bytes: int64(len(left))}
		}
		if diff := cmp.Diff(want, wantLast(t, testDisk{}, dir, spoiled-1).Torn); diff != "" {
			t.Fatal(diff)
		}
		if size := len(capture(t, dir)[seg(1)]); size != offsetOf(spoiled) {
			t.Fatalf("%d bytes are left, want %d", size, offsetOf(spoiled))
		}
	})
}

func TestAnAcknowledgedTailLostFromAnyByteIsRefused(t *testing.T) {
	eachAck(t, func(t *testing.T, ack Ack) {
		im := crashed(t, Options{Ack: ack, SegmentBytes: oneSegment.SegmentBytes}, 3, 0)
		eachLoss(t, im, 2, 3, func(dir string, spoiled Index) {
			wantError(t, wantDamage(t, testDisk{}, dir, place{1, offsetOf(spoiled)}), "up to 3 were acknowledged")
		})
	})
}

func TestOnlyDiskAcknowledgementsBindAfterAReboot(t *testing.T) {
	lose := func(ack Ack) string {
		im := crashed(t, Options{Ack: ack, SegmentBytes: oneSegment.SegmentBytes}, 3, 0)
		return im.zeroed(seg(1), offsetOf(2), offsetOf(3)).restore(t, t.TempDir())
	}
	wantError(t, wantDamage(t, rebooted, lose(AckDisk), place{1, offsetOf(2)}), "acknowledged")
	dir := lose(AckMemory)
	wantLast(t, rebooted, dir, 1)
	wantLast(t, rebooted, dir, 1)
}

func TestAnyFlippedByteOfASegmentIsRefusedAtItsEntry(t *testing.T) {
	im, dir := closed(t, 7), t.TempDir()
	for number := segmentNumber(1); number <= 3; number++ {
		for at := range im[seg(number)] {
			// The header is as long as one of these frames.
			want := place{number, roundDown(at, smallFrame)}
			wantError(t, wantDamage(t, testDisk{}, im.flipped(seg(number), at).restore(t, dir), want), "checksum")
		}
	}
}

func TestTheMarkStillBindsWithAnyByteFlipped(t *testing.T) {
	im, dir := closed(t, 1), t.TempDir()
	for at := range markFileBytes {
		m, ok := parseMark(im.flipped(markName, at)[markName])
		if !ok || m.synced != 1 {
			t.Fatalf("with byte %d flipped, got mark %+v", at, m)
		}
	}
	im = im.flipped(markName, 40)
	wantLast(t, testDisk{}, im.restore(t, dir), 1)
	wantError(t, wantDamage(t, testDisk{}, im.flipped(seg(1), 110).restore(t, dir), placeOf(1)), "acknowledged")
}

func TestAMissingOrShortenedSegmentIsNamed(t *testing.T) {
	im, dir := closed(t, 8), t.TempDir()
	for number := segmentNumber(1); number <= 3; number++ {
		name := seg(number)
		wantError(t, wantDamage(t, testDisk{}, im.without(name).restore(t, dir), place{number, 0}), "missing")
		for _, size := range []int{0, 30, 64, 100, 128} {
			short := im.with(name, im[name][:size]).restore(t, dir)
			wantError(t, wantDamage(t, testDisk{}, short, place{number, roundDown(size, smallFrame)}), "acknowledged")
		}
	}
	wantError(t, wantDamage(t, testDisk{}, im.without(seg(1), seg(2), seg(3)).restore(t, dir), place{1, 0}), "missing")
	wantError(t, wantDamage(t, testDisk{}, im.without(seg(2), markName).restore(t, dir), place{2, 0}), "missing")
	wantError(t, wantDamage(t, testDisk{}, im.without(seg(1), markName).restore(t, dir), place{1, 0}), "missing")
}

// withStaleMark returns the image as a power cut may leave it, with the mark it had when new.
func withStaleMark(im image) image {
	m, _ := parseMark(im[markName])
	b := make([]byte, markFileBytes)
	(&mark{id: m.id}).put(b)
	return im.with(markName, b)
}

func TestALaterEntryProvesDamageThatAStaleMarkMisses(t *testing.T) {
	im, dir := withStaleMark(closed(t, 7)), t.TempDir()
	for index := Index(1); index < 7; index++ {
		at := placeOf(index)
		hole := im.zeroed(seg(at.segment), at.offset+4, at.offset+smallFrame)
		wantError(t, wantDamage(t, rebooted, hole.restore(t, dir), at), "were on disk")
	}
	wantLast(t, rebooted, im.flipped(seg(3), 110).restore(t, dir), 6)
}

func TestWithoutAMarkAGoodJournalOpensAndADoubtfulOneDoesNot(t *testing.T) {
	im, dir := crashed(t, oneSegment, 1, 3), t.TempDir()
	for _, im := range []image{
		im.without(markName),
		im.with(markName, nil),
		im.zeroed(markName, 0, markFileBytes),
		im.flipped(markName, 9).flipped(markName, markCopyStride+9),
	} {
		wantLast(t, testDisk{}, im.restore(t, dir), 4)
		wantLast(t, testDisk{}, im.flipped(seg(1), offsetOf(4)).restore(t, dir), 3)
		doubtful := im.flipped(seg(1), offsetOf(3)).restore(t, dir)
		wantError(t, wantDamage(t, testDisk{}, doubtful, place{1, offsetOf(3)}), "no readable mark")
	}
}

func TestEntriesPastAHoleNeverComeBack(t *testing.T) {
	dir := t.TempDir()
	o := Options{SegmentBytes: tinyBytes}
	// The held lock keeps sealed segments from being synced.
	j := openTest(t, testDisk{}, dir, o)
	appendSamples(t, j, 1, smallData)
	must(t, j.Commit())
	j.syncing.Lock()
	appendSamples(t, j, 7, smallData)
	j.syncErr = errors.New("power cut")
	j.syncing.Unlock()
	kill(t, j)
	old := capture(t, dir)

	for _, lost := range []Index{2, 4, 6} {
		at := placeOf(lost)
		old.zeroed(seg(at.segment), at.offset, at.offset+smallFrame).restore(t, dir)
		j = openTest(t, rebooted, dir, o)
		if got := j.Recovered(); got.Last != lost-1 || got.Torn == nil || got.Torn.Bytes < int64(8-lost)*int64(smallFrame) {
			t.Fatalf("recovered %+v, torn %+v, want a tail from entry %d", got, got.Torn, lost)
		}
		appendSamples(t, j, 1, smallData) // the same entry again
		kill(t, j)
		if s := wantLast(t, rebooted, dir, lost); s.Torn != nil {
			t.Fatalf("the tail %+v was not erased", s.Torn)
		}
	}
}

func TestDataShapedLikeAnEntryProvesNothing(t *testing.T) {
	dir := t.TempDir()
	j := openTest(t, testDisk{}, dir, oneSegment)
	fake := make([]byte, frameHeaderBytes)
	(&frame{Entry: Entry{Index: 9}, synced: 8}).put(fake, 0, nil)
	_, err := j.Append(0, 0, fake)
	must(t, err)
	kill(t, j)
	wantLast(t, testDisk{}, capture(t, dir).flipped(seg(1), headerBytes).restore(t, dir), 0)
}

func TestASegmentFromElsewhereIsRefused(t *testing.T) {
	ours, theirs, dir := closed(t, 7), closed(t, 10), t.TempDir()
	for number := segmentNumber(1); number <= 4; number++ {
		mixed := ours.with(seg(number), theirs[seg(number)]).restore(t, dir)
		wantError(t, wantDamage(t, testDisk{}, mixed, place{number, 0}), "different journal")
	}
	renamed := ours.with(seg(2), ours[seg(3)]).restore(t, dir)
	wantError(t, wantDamage(t, testDisk{}, renamed, place{2, 0}), "says it is "+seg(3))
}

func TestASegmentFromADivergedCopyBreaksTheChain(t *testing.T) {
	base := closed(t, 3)
	extend := func(dataBytes int) image {
		dir := base.restore(t, t.TempDir())
		j := openTest(t, testDisk{}, dir, Options{SegmentBytes: 1})
		appendSamples(t, j, 2, dataBytes)
		must(t, j.Close())
		return capture(t, dir)
	}
	mixed := extend(5).with(seg(3), extend(6)[seg(3)]).restore(t, t.TempDir())
	wantError(t, wantDamage(t, testDisk{}, mixed, place{3, headerBytes}), "chain")
}

func TestANewerFormatIsRefusedByName(t *testing.T) {
	im := closed(t, 1)
	im = im.with(seg(2), header{version: 2, number: 2}.encode(segmentMagic))
	dir := im.restore(t, t.TempDir())
	_, err := reopen(t, testDisk{}, dir)
	wantError(t, err, seg(2), "format version 2", "newer release")
	wantUnchanged(t, im, dir)
}

func TestAHalfMadeSpareIsDropped(t *testing.T) {
	im, dir := closed(t, 3), t.TempDir()
	for _, spare := range [][]byte{nil, im[seg(1)][:20], make([]byte, 4096)} {
		wantLast(t, rebooted, im.with(seg(2), spare).restore(t, dir), 3)
	}
}

func TestReadReportsWhatOpenWouldAndChangesNothing(t *testing.T) {
	im := crashed(t, oneSegment, 1, 2).flipped(seg(1), offsetOf(2))
	dir := im.restore(t, t.TempDir())
	read, err := Read(dir, checkSamples())
	must(t, err)
	wantUnchanged(t, im, dir)
	if diff := cmp.Diff(read, wantLast(t, testDisk{}, dir, 1)); diff != "" || read.Torn == nil {
		t.Fatalf("got %+v\n%s", read, diff)
	}
	var damage *DamageError
	if _, err := Read(im.flipped(seg(1), offsetOf(1)).restore(t, dir), nil); !errors.As(err, &damage) {
		t.Fatalf("got %v, want damage", err)
	}
}

// The files in testdata/v1 stand for journals in the field, and must never be regenerated.
func TestAVersion1JournalOpens(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/v1")))
	if m, ok := parseMark(capture(t, dir)[markName]); !ok || m.synced != 5 {
		t.Fatalf("got mark %+v", m)
	}
	var got []Entry
	j, err := Open(dir, Options{}, func(e Entry) error {
		e.Data = bytes.Clone(e.Data)
		got = append(got, e)
		return nil
	})
	must(t, err)
	must(t, j.Close())
	want := []Entry{
		{1, 0, 1, []byte("first")},
		{2, 0, 2, []byte{}},
		{3, 7, 255, []byte("eight by")},
		{4, 7, 0, []byte("in the second segment")},
		{5, 1 << 40, 3, []byte{0, 1, 0}},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatal(diff)
	}
}

// FuzzSegment replaces the first segment of the version 1 journal, with and without its mark.
func FuzzSegment(f *testing.F) {
	im := capture(f, "testdata/v1")
	whole := im[seg(1)]
	f.Add(whole, true)
	f.Add(whole[:130], false)
	f.Add(append(bytes.Clone(whole), im[seg(2)][headerBytes:]...), false)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, content []byte, marked bool) {
		mutant := im.with(seg(1), content)
		if !marked {
			mutant = mutant.without(markName, seg(2))
		}
		read, readErr := Read(mutant.restore(t, dir), nil)
		j, err := open(testDisk{}, never, dir, Options{SegmentBytes: tinyBytes}, nil)
		if (err == nil) != (readErr == nil) {
			t.Fatalf("Read says %v, and Open says %v", readErr, err)
		}
		if err != nil {
			wantUnchanged(t, mutant, dir)
			return
		}
		appendSamples(t, j, 1, smallData)
		must(t, j.Close())
		again, err := Read(dir, nil)
		if err != nil || again.Torn != nil || again.Last != read.Last+1 || marked && read.Last != 5 {
			t.Fatalf("read %+v, appended one, then read %+v with error %v", read, again, err)
		}
	})
}
