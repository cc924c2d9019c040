package clearing

import "slices"

// repaid lists who gets recoveries, in order. The layers of one rank share pro rata.
var repaid = [][]Layer{
	{Contributions}, {Haircuts, Termination}, {Assessments, OtherAssessments}, {OtherDeposits}, {Deposits}, {CreditLines}, {ReserveFund}, {Surplus},
}

// Recover returns money to those who met a loss. It gives each return, what
// each of the draws is then still owed, and what is left once all are repaid.
func Recover(amount Money, draws []Draw) (returns, owed []Draw, left Money) {
	sources := make([]source, len(draws))
	for i, d := range draws {
		sources[i] = whole(d)
	}
	for _, layers := range repaid {
		var rank []*source
		for i := range sources {
			if slices.Contains(layers, sources[i].Layer) {
				rank = append(rank, &sources[i])
			}
		}
		paid, total := take(amount, rank)
		returns, amount = append(returns, paid...), amount.Sub(total)
	}
	for _, s := range sources {
		owed = append(owed, s.Draw)
	}
	return returns, owed, amount
}
