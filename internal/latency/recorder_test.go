package latency

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/outcry/outcry/tuning"
)

func want(t *testing.T, got, want Summary) {
	t.Helper()
	if got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestPercentilesRunFromZeroToAHundred(t *testing.T) {
	r := NewRecorder()
	for d, count := range map[tuning.Nanos]int64{1: 5000, 2: 4000, 3: 900, 4: 90, 5: 9, 6: 1} {
		r.Record(d, count)
	}
	want(t, r.Total(), Summary{Count: 10_000, Sum: 16_111, P50: 1, P90: 2, P99: 3, P999: 4, P9999: 5, Max: 6})
}

func TestPercentilesKeepThreeDigits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	r := NewRecorder()
	samples := make([]tuning.Nanos, 10_000)
	for i := range samples {
		samples[i] = tuning.Nanos(math.Pow(10, 10*rng.Float64()))
		r.Record(samples[i], 1)
	}
	slices.Sort(samples)
	s := r.Total()
	for rank, got := range map[int]tuning.Nanos{5000: s.P50, 9000: s.P90, 9900: s.P99, 9990: s.P999, 9999: s.P9999} {
		if exact := samples[rank-1]; got < exact || got > exact+exact/1000 || got > s.Max {
			t.Errorf("sample %d is %d, reported as %d", rank, exact, got)
		}
	}
}

func TestOverflowIsCountedWeighsOnPercentilesAndKeepsTheMaximum(t *testing.T) {
	const minute, hour = tuning.Nanos(time.Minute), tuning.Nanos(time.Hour)
	r := NewRecorder()
	r.Record(100, 95)
	r.Record(minute, 4)
	r.Record(hour, 1)
	s := Summary{Count: 100, Overflow: 5, Sum: 9500 + 4*minute + hour, P50: 100, P90: 100, P99: hour, P999: hour, P9999: hour, Max: hour}
	want(t, r.Recent(), s)
	want(t, r.Total(), s)
}

func TestTheCeilingItselfIsNotOverflow(t *testing.T) {
	r := NewRecorder()
	r.Record(ceiling, 9)
	r.Record(2*ceiling, 1)
	if s := r.Total(); s.Overflow != 1 || s.P50 > ceiling+ceiling/1000 {
		t.Errorf("got %+v", s)
	}
}

func TestSumSticksAtItsLargestValue(t *testing.T) {
	r := NewRecorder()
	for range 2 {
		r.Record(math.MaxInt64, 3)
		r.Record(1, 1)
		if s := r.Total(); s.Sum != math.MaxInt64 {
			t.Errorf("sum %d", s.Sum)
		}
	}
}

func TestNegativeDurationsCountAsZeroAndEmptyBatchesNotAtAll(t *testing.T) {
	r := NewRecorder()
	r.Record(7, 0)
	r.Record(7, -1)
	want(t, r.Total(), Summary{})
	r.Record(-5, 2)
	want(t, r.Total(), Summary{Count: 2})
}

func TestRecentStartsAfreshAndTotalDoesNotDisturbIt(t *testing.T) {
	r := NewRecorder()
	r.Record(900, 1)
	r.Recent()
	r.Record(5, 3)
	want(t, r.Total(), Summary{Count: 4, Sum: 915, P50: 5, P90: 900, P99: 900, P999: 900, P9999: 900, Max: 900})
	want(t, r.Recent(), Summary{Count: 3, Sum: 15, P50: 5, P90: 5, P99: 5, P999: 5, P9999: 5, Max: 5})
	want(t, r.Recent(), Summary{})
}

func TestScrapingDuringLoadSeesEachSampleOnce(t *testing.T) {
	var (
		r                = NewRecorder()
		writer, scrapers sync.WaitGroup
		done             atomic.Bool
		written, scraped atomic.Int64
	)
	writer.Go(func() {
		for !done.Load() {
			r.Record(250, 2)
			written.Add(2)
		}
	})
	for range 2 {
		scrapers.Go(func() {
			for busy := 0; busy < 10; {
				recent := r.Recent()
				scraped.Add(recent.Count)
				if recent.Count == 0 {
					continue
				}
				busy++
				for _, s := range []Summary{recent, r.Total()} {
					if s.Sum != tuning.Nanos(250*s.Count) || s.P99 != 250 {
						t.Errorf("a torn summary: %+v", s)
					}
				}
			}
		})
	}
	scrapers.Wait()
	done.Store(true)
	writer.Wait()
	if recent, total := scraped.Load()+r.Recent().Count, r.Total().Count; recent != written.Load() || total != written.Load() {
		t.Errorf("wrote %d samples; Recent saw %d and Total %d", written.Load(), recent, total)
	}
}

func TestRecordDoesNotAllocate(t *testing.T) {
	r := NewRecorder()
	allocs := testing.AllocsPerRun(100, func() {
		r.Record(-1, 1)
		r.Record(1234, 8)
		r.Record(math.MaxInt64, 1)
	})
	if allocs != 0 {
		t.Errorf("%v allocations, want none", allocs)
	}
}

func BenchmarkRecord(b *testing.B) {
	r := NewRecorder()
	for d := tuning.Nanos(0); b.Loop(); d++ {
		r.Record(d&0xfff, 1)
	}
}
