package config

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/unit"
)

const (
	maxMoneyDigits   = 20
	maxMoneyDecimals = 18
	commaAdvice      = "a comma in a number is ambiguous; use a point for decimals and no thousands marks"
)

var (
	one, _     = unit.Parse("1")
	unitStep   = unit.Step{Mantissa: 1}
	moneyBound = decimal.New(1, maxMoneyDigits)

	errNotPositive = errors.New("must be above zero")
	errNoLimit     = fmt.Errorf("%w; leave it out for no limit", errNotPositive)
)

// exact reads a decimal from a string, or from the source text of a TOML number.
func (v *value) exact() (unit.Number, error) {
	text := v.word()
	if v.kind == unstable.Integer || v.kind == unstable.Float {
		text = strings.ReplaceAll(text, "_", "")
	}
	if v.kind == unstable.Integer && len(text) <= unit.MaxTextBytes {
		if n, ok := new(big.Int).SetString(text, 0); ok { // it may be in base 2, 8 or 16
			text = n.String()
		}
	}
	n, err := unit.Parse(text)
	switch {
	case !errors.Is(err, unit.ErrSyntax):
		return n, err
	case strings.Contains(text, ","):
		return n, errors.New(commaAdvice)
	}
	return n, errors.New(`write a decimal number, such as "125" or "99.75"`)
}

func number(dst *unit.Number) reader {
	return func(v *value) (err error) {
		*dst, err = v.exact()
		return err
	}
}

// money reads an amount, or a factor of one, within the range of credit arithmetic.
func money(dst *unit.Number) reader {
	return func(v *value) (err error) {
		if *dst, err = v.exact(); err != nil {
			return err
		}
		switch d := dst.Decimal(); {
		case d.Sign() < 0:
			return errors.New("must be zero or more")
		case d.Cmp(moneyBound) >= 0:
			return fmt.Errorf("must be below 10^%d", maxMoneyDigits)
		case d.Exponent() < -maxMoneyDecimals:
			return fmt.Errorf("must have at most %d decimals", maxMoneyDecimals)
		}
		return nil
	}
}

// ceiling reads the largest amount allowed. Zero would stop all trading, or be taken for no limit.
func ceiling(dst *unit.Number) reader {
	return func(v *value) error {
		err := money(dst)(v)
		if err == nil && dst.Sign() == 0 {
			err = errNoLimit
		}
		return err
	}
}

// present makes a reader for a key whose absence is a nil pointer.
func present[T any](dst **T, read func(*T) reader) reader {
	return func(v *value) error {
		*dst = new(T)
		return read(*dst)(v)
	}
}

func step(dst *unit.Step) reader {
	return func(v *value) error {
		n, err := v.exact()
		if err != nil {
			return err
		}
		if n.Sign() <= 0 {
			return errNotPositive
		}
		*dst, err = unit.NewStep(n)
		return err
	}
}

var bytesPerUnit = map[string]int64{
	"": 1, "b": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

// size reads a count of bytes, rounded up to a whole one.
func size(dst *int64, mostGiB int64) reader {
	return func(v *value) error {
		amount, suffix := splitUnit(v.word())
		n, err := (&value{kind: v.kind, text: amount}).exact()
		factor, known := bytesPerUnit[suffix]
		if err != nil || !known {
			return errors.New(`write a size with its unit, such as "64MiB" or "1.5GB"`)
		}
		bytes := n.Decimal().Mul(decimal.NewFromInt(factor)).Ceil()
		if n.Sign() < 0 || bytes.GreaterThan(decimal.NewFromInt(mostGiB<<30)) {
			return fmt.Errorf("must be from 0 to %dGiB", mostGiB)
		}
		*dst = bytes.IntPart()
		return nil
	}
}
