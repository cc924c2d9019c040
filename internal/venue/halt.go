package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A halt is where a product stands on its ladder.
type halt struct {
	halted    bool
	resumesAt msg.Time // zero unless a halt ends by itself
	steps     int      // halts set off by trades today
}

func (p *product) step() msg.DefineProductHalt { return p.ladder[min(p.steps, len(p.ladder)-1)] }

func (b *bounds) calm(price book.Price) bool { return b.lowCalm <= price && price <= b.highCalm }

// staysCalm reports whether a trade leaves its product trading. With nothing to measure from, it becomes the measure.
func (v *Venue) staysCalm(id msg.ContractID, price book.Price) bool {
	if m := &v.markets[id]; !m.pivot.known && v.hasLadder(id) {
		m.pivot = figureOf(v.worth(id, price))
		v.publishPrices(id)
	}
	return v.markets[id].calm(price)
}

func (v *Venue) hasLadder(id msg.ContractID) bool {
	return len(v.productOf(id).ladder) != 0 && v.hasPrices(id)
}

// calmAround returns the prices at which a trade sets off no halt.
func (v *Venue) calmAround(id msg.ContractID, pivot figure) (low, high book.Price) {
	if !v.hasLadder(id) || pivot.Mantissa == 0 {
		return lowest, highest
	}
	move := pivot.Exact().Abs().Mul(v.productOf(id).step().Move.Exact())
	low, high = v.ticksBelow(id, pivot.Exact().Sub(move)), v.ticksAbove(id, pivot.Exact().Add(move))
	if low != lowest {
		low++
	}
	if high != highest {
		high--
	}
	return low, high
}

// haltByTrade follows a trade that was not calm.
func (v *Venue) haltByTrade(id msg.ContractID, price book.Price) {
	product := v.contracts[id].product
	p, from, to := &v.products[product], v.markets[id].pivot.Exact(), v.worth(id, price)
	pause := p.step().Pause
	p.steps++
	v.haltProduct(product, v.later(pause))
	for _, other := range p.contracts {
		c, m := &v.contracts[other], &v.markets[other]
		if c.spread || v.expired(other) {
			continue
		}
		switch {
		case other == id:
			m.pivot = figureOf(to)
		case m.pivot.known:
			m.pivot = figureOf(m.pivot.Exact().Mul(to).DivRound(from, finestPlaces))
			c.mark = v.ticksNear(other, m.pivot.Exact()) // its own trades may already have made the move
		case c.marked:
			c.mark = v.ticksNear(other, v.worth(other, c.mark).Mul(to).DivRound(from, finestPlaces))
		}
		v.reprice(other)
	}
}

func (v *Venue) haltProduct(id msg.ProductID, resumesAt msg.Time) {
	p := &v.products[id]
	p.halted, p.resumesAt = true, resumesAt
	v.cancelProduct(p, msg.CauseHalt, everyOrder)
	v.refreshProduct(id)
}

func (v *Venue) setHalt(m *msg.SetHalt) msg.Reason {
	switch {
	case !v.knownProduct(m.Product):
		return msg.ReasonUnknownProduct
	case m.Pause < 0:
		return msg.ReasonBadMessage
	case m.Resume == msg.BoolFalse && m.Pause == 0:
		v.haltProduct(m.Product, 0)
	case m.Resume == msg.BoolFalse:
		v.haltProduct(m.Product, v.later(m.Pause))
	case !v.products[m.Product].halted:
		return msg.ReasonNotHalted
	default:
		v.products[m.Product].halted, v.products[m.Product].resumesAt = false, 0
		v.refreshProduct(m.Product)
	}
	return msg.ReasonNone
}

// Whole refuses a FOK order that would set off a halt before its last fill. Protection
// adds nothing: an account has one quote a side in a book, so a trip pulls nothing
// that the order which caused it has yet to meet.
func (l *listener) Whole(b book.ID, o *book.Order) bool {
	v, id := (*Venue)(l), contractOf(b)
	if !v.hasLadder(id) {
		return true
	}
	limits, measured, left := v.markets[id].bounds, v.markets[id].pivot.known, o.Qty
	v.books.Matches(b, o, func(_ book.Handle, price book.Price, qty book.Lots) bool {
		if !measured {
			limits.lowCalm, limits.highCalm = v.calmAround(id, figureOf(v.worth(id, price)))
		}
		measured, left = true, left-qty
		return left > 0 && limits.calm(price)
	})
	return left <= 0
}
