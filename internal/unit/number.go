package unit

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/shopspring/decimal"
)

const (
	// MaxDigits is the most significant digits in a Number: enough for any count of any Step.
	MaxDigits = 38
	// MaxPlaces is how far from the decimal point, on either side, a significant digit may stand.
	MaxPlaces = 60
	// MaxTextBytes is the longest text that Parse looks at.
	MaxTextBytes = 128

	// An exponent beyond this cannot be brought back within MaxPlaces by the digits before it.
	maxWrittenExponent = MaxPlaces + MaxTextBytes
)

var (
	// ErrSyntax marks text that is not a decimal number.
	ErrSyntax = errors.New("not a decimal number")
	// ErrRange marks a number too large, too small or too long for its use.
	ErrRange = errors.New("out of range")
)

// A Number is an exact decimal. The zero value is 0.
//
// Each value has one representation, so == compares values: 3.5 and 3.50 are the same map key.
type Number struct {
	digits   uint128 // never a multiple of ten, unless the whole Number is zero
	exponent int8
	negative bool
}

// Parse reads a decimal in plain or exponent form with an optional sign: 579.40, -.5, 1e-8.
// It allocates only when it fails, with an error that wraps ErrSyntax or ErrRange.
func Parse(text string) (Number, error) {
	if len(text) > MaxTextBytes {
		return Number{}, fmt.Errorf("%s is %w: a number has at most %d characters", quote(text), ErrRange, MaxTextBytes)
	}
	rest, negative := cutSign(text)

	// Zeros are held back until a later digit shows that they are significant.
	var digits uint128
	var count, zeros, end int
	point := -1
	for ; end < len(rest); end++ {
		digit := rest[end] - '0'
		if digit > 9 {
			if rest[end] != '.' || point >= 0 {
				break
			}
			point = end
			continue
		}
		if digit == 0 {
			zeros++
			continue
		}
		if count == 0 {
			zeros = 0
		}
		count += zeros + 1
		if count < len(powersOfTen) {
			digits.lo = digits.lo*powersOfTen[zeros+1] + uint64(digit)
		} else if count <= MaxDigits {
			digits, _ = digits.shift(zeros + 1)
			digits = digits.add(uint64(digit))
		}
		zeros = 0
	}

	exponent, ok := parseExponent(rest[end:])
	if !ok || end == 0 || end == 1 && point == 0 {
		return Number{}, fmt.Errorf("%s is %w such as 125 or 99.75", quote(text), ErrSyntax)
	}
	if count > MaxDigits {
		return Number{}, fmt.Errorf("%s is %w: a number has at most %d significant digits", quote(text), ErrRange, MaxDigits)
	}
	if count == 0 && -maxWrittenExponent <= exponent && exponent <= maxWrittenExponent {
		return Number{}, nil
	}
	exponent += zeros
	if point >= 0 {
		exponent -= end - point - 1
	}
	if count == 0 || exponent < -MaxPlaces || exponent+count > MaxPlaces {
		return Number{}, fmt.Errorf("%s is %w: digits must lie within %d places of the decimal point", quote(text), ErrRange, MaxPlaces)
	}
	return Number{digits: digits, exponent: int8(exponent), negative: negative}, nil
}

func cutSign(text string) (rest string, negative bool) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// parseExponent reads nothing at all, or a suffix such as e-8. It saturates far out of range.
func parseExponent(text string) (exponent int, ok bool) {
	if text == "" {
		return 0, true
	}
	rest, negative := cutSign(text[1:])
	if text[0] != 'e' && text[0] != 'E' || rest == "" {
		return 0, false
	}
	for i := range len(rest) {
		digit := rest[i] - '0'
		if digit > 9 {
			return 0, false
		}
		exponent = min(exponent*10+int(digit), 10*maxWrittenExponent)
	}
	if negative {
		return -exponent, true
	}
	return exponent, true
}

// quote shows a bounded part of text. It formats a copy, so that callers' text stays off the heap.
func quote(text string) string {
	const shownBytes = 48
	if len(text) > shownBytes {
		return fmt.Sprintf("%q...", strings.Clone(text[:shownBytes]))
	}
	return fmt.Sprintf("%q", strings.Clone(text))
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int {
	switch {
	case n.negative:
		return -1
	case n == Number{}:
		return 0
	}
	return 1
}

// String returns the shortest plain decimal, which Parse reads back to the same Number.
func (n Number) String() string {
	var buf [MaxTextBytes]byte
	return string(appendDecimal(buf[:0], n.negative, n.digits, int(n.exponent)))
}

// Decimal returns the same value for arithmetic. Parse has bounded its exponent, so that is cheap.
func (n Number) Decimal() decimal.Decimal {
	digits := new(big.Int).SetUint64(n.digits.hi)
	digits.Lsh(digits, 64).Or(digits, new(big.Int).SetUint64(n.digits.lo))
	if n.negative {
		digits.Neg(digits)
	}
	return decimal.NewFromBigInt(digits, int32(n.exponent))
}
