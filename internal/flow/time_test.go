package flow

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata"
)

// readTimes reads a file of ticks.
func readTimes(o Options, header string, cells ...string) (string, error) {
	got := readFrom(strings.NewReader("action;id;"+header+"\ntick;;"+strings.Join(cells, "\ntick;;")), o)
	var times []string
	for _, row := range got.rows {
		times = append(times, row.Time.Format(time.RFC3339Nano))
	}
	return strings.Join(times, " "), got.err
}

func TestTimeSpellings(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2026-12-21T15:04:00Z": {"2026-12-21 15:04:00", "2026-12-21T15:04", "2026-12-21t15:04:00z", "2026/12/21 15:04 UTC",
			"2026-12-21 20:34:00+0530", "2026-12-21 10:04:00 -05", "2026-12-21 16:04:00 +0100 CET", "2026-12-21 16:04 GMT+1",
			"12/21/2026 3:04\u202fPM", "21.12.2026, 15:04", "21-Dec-26 15:04", "December 21st, 2026 at 3:04 p.m.",
			"Mon, 21 Dec 2026 15:04:00 GMT", "20261221-15:04:00", "20261221T150400Z", "20261221150400", "2026年12月21日 15:04", "1797865440"},
		"2026-12-21T15:04:00.25Z":        {"2026-12-21 15:04:00,25", "1797865440.25", "1797865440250", "1797865440250000000"},
		"2026-10-10T00:00:00Z":           {"2026-10-10", "10/10/2026", "10 Oct 2026", "20261010", "Oct 10 2026 12:00 AM"},
		"2262-04-11T23:47:16.854775807Z": {"2262-04-11T23:47:16.854775807Z"},
	} {
		for _, text := range spellings {
			if got, err := readTimes(Options{}, "time", text); got != want || err != nil {
				t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
			}
		}
	}
}

func TestTimesAreSettledOrRefused(t *testing.T) {
	chicago, err := time.LoadLocation("America/Chicago")
	if err != nil {
		t.Fatal(err)
	}
	zoned := Options{Zone: chicago}
	for _, c := range []struct {
		options                    Options
		header, cells, want, fault string
	}{
		{Options{}, "time", "01/02/2024|13/02/2024", "2024-02-01T00:00:00Z 2024-02-13T00:00:00Z", ""},
		{Options{}, "date", "01/02/2024|01/13/2024", "2024-01-02T00:00:00Z 2024-01-13T00:00:00Z", ""},
		{Options{Dates: MonthFirst}, "time", "1/2/24", "2024-01-02T00:00:00Z", ""},
		{Options{}, "date;time", "2024-01-02;9:30|2024-01-02;", "2024-01-02T09:30:00Z 0001-01-01T00:00:00Z", ""},
		{zoned, "time", "2026-07-01 09:00:00|2026-12-01 09:00|2026-12-02 09:00Z", "2026-07-01T14:00:00Z 2026-12-01T15:00:00Z 2026-12-02T09:00:00Z", ""},
		{zoned, "Time (UTC)", "2026-07-01 09:00", "2026-07-01T09:00:00Z", ""},
		{zoned, "time", "2026-11-01 01:30", "", "happens twice"},
		{zoned, "time", "2026-03-08 02:30", "", "does not exist"},
		{Options{}, "time", "01/02/2024", "", `line 2, column time: "01/02/2024" may be 1 February or 2 January`},
		{Options{}, "time", "21/12/26", "", "--dates dmy or --dates mdy"},
		{Options{}, "time", "13/01/2024|01/14/2024", "2024-01-13T00:00:00Z", "but line 2 set the order to dmy"},
		{Options{}, "time", "15:04:00", "", "has no date"},
		{Options{}, "time", "2026-12-21 15:04 CST", "", "pass --zone"},
		{Options{}, "time", "2026-02-30 10:00", "", "not a date and time"},
		{Options{}, "time", "2026-02-03 24:00", "", "not a date and time"},
		{Options{}, "time", "46377.625", "", "day number"},
		{Options{}, "time", "1969-12-31T23:59:59Z", "", "outside the venue's clock"},
		{Options{}, "time", "2262-04-11T23:47:16.854775808Z", "", "outside the venue's clock"},
	} {
		got, err := readTimes(c.options, c.header, strings.Split(c.cells, "|")...)
		if got != c.want || c.fault == "" && err != nil {
			t.Errorf("%s: got %s, %v; want %s", c.cells, got, err, c.want)
		}
		if c.fault != "" {
			wantError(t, err, c.fault)
		}
	}
}

func FuzzTime(f *testing.F) {
	for _, seed := range []string{"2026-12-21T15:04:00.5+01:00", "12/21/2026 3:04 PM", "1797865440250", "20261221T150400Z"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r := timeReader{zone: time.UTC}
		if got, err := r.read(text, 1); err == nil && text != "" && (got.UnixNano() < 0 || !time.Unix(0, got.UnixNano()).Equal(got)) {
			t.Fatalf("%q gave %v", text, got)
		}
	})
}
