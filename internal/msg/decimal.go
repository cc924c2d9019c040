package msg

import (
	"math"
	"math/big"

	"github.com/shopspring/decimal"
)

// Exact returns the number that d stands for.
func (d Decimal) Exact() decimal.Decimal { return decimal.New(d.Mantissa, int32(d.Exponent)) }

// DecimalNear returns n in its shortest form, rounded to 18 digits if it has more.
// What is too small for the exponent becomes zero, and what is too large the largest there is.
func DecimalNear(n decimal.Decimal) Decimal {
	const digits = 18
	if extra := int32(n.NumDigits() - digits); extra > 0 {
		n = n.Round(-n.Exponent() - extra)
	}
	mantissa, exponent := n.CoefficientInt64(), n.Exponent()
	for mantissa != 0 && mantissa%10 == 0 {
		mantissa, exponent = mantissa/10, exponent+1
	}
	if mantissa == 0 || exponent < math.MinInt8 {
		return Decimal{}
	}
	return Decimal{Mantissa: mantissa, Exponent: int8(min(exponent, math.MaxInt8))}
}

// MarshalText writes the amount in whole units of the currency.
func (a Amount) MarshalText() ([]byte, error) {
	n := new(big.Int).SetUint64(a.High)
	return decimal.NewFromBigInt(n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(a.Low)), -18).MarshalText()
}
