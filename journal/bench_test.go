package journal

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/outcry/outcry/journal/internal/disk"
)

// timeEach reports percentiles, since a mean hides the spikes that preallocation is there to remove.
func timeEach(b *testing.B, op func()) {
	var took []time.Duration
	for b.Loop() {
		start := time.Now()
		op()
		took = append(took, time.Since(start))
	}
	slices.Sort(took)
	for unit, perMille := range map[string]int{"p50-ns": 500, "p99-ns": 990, "p99.9-ns": 999} {
		b.ReportMetric(float64(took[len(took)*perMille/1000]), unit)
	}
}

func benchmarkCommit(b *testing.B, ack Ack, dataBytes int) {
	j, err := Open(b.TempDir(), Options{Ack: ack}, nil)
	must(b, err)
	data := slices.Repeat([]byte{1}, dataBytes)
	b.SetBytes(int64(dataBytes))
	timeEach(b, func() {
		_, err := j.Append(0, 1, data)
		must(b, err)
		must(b, j.Commit())
	})
	must(b, j.Close())
}

func BenchmarkCommitDisk150(b *testing.B)   { benchmarkCommit(b, AckDisk, 150) }
func BenchmarkCommitDisk64K(b *testing.B)   { benchmarkCommit(b, AckDisk, 64<<10) }
func BenchmarkCommitMemory150(b *testing.B) { benchmarkCommit(b, AckMemory, 150) }
func BenchmarkCommitMemory64K(b *testing.B) { benchmarkCommit(b, AckMemory, 64<<10) }

// BenchmarkBareWrite64K is the page cache's own speed.
func BenchmarkBareWrite64K(b *testing.B) {
	f, err := os.Create(filepath.Join(b.TempDir(), "bare"))
	must(b, err)
	defer discard(f)
	data, at := slices.Repeat([]byte{1}, 64<<10), 0
	b.SetBytes(int64(len(data)))
	timeEach(b, func() {
		must(b, disk.Host{}.Write(f, data, at))
		at += len(data)
	})
}

func BenchmarkOpenAndClose(b *testing.B) {
	dir := b.TempDir()
	for b.Loop() {
		j, err := Open(dir, Options{}, nil)
		must(b, err)
		must(b, j.Close())
	}
}

func BenchmarkRead64K(b *testing.B) {
	dir := b.TempDir()
	j, err := Open(dir, Options{Ack: AckMemory}, nil)
	must(b, err)
	const entries = 2048
	data := slices.Repeat([]byte{1}, 64<<10)
	for range entries {
		_, err := j.Append(0, 1, data)
		must(b, err)
	}
	must(b, j.Close())
	b.SetBytes(entries * int64(len(data)))
	for b.Loop() {
		_, err := Read(dir, nil)
		must(b, err)
	}
}
