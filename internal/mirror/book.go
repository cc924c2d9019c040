package mirror

import (
	"iter"

	"github.com/google/btree"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// An Order is one stay of an order in the book.
type Order struct {
	Ref   msg.OrderID
	Price book.Price
	Qty   book.Lots
	Time  msg.Time // when it was shown
}

type order struct {
	Order
	level        *level
	ahead, after *order
}

// A Level is what is shown at one price.
type Level struct {
	Price  book.Price
	Qty    book.Lots
	Orders int
}

// A level is in its ladder exactly while it has an order.
type level struct {
	Level
	ladder     *ladder
	head, tail *order
}

// A ladder is one side of a book.
type ladder struct {
	contract msg.ContractID
	side     msg.Side
	byPrice  map[book.Price]*level
	ranked   *btree.BTreeG[*level] // best first
}

func newLadder(contract msg.ContractID, side msg.Side) *ladder {
	const degree = 16
	better := func(a, b *level) bool { return a.Price < b.Price }
	if side == msg.SideBuy {
		better = func(a, b *level) bool { return a.Price > b.Price }
	}
	return &ladder{contract, side, map[book.Price]*level{}, btree.NewG(degree, better)}
}

func (l *ladder) push(o *order) {
	at := l.byPrice[o.Price]
	if at == nil {
		at = &level{Level: Level{Price: o.Price}, ladder: l, head: o}
		l.byPrice[o.Price] = at
		l.ranked.ReplaceOrInsert(at)
	} else {
		at.tail.after = o
	}
	o.level, o.ahead, at.tail = at, at.tail, o
	at.Qty += o.Qty
	at.Orders++
}

func (o *order) unlink() {
	at := o.level
	if o.ahead == nil {
		at.head = o.after
	} else {
		o.ahead.after = o.after
	}
	if o.after == nil {
		at.tail = o.ahead
	} else {
		o.after.ahead = o.ahead
	}
	if at.Orders--; at.Orders == 0 {
		delete(at.ladder.byPrice, at.Price)
		at.ladder.ranked.Delete(at)
	}
}

// A Contract is a directory entry with its state, prices and book. Only its Market may change it.
type Contract struct {
	Listed msg.ContractListed
	State  msg.TradingState
	Prices msg.ContractPrices // as last published, with Reference moved by the book's trades since

	ladders [2]*ladder // by book.Side
}

// Depth yields each price on one side, best first.
func (c *Contract) Depth(side book.Side) iter.Seq[Level] {
	return func(yield func(Level) bool) {
		c.ladders[side&1].ranked.Ascend(func(l *level) bool { return yield(l.Level) })
	}
}

// Orders yields the orders on one side in the order in which they would trade.
func (c *Contract) Orders(side book.Side) iter.Seq[Order] {
	return func(yield func(Order) bool) {
		c.ladders[side&1].ranked.Ascend(func(l *level) bool {
			for o := l.head; o != nil; o = o.after {
				if !yield(o.Order) {
					return false
				}
			}
			return true
		})
	}
}
