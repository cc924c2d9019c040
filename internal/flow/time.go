package flow

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/textfile"
)

const maxTimeBytes = 80

// The venue's clock is a signed 64-bit count of nanoseconds since 1970.
var earliest, latest = time.Unix(0, 0).UTC(), time.Unix(0, math.MaxInt64).UTC()

var errNotATime = errors.New("is not a date and time; write it as 2026-12-21T15:00:00Z")

// Both patterns capture date, hour, minute, second, fraction, half of the day and zone.
var (
	clockPattern   = regexp.MustCompile(`^(?:(.*?)(?:T|,? (?:AT )?|[-_]))?(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([AP])\.?M\.?)? ?(.*)$`)
	compactPattern = regexp.MustCompile(`^(\d{8})[T _-]?(\d\d)(\d\d)(\d\d)(?:[.,](\d+))?() ?([^\d].*)?$`)
)

var (
	offsetPattern    = regexp.MustCompile(`^(?:UTC|GMT)? ?([+-])([01]?\d)(?::?([0-5]\d))?(?: [A-Z]+)?$`)
	dayNumberPattern = regexp.MustCompile(`^\d{5}([.,]\d+)?$`)
)

// A timeReader reads times as people and spreadsheets write them.
type timeReader struct {
	order     convention[DateOrder]
	zone      *time.Location // of times that name none
	plainOnly bool           // RFC 3339 alone, as programs write it

	// Neighbouring rows often share a time, and nearly always a date.
	lastText, lastDateText string
	last, lastDate         time.Time
}

func (r *timeReader) read(text string, line int) (time.Time, error) {
	if text == r.lastText {
		return r.last, nil
	}
	t, err := r.parse(text, line)
	if err != nil {
		return time.Time{}, fmt.Errorf("%s %w", textfile.Quote(text), err)
	}
	if t.Before(earliest) || t.After(latest) {
		return time.Time{}, fmt.Errorf("%s is outside the venue's clock, which runs from %s to %s",
			textfile.Quote(text), earliest.Format(time.DateOnly), latest.Format(time.DateOnly))
	}
	r.lastText, r.last = text, t.UTC()
	return r.last, nil
}

// observe settles the date order if text can be read only one way, and reports whether it is settled.
func (r *timeReader) observe(text string, line int) bool {
	// A fault is reported when its own row is reached.
	_, _ = r.parse(text, line)
	return r.order.value != 0
}

func (r *timeReader) parse(text string, line int) (time.Time, error) {
	if len(text) > maxTimeBytes {
		return time.Time{}, errNotATime
	}
	if r.plainOnly {
		t, err := time.Parse(time.RFC3339, text)
		if err != nil {
			return t, errNotATime
		}
		return t, nil
	}
	if t, ok := r.parseStandard(text); ok {
		return t, nil
	}
	if t, ok := parseEpoch(text); ok {
		return t, nil
	}
	text = strings.ToUpper(strings.Join(strings.Fields(norm.NFKC.String(strings.ReplaceAll(text, "−", "-"))), " "))
	parts := clockPattern.FindStringSubmatch(text)
	if parts == nil {
		parts = compactPattern.FindStringSubmatch(text)
	}
	if parts == nil && dayNumberPattern.MatchString(text) {
		return time.Time{}, errors.New("may be a spreadsheet's day number or seconds since midnight; write it as 2026-12-21T15:00:00Z")
	}
	if parts == nil {
		parts = []string{text, text, "", "", "", "", "", ""}
	}
	if parts[1] == "" {
		return time.Time{}, errors.New("has no date; write it as 2026-12-21T15:00:00Z, or add a date column")
	}
	if parts[1] != r.lastDateText {
		day, err := parseDate(parts[1], &r.order, line)
		if err != nil {
			return time.Time{}, err
		}
		r.lastDateText, r.lastDate = parts[1], day
	}
	sinceMidnight, ok := parseClock(parts[2], parts[3], parts[4], parts[5], parts[6])
	if !ok {
		return time.Time{}, errNotATime
	}
	return r.inZone(r.lastDate.Add(sinceMidnight), parts[7])
}

