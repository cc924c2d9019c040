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

// AppendText appends t in RFC 3339 and UTC, or nothing while the clock has not been set.
func (t Time) AppendText(dst []byte) ([]byte, error) {
	if t == 0 {
		return dst, nil
	}
	return time.Unix(0, int64(t)).UTC().AppendFormat(dst, time.RFC3339Nano), nil
}

// MarshalText implements encoding.TextMarshaler.
func (t Time) MarshalText() ([]byte, error) { return t.AppendText(nil) }

// DateAt returns the date on which t falls in a time zone.
func (t Time) DateAt(zone *time.Location) Date {
	const secondsPerDay = 24 * 60 * 60
	local := time.Unix(0, int64(t)).In(zone)
	_, offset := local.Zone()
	return Date((local.Unix() + int64(offset)) / secondsPerDay)
}

// Session names the day's sessions, as in 20261221.
func (d Date) Session() Session {
	return SessionOf(time.Unix(0, 0).UTC().AddDate(0, 0, int(d)).Format("20060102"))
}
