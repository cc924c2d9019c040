package clearing

import (
	"fmt"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/unit"
)

const centPlaces = 2

// Money is a whole number of cents, of either sign and any size. The zero value is none.
type Money struct{ exact decimal.Decimal }

// Round returns the nearest cent, with halves away from zero.
func Round(amount decimal.Decimal) Money { return Money{amount.Round(centPlaces)} }

// Decimal returns m in units of the currency.
func (m Money) Decimal() decimal.Decimal { return m.exact }

// Add returns m + n.
func (m Money) Add(n Money) Money {
	switch {
	case n.IsZero():
		return m
	case m.IsZero():
		return n
	}
	return Money{m.exact.Add(n.exact)}
}

// Sub returns m - n.
func (m Money) Sub(n Money) Money { return m.Add(n.Neg()) }

// Neg returns -m.
func (m Money) Neg() Money { return Money{m.exact.Neg()} }

// Over returns by how much m exceeds n, or zero.
func (m Money) Over(n Money) Money {
	if more := m.Sub(n); more.Sign() > 0 {
		return more
	}
	return Money{}
}

// Min returns the lesser of m and n.
func (m Money) Min(n Money) Money { return m.Sub(m.Over(n)) }

// Sign returns -1, 0 or 1.
func (m Money) Sign() int { return m.exact.Sign() }

// IsZero reports whether m is no money.
func (m Money) IsZero() bool { return m.Sign() == 0 }

// String writes m with two decimals.
func (m Money) String() string { return m.exact.StringFixed(centPlaces) }

// MarshalText writes what String does.
func (m Money) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText reads a decimal of bounded length, and refuses a fraction of a cent.
func (m *Money) UnmarshalText(text []byte) error {
	n, err := unit.Parse(strings.TrimSpace(string(text)))
	if err != nil {
		return err
	}
	if n.Decimal().Exponent() < -centPlaces {
		return fmt.Errorf("%s is not a whole number of cents", n)
	}
	*m = Round(n.Decimal())
	return nil
}

// UnmarshalJSON reads a string or a plain number, exactly.
func (m *Money) UnmarshalJSON(text []byte) error {
	return m.UnmarshalText([]byte(strings.Trim(string(text), `"`)))
}

// MarshalBinary implements encoding.BinaryMarshaler.
func (m Money) MarshalBinary() ([]byte, error) { return m.exact.MarshalBinary() }

// UnmarshalBinary implements encoding.BinaryUnmarshaler.
func (m *Money) UnmarshalBinary(data []byte) error { return m.exact.UnmarshalBinary(data) }

func sum(amounts []Money) (total Money) {
	for _, m := range amounts {
		total = total.Add(m)
	}
	return total
}
