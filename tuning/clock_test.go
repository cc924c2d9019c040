package tuning

import (
	"errors"
	"sync"
	"testing"
	"time"
)

func TestClockCarriesOnAcrossTheSwitch(t *testing.T) {
	var wg sync.WaitGroup
	errs := make([]error, 4)
	for i := range errs {
		wg.Go(func() {
			before := Now()
			errs[i] = FastClock()
			if after := Now(); after < before {
				t.Errorf("the clock went from %d back to %d", before, after)
			}
		})
	}
	wg.Wait()
	for _, err := range errs {
		if !errors.Is(err, FastClock()) {
			t.Errorf("FastClock answered %v, then %v", err, FastClock())
		}
	}
	if switched := counterScale.Load() != nil; switched != (FastClock() == nil) {
		t.Errorf("switched = %v after the answer %v", switched, FastClock())
	}
}

func TestScaleContinuesFromItsOriginForYears(t *testing.T) {
	const year = 365 * 24 * time.Hour
	s, err := newScale(sample{cycles: 1000, at: 50}, sample{cycles: 9000, at: 4050})
	if err != nil {
		t.Fatal(err)
	}
	for cycles, want := range map[uint64]Nanos{
		8990:                     4050,
		9000:                     4050,
		9200:                     4150,
		9000 + 2*50*uint64(year): 4050 + 50*Nanos(year),
	} {
		if got := s.nanos(cycles); got != want {
			t.Errorf("%d cycles read %d, want %d", cycles, got, want)
		}
	}
}

func TestCounterThatStallsRacesOrRunsBackwardsIsRefused(t *testing.T) {
	for _, cycles := range []uint64{1000, 999, 1001, 1 << 50} {
		if _, err := newScale(sample{cycles: 1000}, sample{cycles: cycles, at: 5e6}); err == nil {
			t.Errorf("from 1000 to %d cycles in 5 ms was accepted", cycles)
		}
	}
}

func TestNowDoesNotAllocate(t *testing.T) {
	if allocs := testing.AllocsPerRun(100, func() { Now(); runtimeNow() }); allocs != 0 {
		t.Errorf("%v allocations, want none", allocs)
	}
}

func BenchmarkNow(b *testing.B) {
	b.Run("runtime", func(b *testing.B) {
		for b.Loop() {
			runtimeNow()
		}
	})
	b.Run("counter", func(b *testing.B) {
		if err := FastClock(); err != nil {
			b.Skip(err)
		}
		for b.Loop() {
			Now()
		}
	})
}
