package journal

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/klauspost/compress/zstd"
)

func archivePath(dir string, n segmentNumber) string {
	return n.archivePath(filepath.Join(dir, segmentsDir))
}

func TestOnlyFinishedSegmentsWithinTheLimitAreArchived(t *testing.T) {
	for through, archives := range map[Index]segmentNumber{0: 0, 2: 0, 3: 1, 8: 2, 9: 2, 100: 2} {
		dir := written(t, tinyBytes, 9, through, small)
		for n := segmentNumber(1); n <= 3; n++ {
			if exists(archivePath(dir, n)) != (n <= archives) || exists(segmentPath(dir, n)) == (n <= archives) {
				t.Fatalf("through %d, got %v", through, slices.Sorted(maps.Keys(capture(t, dir))))
			}
		}
		if s := wantLast(t, testDisk{}, dir, 9); s.Segments != 3 || s.Bytes != 3*tinyBytes {
			t.Fatalf("got %+v", s)
		}
	}
}

func TestPlainZstdUnpacksAnArchiveToItsSegment(t *testing.T) {
	dir := written(t, 600_000, 300, 0, mixed)
	segment := capture(t, dir)[seg(1)]
	must(t, Archive(t.Context(), dir, 300))
	decoder, err := zstd.NewReader(nil)
	must(t, err)
	defer decoder.Close()
	got, err := decoder.DecodeAll(capture(t, dir)[seg(1)+".zst"], nil)
	if err != nil || !bytes.Equal(got, segment) {
		t.Fatalf("got %d bytes with error %v, want the segment's %d", len(got), err, len(segment))
	}
}

func TestAnyFlippedOrMissingByteOfAnArchiveIsDamage(t *testing.T) {
	dir := written(t, tinyBytes, 7, 7, small)
	path, whole := archivePath(dir, 2), capture(t, dir)[seg(2)+".zst"]
	for at := range whole {
		for _, content := range [][]byte{image{"": whole}.flipped("", at)[""], whole[:at]} {
			must(t, os.WriteFile(path, content, 0o600))
			_, err := Read(dir, checkSamples())
			if damage, ok := errors.AsType[*DamageError](err); !ok || damage.File != path {
				t.Fatalf("with byte %d spoiled, got %v", at, err)
			}
		}
	}
}

func TestAnArchiveIsNeverTakenForATornTail(t *testing.T) {
	im := capture(t, written(t, tinyBytes, 7, 7, small))
	dir := withStaleMark(im).without(seg(1)+".zst", seg(3)).restore(t, t.TempDir())
	wantError(t, wantDamage(t, rebooted, dir, place{1, 0}), "missing")
}

func TestANewerArchiveIsRefusedByNumber(t *testing.T) {
	dir := written(t, tinyBytes, 4, 4, small)
	must(t, os.WriteFile(archivePath(dir, 1), wrap(header{version: 2}.encode(archiveMagic)), 0o600))
	_, err := Read(dir, nil)
	wantError(t, err, archivePath(dir, 1), "format version 2")
	_, err = openReader(t, dir, 1).Next()
	wantError(t, err, archivePath(dir, 1), "format version 2")
}

func TestADamagedSegmentOrACancelledCallArchivesNothing(t *testing.T) {
	dir := written(t, tinyBytes, 7, 0, small)
	flip(t, segmentPath(dir, 1), offsetOf(3))
	before := capture(t, dir)
	wantError(t, Archive(t.Context(), dir, 7), seg(1), fmt.Sprint("offset ", offsetOf(3)))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Archive(ctx, dir, 7); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	wantUnchanged(t, before, dir)
}

func TestAPowerCutInArchiveLosesNothingAndTheNextCallFinishes(t *testing.T) {
	eachCrash(t, written(t, tinyBytes, 7, 0, small), func(dir string, crash func()) error {
		crash()
		return Archive(t.Context(), dir, 7)
	}, func(dir string, _ bool) {
		wantLast(t, rebooted, dir, 7)
		must(t, Archive(t.Context(), dir, 7))
		if exists(segmentPath(dir, 1)) || exists(segmentPath(dir, 2)) {
			t.Fatal("a segment is left")
		}
	})
}

// The files in testdata/v1-archived stand for those in the field, and must never be regenerated.
func TestAVersion1ArchiveAndSnapshotAreRead(t *testing.T) {
	const dir = "testdata/v1-archived"
	if s, err := Read(dir, nil); err != nil || s.Last != 5 || exists(segmentPath(dir, 1)) {
		t.Fatalf("got %+v and %v", s, err)
	}
	wantNext(t, openReader(t, dir, 3), Entry{Index: 3, Term: 7, Data: []byte("eight by")})
	wantSnapshot(t, dir, 3, []byte("the state after entry 3"))
}

func FuzzArchive(f *testing.F) {
	dir := copyOf(f, "testdata/v1-archived")
	whole := capture(f, dir)[seg(1)+".zst"]
	const tableBytes = skippableBytes + rowBytes + crc32.Size
	f.Add(whole, false)
	f.Add(whole[wrappedHeaderBytes:len(whole)-tableBytes], true)
	f.Fuzz(func(t *testing.T, content []byte, isBlock bool) {
		if isBlock { // with true checksums, so that it reaches the decoder
			row := le.AppendUint32(le.AppendUint32(nil, uint32(len(content))), crc32.Checksum(content, castagnoli))
			content = slices.Concat(whole[:wrappedHeaderBytes], content, wrap(le.AppendUint32(row, crc32.Checksum(row, castagnoli))))
		}
		must(t, os.WriteFile(archivePath(dir, 1), content, 0o600))
		if s, err := Read(dir, nil); err == nil && s.Last != 5 {
			t.Fatalf("got %+v with no error", s)
		}
		if r, err := OpenReader(dir, 3); err == nil {
			if e, err := r.Next(); err == nil && string(e.Data) != "eight by" {
				t.Fatalf("got %+v with no error", e)
			}
			must(t, r.Close())
		}
	})
}
