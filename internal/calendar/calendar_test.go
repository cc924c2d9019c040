package calendar_test

import (
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

// must is for values that a test spells out itself.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func date(text string) msg.Date { return must(calendar.ParseDate(text)) }

func instant(text string) msg.Time { return msg.Time(must(time.Parse(time.RFC3339, text)).UnixNano()) }

func wantError(t *testing.T, input any, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%v: got the error %v, want one with %q", input, err, want)
	}
}

func TestTheWeekdaysOnWhichBanksClose(t *testing.T) {
	for _, c := range []struct {
		name string
		year int
		want string
	}{
		// 4 July 2026, 19 June and 25 December 2027 and 1 January 2028 are Saturdays, and close nothing.
		{"new-york", 2026, "01-01 01-19 02-16 05-25 06-19 09-07 10-12 11-11 11-26 12-25"},
		{"new-york", 2027, "01-01 01-18 02-15 05-31 07-05 09-06 10-11 11-11 11-25"},
		{"new-york", 2028, "01-17 02-21 05-29 06-19 07-04 09-04 10-09 11-23 12-25"},
		{"london", 2027, "01-01 03-26 03-29 05-03 05-31 08-30 12-27 12-28"},
		{"london", 2033, "01-03 04-15 04-18 05-02 05-30 08-29 12-26 12-27"},
		{"target", 2026, "01-01 04-03 04-06 05-01 12-25"},
		{"toronto", 2026, "01-01 02-16 04-03 05-18 07-01 08-03 09-07 09-30 10-12 11-11 12-25 12-28"},
		{"oslo", 2026, "01-01 04-02 04-03 04-06 05-01 05-14 05-25 12-24 12-25"},
		{"tokyo", 2026, "01-01 01-02 01-12 02-11 02-23 03-20 04-29 05-04 05-05 05-06 07-20 08-11 09-21 09-22 09-23 10-12 11-03 11-23 12-31"},
		{"tokyo", 2037, "01-01 01-02 01-12 02-11 02-23 03-20 04-29 05-04 05-05 05-06 07-20 08-11 09-21 09-22 09-23 10-12 11-03 11-23 12-31"},
		{"zurich", 2026, "01-01 01-02 04-03 04-06 05-01 05-14 05-25 12-25"},
		{"sydney", 2025, "01-01 01-27 04-18 04-21 04-25 06-09 08-04 10-06 12-25 12-26"},
		{"stockholm", 2026, "01-01 01-06 04-03 04-06 05-01 05-14 06-19 12-24 12-25 12-31"},
		{"copenhagen", 2026, "01-01 04-02 04-03 04-06 05-14 05-15 05-25 06-05 12-24 12-25 12-31"},
		{"sao-paulo", 2026, "01-01 02-16 02-17 04-03 04-21 05-01 06-04 09-07 10-12 11-02 11-20 12-25"},
		{"moscow", 2026, "01-01 01-02 01-05 01-06 01-07 01-08 02-23 03-09 05-01 05-11 06-12 11-04"},
		{"jakarta", 2026, "01-01 04-03 05-01 05-14 06-01 08-17 12-25"},
		{"TARGET + London", 2026, "01-01 04-03 04-06 05-01 05-04 05-25 08-31 12-25 12-28"},
		{"", 2026, ""},
	} {
		days := must(calendar.Named(c.name))
		var closed []string
		for d := calendar.DateOf(c.year, 1, 1); d < calendar.DateOf(c.year+1, 1, 1); d++ {
			if (calendar.Calendar{}).IsBusinessDay(d) && !days.IsBusinessDay(d) {
				closed = append(closed, calendar.FormatDate(d)[5:])
			}
		}
		if got := strings.Join(closed, " "); got != c.want {
			t.Errorf("%s in %d:\n got %s\nwant %s", c.name, c.year, got, c.want)
		}
	}
}

func TestAnUnknownCalendarIsRefused(t *testing.T) {
	for name, want := range map[string]string{
		"paris":                       `no calendar "paris"; write one of copenhagen,`,
		"london+":                     `no calendar ""`,
		"london+\x1b[2J":              `no calendar "\x1b[2J"`,
		strings.Repeat("london+", 10): "at most 64 bytes",
	} {
		wantError(t, name, calendar.Check(name), want)
	}
}

