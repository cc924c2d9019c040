package latency

import (
	"math"
	"math/bits"
	"time"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/outcry/outcry/tuning"
)

const (
	ceiling           = tuning.Nanos(10 * time.Second)
	significantDigits = 3
)

// A Summary describes some samples, and is all zeros if there were none.
//
// A percentile is rounded up, by at most one part in a thousand and never past
// Max. One that falls among the overflow is reported as Max, its only known bound.
type Summary struct {
	Count    int64 // includes Overflow
	Overflow int64 // samples above the ceiling of 10 s

	Sum                        tuning.Nanos // exact, until it sticks at the largest Nanos
	P50, P90, P99, P999, P9999 tuning.Nanos
	Max                        tuning.Nanos // exact, even above the ceiling
}

// A tally is a histogram together with what a histogram forgets.
type tally struct {
	histogram *hdrhistogram.Histogram
	overflow  int64
	sum, max  tuning.Nanos
}

// overflowBucket is where samples above the ceiling are counted, since the
// library would refuse them and store nothing. It is far enough above the ceiling
// to share its bucket with no ordinary sample.
const overflowBucket = ceiling + ceiling/100

func newTally() *tally {
	t := &tally{histogram: hdrhistogram.New(1, int64(overflowBucket), significantDigits)}
	t.reset() // writes every page, so the writer meets no first-touch fault
	return t
}

// record needs d >= 0 and count > 0.
func (t *tally) record(d tuning.Nanos, count int64) {
	hi, lo := bits.Mul64(uint64(d), uint64(count))
	if hi != 0 || lo > math.MaxInt64 {
		lo = math.MaxInt64
	}
	t.addToSum(tuning.Nanos(lo))
	t.max = max(t.max, d)
	if d > ceiling {
		t.overflow += count
		d = overflowBucket
	}
	_ = t.histogram.RecordValues(int64(d), count) // d is in range, which leaves only a count past 2^63
}

func (t *tally) addToSum(d tuning.Nanos) { t.sum += min(d, math.MaxInt64-t.sum) }

func (t *tally) add(other *tally) {
	t.histogram.Merge(other.histogram) // drops nothing, since both have one range
	t.overflow += other.overflow
	t.addToSum(other.sum)
	t.max = max(t.max, other.max)
}

func (t *tally) reset() {
	t.histogram.Reset()
	*t = tally{histogram: t.histogram}
}

func (t *tally) summary() Summary {
	return Summary{
		Count:    t.histogram.TotalCount(),
		Overflow: t.overflow,
		Sum:      t.sum,
		P50:      t.percentile(50),
		P90:      t.percentile(90),
		P99:      t.percentile(99),
		P999:     t.percentile(99.9),
		P9999:    t.percentile(99.99),
		Max:      t.max,
	}
}

// percentile takes p from 0 to 100.
func (t *tally) percentile(p float64) tuning.Nanos {
	d := tuning.Nanos(t.histogram.ValueAtPercentile(p))
	if d >= overflowBucket {
		return t.max
	}
	return min(d, t.max)
}
