package journal

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

// records fills b with 64-byte records of small numbers, which compress about as commands do.
func records(b []byte, r *rand.Rand) []byte {
	for record := range slices.Chunk(b[:roundDown(len(b), 64)], 64) {
		le.PutUint64(record, r.Uint64N(1<<32))
		le.PutUint64(record[16:], 10_000+r.Uint64N(500))
		le.PutUint64(record[24:], r.Uint64N(100))
		le.PutUint64(record[40:], r.Uint64N(1<<20))
	}
	return b
}

// history writes a journal of 128-byte entries on the real disk.
func history(b *testing.B, segmentBytes int64, entries int) string {
	dir, r, data := b.TempDir(), rand.New(rand.NewPCG(1, 1)), make([]byte, 128)
	j, err := open(testDisk{}, never, dir, Options{Ack: AckMemory, SegmentBytes: segmentBytes}, nil)
	must(b, err)
	for range entries {
		_, err := j.Append(0, 1, records(data, r))
		must(b, err)
	}
	must(b, j.Close())
	return dir
}

const segmentEntries = defaultSegmentBytes / (frameHeaderBytes + 128)

func BenchmarkHistoryOpenFrom(b *testing.B) {
	for _, segments := range []int{5, 5000} {
		entries := segments * 24
		dir := history(b, 4096, entries)
		b.Run(fmt.Sprint(segments, "segments"), func(b *testing.B) {
			for b.Loop() {
				j, err := Open(dir, Options{From: Index(entries)}, nil)
				must(b, err)
				must(b, j.Close())
			}
		})
	}
}

func BenchmarkHistoryReader(b *testing.B) {
	dir := history(b, 0, segmentEntries+10)
	for _, form := range []string{"segment", "archive"} {
		b.Run("seek/"+form, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 1))
			timeEach(b, func() {
				r, err := OpenReader(dir, Index(1+random.IntN(segmentEntries)))
				must(b, err)
				_, err = r.Next()
				must(b, errors.Join(err, r.Close()))
			})
		})
		b.Run("bulk/"+form, func(b *testing.B) {
			b.SetBytes(defaultSegmentBytes)
			for b.Loop() {
				r := openReader(b, dir, 1)
				for range segmentEntries {
					_, err := r.Next()
					must(b, err)
				}
			}
		})
		must(b, Archive(b.Context(), dir, segmentEntries))
	}
}

func BenchmarkHistoryAppendAndFollow(b *testing.B) {
	dir, data := b.TempDir(), make([]byte, 128)
	j := openTest(b, testDisk{}, dir, Options{Ack: AckMemory})
	r := openReader(b, dir, 1)
	for b.Loop() {
		_, err := j.Append(0, 1, data)
		must(b, err)
		_, err = r.Next()
		must(b, err)
	}
}

func BenchmarkHistoryArchive(b *testing.B) {
	b.SetBytes(defaultSegmentBytes)
	for b.Loop() {
		b.StopTimer()
		dir := history(b, 0, segmentEntries+10)
		b.StartTimer()
		must(b, Archive(b.Context(), dir, segmentEntries))
	}
}

func BenchmarkHistoryTruncate(b *testing.B) {
	j, err := Open(history(b, 0, segmentEntries/2), Options{}, nil)
	must(b, err)
	timeEach(b, func() { must(b, j.Truncate(j.current.last-1)) })
	must(b, j.Close())
}

func BenchmarkHistorySnapshot100MB(b *testing.B) {
	dir, content := b.TempDir(), records(make([]byte, 100e6), rand.New(rand.NewPCG(1, 1)))
	b.Run("write", func(b *testing.B) {
		for b.Loop() {
			must(b, WriteSnapshot(dir, 1, writing(content)))
		}
	})
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			must(b, ReadSnapshot(dir, 1, func(r io.Reader) error {
				_, err := io.ReadFull(r, content)
				return err
			}))
		}
	})
}
