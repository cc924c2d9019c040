package calendar_test

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

// typed is a product's hours as a venue file has them. It trades Monday to Friday in New York unless it says otherwise.
type typed struct{ hours, preOpen, window, zone, days, calendar string }

func (in typed) message() *msg.SetHours {
	h := &msg.SetHours{
		AlwaysOpen: msg.BoolOf(in.hours == ""),
		TimeZone:   msg.NameOf(cmp.Or(in.zone, "America/New_York")),
		Calendar:   msg.NameOf(in.calendar),
		Weekdays:   must(calendar.ParseWeekdays([]string{cmp.Or(in.days, "mon-fri")})),
	}
	h.Opens, h.Closes, _ = calendar.ParseRange(in.hours)
	h.WindowStart, h.WindowEnd, _ = calendar.ParseRange(in.window)
	h.PreOpen = h.Opens
	if in.preOpen != "" {
		h.PreOpen = must(calendar.ParseTime(in.preOpen))
	}
	return h
}

// describe writes a day's instants in UTC: pre-open, open, close, and any window.
func describe(day msg.SetScheduleDay) string {
	var texts []string
	for _, at := range []msg.Time{day.PreOpenAt, day.OpensAt, day.ClosesAt, day.WindowStartsAt, day.WindowEndsAt} {
		if at != 0 {
			texts = append(texts, time.Unix(0, int64(at)).UTC().Format("02T15:04"))
		}
	}
	return strings.Join(texts, " ")
}

func TestTradingDays(t *testing.T) {
	for _, c := range []struct {
		name     string
		typed    typed
		holidays []string
		after    string
		want     []string
	}{
		{"the day under way comes first, and Christmas and the weekend are left out",
			typed{hours: "09:00-17:00", preOpen: "08:30", window: "16:15-16:30", calendar: "new-york"}, nil, "2026-12-24T21:59:59Z",
			[]string{"24T13:30 24T14:00 24T22:00 24T21:15 24T21:30", "28T13:30 28T14:00 28T22:00 28T21:15 28T21:30"}},
		{"a day is over at its close, and an extra holiday counts",
			typed{hours: "09:00-17:00"}, []string{"2026-12-22"}, "2026-12-21T22:00:00Z",
			[]string{"23T14:00 23T14:00 23T22:00", "24T14:00 24T14:00 24T22:00"}},
		{"the clocks go forward over a weekend",
			typed{hours: "09:00-17:00"}, nil, "2027-03-12T00:00:00Z",
			[]string{"12T14:00 12T14:00 12T22:00", "15T13:00 15T13:00 15T21:00"}},
		{"Monday opens on Sunday evening, and a holiday takes its evening with it",
			typed{hours: "18:00-17:00", preOpen: "17:45", window: "23:50-00:10", calendar: "new-york"}, nil, "2026-12-24T22:00:00Z",
			[]string{"27T22:45 27T23:00 28T22:00 28T04:50 28T05:10", "28T22:45 28T23:00 29T22:00 29T04:50 29T05:10"}},
		{"orders are collected from the evening before",
			typed{hours: "01:00-17:00", preOpen: "23:00", zone: "UTC"}, nil, "2026-12-19T00:00:00Z",
			[]string{"20T23:00 21T01:00 21T17:00", "21T23:00 22T01:00 22T17:00"}},
		{"a day may end at midnight",
			typed{hours: "18:00-00:00", window: "23:45-24:00", zone: "Asia/Tokyo"}, nil, "2026-12-18T14:59:00Z",
			[]string{"18T09:00 18T09:00 18T15:00 18T14:45 18T15:00", "21T09:00 21T09:00 21T15:00 21T14:45 21T15:00"}},
		{"days of 24 hours meet, and one has 25",
			typed{hours: "17:00-17:00", days: "mon-sun"}, nil, "2027-11-07T00:00:00Z",
			[]string{"06T21:00 06T21:00 07T22:00", "07T22:00 07T22:00 08T22:00"}},
		{"a session in the skipped hour does not take place",
			typed{hours: "02:10-02:50", days: "sun"}, nil, "2027-03-07T00:00:00Z",
			[]string{"07T07:10 07T07:10 07T07:50", "21T06:10 21T06:10 21T06:50"}},
		{"nor does a window",
			typed{hours: "01:00-04:00", window: "02:15-02:30", days: "sun"}, nil, "2027-03-14T00:00:00Z",
			[]string{"14T06:00 14T06:00 14T08:00", "21T05:00 21T05:00 21T08:00 21T06:15 21T06:30"}},
		{"the days of a product that is always open are its windows",
			typed{window: "16:15-16:30", days: "mon-sun"}, nil, "2026-12-25T21:30:00Z",
			[]string{"26T21:15 26T21:15 26T21:30 26T21:15 26T21:30", "27T21:15 27T21:15 27T21:30 27T21:15 27T21:30"}},
		{"and with no window it has none", typed{}, nil, "2026-12-25T21:30:00Z", nil},
	} {
		var got []string
		for _, day := range must(calendar.Days(c.typed.message(), must(calendar.ParseHolidays(c.holidays)), instant(c.after), 2)) {
			got = append(got, describe(day))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s:\n got %q\nwant %q", c.name, got, c.want)
		}
	}
}

