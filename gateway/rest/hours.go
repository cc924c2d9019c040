package rest

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// hoursJSON has no hours for a product that is always open.
type hoursJSON struct {
	Hours    string   `json:"hours,omitempty"`
	PreOpen  string   `json:"pre_open,omitempty"`
	Window   string   `json:"settlement_window,omitempty"`
	TimeZone msg.Name `json:"time_zone,omitzero"`
	Days     []string `json:"days,omitempty"`
	Calendar msg.Name `json:"calendar,omitzero"`
	Holidays []string `json:"holidays,omitempty"`
}

// hoursOf takes nil for a product that has never had any.
func hoursOf(h *msg.SetHours, holidays []msg.SetHoursHoliday) (body hoursJSON) {
	if h == nil {
		return body
	}
	if h.AlwaysOpen == msg.BoolFalse {
		if body.Hours = calendar.FormatRange(h.Opens, h.Closes); h.PreOpen != h.Opens {
			body.PreOpen = calendar.FormatTime(h.PreOpen)
		}
	}
	if h.WindowStart != h.WindowEnd {
		body.Window = calendar.FormatRange(h.WindowStart, h.WindowEnd)
	}
	body.TimeZone, body.Days, body.Calendar, body.Holidays = h.TimeZone, calendar.FormatWeekdays(h.Weekdays), h.Calendar, calendar.FormatHolidays(holidays)
	return body
}

// A timetable is a product's hours while they are being changed.
type timetable struct {
	msg.SetHours
	holidays []msg.SetHoursHoliday
}

// hoursFields are in the order in which they apply. Each reader takes "" to lift its setting.
var hoursFields = []struct {
	name string
	read func(*timetable, string) error
}{
	{"hours", (*timetable).readHours}, {"pre_open", (*timetable).readPreOpen}, {"settlement_window", (*timetable).readWindow},
	{"time_zone", (*timetable).readZone}, {"days", (*timetable).readDays}, {"calendar", (*timetable).readCalendar}, {"holidays", (*timetable).readHolidays},
}

func (t *timetable) readHours(text string) (err error) {
	if t.AlwaysOpen = msg.BoolOf(text == ""); text == "" {
		t.PreOpen, t.Opens, t.Closes = 0, 0, 0
		return nil
	}
	collects := t.PreOpen != t.Opens
	if t.Opens, t.Closes, err = calendar.ParseRange(text); !collects {
		t.PreOpen = t.Opens
	}
	return err
}

func (t *timetable) readPreOpen(text string) (err error) {
	switch {
	case text == "":
		t.PreOpen = t.Opens
	case t.AlwaysOpen != msg.BoolFalse:
		err = errNoEffect
	default:
		t.PreOpen, err = calendar.ParseTime(text)
	}
	return err
}

func (t *timetable) readWindow(text string) (err error) {
	if t.WindowStart, t.WindowEnd = 0, 0; text == "" {
		return nil
	}
	if t.WindowStart, t.WindowEnd, err = calendar.ParseRange(text); err == nil && t.WindowStart == t.WindowEnd {
		err = errors.New("must end after it starts")
	}
	return err
}

func (t *timetable) readZone(text string) error {
	if t.TimeZone = (msg.Name{}); text == "" {
		return nil
	}
	zone, err := calendar.Zone(text)
	if err == nil {
		t.TimeZone = msg.NameOf(zone.String())
	}
	return cmp.Or(err, t.needDays())
}

func (t *timetable) readDays(text string) (err error) {
	if t.Weekdays = 0; text == "" {
		return nil
	}
	t.Weekdays, err = calendar.ParseWeekdays(strings.Split(text, ","))
	return cmp.Or(err, t.needDays())
}

func (t *timetable) readCalendar(text string) error {
	if t.Calendar = msg.NameOf(text); text == "" {
		return nil
	}
	return cmp.Or(calendar.Check(text), t.needDays())
}

func (t *timetable) readHolidays(text string) (err error) {
	if t.holidays = nil; text == "" {
		return nil
	}
	t.holidays, err = calendar.ParseHolidays(strings.Split(text, ","))
	return cmp.Or(err, t.needDays())
}

var errNoEffect = errors.New("has no effect on a product that is always open; give hours too")

// blank reports whether there are neither hours nor a settlement window.
func (t *timetable) blank() bool {
	return t.AlwaysOpen != msg.BoolFalse && t.WindowStart == t.WindowEnd
}

func (t *timetable) needDays() error {
	if t.blank() {
		return errNoEffect
	}
	return nil
}

// revise applies a change, and then the venue file's defaults.
func (t *timetable) revise(content fields, venueZone *time.Location) error {
	for _, field := range hoursFields {
		text, given := content[field.name]
		if !given {
			continue
		}
		if content.lifts(field.name) {
			text = ""
		}
		if err := field.read(t, text); err != nil {
			return fmt.Errorf("%s: %w", field.name, err)
		}
	}
	if t.blank() {
		*t = timetable{SetHours: msg.SetHours{AlwaysOpen: msg.BoolTrue}}
		return nil
	}
	usualDays := calendar.MondayToFriday
	if t.AlwaysOpen != msg.BoolFalse {
		usualDays = calendar.EveryDay
	}
	t.TimeZone, t.Weekdays = cmp.Or(t.TimeZone, msg.NameOf(venueZone.String())), cmp.Or(t.Weekdays, usualDays)
	return calendar.Validate(&t.SetHours, t.holidays)
}

type hoursSetJSON struct {
	Product string `json:"product"`
	hoursJSON
}

func (s *Server) patchHours(r *request) *problem {
	var known []string
	for _, field := range hoursFields {
		known = append(known, field.name)
	}
	content, why, p := r.changeBody(known...)
	if p != nil {
		return p
	}
	a, p := s.act(r, content, s.inProduct(r, msg.SetHoursID, func(b *msg.Commands, c *directory.Contract) *problem {
		t := timetable{SetHours: msg.SetHours{AlwaysOpen: msg.BoolTrue}}
		if now := s.Directory.Products.ByID(c.Product); now.Hours != nil {
			t = timetable{*now.Hours, now.Holidays}
		}
		if err := t.revise(content, s.Settings.TimeZone); err != nil {
			return malformed("%v", err)
		}
		t.Product, t.Why = c.Product, why
		*b.SetHours(r.party(), t.holidays) = t.SetHours
		return nil
	}))
	if p != nil {
		return p
	}
	// A repeat does this too, in case the first attempt was cut short here.
	if err := s.Reschedule(); err != nil {
		return unavailable(err)
	}
	reply(r.RequestCtx, hoursSetJSON{r.name, hoursOf(a.echo.SetHours(), a.echo.SetHoursHolidays())})
	return nil
}
