package unit

import (
	"math/bits"
	"strconv"
)

// A uint128 holds the digits of a Number, or the product of two 64-bit magnitudes.
type uint128 struct{ hi, lo uint64 }

// maxPower is the largest power of ten that fits 64 bits.
const maxPower = 19

var powersOfTen = [maxPower + 1]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// shift multiplies by 10^places and reports whether the product fits.
func (u uint128) shift(places int) (uint128, bool) {
	for ; places > 0; places -= maxPower {
		factor := powersOfTen[min(places, maxPower)]
		carry, lo := bits.Mul64(u.lo, factor)
		over, hi := bits.Mul64(u.hi, factor)
		hi, carry = bits.Add64(hi, carry, 0)
		if over|carry != 0 {
			return uint128{}, false
		}
		u = uint128{hi, lo}
	}
	return u, true
}

func (u uint128) add(v uint64) uint128 {
	lo, carry := bits.Add64(u.lo, v, 0)
	return uint128{u.hi + carry, lo}
}

// appendDigits needs u below 2^127, so that all but the last 19 digits fit 64 bits.
func (u uint128) appendDigits(dst []byte) []byte {
	if u.hi == 0 {
		return strconv.AppendUint(dst, u.lo, 10)
	}
	head, tail := bits.Div64(u.hi, u.lo, powersOfTen[maxPower])
	dst = strconv.AppendUint(dst, head, 10)
	for place := maxPower - 1; place > 0 && tail < powersOfTen[place]; place-- {
		dst = append(dst, '0')
	}
	return strconv.AppendUint(dst, tail, 10)
}

// appendDecimal writes value x 10^exponent as the shortest plain decimal.
func appendDecimal(dst []byte, negative bool, value uint128, exponent int) []byte {
	if value == (uint128{}) {
		return append(dst, '0')
	}
	if negative {
		dst = append(dst, '-')
	}
	var buf [MaxDigits + 1]byte
	digits := value.appendDigits(buf[:0])
	for exponent < 0 && digits[len(digits)-1] == '0' {
		digits = digits[:len(digits)-1]
		exponent++
	}
	switch whole := len(digits) + exponent; {
	case exponent >= 0:
		return appendZeros(append(dst, digits...), exponent)
	case whole > 0:
		dst = append(append(dst, digits[:whole]...), '.')
		return append(dst, digits[whole:]...)
	default:
		return append(appendZeros(append(dst, "0."...), -whole), digits...)
	}
}

func appendZeros(dst []byte, count int) []byte {
	for range count {
		dst = append(dst, '0')
	}
	return dst
}
