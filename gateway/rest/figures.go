package rest

import (
	"fmt"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/unit"
)

// none is the value that lifts a setting, since a field left out keeps it and an empty one is an error.
const none = "none"

func (f fields) lifts(name string) bool { return strings.EqualFold(f[name], none) }

func wireDecimal(name string, n decimal.Decimal) (msg.Decimal, error) {
	const digits = 18
	if n.NumDigits() > digits || n.Exponent() < -digits || n.NumDigits()+int(n.Exponent()) > digits {
		return msg.Decimal{}, fmt.Errorf("%s must have at most %d digits, within %[2]d places of the point", name, digits)
	}
	return msg.DecimalNear(n), nil
}

// value reads a decimal that must be given, and is bound to no tick.
func (f fields) value(name string) (msg.Decimal, error) {
	if err := f.need(name); err != nil {
		return msg.Decimal{}, err
	}
	n, err := f.number(name)
	if err != nil {
		return msg.Decimal{}, err
	}
	return wireDecimal(name, n.Decimal())
}

// distance reads "5", or "10%" as a fraction. It is zero if it is lifted or left out.
func (f fields) distance(name string) (_ msg.Decimal, relative msg.Bool, _ error) {
	if !f.has(name) || f.lifts(name) {
		return msg.Decimal{}, msg.BoolFalse, nil
	}
	text, percent := strings.CutSuffix(f[name], "%")
	n, err := unit.Parse(strings.TrimSpace(text))
	if err != nil || n.Sign() <= 0 {
		return msg.Decimal{}, msg.BoolFalse, fmt.Errorf(`%s %s must be a distance above zero such as "5" or "10%%", or %q`, name, textfile.Quote(f[name]), none)
	}
	amount := n.Decimal()
	if percent {
		amount = amount.Shift(-2)
	}
	d, err := wireDecimal(name, amount)
	return d, msg.BoolOf(percent), err
}

func decimalText(d msg.Decimal) string { return d.Exact().String() }

// distanceText returns "" for a distance that is not set.
func distanceText(d msg.Decimal, relative msg.Bool) string {
	switch {
	case d.Mantissa == 0:
		return ""
	case relative != msg.BoolFalse:
		return d.Exact().Shift(2).String() + "%"
	}
	return decimalText(d)
}

// durationText returns "" for zero.
func durationText(d msg.Duration) string {
	if d == 0 {
		return ""
	}
	return time.Duration(d).String()
}

// dayText returns "" for zero.
func dayText(d msg.Date) string {
	if d == 0 {
		return ""
	}
	return calendar.FormatDate(d)
}