// parseStandard is the quick way for RFC 3339, and for the same with a space and no zone.
func (r *timeReader) parseStandard(text string) (time.Time, bool) {
	if len(text) < len(time.DateTime) || text[4] != '-' {
		return time.Time{}, false
	}
	if text[len(time.DateOnly)] == 'T' {
		t, err := time.Parse(time.RFC3339, text)
		return t, err == nil
	}
	t, err := time.Parse(time.DateTime, text)
	return t, err == nil && r.zone == time.UTC
}

// parseEpoch reads a count since 1970. From 2001 to 2033 the count begins with a 1 and its length
// tells its unit, which keeps it apart from digits such as 2026122115.
func parseEpoch(text string) (time.Time, bool) {
	const secondDigits, nanosecondDigits = 10, 19
	whole, fraction, _ := strings.Cut(text, ".")
	if len(whole) < secondDigits || len(whole) > nanosecondDigits || (len(whole)-secondDigits)%3 != 0 ||
		whole[0] != '1' || !isDigits(whole+fraction) {
		return time.Time{}, false
	}
	return time.Unix(atoi(whole[:secondDigits]), nanoseconds(whole[secondDigits:]+fraction)), true
}

func parseClock(hours, minutes, seconds, fraction, half string) (time.Duration, bool) {
	h, m, s := atoi(hours), atoi(minutes), atoi(seconds)
	if h > 23 || m > 59 || s > 59 || half != "" && (h < 1 || h > 12) {
		return 0, false
	}
	if half != "" {
		h %= 12
	}
	if half == "P" {
		h += 12
	}
	return time.Duration((h*60+m)*60+s)*time.Second + time.Duration(nanoseconds(fraction)), true
}

// inZone takes a wall-clock reading, held as if it were UTC, to the instant that it names.
func (r *timeReader) inZone(wall time.Time, zone string) (time.Time, error) {
	if zone == "" {
		return fromWallClock(wall, r.zone)
	}
	if isUTC(zone) {
		return wall, nil
	}
	parts := offsetPattern.FindStringSubmatch(zone)
	if parts == nil {
		return time.Time{}, fmt.Errorf("ends in %s, which is not UTC or an offset such as -05:00; write an offset, or leave it out and pass --zone", textfile.Quote(zone))
	}
	offset := time.Duration(atoi(parts[2])*60+atoi(parts[3])) * time.Minute
	if parts[1] == "-" {
		offset = -offset
	}
	return wall.Add(-offset), nil
}

// fromWallClock refuses the readings that a change of the clocks skips or repeats, where time.Date
// would pick an instant silently. It tries the offsets in force a day before and a day after.
func fromWallClock(wall time.Time, zone *time.Location) (time.Time, error) {
	var found time.Time
	for _, probe := range [...]time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := wall.Add(probe).In(zone).Zone()
		t := wall.Add(-time.Duration(offset) * time.Second)
		if _, actual := t.In(zone).Zone(); actual != offset {
			continue
		}
		if !found.IsZero() && !found.Equal(t) {
			return time.Time{}, fmt.Errorf("happens twice in --zone %s, as the clocks go back; write its offset, such as -05:00", zone)
		}
		found = t
	}
	if found.IsZero() {
		return time.Time{}, fmt.Errorf("does not exist in --zone %s, as the clocks go forward; check the zone, or write the offset", zone)
	}
	return found, nil
}

func isUTC(zone string) bool {
	return strings.EqualFold(zone, "Z") || strings.EqualFold(zone, "UTC") || strings.EqualFold(zone, "GMT")
}

// joinDateAndTime leaves alone a time cell that is empty or has its own date.
func joinDateAndTime(date, clock string) string {
	if hour, _, found := strings.Cut(clock, ":"); found && len(hour) <= 2 {
		return date + " " + clock
	}
	return clock
}

// nanoseconds reads the digits of a fraction of a second, dropping any beyond the ninth.
func nanoseconds(fraction string) int64 { return atoi((fraction + "000000000")[:9]) }

// atoi reads a short run of digits that the caller has checked. An empty run is zero.
func atoi(digits string) int64 {
	if digits == "" {
		return 0
	}
	n, _ := strconv.ParseInt(digits, 10, 64)
	return n
}
