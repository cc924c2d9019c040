package risk

import (
	"math/bits"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
)

// Terms turn one contract's lots and ticks into money.
type Terms struct {
	value, charge Amount // of one lot, per tick of price unless notional
	notional      bool
}

// NewTerms works out a contract's terms. Value is size x contract size x |price|,
// or, if notional is set, as for a rate or a spread, size x contract size. The
// charge against credit is value x margin rate. It fails if one lot is worth too much to count.
func NewTerms(tick, lot, contractSize, marginRate decimal.Decimal, notional bool) (t Terms, ok bool) {
	unit := lot.Mul(contractSize)
	if !notional {
		unit = unit.Mul(tick)
	}
	value, valueOK := AmountOf(unit)
	charge, chargeOK := AmountOf(unit.Mul(marginRate))
	return Terms{value, charge, notional}, valueOK && chargeOK
}

// magnitude is exact for the lowest price too, which has no positive twin.
func magnitude(p book.Price) uint64 {
	sign := p >> 63
	return uint64(p ^ sign - sign)
}

// Dearer returns whichever price is charged more: the one further from zero.
func Dearer(p, q book.Price) book.Price {
	if magnitude(q) > magnitude(p) {
		return q
	}
	return p
}

// units returns how many of a unit amount qty at price is, in 128 bits.
func (t *Terms) units(price book.Price, qty book.Lots) (high, low uint64) {
	ticks := magnitude(price)
	if t.notional {
		ticks = 1
	}
	return bits.Mul64(ticks, uint64(qty))
}

func (t *Terms) scale(unit *Amount, price book.Price, qty book.Lots) (Amount, bool) {
	high, low := t.units(price, qty)
	if high == 0 {
		return unit.times(low)
	}
	all, fits := Amount{low, high}.times(unit.Low)
	return all, fits && unit.High == 0
}

// Value returns what qty at price is worth, and whether that fits an Amount.
func (t *Terms) Value(price book.Price, qty book.Lots) (Amount, bool) {
	return t.scale(&t.value, price, qty)
}

// Charge returns the credit that qty at price takes, and whether that fits an
// Amount. It is exactly linear in qty, so a hold can be released in parts.
func (t *Terms) Charge(price book.Price, qty book.Lots) (Amount, bool) {
	return t.scale(&t.charge, price, qty)
}

// ChargeAtValue returns a charge below which an order is worth less than value. It is zero if charges do not tell.
func (t *Terms) ChargeAtValue(value Amount) Amount {
	if t.value == (Amount{}) {
		return Amount{}
	}
	n := value.integer()
	n.Quo(n, t.value.integer()).Mul(n, t.charge.integer())
	most, _ := amountOfInteger(n)
	return most
}
