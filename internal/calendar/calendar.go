package calendar

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/rickar/cal/v2"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// A Calendar says which days are holidays. The zero value has none.
type Calendar struct {
	rules []*cal.Holiday
	extra []msg.Date // sorted
}

// Names returns the names of the calendars, sorted.
func Names() []string { return slices.Sorted(maps.Keys(places)) }

// Named returns a calendar by its name, in any letter case. Names joined by "+" give
// the holidays of all of them, and the empty name gives none.
func Named(name string) (Calendar, error) {
	var c Calendar
	if name == "" {
		return c, nil
	}
	if most := len(msg.Name{}); len(name) > most {
		return c, fmt.Errorf("a calendar's name is at most %d bytes long", most)
	}
	for part := range strings.SplitSeq(name, "+") {
		rules, known := places[strings.ToLower(strings.TrimSpace(part))]
		if !known {
			return Calendar{}, fmt.Errorf(`there is no calendar %s; write one of %s, or several joined by "+"`, textfile.Quote(part), strings.Join(Names(), ", "))
		}
		c.rules = append(c.rules, rules...)
	}
	return c, nil
}

// Check returns the error that Named would.
func Check(name string) error {
	_, err := Named(name)
	return err
}

// With returns c with more holidays.
func (c Calendar) With(holidays []msg.SetHoursHoliday) Calendar {
	c.extra = slices.Clone(c.extra)
	for _, h := range holidays {
		c.extra = append(c.extra, h.Date)
	}
	slices.Sort(c.extra)
	return c
}

// IsHoliday reports whether a holiday falls on d or is observed on it.
func (c Calendar) IsHoliday(d msg.Date) bool {
	if _, found := slices.BinarySearch(c.extra, d); found {
		return true
	}
	year, _, _ := Split(d)
	return slices.ContainsFunc(c.rules, func(h *cal.Holiday) bool {
		actual, observed := h.Calc(year)
		return DateOf(actual.Date()) == d || DateOf(observed.Date()) == d
	})
}

// IsBusinessDay reports whether d is a Monday to Friday that is no holiday.
func (c Calendar) IsBusinessDay(d msg.Date) bool {
	return includes(MondayToFriday, d) && !c.IsHoliday(d)
}

func (c Calendar) roll(d, step msg.Date) msg.Date {
	for !c.IsBusinessDay(d) {
		d += step
	}
	return d
}

// Following returns the first business day on or after d.
func (c Calendar) Following(d msg.Date) msg.Date { return c.roll(d, 1) }

// Preceding returns the last business day on or before d.
func (c Calendar) Preceding(d msg.Date) msg.Date { return c.roll(d, -1) }

// ModifiedFollowing is Following, or Preceding where that would leave d's month.
func (c Calendar) ModifiedFollowing(d msg.Date) msg.Date {
	year, month, _ := Split(d)
	if next := c.Following(d); next < DateOf(year, month+1, 1) {
		return next
	}
	return c.Preceding(d)
}

// Add returns the nth business day after d, or before it if n is negative. For 0 it is Following.
func (c Calendar) Add(d msg.Date, n int) msg.Date {
	for ; n > 0; n-- {
		d = c.Following(d + 1)
	}
	for ; n < 0; n++ {
		d = c.Preceding(d - 1)
	}
	return c.Following(d)
}

// RateExpires returns when an exchange rate becomes too old to use: at the end of the second
// New York banking day after the day on which it was fed. Days begin and end in zone.
func RateExpires(fed msg.Time, zone *time.Location) msg.Time {
	return At(NewYork.Add(fed.DateAt(zone), 2), secondsPerDay, zone)
}
