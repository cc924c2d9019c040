package book

import "math"

// A Queue is one of the lines in which the parked orders of one side of a book wait, oldest first.
type Queue uint8

const (
	// Arrivals holds only the order that a Director is being asked about.
	Arrivals Queue = 0
	// Queues is the number of queues. All but Arrivals are the caller's to use.
	Queues Queue = 5
)

// A queueID is a slot in Arena.parked.
type queueID uint32

func queueOf(b ID, s Side, q Queue) queueID {
	return (queueID(b)*2+queueID(s))*queueID(Queues) + queueID(q)
}
func (id queueID) queue() Queue { return Queue(id % queueID(Queues)) }
func (id queueID) book() ID     { return ID(id / queueID(2*Queues)) }

// A Director decides what becomes of orders that enter a book under Direct.
type Director interface {
	// Arrived is told of an order, parked in Arrivals, that is new, replaced, fired or
	// released. It may call Sweep, Show, Park, Pair and Cancel. An order that may not rest is
	// cancelled afterwards; any other must have left Arrivals.
	Arrived(b ID, h Handle, o *Order)
}

// SetDirector names the one Director of the Arena.
func (a *Arena) SetDirector(d Director) { a.director = d }

// Direct sets whether orders entering book b go to the Director instead of being matched.
// Call SetDirector first.
func (a *Arena) Direct(b ID, on bool) {
	a.ladders[restingLadder(b, Buy)].directed, a.ladders[restingLadder(b, Sell)].directed = on, on
}

// direct is enter for a directed book.
func (a *Arena) direct(b ID, h Handle, in *order, o *Order) (swept bool) {
	a.arrival, a.swept = *o, false
	a.parkEntering(b, h, in, o, Arrivals)
	a.director.Arrived(b, h, &a.arrival)
	switch {
	case a.queued(h) == nil:
	case o.TIF != Rest || o.Type != Limit:
		a.remove(h, in, Unfilled)
	case a.liveOrders > a.limits.Orders: // it was let in because it crossed, but cleared nothing
		a.remove(h, in, NoRoom)
	}
	return a.swept
}

func (a *Arena) parkEntering(b ID, h Handle, in *order, o *Order, q Queue) {
	a.stops[h] = stop{price: o.Price, kind: o.Type, tif: o.TIF}
	a.cutSlice(h, in)
	a.enqueue(queueOf(b, o.Side, q), h, in)
}

func (a *Arena) cutSlice(h Handle, o *order) {
	if o.traits&traitIceberg != 0 {
		a.icebergs[h].reserve = max(0, o.open-a.icebergs[h].display)
	}
}

func (a *Arena) enqueue(id queueID, h Handle, o *order) {
	a.stopEntries++
	a.stops[h].entry, a.stops[h].queue = a.stopEntries, id
	o.traits |= traitWaiting | traitParked
	a.append(fired, &a.parked[id], h, o)
}

// unpark leaves an order in no queue, and returns its book.
func (a *Arena) unpark(h Handle, o *order) ID {
	id := a.stops[h].queue
	a.unlink(&a.parked[id], o)
	o.traits &^= traitWaiting | traitParked
	return id.book()
}

// SubmitParked accepts a limit order that may rest into a queue, without matching it.
func (a *Arena) SubmitParked(b ID, o *Order, q Queue) (Handle, Refusal) {
	switch {
	case !a.understands(b, o) || o.Type != Limit || o.TIF != Rest || q == Arrivals || q >= Queues:
		return 0, BadOrder
	case o.Qty <= 0:
		return 0, BadQty
	case o.Display < 0 || o.Display > 0 && tooManySlices(o.Qty, o.Display):
		return 0, BadDisplay
	case a.liveOrders >= a.limits.Orders:
		return 0, OrdersFull
	}
	h, in := a.create(o, traitsOf(o)|optionsOf(o))
	a.listener.Accepted(h)
	a.parkEntering(b, h, in, o, q)
	return h, OK
}

// Park moves a resting or parked order to the back of a queue. The listener hears nothing.
func (a *Arena) Park(h Handle, q Queue) {
	var b ID
	o := &a.orders[h]
	if o.traits&traitParked == 0 {
		b = a.levels[o.level].ladder.book()
		price, _ := a.lift(h, o)
		a.stops[h] = stop{price: price}
	} else if b = a.unpark(h, o); a.stops[h].queue.queue() == Arrivals {
		a.cutSlice(h, o)
	}
	a.enqueue(queueOf(b, o.traits.side(), q), h, o)
}

// First returns the oldest order of a queue, or zero.
func (a *Arena) First(b ID, s Side, q Queue) Handle { return a.parked[queueOf(b, s, q)].head }

