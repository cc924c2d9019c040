package listing

import (
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

// A tenor is a number of weeks or of months, never both. The zero tenor is a spot start.
type tenor struct{ weeks, months int }

func years(n int) tenor { return tenor{months: 12 * n} }

var tenorPattern = regexp.MustCompile(`^([1-9][0-9]{0,5})([WMY])$`)

func parseTenor(text string) (tenor, error) {
	parts := tenorPattern.FindStringSubmatch(strings.ToUpper(text))
	if parts == nil {
		return tenor{}, errors.New(`write a number of weeks, months or years, such as "1W", "18M" or "10Y"`)
	}
	n, _ := strconv.Atoi(parts[1])
	switch parts[2] {
	case "W":
		return tenor{weeks: n}, nil
	case "M":
		return tenor{months: n}, nil
	}
	return years(n), nil
}

// String gives each tenor one spelling, so that 12M and 1Y are one symbol.
func (t tenor) String() string {
	switch {
	case t == tenor{}:
		return "spot"
	case t.weeks > 0:
		return strconv.Itoa(t.weeks) + "W"
	case t.months%12 == 0:
		return strconv.Itoa(t.months/12) + "Y"
	}
	return strconv.Itoa(t.months) + "M"
}

// length orders tenors. It is in twelfths of a day, with 365 days to a year.
func (t tenor) length() int { return t.weeks*7*12 + t.months*365 }

// after returns the tenor's end, which may be no business day.
func (t tenor) after(start msg.Date) msg.Date {
	return calendar.AddMonths(start, t.months) + msg.Date(7*t.weeks)
}
