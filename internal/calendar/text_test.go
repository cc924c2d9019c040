package calendar_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/calendar"
)

// Each of these reads text and writes it back.
func timeText(text string) (string, error) {
	t, err := calendar.ParseTime(text)
	return calendar.FormatTime(t), err
}

func rangeText(text string) (string, error) {
	start, end, err := calendar.ParseRange(text)
	return calendar.FormatRange(start, end), err
}

func weekdaysText(text string) (string, error) {
	days, err := calendar.ParseWeekdays(strings.Fields(text))
	return strings.Join(calendar.FormatWeekdays(days), " "), err
}

func holidaysText(text string) (string, error) {
	holidays, err := calendar.ParseHolidays(strings.Fields(text))
	return strings.Join(calendar.FormatHolidays(holidays), " "), err
}

type textCase struct {
	read       func(string) (string, error)
	text, want string
}

func TestTextIsReadAndWrittenBack(t *testing.T) {
	for _, c := range []textCase{
		{timeText, "08:30", "08:30"},
		{timeText, " 8:30:00 ", "08:30"},
		{timeText, "00:00", "00:00"},
		{timeText, "23:59:59", "23:59:59"},
		{rangeText, "09:00-17:00", "09:00-17:00"},
		{rangeText, "18:00 – 17:00", "18:00-17:00"},
		{rangeText, "17:00-17:00", "17:00-17:00"},
		{rangeText, "18:00-00:00", "18:00-24:00"},
		{rangeText, "00:00-24:00", "00:00-24:00"},
		{weekdaysText, "mon-fri", "mon tue wed thu fri"},
		{weekdaysText, "Sunday WED wed", "wed sun"},
		{weekdaysText, "fri-mon", "mon fri sat sun"},
		{holidaysText, "2028-02-29 2026-12-24 2028-02-29", "2026-12-24 2028-02-29"},
		{holidaysText, "", ""},
	} {
		if got, err := c.read(c.text); err != nil || got != c.want {
			t.Errorf("%q: got %q, %v; want %q", c.text, got, err, c.want)
		}
	}
}

func TestBadTextIsRefused(t *testing.T) {
	for _, c := range []textCase{
		{timeText, "", "24-hour clock"},
		{timeText, "24:00", "24-hour clock"},
		{timeText, "8:60", "24-hour clock"},
		{timeText, "5:00pm", "24-hour clock"},
		{timeText, "-1:00", "24-hour clock"},
		{rangeText, "09:00", "a start and an end"},
		{rangeText, "09:00-24:01", "a start and an end"},
		{rangeText, "24:00-09:00", "a start and an end"},
		{rangeText, "09:00-12:00-17:00", "a start and an end"},
		{weekdaysText, "", "at least one day"},
		{weekdaysText, "mon mo", `"mo" is not a day`},
		{weekdaysText, "mon-", `"mon-" is not a day`},
		{holidaysText, "2027-02-29", `"2027-02-29": write a date that exists`},
		{holidaysText, "12/24/2026", "YYYY-MM-DD"},
		{holidaysText, "1969-12-31", "from 1970 to 2199"},
		{holidaysText, "2200-01-01", "from 1970 to 2199"},
		{holidaysText, strings.Join(slices.Repeat([]string{"2026-12-24"}, calendar.MaxHolidays+1), " "), "at most 500"},
	} {
		_, err := c.read(c.text)
		wantError(t, c.text, err, c.want)
	}
}
