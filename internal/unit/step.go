package unit

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/shopspring/decimal"
)

// MaxStepExponent bounds a Step's exponent in both directions.
const MaxStepExponent = 18

// ErrOffStep marks a number that lies between two steps.
var ErrOffStep = errors.New("not a multiple of the step")

// A Step is a tick or a lot: Mantissa x 10^Exponent. NewStep makes the Mantissa positive and not a
// multiple of ten, so equal steps compare equal.
type Step struct {
	Mantissa int64
	Exponent int8
}

// NewStep returns the step of the given size. Its errors wrap ErrRange.
func NewStep(size Number) (Step, error) {
	var rule string
	switch {
	case size.Sign() <= 0:
		rule = "must be above zero"
	case size.exponent < -MaxStepExponent:
		rule = fmt.Sprintf("has at most %d decimals", MaxStepExponent)
	case size.exponent > MaxStepExponent:
		rule = fmt.Sprintf("ends in at most %d zeros", MaxStepExponent)
	case size.digits.hi != 0 || size.digits.lo > math.MaxInt64:
		rule = "must have few enough significant digits to fit 63 bits; 18 always do"
	default:
		return Step{Mantissa: int64(size.digits.lo), Exponent: size.exponent}, nil
	}
	return Step{}, fmt.Errorf("%s is %w: a tick or lot %s", size, ErrRange, rule)
}

// Count returns how many steps make n exactly. It allocates only when it fails, with an error that
// wraps ErrOffStep, or ErrRange when the count does not fit an int64.
func (s Step) Count(n Number) (int64, error) {
	if s.Mantissa <= 0 {
		return 0, fmt.Errorf("the step %s is %w: a tick or lot must be above zero", s, ErrRange)
	}
	if n == (Number{}) {
		return 0, nil
	}
	if n.exponent < s.Exponent {
		// The last digit of n is not zero, and no multiple of the step has a digit in that place.
		return 0, s.offStep(n)
	}
	scaled, ok := n.digits.shift(int(n.exponent) - int(s.Exponent))
	if !ok || scaled.hi >= uint64(s.Mantissa) {
		return 0, s.outOfRange(n)
	}
	count, rest := scaled.lo, uint64(0)
	if s.Mantissa != 1 {
		count, rest = bits.Div64(scaled.hi, scaled.lo, uint64(s.Mantissa))
	}
	switch {
	case rest != 0:
		return 0, s.offStep(n)
	case n.negative && count <= -math.MinInt64:
		return int64(-count), nil
	case count <= math.MaxInt64:
		return int64(count), nil
	}
	return 0, s.outOfRange(n)
}

func (s Step) offStep(n Number) error {
	return fmt.Errorf("%s is %w %s", n, ErrOffStep, s)
}

func (s Step) outOfRange(n Number) error {
	return fmt.Errorf("%s is %w: steps of %s reach from %s to %s",
		n, ErrRange, s, s.Format(math.MinInt64), s.Format(math.MaxInt64))
}

// Append appends count steps to dst as the shortest plain decimal: 579.4, 125, -0.005.
func (s Step) Append(dst []byte, count int64) []byte {
	hi, lo := bits.Mul64(magnitude(count), magnitude(s.Mantissa))
	return appendDecimal(dst, (count < 0) != (s.Mantissa < 0), uint128{hi, lo}, int(s.Exponent))
}

func magnitude(v int64) uint64 {
	if v < 0 {
		return -uint64(v)
	}
	return uint64(v)
}

// Format returns what Append appends.
func (s Step) Format(count int64) string {
	var buf [MaxTextBytes]byte
	return string(s.Append(buf[:0], count))
}

// String returns the size of one step.
func (s Step) String() string { return s.Format(1) }

// Decimal returns the size of one step for arithmetic.
func (s Step) Decimal() decimal.Decimal { return decimal.New(s.Mantissa, int32(s.Exponent)) }
