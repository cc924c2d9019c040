package book

import "math"

// Cancel removes a live order. It needs no free memory.
func (a *Arena) Cancel(h Handle) Refusal {
	o := a.queued(h)
	switch {
	case o == nil:
		return UnknownOrder
	case o.traits&traitWaiting != 0:
		a.remove(h, o, Requested)
	default:
		price, shown := a.lift(h, o)
		a.end(h, o, price, shown, Requested)
	}
	return OK
}

// remove ends an order in any queue.
func (a *Arena) remove(h Handle, o *order, why Cause) {
	price, shown := a.stops[h].price, Lots(0)
	switch {
	case o.traits&traitParked != 0:
		a.unpark(h, o)
	case o.traits&traitWaiting != 0:
		a.liftStop(o)
	default:
		price, shown = a.lift(h, o)
	}
	a.end(h, o, price, shown, why)
}

// Reduce takes qty off an order, out of its reserve first, and keeps its place.
// Taking all of it, or more, cancels it.
func (a *Arena) Reduce(h Handle, qty Lots) Refusal {
	o, refusal := a.changeable(h)
	switch {
	case refusal != OK:
		return refusal
	case qty <= 0:
		return BadQty
	case qty >= o.open:
		return a.Cancel(h)
	case o.traits&traitParked != 0:
		return a.changeParked(h, o, a.stops[h].price, o.open-qty, true)
	}
	a.resize(h, o, o.open-qty)
	return OK
}

// Amend sets an order's price and its total size, fills included. The order keeps
// its place if the price is the same and the size does not grow. A total at or
// below what has filled cancels it.
func (a *Arena) Amend(h Handle, price Price, total Lots) Refusal {
	o, refusal := a.changeable(h)
	switch {
	case refusal != OK:
		return refusal
	case total < 0:
		return BadQty
	case total <= o.filled:
		return a.Cancel(h)
	case o.traits&traitParked != 0:
		s, open := &a.stops[h], total-o.filled
		return a.changeParked(h, o, price, open, price == s.price && (open <= o.open || a.contracts[s.queue.book()].growthKeepsPlace))
	}
	open, lv := total-o.filled, &a.levels[o.level]
	if price != lv.price() || open > o.open && !a.contracts[lv.ladder.book()].growthKeepsPlace {
		return a.Replace(h, price, open)
	}
	if open > o.open {
		if refusal := a.vetChange(h, o, price, open); refusal != OK {
			return refusal
		}
	}
	a.resize(h, o, open)
	return OK
}

// Replace sets an order's price and its open size, and enters it afresh: it
// trades if it crosses and rests at the back. It keeps its handle and its fills.
func (a *Arena) Replace(h Handle, price Price, open Lots) Refusal {
	o, refusal := a.changeable(h)
	switch {
	case refusal != OK:
		return refusal
	case open <= 0:
		return BadQty
	case o.traits&traitParked != 0:
		return a.changeParked(h, o, price, open, false)
	case o.traits&(traitIceberg|traitPostOnly) != 0 || a.crowded(open|o.filled):
		if refusal := a.vetChange(h, o, price, open); refusal != OK {
			return refusal
		}
	}
	b, c := a.levels[o.level].ladder.book(), &a.change
	c.OldPrice, c.OldShown = a.lift(h, o)
	c.OldOpen, c.Price, c.Open, c.Shown, c.Filled, c.Side = o.open, price, open, 0, o.filled, o.traits.side()
	o.open = open
	a.listener.Changed(h, c)
	if a.enter(b, h, o, &Order{Price: price, Side: o.traits.side()}) {
		a.fireStops(b)
	}
	return OK
}

func (a *Arena) changeable(h Handle) (*order, Refusal) {
	o := a.queued(h)
	switch {
	case o == nil:
		return nil, UnknownOrder
	case o.traits&(traitWaiting|traitParked) == traitWaiting:
		return nil, StopIsWaiting
	}
	return o, OK
}

// vetChange checks a change before the order moves, so that a refusal leaves it as it was.
func (a *Arena) vetChange(h Handle, o *order, price Price, open Lots) Refusal {
	lv, side := &a.levels[o.level], o.traits.side()
	switch {
	case open > math.MaxInt64-o.filled:
		return QtyOverflow
	case o.traits&traitIceberg != 0 && tooManySlices(open, a.icebergs[h].display):
		return BadDisplay
	case a.crosses(lv.ladder.book(), side, price):
		if o.traits&traitPostOnly != 0 {
			return WouldCross
		}
		return OK
	}
	r := rankOf(side, price)
	at := a.findLevel(lv.ladder, r, levelHash(lv.ladder, r))
	others, levels := a.levels[at].open, a.liveLevels
	if at == o.level {
		others -= o.open
	}
	if lv.head == lv.tail {
		levels-- // the order takes its own level with it
	}
	switch {
	case (at == 0 || at == o.level && others == 0) && levels >= a.limits.Levels:
		return LevelsFull
	case open > math.MaxInt64-others:
		return QtyOverflow
	}
	return OK
}

// resize changes an order's open size where it stands. An iceberg's shown part
// shrinks only once its reserve is gone, and never grows.
func (a *Arena) resize(h Handle, o *order, open Lots) {
	lv, reserve := &a.levels[o.level], a.reserve(h, o)
	oldShown, shown := o.open-reserve, open
	if o.traits&traitIceberg != 0 {
		shown = min(oldShown, open)
		a.icebergs[h].reserve = open - shown
	}
	lv.open += open - o.open
	lv.hidden += open - shown - reserve
	a.ceiling |= lv.open
	a.change = Change{
		OldPrice: lv.price(), Price: lv.price(), OldOpen: o.open, Open: open,
		OldShown: oldShown, Shown: shown, Filled: o.filled, Side: o.traits.side(),
	}
	o.open = open
	a.listener.Changed(h, &a.change)
}
