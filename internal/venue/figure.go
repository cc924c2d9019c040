package venue

import (
	"math"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// Daily prices are not bound to the tick, so they are worked out in decimals, a few times
// a day. Orders meet only the ticks that come of them.

// A figure is a decimal that may not exist yet.
type figure struct {
	msg.Decimal
	known bool
}

func figureOf(d decimal.Decimal) figure { return figure{msg.DecimalNear(d), true} }

const (
	lowest, highest book.Price = math.MinInt64, math.MaxInt64

	// finestPlaces is where a quotient is cut, far beyond the digits that a figure keeps.
	finestPlaces = 60
)

// worth returns the price that a number of a contract's ticks stands for.
func (v *Venue) worth(id msg.ContractID, price book.Price) decimal.Decimal {
	return decimal.NewFromInt(int64(price)).Mul(v.contracts[id].defined.Tick.Exact())
}

func (v *Venue) inTicks(id msg.ContractID, d decimal.Decimal) decimal.Decimal {
	return d.DivRound(v.contracts[id].defined.Tick.Exact(), finestPlaces)
}

// ticksBelow, ticksAbove and ticksNear round to a tick, and stop at the lowest or highest price.
func (v *Venue) ticksBelow(id msg.ContractID, d decimal.Decimal) book.Price {
	return clamped(v.inTicks(id, d).Floor())
}

func (v *Venue) ticksAbove(id msg.ContractID, d decimal.Decimal) book.Price {
	return clamped(v.inTicks(id, d).Ceil())
}

func (v *Venue) ticksNear(id msg.ContractID, d decimal.Decimal) book.Price {
	return clamped(v.inTicks(id, d).Round(0))
}

func clamped(whole decimal.Decimal) book.Price {
	switch n := whole.BigInt(); {
	case n.IsInt64():
		return book.Price(n.Int64())
	case n.Sign() < 0:
		return lowest
	}
	return highest
}
