package msg

import (
	"sync/atomic"
	"time"
)

var stoppedAt atomic.Int64

// Now reads the wall clock, unless that has been stopped.
func Now() Time {
	if at := stoppedAt.Load(); at != 0 {
		return Time(at)
	}
	return Time(time.Now().UnixNano())
}

// StopClock makes Now return one time from here on, for the whole process. It is for rehearsals.
func StopClock(at Time) { stoppedAt.Store(int64(at)) }

// ClockStopped reports whether StopClock has been called.
func ClockStopped() bool { return stoppedAt.Load() != 0 }
