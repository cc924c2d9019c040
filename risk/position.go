package risk

import (
	"math"

	"github.com/outcry/outcry/book"
)

// A Position is one account's holding in one contract, with its open orders.
type Position struct {
	Net  book.Lots    // bought less sold
	Open [2]book.Lots // by side
}

// Signed returns qty as a change of position: negative for a sale.
func Signed(s book.Side, qty book.Lots) book.Lots { return qty * (1 - 2*book.Lots(s)) }

// Room returns how much more can be opened on a side before a complete fill
// could overflow the position.
func (p *Position) Room(s book.Side) book.Lots {
	return math.MaxInt64 - p.Open[s&1] - max(0, Signed(s, p.Net))
}

// Reach returns how far toward a side the position would go if that side's open orders
// and more besides were filled. At or below zero, they only close it. more must be within Room.
func (p *Position) Reach(s book.Side, more book.Lots) book.Lots {
	return Signed(s, p.Net) + p.Open[s&1] + more
}

// Fill moves qty from open orders into the position.
func (p *Position) Fill(s book.Side, qty book.Lots) {
	p.Open[s&1] -= qty
	p.Net += Signed(s, qty)
}