// FirstResting returns the order with priority on one side of book b, or zero.
func (a *Arena) FirstResting(b ID, s Side) Handle {
	return a.levels[a.ladders[restingLadder(b, s)].best].head
}

// Next returns the order behind h in its queue or at its price, or zero.
func (a *Arena) Next(h Handle) Handle { return a.orders[h].next }

// A Turn says when an order last joined a queue: the higher, the later.
type Turn uint64

// Turn returns the turn of a parked order.
func (a *Arena) Turn(h Handle) Turn { return Turn(a.stops[h].entry) }

// Sweep matches the order in Arrivals with the book as usual, and reports whether it traded.
// What is left of it is still in Arrivals. The stops that it reached fire once the Director returns.
func (a *Arena) Sweep(h Handle) (traded bool) {
	in, o := &a.orders[h], &a.arrival
	b, ended := a.unpark(h, in), false
	if other, reach := &a.ladders[restingLadder(b, o.Side.Opposite())], o.reach(); other.reaches(reach) && (o.TIF != FillOrKill || a.fillsWhole(b, o)) {
		a.swept, ended = a.match(other, reach, h, in, o.Price)
	}
	if !ended {
		a.parkEntering(b, h, in, o, Arrivals)
	}
	return a.swept
}

// Show rests a parked limit order, which must not cross the book.
func (a *Arena) Show(h Handle) {
	o := &a.orders[h]
	a.rest(restingLadder(a.unpark(h, o), o.traits.side()), h, o, a.stops[h].price)
}

// Release enters a parked limit order as if it were new. Neither a Director nor a Listener may call it.
func (a *Arena) Release(h Handle) {
	in, price := &a.orders[h], a.stops[h].price
	b, side := a.unpark(h, in), in.traits.side()
	if in.traits&traitPostOnly != 0 && a.crosses(b, side, price) {
		a.end(h, in, price, 0, PostOnlyCross)
	} else if a.enter(b, h, in, &Order{Price: price, Side: side}) {
		a.fireStops(b)
	}
}

// Pair trades qty between two parked orders on opposite sides of one book, at any price,
// whoever owns them. qty must be positive, and no more than either has open. An iceberg
// whose slice is used up goes to the back of its queue.
// It fires no stop, and an interrupting listener's answer is ignored.
func (a *Arena) Pair(taker, maker Handle, price Price, qty Lots) {
	in, resting := &a.orders[taker], &a.orders[maker]
	in.open, in.filled, resting.open, resting.filled = in.open-qty, in.filled+qty, resting.open-qty, resting.filled+qty
	a.RestoreLast(a.stops[maker].queue.book(), price)
	a.trade = Trade{
		Price: price, Qty: qty, MakerPrice: a.stops[maker].price, TakerPrice: a.stops[taker].price, TakerSide: in.traits.side(),
		Maker: maker, MakerOpen: resting.open, MakerFilled: resting.filled, Taker: taker, TakerOpen: in.open, TakerFilled: in.filled,
	}
	interrupt := a.listener.Traded(&a.trade)
	for _, h := range [...]Handle{maker, taker} {
		if o := &a.orders[h]; o.open == 0 {
			a.unpark(h, o)
			a.release(h, o)
		} else if o.open <= a.reserve(h, o) {
			a.cutSlice(h, o)
			a.Park(h, a.stops[h].queue.queue())
		}
	}
	if interrupt {
		a.listener.Interrupted()
	}
}

// FireStops runs the stops that a trade at a price reaches. Neither a Director nor a Listener may call it.
func (a *Arena) FireStops(b ID, price Price) {
	a.low, a.high = price, price
	a.fireStops(b)
}

// changeParked sets a parked order's price and open size, in place or by entering it afresh.
func (a *Arena) changeParked(h Handle, o *order, price Price, open Lots, inPlace bool) Refusal {
	s, side := &a.stops[h], o.traits.side()
	switch {
	case open > math.MaxInt64-o.filled:
		return QtyOverflow
	case o.traits&traitIceberg != 0 && tooManySlices(open, a.icebergs[h].display):
		return BadDisplay
	case !inPlace && o.traits&traitPostOnly != 0 && a.crosses(s.queue.book(), side, price):
		return WouldCross
	}
	a.change = Change{OldPrice: s.price, Price: price, OldOpen: o.open, Open: open, Filled: o.filled, Side: side, StaysParked: inPlace}
	if o.traits&traitIceberg != 0 {
		a.icebergs[h].reserve = max(0, open-(o.open-a.icebergs[h].reserve))
	}
	o.open, s.price = open, price
	a.listener.Changed(h, &a.change)
	if a.change.StaysParked = false; !inPlace {
		a.Release(h)
	}
	return OK
}
