package latency

import "github.com/HdrHistogram/hdrhistogram-go"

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
