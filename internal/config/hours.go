package config

import (
	"cmp"
	"errors"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

// Hours are a product's, as the command that sets them, less the product's number.
// The zero value is a product with neither hours nor a settlement window.
type Hours struct {
	msg.SetHours
	Holidays []msg.SetHoursHoliday
}

// Given reports whether there are hours or a settlement window.
func (h *Hours) Given() bool { return h.Weekdays != 0 }

func (h *Hours) keys() []key {
	return []key{
		optional("hours", timeRange(&h.Opens, &h.Closes)),
		optional("pre_open", parsed(&h.PreOpen, calendar.ParseTime)),
		optional("settlement_window", h.readWindow),
		optional("time_zone", parsed(&h.TimeZone, zoneName)),
		optional("days", parsedList(&h.Weekdays, calendar.ParseWeekdays)),
		optional("calendar", parsed(&h.Calendar, calendarName)),
		optional("holidays", parsedList(&h.Holidays, calendar.ParseHolidays)),
	}
}

func timeRange(start, end *msg.DayTime) reader {
	return func(v *value) (err error) {
		*start, *end, err = calendar.ParseRange(v.word())
		return err
	}
}

func (h *Hours) readWindow(v *value) error {
	err := timeRange(&h.WindowStart, &h.WindowEnd)(v)
	if err == nil && h.WindowStart == h.WindowEnd {
		err = errors.New("must end after it starts")
	}
	return err
}

func zoneName(text string) (msg.Name, error) {
	zone, err := calendar.Zone(text)
	if err != nil {
		return msg.Name{}, err
	}
	return msg.NameOf(zone.String()), nil
}

func calendarName(text string) (msg.Name, error) {
	if text == "" {
		return msg.Name{}, errors.New(`name one calendar, such as "new-york", or several joined by "+"`)
	}
	return msg.NameOf(text), calendar.Check(text)
}

// check applies the defaults, given the product's rules as they were written.
func (h *Hours) check(t *value, venueZone *time.Location) error {
	typed := func(key string) bool { return t.member(key) != nil && !t.member(key).implied }
	weekdays := calendar.MondayToFriday
	if t.member("hours") == nil {
		for _, key := range []string{"pre_open", "time_zone", "days", "calendar", "holidays"} {
			if typed(key) && (key == "pre_open" || t.member("settlement_window") == nil) {
				return t.member(key).refuse(errors.New("has no effect on a product that is always open; add hours, or remove it"))
			}
		}
		if t.member("settlement_window") == nil {
			*h = Hours{}
			return nil
		}
		h.AlwaysOpen, weekdays = msg.BoolTrue, calendar.EveryDay
	}
	if t.member("pre_open") == nil {
		h.PreOpen = h.Opens
	}
	if t.member("time_zone") == nil {
		h.TimeZone = msg.NameOf(venueZone.String())
	}
	if t.member("days") == nil {
		h.Weekdays = weekdays
	}
	if mistake, found := errors.AsType[*calendar.HoursError](calendar.Validate(&h.SetHours, h.Holidays)); found {
		return cmp.Or(t.member(mistake.Key), t.member("hours"), t.member("settlement_window")).refuse(mistake.Reason)
	}
	return nil
}
