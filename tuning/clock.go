package tuning

import (
	"errors"
	"math"
	"math/bits"
	"sync"
	"sync/atomic"
	"time"
)

// Nanos is a reading of [Now], or the difference of two, in nanoseconds.
type Nanos int64

var (
	epoch = time.Now()
	// counterScale is nil until FastClock succeeds, and then never changes.
	counterScale atomic.Pointer[scale]
)

// Now reads a monotonic clock that started with the process. It is safe from any
// goroutine and does not allocate.
//
// It is for timing stages, not for telling the time. After [FastClock] it drifts
// from the system's clock by some parts in a million, and the processor may take
// a reading a few instructions early, so the difference of two close readings
// from different threads can be slightly negative.
func Now() Nanos {
	if s := counterScale.Load(); s != nil {
		return s.nanos(readCounter())
	}
	return runtimeNow()
}

// runtimeNow costs one clock call where time.Now costs two.
func runtimeNow() Nanos { return Nanos(time.Since(epoch)) }

// FastClock switches [Now] to the processor's cycle counter, which carries on
// from the runtime's clock, so readings from before and after can be compared.
// The first call takes a few milliseconds and later ones repeat its answer.
// After an error Now stays on the runtime's clock.
func FastClock() error { return switchClock() }

var switchClock = sync.OnceValue(func() error {
	if err := checkCounter(); err != nil {
		return err
	}
	first := takeSample()
	time.Sleep(calibrationTime)
	s, err := newScale(first, takeSample())
	if err == nil {
		counterScale.Store(s)
	}
	return err
})

const (
	// A sample is good to some 50 ns, so this finds the rate to 1 part in 100,000.
	calibrationTime = 5 * time.Millisecond
	sampleTries     = 64
	fractionBits    = 32
)

// A sample is the two clocks read at one moment.
type sample struct {
	cycles uint64
	at     Nanos
}

// takeSample keeps the tightest of several tries, since any one may be
// interrupted. It pairs the time with the count from just before it, which puts
// the counter's clock a shade ahead at the switch rather than behind.
func takeSample() sample {
	var best sample
	tightest := uint64(math.MaxUint64)
	for range sampleTries {
		before := readCounter()
		at := runtimeNow()
		if width := readCounter() - before; width <= tightest {
			best, tightest = sample{before, at}, width
		}
	}
	return best
}

// A scale turns cycle counts into readings that continue from its origin.
type scale struct {
	origin        sample
	nanosPerCycle uint64 // fixed point, with fractionBits after the point
}

func newScale(first, second sample) (*scale, error) {
	const slowestNanos, fastestNanos = 1000, 0.05 // 1 MHz to 20 GHz
	period := float64(second.at-first.at) / float64(int64(second.cycles-first.cycles))
	if !(period >= fastestNanos && period <= slowestNanos) {
		return nil, errors.New("the cycle counter does not advance at a believable rate, so timing uses the runtime's clock; check the hypervisor's counter settings")
	}
	return &scale{origin: second, nanosPerCycle: uint64(period * (1 << fractionBits))}, nil
}

func (s *scale) nanos(cycles uint64) Nanos {
	elapsed := max(0, int64(cycles-s.origin.cycles)) // another core may be a few cycles behind
	hi, lo := bits.Mul64(uint64(elapsed), s.nanosPerCycle)
	return s.origin.at + Nanos(hi<<(64-fractionBits)|lo>>fractionBits)
}