func TestTheSearchForDaysEnds(t *testing.T) {
	h := typed{hours: "09:00-17:00"}.message()
	if days := must(calendar.Days(h, nil, math.MaxInt64, 1)); len(days) != 0 {
		t.Errorf("got %v after the end of time", days)
	}
	if days := must(calendar.Days(h, nil, instant("2261-12-30T00:00:00Z"), math.MaxInt)); len(days) != 2 {
		t.Errorf("got %d days in the last two of 2261", len(days))
	}
	h.Weekdays = 1 << 7 // no day's bit
	_, err := calendar.Days(h, nil, 0, 1)
	wantError(t, "no weekdays", err, "days: name at least one day")
}

func TestBadHoursNameTheirKey(t *testing.T) {
	changed := func(change func(*msg.SetHours)) *msg.SetHours {
		h := typed{hours: "09:00-17:00"}.message()
		change(h)
		return h
	}
	for want, h := range map[string]*msg.SetHours{
		"pre_open: must lie between the close and the open, and the hours are 09:00-17:00": typed{hours: "09:00-17:00", preOpen: "09:30"}.message(),
		"pre_open: must lie between the close and the open, and the hours are 18:00-17:00": typed{hours: "18:00-17:00", preOpen: "16:59"}.message(),
		"settlement_window: 16:15-16:30 must lie within the hours, 09:00-16:20":            typed{hours: "09:00-16:20", window: "16:15-16:30"}.message(),
		"settlement_window: 08:59-09:30 must lie within":                                   typed{hours: "09:00-17:00", window: "08:59-09:30"}.message(),
		"settlement_window: 16:30-16:15 must lie within":                                   typed{hours: "09:00-17:00", window: "16:30-16:15"}.message(),

		"time_zone: name the zone":            typed{hours: "09:00-17:00", zone: "Local"}.message(),
		"time_zone: write a zone's IANA name": typed{window: "16:15-16:30", zone: "New York"}.message(),
		"calendar: there is no calendar":      typed{calendar: "paris"}.message(),
		"hours: times run from":               changed(func(h *msg.SetHours) { h.Closes = math.MaxInt32 }),
		"pre_open: times run from":            changed(func(h *msg.SetHours) { h.PreOpen = -1 }),
		"settlement_window: times run from":   changed(func(h *msg.SetHours) { h.WindowStart = math.MinInt32 }),
	} {
		err := calendar.Validate(h, nil)
		wantError(t, h, err, want)
		if mistake, ok := errors.AsType[*calendar.HoursError](err); !ok || !strings.HasPrefix(want, mistake.Key+":") {
			t.Errorf("%q does not give its key", err)
		}
	}
	err := calendar.Validate(typed{}.message(), make([]msg.SetHoursHoliday, calendar.MaxHolidays+1))
	wantError(t, "many holidays", err, "holidays: list at most 500")
}

// Each run covers a year, and so both of its zone's changes of the clocks.
func TestAnyHoursGiveDaysInOrder(t *testing.T) {
	const day, quarterHour = 24 * 60 * 60, 15 * 60
	zones := []string{"America/New_York", "Europe/London", "America/Santiago", "Australia/Lord_Howe", "Africa/Casablanca", "Pacific/Kiritimati"}
	rapid.Check(t, func(t *rapid.T) {
		quarters := func(name string, least, most msg.DayTime) msg.DayTime {
			return quarterHour * msg.DayTime(rapid.Int32Range(int32(least/quarterHour), int32(most/quarterHour)).Draw(t, name))
		}
		opens := quarters("opens", 0, day-1)
		length := quarters("length", quarterHour, day)
		windowEnd := quarters("window end", quarterHour, length)
		h := &msg.SetHours{
			PreOpen:     (opens + day - quarters("collecting", 0, day-length)) % day,
			Opens:       opens,
			Closes:      (opens + length) % day,
			WindowStart: (opens + windowEnd - quarterHour) % day,
			WindowEnd:   (opens + windowEnd) % day,
			TimeZone:    msg.NameOf(rapid.SampledFrom(zones).Draw(t, "zone")),
			Calendar:    msg.NameOf(rapid.SampledFrom(calendar.Names()).Draw(t, "calendar")),
			Weekdays:    calendar.EveryDay &^ msg.Weekdays(rapid.IntRange(0, 126).Draw(t, "closed weekdays")),
		}
		after := instant("2026-01-01T00:00:00Z") + msg.Time(rapid.Int64Range(0, 30*365*day).Draw(t, "after")*1e9)
		days, err := calendar.Days(h, nil, after, 366)
		if err != nil || len(days) != 366 || days[0].ClosesAt <= after {
			t.Fatalf("got %d days, %v", len(days), err)
		}
		var closed msg.Time
		for _, d := range days {
			instants := []msg.Time{closed, d.PreOpenAt, d.OpensAt, d.WindowStartsAt, d.WindowEndsAt, d.ClosesAt}
			if d.WindowStartsAt == 0 {
				instants = slices.Delete(instants, 3, 5)
			}
			if !slices.IsSorted(instants) || d.OpensAt == d.ClosesAt {
				t.Fatalf("%s is out of order", describe(d))
			}
			closed = d.ClosesAt
		}
		i := rapid.IntRange(1, 365).Draw(t, "day")
		for _, later := range []msg.Time{days[i-1].ClosesAt, days[i].ClosesAt - 1} {
			if again := must(calendar.Days(h, nil, later, 1)); again[0] != days[i] {
				t.Fatalf("asked later, the day is %s and not %s", describe(again[0]), describe(days[i]))
			}
		}
	})
}
