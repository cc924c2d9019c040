package clearing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
)

// topUp adds one step to as many parts as make them add up to total: those with the
// largest remainders, and of equal ones the earliest. Each part is less than a step short.
func topUp(parts, remainders []decimal.Decimal, total decimal.Decimal, places int32) {
	var short []int
	for i, part := range parts {
		if total = total.Sub(part); remainders[i].Sign() != 0 {
			short = append(short, i)
		}
	}
	slices.SortFunc(short, func(a, b int) int { return cmp.Or(remainders[b].Cmp(remainders[a]), cmp.Compare(a, b)) })
	steps, step := min(int(total.Shift(places).IntPart()), len(short)), decimal.New(1, -places)
	for _, i := range short[:max(steps, 0)] {
		parts[i] = parts[i].Add(step)
	}
}

// apportion divides total among weights, none negative. With no weight at all, nobody gets any.
func apportion(total decimal.Decimal, weights []decimal.Decimal, places int32) []decimal.Decimal {
	parts, remainders := make([]decimal.Decimal, len(weights)), make([]decimal.Decimal, len(weights))
	whole := decimal.Sum(decimal.Zero, weights...)
	if whole.Sign() == 0 {
		return parts
	}
	for i, weight := range weights {
		parts[i], remainders[i] = total.Mul(weight).QuoRem(whole, places)
	}
	topUp(parts, remainders, total, places)
	return parts
}

// Shares divides an amount pro rata, by largest remainder. Neither it nor a weight may be negative.
func Shares(amount Money, weights []Money) []Money {
	exact := make([]decimal.Decimal, len(weights))
	for i, w := range weights {
		exact[i] = w.exact
	}
	return moneys(apportion(amount.exact, exact, centPlaces))
}

func moneys(wholeCents []decimal.Decimal) []Money {
	list := make([]Money, len(wholeCents))
	for i, d := range wholeCents {
		list[i] = Money{d}
	}
	return list
}

// cappedShares is Shares where nobody gives more than a cap. What one cannot give falls on the rest.
func cappedShares(amount Money, weights, caps []Money) []Money {
	weights, capped := slices.Clone(weights), make([]Money, len(weights))
	for again := true; again; {
		again = false
		left, whole := amount.exact, sum(weights).exact
		for i, w := range weights {
			if !w.IsZero() && left.Mul(w.exact).Cmp(caps[i].exact.Mul(whole)) >= 0 {
				capped[i], weights[i], amount, again = caps[i], Money{}, amount.Sub(caps[i]), true
			}
		}
	}
	for i, share := range Shares(amount, weights) {
		capped[i] = capped[i].Add(share)
	}
	return capped
}

// Assign shares exercised options among short positions, given as sizes, by largest remainder.
func Assign(exercised book.Lots, shorts []book.Lots) []book.Lots {
	weights := make([]decimal.Decimal, len(shorts))
	for i, size := range shorts {
		weights[i] = decimal.NewFromInt(int64(size))
	}
	assigned := make([]book.Lots, len(shorts))
	for i, part := range apportion(decimal.NewFromInt(int64(exercised)), weights, 0) {
		assigned[i] = book.Lots(part.IntPart())
	}
	return assigned
}
