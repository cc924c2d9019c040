package flow

import (
	"fmt"
	"regexp"
	"strings"
	"time"
)

var (
	weekdayPattern = regexp.MustCompile(`^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*`)
	ordinalPattern = regexp.MustCompile(`(\d)(ST|ND|RD|TH)\b`)
)

// plainLayouts are the dates that can be read only one way, once their parts are joined by hyphens.
var plainLayouts = []string{
	"2006-1-2", "20060102", "2-Jan-2006", "Jan-2-2006", "2-January-2006", "January-2-2006",
	"2006-Jan-2", "2Jan2006", "2-Jan-06",
}

// parseDate returns midnight UTC of a date written in capitals.
func parseDate(text string, order *convention[DateOrder], line int) (time.Time, error) {
	if strings.ContainsAny(text, "DHNTU") {
		text = ordinalPattern.ReplaceAllString(weekdayPattern.ReplaceAllString(text, ""), "$1")
	}
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-/., 年月日", r) })
	text = strings.Join(parts, "-")
	if len(parts) == 3 && len(parts[0]) <= 2 && isDigits(parts[0]) && isDigits(parts[1]) {
		return parseNumericDate(text, len(parts[2]) == 2, order, line)
	}
	for _, layout := range plainLayouts {
		if day, err := time.Parse(layout, text); err == nil {
			return day, nil
		}
	}
	return time.Time{}, errNotATime
}

// parseNumericDate reads 01-02-2024 or 01-02-24 in the file's order.
func parseNumericDate(text string, shortYear bool, order *convention[DateOrder], line int) (time.Time, error) {
	year := "2006"
	if shortYear {
		year = "06"
	}
	dayFirst, dayErr := time.Parse("2-1-"+year, text)
	monthFirst, monthErr := time.Parse("1-2-"+year, text)
	chosen := order.value
	switch {
	case dayErr != nil && monthErr != nil:
		return time.Time{}, errNotATime
	case shortYear && chosen == 0:
		// 21/12/26 could as well begin with its year, so it is no evidence.
		return time.Time{}, fmt.Errorf("has a two-digit year, so any part may be the day; write the year in full, or %w", errAmbiguousDate)
	case monthErr != nil:
		chosen = DayFirst
	case dayErr != nil:
		chosen = MonthFirst
	case dayFirst.Equal(monthFirst):
		return dayFirst, nil
	case chosen == 0:
		return time.Time{}, fmt.Errorf("may be %s or %s, and the rows near it do not tell; %w",
			dayFirst.Format("2 January"), monthFirst.Format("2 January"), errAmbiguousDate)
	}
	if !order.observe(chosen, line) {
		return time.Time{}, fmt.Errorf("is in %s order, but %s set the order to %s; use one order throughout, or pass --dates %[1]s",
			chosen, order.source("--dates"), order.value)
	}
	if chosen == DayFirst {
		return dayFirst, nil
	}
	return monthFirst, nil
}
