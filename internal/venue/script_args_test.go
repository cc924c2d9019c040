package venue_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// args are the words after a verb. Each is removed when read, and any left over fail the script.
type args struct {
	t     testing.TB
	line  string
	words []string
}

func (a *args) fail(format string, values ...any) {
	a.t.Fatalf("%s: %s", a.line, fmt.Sprintf(format, values...))
}

func (a *args) next() string {
	if len(a.words) == 0 {
		a.fail("a word is missing")
	}
	word := a.words[0]
	a.words = a.words[1:]
	return word
}

// option reads key=value.
func (a *args) option(key, otherwise string) string {
	for i, word := range a.words {
		if value, ok := strings.CutPrefix(word, key+"="); ok {
			a.words = slices.Delete(a.words, i, i+1)
			return value
		}
	}
	return otherwise
}

// flag reads a bare word.
func (a *args) flag(word string) bool {
	i := slices.Index(a.words, word)
	if i >= 0 {
		a.words = slices.Delete(a.words, i, i+1)
	}
	return i >= 0
}

// sizeAt reads QTY@PRICE, and leaves the price as text.
func (a *args) sizeAt() (msg.Lots, string) {
	qty, price, _ := strings.Cut(a.next(), "@")
	return msg.Lots(a.integer(qty)), price
}

func (a *args) integer(text string) int64 {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		a.fail("%v", err)
	}
	return n
}

func (a *args) number(key string, otherwise int64) int64 {
	return a.integer(a.option(key, fmt.Sprint(otherwise)))
}

func (a *args) decimal(text string) decimal.Decimal {
	d, err := decimal.NewFromString(text)
	if err != nil {
		a.fail("%v", err)
	}
	return d
}

// figure reads 0.25 or 25%.
func (a *args) figure(text string) msg.Decimal {
	digits, percent := strings.CutSuffix(text, "%")
	d := a.decimal(digits)
	if percent {
		d = d.Shift(-2)
	}
	return msg.Decimal{Mantissa: d.CoefficientInt64(), Exponent: int8(d.Exponent())}
}

func (a *args) factor(key string) msg.Decimal { return a.figure(a.option(key, "1")) }

// list reads key=A,B.
func (a *args) list(key, otherwise string) []string {
	return strings.FieldsFunc(a.option(key, otherwise), func(r rune) bool { return r == ',' })
}

// instant reads a time since the first midnight, such as 9h30m. A bare number is nanoseconds.
func (a *args) instant(text string) msg.Time {
	if d, err := time.ParseDuration(text); err == nil {
		return msg.Time(d)
	}
	return msg.Time(a.integer(text))
}

func (a *args) time(key string) msg.Time { return a.instant(a.option(key, "0")) }

// span reads key=FROM-TO.
func (a *args) span(key string) (from, to msg.Time) {
	first, last, _ := strings.Cut(a.option(key, "0-0"), "-")
	return a.instant(first), a.instant(last)
}

func (a *args) why() (text msg.Text) {
	copy(text[:], a.option("why", ""))
	return text
}

func (a *args) money(key string) msg.Amount { return amountOf(a.decimal(a.option(key, "0"))) }

// choice reads key=value for an enum of the schema, by its name in JSON.
func choice[T interface {
	~uint8
	fmt.Stringer
}](a *args, key string, otherwise T) T {
	name := a.option(key, otherwise.String())
	for n := range 256 {
		if T(n).String() == name {
			return T(n)
		}
	}
	a.fail("%s cannot be %q", key, name)
	return 0
}
