package risk

import (
	"math/big"
	"math/bits"

	"github.com/shopspring/decimal"
)

// An Amount is money: an unsigned 128-bit count of 10^-18 of the base currency,
// so at most about 3.4 x 10^20 whole units.
type Amount struct{ Low, High uint64 }

const amountPlaces = 18

// AmountOf converts d, rounding up past 18 places. It fails if d is negative or too large.
func AmountOf(d decimal.Decimal) (a Amount, ok bool) {
	return amountOfInteger(d.Shift(amountPlaces).Ceil().BigInt())
}

func (a Amount) integer() *big.Int { return total{a.Low, a.High, 0}.integer() }

// amountOfInteger overwrites n.
func amountOfInteger(n *big.Int) (a Amount, ok bool) {
	if n.Sign() < 0 || n.BitLen() > 128 {
		return a, false
	}
	high, low := n.QuoRem(n, new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int))
	return Amount{low.Uint64(), high.Uint64()}, true
}

// String returns the shortest plain decimal.
func (a Amount) String() string { return total{a.Low, a.High, 0}.String() }

// Less reports whether a is below b.
func (a Amount) Less(b Amount) bool { return a.High < b.High || a.High == b.High && a.Low < b.Low }

// times multiplies a by n, and reports whether the product fits.
func (a Amount) times(n uint64) (Amount, bool) {
	carry, low := bits.Mul64(a.Low, n)
	over, high := bits.Mul64(a.High, n)
	high, carry = bits.Add64(high, carry, 0)
	return Amount{low, high}, over|carry == 0
}

// A total is a sum of Amounts. Its third word means that an account with no limit
// can trade all day without overflowing it.
type total struct{ low, high, top uint64 }

func (t total) plus(a Amount) total {
	low, carry := bits.Add64(t.low, a.Low, 0)
	high, carry := bits.Add64(t.high, a.High, carry)
	return total{low, high, t.top + carry}
}

func (t total) minus(u total) total {
	low, borrow := bits.Sub64(t.low, u.low, 0)
	high, borrow := bits.Sub64(t.high, u.high, borrow)
	return total{low, high, t.top - u.top - borrow}
}

// capped returns t, or the largest Amount if t is larger.
func (t total) capped() Amount {
	if t.top != 0 {
		return Amount{^uint64(0), ^uint64(0)}
	}
	return Amount{t.low, t.high}
}

func (t total) integer() *big.Int {
	n := new(big.Int)
	for _, word := range []uint64{t.top, t.high, t.low} {
		n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(word))
	}
	return n
}

func (t total) String() string { return decimal.NewFromBigInt(t.integer(), -amountPlaces).String() }