func TestDateArithmetic(t *testing.T) {
	ny := calendar.NewYork
	snowed := ny.With([]msg.SetHoursHoliday{{Date: date("2026-12-29")}, {Date: date("2026-12-28")}})
	for i, c := range []struct {
		got  msg.Date
		want string
	}{
		{ny.Following(date("2026-12-24")), "2026-12-24"},
		{ny.Following(date("2026-12-25")), "2026-12-28"},
		{snowed.Following(date("2026-12-25")), "2026-12-30"},
		{ny.Preceding(date("2026-12-27")), "2026-12-24"},
		{ny.ModifiedFollowing(date("2027-05-22")), "2027-05-24"},
		{ny.ModifiedFollowing(date("2027-05-29")), "2027-05-28"}, // Monday the 31st is Memorial Day
		{ny.ModifiedFollowing(date("2028-12-30")), "2028-12-29"},
		{ny.Add(date("2026-12-30"), 2), "2027-01-04"},
		{ny.Add(date("2026-12-26"), 0), "2026-12-28"},
		{ny.Add(date("2026-12-26"), 1), "2026-12-28"},
		{ny.Add(date("2026-12-26"), -1), "2026-12-24"},
		{ny.Add(date("2026-11-27"), -2), "2026-11-24"},
		{calendar.AddMonths(date("2027-01-31"), 1), "2027-02-28"},
		{calendar.AddMonths(date("2027-12-31"), 2), "2028-02-29"},
		{calendar.AddMonths(date("2028-02-29"), 12), "2029-02-28"},
		{calendar.IMM(2027, time.September), "2027-09-15"},
		{calendar.IMM(2028, time.June), "2028-06-21"},
		{calendar.LastBefore(date("2026-12-25"), time.Friday), "2026-12-18"},
		{calendar.LastBefore(date("2026-12-26"), time.Friday), "2026-12-25"},
	} {
		if got := calendar.FormatDate(c.got); got != c.want {
			t.Errorf("case %d: got %s, want %s", i, got, c.want)
		}
	}
}

func TestAnExchangeRateLastsTwoBankingDays(t *testing.T) {
	for _, c := range []struct{ zone, fed, want string }{
		{"UTC", "2026-12-21T00:00:00Z", "2026-12-24T00:00:00Z"},
		{"UTC", "2026-12-21T23:59:59Z", "2026-12-24T00:00:00Z"},
		{"UTC", "2026-12-23T12:00:00Z", "2026-12-29T00:00:00Z"},
		{"UTC", "2026-12-26T12:00:00Z", "2026-12-30T00:00:00Z"},
		{"America/New_York", "2026-12-22T03:00:00Z", "2026-12-24T00:00:00-05:00"},
		{"America/New_York", "2027-03-12T12:00:00-05:00", "2027-03-17T00:00:00-04:00"},
	} {
		if got := calendar.RateExpires(instant(c.fed), must(calendar.Zone(c.zone))); got != instant(c.want) {
			t.Errorf("fed at %s in %s: expires at %s, want %s", c.fed, c.zone, must(got.MarshalText()), c.want)
		}
	}
}

func TestSkippedAndRepeatedTimes(t *testing.T) {
	for _, c := range []struct{ zone, date, time, want string }{
		{"America/New_York", "2027-03-14", "01:59:59", "2027-03-14T01:59:59-05:00"},
		{"America/New_York", "2027-03-14", "02:00", "2027-03-14T03:00:00-04:00"},
		{"America/New_York", "2027-03-14", "02:30", "2027-03-14T03:00:00-04:00"},
		{"America/New_York", "2027-03-14", "03:01", "2027-03-14T03:01:00-04:00"},
		{"America/New_York", "2027-11-07", "01:30", "2027-11-07T01:30:00-04:00"},
		{"America/New_York", "2027-11-07", "02:00", "2027-11-07T02:00:00-05:00"},
		{"America/New_York", "2040-12-31", "17:00", "2040-12-31T17:00:00-05:00"},
		{"Europe/Berlin", "2027-03-28", "02:30", "2027-03-28T03:00:00+02:00"},
		{"Europe/Berlin", "2027-10-31", "02:30", "2027-10-31T02:30:00+02:00"},
		{"America/Sao_Paulo", "2018-11-04", "00:00", "2018-11-04T01:00:00-02:00"},
		{"Australia/Lord_Howe", "2026-10-04", "02:15", "2026-10-04T02:30:00+11:00"},
		{"Pacific/Apia", "2011-12-30", "12:00", "2011-12-31T00:00:00+14:00"}, // the whole day was skipped
	} {
		if got := calendar.At(date(c.date), must(calendar.ParseTime(c.time)), must(calendar.Zone(c.zone))); got != instant(c.want) {
			t.Errorf("%s %s in %s is %s, want %s", c.date, c.time, c.zone, must(got.MarshalText()), c.want)
		}
	}
}
