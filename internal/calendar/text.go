package calendar

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

// The years of a date that can be typed. The longest swap listed in the last one still matures within a msg.Time.
const firstYear, lastYear = 1970, 2199

// MaxHolidays is the most dates in a list of holidays.
const MaxHolidays = 500

var errTooManyHolidays = fmt.Errorf("list at most %d dates", MaxHolidays)

// ParseDate reads "2026-12-21".
func ParseDate(text string) (msg.Date, error) {
	t, err := time.Parse(time.DateOnly, strings.TrimSpace(text))
	if err != nil {
		return 0, errors.New(`write a date that exists as YYYY-MM-DD, such as "2026-12-21"`)
	}
	if t.Year() < firstYear || t.Year() > lastYear {
		return 0, fmt.Errorf("the year must be from %d to %d", firstYear, lastYear)
	}
	return DateOf(t.Date()), nil
}

// FormatDate writes what ParseDate reads.
func FormatDate(d msg.Date) string { return midnight(d).Format(time.DateOnly) }

// ParseHolidays reads a list of dates, and returns them in order and each once.
func ParseHolidays(texts []string) ([]msg.SetHoursHoliday, error) {
	if len(texts) > MaxHolidays {
		return nil, errTooManyHolidays
	}
	var holidays []msg.SetHoursHoliday
	for _, text := range texts {
		d, err := ParseDate(text)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", textfile.Quote(text), err)
		}
		holidays = append(holidays, msg.SetHoursHoliday{Date: d})
	}
	slices.SortFunc(holidays, func(a, b msg.SetHoursHoliday) int { return cmp.Compare(a.Date, b.Date) })
	return slices.Compact(holidays), nil
}

// FormatHolidays writes what ParseHolidays reads.
func FormatHolidays(holidays []msg.SetHoursHoliday) []string {
	texts := make([]string, len(holidays))
	for i, h := range holidays {
		texts[i] = FormatDate(h.Date)
	}
	return texts
}

var clockPattern = regexp.MustCompile(`^([01]?[0-9]|2[0-4]):([0-5][0-9])(?::([0-5][0-9]))?$`)

// clock reads a time of day up to and including 24:00.
func clock(text string) (t msg.DayTime, ok bool) {
	parts := clockPattern.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, false
	}
	for _, part := range parts[1:] {
		n, _ := strconv.Atoi(part) // absent seconds are 0
		t = t*60 + msg.DayTime(n)
	}
	return t, t <= secondsPerDay
}

// ParseTime reads a time of day: "08:30" or "08:30:15".
func ParseTime(text string) (msg.DayTime, error) {
	t, ok := clock(text)
	if !ok || t == secondsPerDay {
		return 0, errors.New(`write a time on the 24-hour clock, from "00:00" to "23:59:59", such as "08:30"`)
	}
	return t, nil
}

// FormatTime writes what ParseTime reads.
func FormatTime(t msg.DayTime) string {
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", t/3600, t/60%60, t%60), ":00")
}

// ParseRange reads "09:00-17:00". An end at midnight is 24:00 however it is written,
// so that "18:00-00:00" on a Monday is Monday's evening and not Sunday's.
func ParseRange(text string) (start, end msg.DayTime, err error) {
	first, second, _ := strings.Cut(strings.Replace(text, "–", "-", 1), "-")
	start, err = ParseTime(first)
	end, ok := clock(second)
	if err != nil || !ok {
		return 0, 0, errors.New(`write a start and an end on the 24-hour clock, such as "09:00-17:00"`)
	}
	return start, cmp.Or(end, secondsPerDay), nil
}

// FormatRange writes what ParseRange reads.
func FormatRange(start, end msg.DayTime) string { return FormatTime(start) + "-" + FormatTime(end) }

// The usual sets of weekdays.
const (
	MondayToFriday msg.Weekdays = 0b0111110
	EveryDay       msg.Weekdays = 0b1111111
)

func includes(days msg.Weekdays, d msg.Date) bool { return days&(1<<Weekday(d)) != 0 }

var errNoWeekdays = errors.New(`name at least one day, such as ["mon-fri"]`)

// ParseWeekdays reads a list of days and ranges of days: "mon", "Tuesday", "sun-thu".
func ParseWeekdays(words []string) (days msg.Weekdays, err error) {
	if len(words) == 0 {
		return 0, errNoWeekdays
	}
	for _, word := range words {
		from, to, isRange := strings.Cut(word, "-")
		if !isRange {
			to = from
		}
		first, firstOK := weekdayNamed(from)
		last, lastOK := weekdayNamed(to)
		if !firstOK || !lastOK {
			return 0, fmt.Errorf(`%s is not a day; write mon, tue, wed, thu, fri, sat or sun, or a range such as "mon-fri"`, textfile.Quote(word))
		}
		for ; first != last; first = (first + 1) % 7 {
			days |= 1 << first
		}
		days |= 1 << last
	}
	return days, nil
}

func weekdayNamed(word string) (time.Weekday, bool) {
	word = strings.TrimSpace(word)
	for day := range time.Weekday(7) {
		if name := day.String(); strings.EqualFold(word, name) || strings.EqualFold(word, name[:3]) {
			return day, true
		}
	}
	return 0, false
}

// FormatWeekdays writes what ParseWeekdays reads, Monday first.
func FormatWeekdays(days msg.Weekdays) []string {
	words := []string{}
	for i := range time.Weekday(7) {
		if day := (i + 1) % 7; days&(1<<day) != 0 {
			words = append(words, strings.ToLower(day.String()[:3]))
		}
	}
	return words
}
