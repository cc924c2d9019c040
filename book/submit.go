package book

import "math"

// Submit enters o in book b. A refused order changes nothing and is not reported
// to the listener. An accepted one has finished, with any stops that it fired,
// when Submit returns.
func (a *Arena) Submit(b ID, o *Order) Refusal {
	if !a.understands(b, o) {
		return BadOrder
	}
	if o.Qty <= 0 {
		return BadQty
	}
	t := traitsOf(o)
	if o.Type != Limit || o.Display != 0 || o.PostOnly || a.crowded(o.Qty) {
		more, refusal := a.vet(b, o)
		if refusal != OK {
			return refusal
		}
		t |= more
	}
	h, in := a.create(o, t)
	a.listener.Accepted(h)
	if t&traitWaiting != 0 {
		a.wait(b, h, o)
	} else if a.enter(b, h, in, o) {
		a.fireStops(b)
	}
	return OK
}

func (a *Arena) create(o *Order, t traits) (Handle, *order) {
	h := a.newOrder()
	a.orders[h] = order{open: o.Qty, traits: t}
	if t&traitIceberg != 0 {
		a.icebergs[h] = iceberg{display: o.Display}
	}
	return h, &a.orders[h]
}

func (a *Arena) understands(b ID, o *Order) bool {
	return uint32(b) < a.limits.Books && o.Side <= Sell && o.TIF <= FillOrKill && o.SelfTrade <= CancelBoth && o.Owner <= MaxOwner
}

// traitsOf returns the traits that every order has, and optionsOf those that few do.
func traitsOf(o *Order) traits {
	return traits(o.Side) | traits(o.SelfTrade)<<selfTradeShift | traits(o.Owner)<<ownerShift
}

func optionsOf(o *Order) (t traits) {
	if o.Display > 0 {
		t |= traitIceberg
	}
	if o.PostOnly {
		t |= traitPostOnly
	}
	return t
}

// crowded reports whether an order of this size might find no room to rest.
func (a *Arena) crowded(qty Lots) bool {
	return a.liveOrders >= a.limits.Orders || a.liveLevels >= a.limits.Levels || a.ceiling|qty >= 1<<62
}

// vet makes the checks that a plain limit order in a roomy arena does not need,
// and returns the traits that the order adds.
func (a *Arena) vet(b ID, o *Order) (t traits, _ Refusal) {
	mayRest := o.TIF == Rest && (o.Type == Limit || o.Type == StopLimit)
	if o.Type > StopLimit || o.PostOnly && !mayRest {
		return 0, BadOrder
	}
	if o.Display < 0 || o.Display > 0 && mayRest && tooManySlices(o.Qty, o.Display) {
		return 0, BadDisplay
	}
	t = optionsOf(o)
	switch {
	case o.Type == Stop || o.Type == StopLimit:
		r := rankOf(o.Side.Opposite(), o.StopPrice)
		if c := &a.contracts[b]; c.traded && r <= rankOf(o.Side.Opposite(), c.last) {
			return 0, StopReached
		}
		return t | traitWaiting, a.roomForNew(stopLadder(b, o.Side), r, 0)
	case !mayRest:
		return t, OK
	case !a.crosses(b, o.Side, o.Price):
		if !a.crowded(o.Qty) {
			return t, OK
		}
		return t, a.roomForNew(restingLadder(b, o.Side), rankOf(o.Side, o.Price), o.Qty)
	case o.PostOnly:
		return 0, WouldCross
	}
	// An order that crosses rests only after clearing a level, which makes room for it.
	return t, OK
}

// Room returns what Submit would for a plain limit order that may rest, and changes nothing.
func (a *Arena) Room(b ID, s Side, p Price, qty Lots) Refusal {
	_, refusal := a.vet(b, &Order{Price: p, Qty: qty, Side: s})
	return refusal
}

func tooManySlices(qty, display Lots) bool { return (qty-1)/display >= MaxSlices }

func (a *Arena) roomForNew(id ladderID, r rank, qty Lots) Refusal {
	if a.liveOrders >= a.limits.Orders {
		return OrdersFull
	}
	at := a.findLevel(id, r, levelHash(id, r))
	if at == 0 && a.liveLevels >= a.limits.Levels {
		return LevelsFull
	}
	if qty > math.MaxInt64-a.levels[at].open {
		return QtyOverflow
	}
	return OK
}

// crosses reports whether a limit order would meet the other side of book b.
func (a *Arena) crosses(b ID, s Side, p Price) bool {
	return a.ladders[restingLadder(b, s.Opposite())].reaches(^rankOf(s, p))
}

// reach returns the worst rank on the other side that o may trade with.
func (o *Order) reach() rank {
	switch {
	case o.Type != Market && o.Type != Stop:
		return ^rankOf(o.Side, o.Price)
	case o.Bounded:
		return ^rankOf(o.Side, o.Bound)
	}
	return math.MaxInt64
}

// Takes reports whether o is willing to trade at a price.
func (o *Order) Takes(p Price) bool { return rankOf(o.Side.Opposite(), p) <= o.reach() }

// enter takes an accepted Limit or Market order through matching, then rests or
// cancels what is left. It reports whether there was a trade.
func (a *Arena) enter(b ID, h Handle, in *order, o *Order) (traded bool) {
	own, reach := restingLadder(b, o.Side), o.reach()
	other := &a.ladders[own^1]
	if other.directed {
		return a.direct(b, h, in, o)
	}
	if other.reaches(reach) && (o.TIF != FillOrKill || a.fillsWhole(b, o)) {
		var ended bool
		if traded, ended = a.match(other, reach, h, in, o.Price); ended {
			return traded
		}
	}
	if o.TIF != Rest || o.Type != Limit {
		a.end(h, in, o.Price, 0, Unfilled)
	} else {
		a.rest(own, h, in, o.Price)
	}
	return traded
}

// rest puts an order at the back of its price.
func (a *Arena) rest(id ladderID, h Handle, o *order, price Price) {
	at := a.levelFor(id, rankOf(id.side(), price))
	lv := &a.levels[at]
	open, shown := lv.open+o.open, o.open
	if at == 0 || open < 0 {
		a.end(h, o, price, 0, NoRoom)
		return
	}
	lv.open = open
	a.ceiling |= open
	if o.traits&traitIceberg != 0 {
		ice := &a.icebergs[h]
		shown = min(ice.display, o.open)
		ice.reserve = o.open - shown
		lv.hidden += ice.reserve
	}
	a.append(at, lv, h, o)
	a.listener.Shown(h, id.side(), price, shown)
}

// end reports and frees an order that is in no queue.
func (a *Arena) end(h Handle, o *order, price Price, shown Lots, why Cause) {
	r := &a.removal
	r.Price, r.Open, r.Shown, r.Filled, r.Side, r.Cause = price, o.open, shown, o.filled, o.traits.side(), why
	a.listener.Cancelled(h, r)
	a.release(h, o)
}
