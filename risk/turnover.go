package risk

import (
	"math/big"

	"github.com/outcry/outcry/book"
)

// A Turnover sums trades for their volume-weighted price. No run of trades can overflow it.
type Turnover struct{ above, below, lots total }

// Add counts one trade.
func (t *Turnover) Add(price book.Price, qty book.Lots) {
	worth, _ := Amount{Low: magnitude(price)}.times(uint64(qty))
	if price < 0 {
		t.below = t.below.plus(worth)
	} else {
		t.above = t.above.plus(worth)
	}
	t.lots = t.lots.plus(Amount{Low: uint64(qty)})
}

// Remove takes back a trade. It does nothing if the sums are too small to have counted it.
func (t *Turnover) Remove(price book.Price, qty book.Lots) {
	worth, _ := Amount{Low: magnitude(price)}.times(uint64(qty))
	sum, lots := &t.above, Amount{Low: uint64(qty)}
	if price < 0 {
		sum = &t.below
	}
	if !sum.capped().Less(worth) && !t.lots.capped().Less(lots) {
		*sum, t.lots = sum.minus(total{worth.Low, worth.High, 0}), t.lots.minus(total{low: lots.Low})
	}
}

// Sums returns the sum of ticks times lots, and the sum of lots.
func (t *Turnover) Sums() (worth, lots *big.Int) {
	worth = t.above.integer()
	return worth.Sub(worth, t.below.integer()), t.lots.integer()
}

// Words gives the whole of a Turnover as numbers, to save it or to load it. Their order is part of the snapshot format.
func (t *Turnover) Words() (words []*uint64) {
	for _, sum := range []*total{&t.above, &t.below, &t.lots} {
		words = append(words, &sum.low, &sum.high, &sum.top)
	}
	return words
}
