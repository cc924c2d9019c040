package clearing

import "github.com/shopspring/decimal"

// Variation rounds the exact gains of all who hold one contract, which sum to zero, to payments
// that do too. Each is within a cent of its gain, and equal to it if that is whole cents.
// Carry the differences into the next cycle, and no error builds up.
func Variation(gains []decimal.Decimal) []Money {
	parts, remainders := make([]decimal.Decimal, len(gains)), make([]decimal.Decimal, len(gains))
	for i, gain := range gains {
		parts[i] = gain.RoundFloor(centPlaces)
		remainders[i] = gain.Sub(parts[i])
	}
	topUp(parts, remainders, decimal.Zero, centPlaces)
	return moneys(parts)
}

// Forward returns what the buyer of a non-deliverable forward collects at a fixing, or pays if it is
// negative. The notional is in the settlement currency. The price is of an asset in that currency or,
// if inverse, of that currency in another. Both prices must be above zero.
func Forward(notional, price, fixing decimal.Decimal, inverse bool) Money {
	divisor := price
	if inverse {
		divisor = fixing
	}
	return Money{notional.Mul(fixing.Sub(price)).DivRound(divisor, centPlaces)}
}

// Penalty returns the fine for a missed deadline that follows so many others within a year. The first
// miss brings only a warning, the next ones the ladder's fines, and any after those a referral.
func Penalty(earlier int, ladder []Money) (fine Money, referred bool) {
	if earlier > 0 && earlier <= len(ladder) {
		fine = ladder[earlier-1]
	}
	return fine, earlier > len(ladder)
}
