package bench

import (
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/tuning"
)

// A schedule is an open-loop load: message i is due at start + i*gap, whatever became of the others.
type schedule struct {
	now   func() tuning.Nanos
	gap   float64 // in nanoseconds
	count int
}

func newSchedule(perSecond float64, count int) schedule {
	return schedule{tuning.Now, 1e9 / perSecond, count}
}

func (s schedule) due(start tuning.Nanos, i int) tuning.Nanos {
	return start + tuning.Nanos(float64(i)*s.gap)
}

// pace calls send with each range of messages as it falls due, and idle while none is.
func (s schedule) pace(start tuning.Nanos, idle func(), send func(from, to int) error) error {
	for next := 0; next < s.count; {
		end := min(int(float64(s.now()-start)/s.gap)+1, next+batch, s.count)
		if end <= next {
			idle()
		} else if err := send(next, end); err != nil {
			return err
		}
		next = max(next, end)
	}
	return nil
}

// run times each message from when it was due until send returns. A stall therefore
// counts against every message that it held up. It returns the rate that was kept up.
func (s schedule) run(times *latency.Recorder, send func(from, to int, due tuning.Nanos) error) (perSecond float64, _ error) {
	start := s.now()
	err := s.pace(start, func() {}, func(from, to int) error {
		err := send(from, to, s.due(start, from))
		for done := s.now(); from < to; from++ {
			times.Record(done-s.due(start, from), 1)
		}
		return err
	})
	return 1e9 * float64(s.count) / float64(max(s.now(), s.due(start, s.count))-start), err
}
