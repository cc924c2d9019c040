package book

import "math"

// match trades an incoming order against the other side as far as reach. It
// reports whether there was a trade, and whether the order has ended and been freed.
//
// The best level is read afresh for each fill, since the listener may cancel orders between two.
func (a *Arena) match(other *ladder, reach rank, h Handle, in *order, price Price) (traded, ended bool) {
	a.low, a.high = math.MaxInt64, math.MinInt64
	owner := in.traits.owner()
	for other.reaches(reach) {
		maker := a.levels[other.best].head
		resting := &a.orders[maker]
		if owner != NoOwner && resting.traits.owner() == owner {
			choice := in.traits.selfTrade()
			if choice != CancelIncoming {
				at, shown := a.lift(maker, resting)
				a.end(maker, resting, at, shown, SelfMatch)
			}
			if choice != CancelResting {
				a.end(h, in, price, 0, SelfMatch)
				return traded, true
			}
			continue
		}
		traded = true
		resume := !a.fill(maker, resting, h, in, price) || a.listener.Interrupted()
		if in.open == 0 {
			a.release(h, in)
			return true, true
		}
		if !resume {
			a.end(h, in, price, 0, Vetoed)
			return true, true
		}
	}
	return traded, false
}

// fill trades an incoming order with the shown part of the order at the head of a
// level. It returns the listener's wish to interrupt.
func (a *Arena) fill(maker Handle, resting *order, taker Handle, in *order, takerPrice Price) (interrupt bool) {
	at := resting.level
	lv, reserve := &a.levels[at], a.reserve(maker, resting)
	price, qty := lv.price(), min(in.open, resting.open-reserve)
	lv.open -= qty
	resting.open -= qty
	resting.filled += qty
	in.open -= qty
	in.filled += qty
	a.low, a.high = min(a.low, price), max(a.high, price)
	c := &a.contracts[lv.ladder.book()]
	c.last, c.traded = price, true

	t := &a.trade
	t.Price, t.Qty, t.TakerPrice, t.TakerSide = price, qty, takerPrice, in.traits.side()
	t.Maker, t.MakerPrice, t.MakerOpen, t.MakerFilled = maker, price, resting.open, resting.filled
	t.Taker, t.TakerOpen, t.TakerFilled = taker, in.open, in.filled
	interrupt = a.listener.Traded(t)

	switch resting.open {
	case 0:
		a.lift(maker, resting)
		a.release(maker, resting)
	case reserve:
		ice := &a.icebergs[maker]
		slice := min(ice.display, reserve)
		ice.reserve -= slice
		lv.hidden -= slice
		a.unlink(lv, resting)
		a.append(at, lv, maker, resting)
		a.listener.Shown(maker, resting.traits.side(), price, slice)
	}
	return interrupt
}

// Matches calls yield for each resting order that o would meet in book b, in the
// order of meeting and whatever o's size, until yield returns false. It changes
// nothing. At each price the shown parts come first, then each iceberg's reserve
// in one piece. Orders of o's own owner are skipped or end the walk, as o.SelfTrade says.
func (a *Arena) Matches(b ID, o *Order, yield func(maker Handle, price Price, qty Lots) bool) {
	reach := o.reach()
	for at := a.ladders[restingLadder(b, o.Side.Opposite())].best; at != 0; {
		lv := &a.levels[at]
		if lv.rank > reach || !a.matchesAt(lv, o, false, yield) || lv.hidden > 0 && !a.matchesAt(lv, o, true, yield) {
			return
		}
		at = a.after(lv)
	}
}

func (a *Arena) matchesAt(lv *level, o *Order, reserves bool, yield func(Handle, Price, Lots) bool) bool {
	for h := lv.head; h != 0; h = a.orders[h].next {
		resting := &a.orders[h]
		if o.Owner != NoOwner && resting.traits.owner() == o.Owner {
			if o.SelfTrade == CancelResting {
				continue
			}
			return false
		}
		qty := a.reserve(h, resting)
		if !reserves {
			qty = resting.open - qty
		}
		if qty > 0 && !yield(h, lv.price(), qty) {
			return false
		}
	}
	return true
}

func (a *Arena) fillsWhole(b ID, o *Order) bool {
	left := o.Qty
	a.Matches(b, o, func(_ Handle, _ Price, qty Lots) bool {
		left -= qty
		return left > 0
	})
	if left > 0 {
		return false
	}
	a.asked = *o // a copy, so that the caller's order need not be on the heap
	return a.listener.Whole(b, &a.asked)
}
