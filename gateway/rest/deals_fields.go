package rest

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
)

// These read the values in a request about a deal. Null is the same as leaving a field out.

// read applies setters to a patch that must have some of their fields.
func (c patch) read(setters []setter, needed ...string) *problem {
	var missing *problem
	for _, name := range needed {
		if c[name] == nil && missing == nil {
			missing = malformed("%s is missing", name)
		}
	}
	if p := c.apply(setters); p != nil { // a misspelling explains more than its absence
		return p
	}
	return missing
}

func into[T any](dst *T, parse func(value any) (T, error)) valueReader {
	var zero T
	return orDefault(dst, zero, parse)
}

// parseWord reads a name or an id, which a script may well have sent as a number.
func parseWord(value any) (string, error) {
	word := wordOf(value)
	if _, isText := value.(string); word == "" && !isText {
		return "", errNotText
	}
	return word, textfile.CheckName(word, len(msg.Name{}))
}

// parseWords takes a lone word for a list of one.
func parseWords(value any) ([]string, error) {
	values, isList := value.([]any)
	if !isList {
		values = []any{value}
	}
	return parseEach(values, parseWord)
}

func parseEach[T any](values []any, parse func(value any) (T, error)) ([]T, error) {
	list := make([]T, len(values))
	for i, value := range values {
		var err error
		if list[i], err = parse(value); err != nil {
			return nil, fmt.Errorf("has entry %d, which %w", i+1, err)
		}
	}
	return list, nil
}

func parseClientID(value any) (msg.ClientID, error) {
	word, err := parseWord(value)
	if err != nil {
		return msg.ClientID{}, err
	}
	return msg.ClientIDOf(word), textfile.CheckName(word, len(msg.ClientID{}))
}

func parseSide(value any) (msg.Side, error) {
	row, err := flow.ParseCells(fields{"side": wordOf(value)})
	if err != nil {
		return msg.SideNone, errors.New("must be buy or sell")
	}
	return ticket.SideOf(row.Side), nil
}

func parseNumber(value any) (*unit.Number, error) {
	n, err := unit.Parse(wordOf(value))
	if err != nil {
		return nil, fmt.Errorf("must be a decimal: %w", err)
	}
	return &n, nil
}

// parseValue reads a price that is bound to no one tick.
func parseValue(value any) (msg.Decimal, error) {
	n, err := parseNumber(value)
	if err != nil {
		return msg.Decimal{}, err
	}
	return wireDecimal("is "+n.String()+", and", n.Decimal())
}

func parseSerial[N ~uint64](value any) (N, error) {
	n, err := strconv.ParseUint(wordOf(value), 10, 64)
	if err != nil || n == 0 {
		return 0, errors.New("must be a whole number from 1, as the venue gave it")
	}
	return N(n), nil
}

func parseMoment(value any) (msg.Time, error) {
	t, err := time.Parse(time.RFC3339Nano, strings.ToUpper(wordOf(value)))
	if err != nil {
		return 0, errors.New("must be a time in RFC 3339, such as 2026-12-21T09:30:00Z")
	}
	return ticket.TimeOf(t), nil
}

func parseLife(value any) (time.Duration, error) {
	life, err := time.ParseDuration(wordOf(value))
	if err != nil || life <= 0 {
		return 0, errors.New(`must be a duration above zero, such as "90s" or "5m"`)
	}
	return min(life, math.MaxInt64/2), nil
}

func parseDay(value any) (msg.Date, error) {
	day, err := calendar.ParseDate(wordOf(value))
	if err != nil {
		return 0, fmt.Errorf("must be a date: %w", err)
	}
	if day == 0 { // the venue takes that for no date
		return 0, errors.New("must be after 1970-01-01")
	}
	return day, nil
}
