package calendar

import (
	"errors"
	"fmt"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// An HoursError is a mistake in a product's hours.
type HoursError struct {
	Key    string // the setting to mend, as the venue file and HTTP name it
	Reason error
}

func (e *HoursError) Error() string { return e.Key + ": " + e.Reason.Error() }

// A plan is a SetHours that has been checked. Its times are counted from the midnight that
// begins the trading day's date, so those of the evening before are negative.
type plan struct {
	preOpen, opens, closes msg.DayTime
	windowStart, windowEnd msg.DayTime // equal if there is no window
	weekdays               msg.Weekdays
	zone                   *time.Location
	calendar               Calendar
}

// Validate checks a whole SetHours. Its error is an *HoursError.
func Validate(h *msg.SetHours, holidays []msg.SetHoursHoliday) error {
	_, err := newPlan(h, holidays)
	return err
}

// newPlan returns nil for a product that is always open and has no window, and so has no days.
func newPlan(h *msg.SetHours, holidays []msg.SetHoursHoliday) (*plan, error) {
	c, err := Named(h.Calendar.String())
	if err != nil {
		return nil, &HoursError{"calendar", err}
	}
	if len(holidays) > MaxHolidays {
		return nil, &HoursError{"holidays", errTooManyHolidays}
	}
	if h.AlwaysOpen != msg.BoolFalse && h.WindowStart == h.WindowEnd {
		return nil, nil
	}
	p := &plan{weekdays: h.Weekdays, calendar: c.With(holidays)}
	if p.zone, err = Zone(h.TimeZone.String()); err != nil {
		return nil, &HoursError{"time_zone", err}
	}
	if h.Weekdays&EveryDay == 0 {
		return nil, &HoursError{"days", errNoWeekdays}
	}
	return p, p.setTimes(h)
}

func (p *plan) setTimes(h *msg.SetHours) error {
	errRange := errors.New("times run from 00:00 to 24:00")
	switch {
	case !onTheClock(h.WindowStart, h.WindowEnd):
		return &HoursError{"settlement_window", errRange}
	case h.AlwaysOpen != msg.BoolFalse:
		p.windowStart, p.windowEnd = latestBefore(h.WindowEnd, h.WindowStart), h.WindowEnd
		p.preOpen, p.opens, p.closes = p.windowStart, p.windowStart, p.windowEnd
		return nil
	case !onTheClock(h.Opens, h.Closes):
		return &HoursError{"hours", errRange}
	case !onTheClock(h.PreOpen):
		return &HoursError{"pre_open", errRange}
	}
	hours := FormatRange(h.Opens, h.Closes)
	p.opens, p.closes = latestBefore(h.Closes, h.Opens), h.Closes
	p.preOpen = latestBefore(p.opens+1, h.PreOpen)
	if p.closes-p.preOpen > secondsPerDay {
		return &HoursError{"pre_open", fmt.Errorf("must lie between the close and the open, and the hours are %s", hours)}
	}
	if h.WindowStart == h.WindowEnd {
		return nil
	}
	p.windowEnd = latestBefore(p.closes+1, h.WindowEnd)
	p.windowStart = latestBefore(p.windowEnd, h.WindowStart)
	if p.windowStart < p.opens {
		return &HoursError{"settlement_window", fmt.Errorf("%s must lie within the hours, %s", FormatRange(h.WindowStart, h.WindowEnd), hours)}
	}
	return nil
}

func onTheClock(times ...msg.DayTime) bool {
	for _, t := range times {
		if t < 0 || t > secondsPerDay {
			return false
		}
	}
	return true
}

// latestBefore returns the last time before limit at which the clock shows t.
func latestBefore(limit, t msg.DayTime) msg.DayTime {
	for t += secondsPerDay; t >= limit; {
		t -= secondsPerDay
	}
	return t
}

// lastDate ends the search for trading days, a little before a msg.Time runs out.
var lastDate = DateOf(2261, time.December, 31)

// Days returns the next n trading days that close after an instant, so the first may have begun.
// The days of a product that is always open are its settlement windows, and with no window it has none.
func Days(h *msg.SetHours, holidays []msg.SetHoursHoliday, after msg.Time, n int) ([]msg.SetScheduleDay, error) {
	p, err := newPlan(h, holidays)
	if p == nil || err != nil {
		return nil, err
	}
	var days []msg.SetScheduleDay
	for d := after.DateAt(p.zone) - 1; len(days) < n && d <= lastDate; d++ {
		if !includes(p.weekdays, d) || p.calendar.IsHoliday(d) {
			continue
		}
		// A session that lies wholly in an hour that the clocks skip does not take place.
		if day := p.on(d); day.ClosesAt > after && day.ClosesAt > day.OpensAt {
			days = append(days, day)
		}
	}
	return days, nil
}

func (p *plan) on(d msg.Date) msg.SetScheduleDay {
	day := msg.SetScheduleDay{PreOpenAt: At(d, p.preOpen, p.zone), OpensAt: At(d, p.opens, p.zone), ClosesAt: At(d, p.closes, p.zone)}
	// Nor does such a window.
	if start, end := At(d, p.windowStart, p.zone), At(d, p.windowEnd, p.zone); start < end {
		day.WindowStartsAt, day.WindowEndsAt = start, end
	}
	return day
}
