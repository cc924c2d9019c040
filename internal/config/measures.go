package config

import (
	"errors"
	"fmt"
	"strings"

	"github.com/outcry/outcry/internal/unit"
)

// A Size is a quantity, with its count of the product's lots. Zero is a limit that is not set.
type Size struct {
	Qty  unit.Number
	Lots int64
}

func (s *Size) count(lot unit.Step) (err error) {
	if s.Lots, err = countSteps(s.Qty, "lot", lot); err == nil && s.Lots <= 0 {
		err = errNoLimit
	}
	return err
}

func countSteps(n unit.Number, stepKey string, step unit.Step) (int64, error) {
	count, err := step.Count(n)
	if errors.Is(err, unit.ErrOffStep) {
		err = fmt.Errorf("must be a multiple of the %s %s", stepKey, step)
	}
	return count, err
}

// short reads a decimal that a command can carry exactly.
func short(dst *unit.Number) reader {
	return func(v *value) (err error) {
		if *dst, err = v.exact(); err == nil {
			err = checkShort(*dst)
		}
		return err
	}
}

func checkShort(n unit.Number) error {
	const digits = 18
	if d := n.Decimal(); d.NumDigits() > digits || d.Exponent() < -digits || d.NumDigits()+int(d.Exponent()) > digits {
		return fmt.Errorf("must have at most %d digits, within %[1]d places of the point", digits)
	}
	return nil
}

// A Distance is how far from a price. Zero is a limit that is not set.
type Distance struct {
	Amount   unit.Number
	Relative bool // Amount is a fraction of the price
}

// measure reads "5" as 5, and "5%" as 0.05 and relative.
func (v *value) measure() (d Distance, err error) {
	text, relative := strings.CutSuffix(v.word(), "%")
	if d.Amount, err = (&value{kind: v.kind, text: text}).exact(); err == nil && relative {
		d.Amount, err = unit.Parse(d.Amount.Decimal().Shift(-2).String())
	}
	if d.Relative = relative; err == nil {
		err = checkShort(d.Amount)
	}
	return d, err
}

func distance(dst *Distance) reader {
	return func(v *value) (err error) {
		switch *dst, err = v.measure(); {
		case err != nil:
			return fmt.Errorf(`%w; a percentage is written "10%%"`, err)
		case dst.Amount.Sign() <= 0:
			return errNoLimit
		}
		return nil
	}
}

func percentage(dst *unit.Number) reader {
	return func(v *value) error {
		d, err := v.measure()
		switch *dst = d.Amount; {
		case !d.Relative:
			return errors.New(`write a percentage with its sign, such as "10%"`)
		case err == nil && dst.Sign() <= 0:
			return errNotPositive
		}
		return err
	}
}

// yearlyRate refuses a plain 5, which is far more often 5% than 500%.
func yearlyRate(dst *unit.Number) reader {
	return func(v *value) error {
		d, err := v.measure()
		if *dst = d.Amount; err == nil && !d.Relative && !dst.Decimal().Abs().LessThan(one.Decimal()) {
			return errors.New(`write a percentage with its sign, such as "5%", or a fraction below 1, such as "0.05"`)
		}
		return err
	}
}
