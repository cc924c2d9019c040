package latency

import (
	"sync"

	"github.com/HdrHistogram/hdrhistogram-go"

	"github.com/outcry/outcry/tuning"
)

// A Recorder collects the durations of one stage. Its methods are safe from any
// goroutine, and Record is uncontended while there is one writer.
type Recorder struct {
	writing sync.Mutex // a reader holds it only to swap live
	live    *tally

	reading sync.Mutex // guards the rest
	spare   *tally     // empty between reads
	total   *tally
	recent  *tally
}

// NewRecorder returns an empty Recorder, which takes about 800 KiB.
func NewRecorder() *Recorder {
	return &Recorder{live: newTally(), spare: newTally(), total: newTally(), recent: newTally()}
}

// Record adds count samples of d, without allocating. A negative d counts as 0,
// and a count below 1 adds nothing.
func (r *Recorder) Record(d tuning.Nanos, count int64) {
	if count <= 0 {
		return
	}
	r.writing.Lock()
	r.live.record(max(d, 0), count)
	r.writing.Unlock()
}

// Total summarises every sample so far.
func (r *Recorder) Total() Summary {
	r.reading.Lock()
	defer r.reading.Unlock()
	r.collect()
	return r.total.summary()
}

// Recent summarises the samples since the previous call of Recent, by any caller.
func (r *Recorder) Recent() Summary {
	r.reading.Lock()
	defer r.reading.Unlock()
	r.collect()
	s := r.recent.summary()
	r.recent.reset()
	return s
}

// Histogram returns a copy of every sample so far, in nanoseconds. Those above the ceiling lie just above it.
func (r *Recorder) Histogram() *hdrhistogram.Histogram {
	r.reading.Lock()
	defer r.reading.Unlock()
	r.collect()
	return hdrhistogram.Import(r.total.histogram.Export())
}

// Absorb adds every sample of another Recorder. Two must not absorb each other at once.
func (r *Recorder) Absorb(other *Recorder) {
	other.reading.Lock()
	defer other.reading.Unlock()
	other.collect()
	r.reading.Lock()
	defer r.reading.Unlock()
	r.total.add(other.total)
	r.recent.add(other.total)
}

// Reset forgets every sample so far.
func (r *Recorder) Reset() {
	r.reading.Lock()
	defer r.reading.Unlock()
	r.collect()
	r.total.reset()
	r.recent.reset()
}

// collect takes over what the writer has recorded. A histogram's counters are not
// synchronised, so it is read only once the writer has let go of it.
func (r *Recorder) collect() {
	r.writing.Lock()
	r.live, r.spare = r.spare, r.live
	r.writing.Unlock()

	r.total.add(r.spare)
	r.recent.add(r.spare)
	r.spare.reset()
}
