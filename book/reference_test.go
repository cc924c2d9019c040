package book

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// reference is the oracle: one slice of orders, scanned in full for everything,
// written from the rules and sharing no logic with the Arena.
type reference struct {
	orders []*refOrder // by time priority
	last   map[ID]Price
	growth bool
	limits Limits
	fills  []Price
	events []string
}

type refOrder struct {
	Order  // Qty is the open size
	name   int
	book   ID
	shown  Lots
	filled Lots
}

func (o *refOrder) waiting() bool { return o.Type == Stop || o.Type == StopLimit }

func (o *refOrder) accepts(p Price) bool {
	return o.Type == Market || o.Side == Buy && p <= o.Price || o.Side == Sell && p >= o.Price
}

func (o *refOrder) reachedBy(p Price) bool {
	return o.Side == Buy && p >= o.StopPrice || o.Side == Sell && p <= o.StopPrice
}

func (r *reference) say(format string, args ...any) {
	r.events = append(r.events, fmt.Sprintf(format, args...))
}

func (r *reference) find(name int) *refOrder {
	for _, o := range r.orders {
		if o.name == name {
			return o
		}
	}
	return nil
}

func (r *reference) drop(o *refOrder) {
	r.orders = slices.DeleteFunc(r.orders, func(x *refOrder) bool { return x == o })
}

func (r *reference) side(b ID, s Side) (queue []*refOrder) {
	for _, o := range r.orders {
		if o.book == b && o.Side == s && !o.waiting() {
			queue = append(queue, o)
		}
	}
	slices.SortStableFunc(queue, func(x, y *refOrder) int {
		if s == Buy {
			x, y = y, x
		}
		return cmp.Compare(x.Price, y.Price)
	})
	return queue
}

func (r *reference) counterparty(in *refOrder) *refOrder {
	if queue := r.side(in.book, 1-in.Side); len(queue) > 0 && in.accepts(queue[0].Price) {
		return queue[0]
	}
	return nil
}

// room says whether o could queue, not counting the order except.
func (r *reference) room(o, except *refOrder) Refusal {
	type place struct {
		book    ID
		side    Side
		waiting bool
		price   Price
	}
	of := func(o *refOrder) place {
		if o.waiting() {
			return place{o.book, o.Side, true, o.StopPrice}
		}
		return place{o.book, o.Side, false, o.Price}
	}
	sizes := map[place]Lots{}
	for _, other := range r.orders {
		if other != except {
			sizes[of(other)] += other.Qty
		}
	}
	size, exists := sizes[of(o)]
	switch {
	case !exists && len(sizes) >= int(r.limits.Levels):
		return LevelsFull
	case !o.waiting() && o.Qty > math.MaxInt64-size:
		return QtyOverflow
	}
	return OK
}

func (r *reference) submit(name int, b ID, request Order) Refusal {
	o := &refOrder{Order: request, name: name, book: b}
	rests := o.TIF == Rest && (o.Type == Limit || o.Type == StopLimit)
	last, traded := r.last[b]
	switch {
	case o.Qty <= 0:
		return BadQty
	case o.PostOnly && !rests:
		return BadOrder
	case rests && o.Display > 0 && float64(o.Qty)/float64(o.Display) > MaxSlices:
		return BadDisplay
	case o.waiting() && traded && o.reachedBy(last):
		return StopReached
	case !o.waiting() && o.PostOnly && r.counterparty(o) != nil:
		return WouldCross
	case o.waiting() || rests && r.counterparty(o) == nil:
		if len(r.orders) >= int(r.limits.Orders) {
			return OrdersFull
		}
		if refusal := r.room(o, nil); refusal != OK {
			return refusal
		}
	}
	r.say("accepted %d", name)
	if o.waiting() {
		r.orders = append(r.orders, o)
	} else {
		r.run(o)
	}
	return OK
}

func (r *reference) run(first *refOrder) {
	for queue := []*refOrder{first}; len(queue) > 0; queue = queue[1:] {
		o := queue[0]
		r.fills = nil
		if o.waiting() {
			o.Type = map[Type]Type{Stop: Market, StopLimit: Limit}[o.Type]
			r.say("triggered %d", o.name)
		}
		if o.PostOnly && r.counterparty(o) != nil {
			r.cancel(o, PostOnlyCross)
			continue
		}
		r.enter(o)
		for _, s := range slices.Clone(r.orders) {
			if s.waiting() && s.book == o.book && slices.ContainsFunc(r.fills, s.reachedBy) {
				r.drop(s)
				queue = append(queue, s)
			}
		}
	}
}

// fillsWhole tries the order on a copy of everything.
func (r *reference) fillsWhole(o *refOrder) bool {
	trial := reference{last: map[ID]Price{}}
	for _, resting := range r.orders {
		twin := *resting
		trial.orders = append(trial.orders, &twin)
	}
	twin := *o
	twin.TIF = ImmediateOrCancel
	trial.enter(&twin)
	return twin.Qty == 0
}

func (r *reference) enter(in *refOrder) {
	if in.TIF == FillOrKill && !r.fillsWhole(in) {
		r.cancel(in, Unfilled)
		return
	}
	for maker := r.counterparty(in); maker != nil && in.Qty > 0; maker = r.counterparty(in) {
		if in.Owner == NoOwner || in.Owner != maker.Owner {
			r.fill(maker, in)
			continue
		}
		if in.SelfTrade == CancelResting || in.SelfTrade == CancelBoth {
			r.cancel(maker, SelfMatch)
		}
		if in.SelfTrade == CancelIncoming || in.SelfTrade == CancelBoth {
			r.cancel(in, SelfMatch)
			return
		}
	}
	switch {
	case in.Qty == 0:
	case in.TIF != Rest || in.Type == Market:
		r.cancel(in, Unfilled)
	case r.room(in, nil) != OK:
		r.cancel(in, NoRoom)
	default:
		r.show(in)
	}
}

func (r *reference) fill(maker, taker *refOrder) {
	qty := min(maker.shown, taker.Qty)
	maker.shown -= qty
	for _, o := range []*refOrder{maker, taker} {
		o.Qty -= qty
		o.filled += qty
	}
	r.last[taker.book] = maker.Price
	r.fills = append(r.fills, maker.Price)
	r.say("traded %+v", Trade{
		Price: maker.Price, Qty: qty, MakerPrice: maker.Price, TakerPrice: taker.Price, TakerSide: taker.Side,
		Maker: Handle(maker.name), MakerOpen: maker.Qty, MakerFilled: maker.filled,
		Taker: Handle(taker.name), TakerOpen: taker.Qty, TakerFilled: taker.filled,
	})
	if maker.shown == 0 {
		r.drop(maker)
		if maker.Qty > 0 {
			r.show(maker)
		}
	}
}

func (r *reference) show(o *refOrder) {
	o.shown = o.Qty
	if o.Display > 0 {
		o.shown = min(o.Qty, o.Display)
	}
	r.orders = append(r.orders, o)
	r.say("shown %d %d@%d", o.name, o.shown, o.Price)
}

func (r *reference) cancel(o *refOrder, why Cause) Refusal {
	if o == nil {
		return UnknownOrder
	}
	r.drop(o)
	r.say("cancelled %d %+v", o.name, Removal{o.Price, o.Qty, o.shown, o.filled, o.Side, why})
	return OK
}

type verb int

const (
	reduce verb = iota
	amend
	replace
)

func (r *reference) change(how verb, o *refOrder, price Price, qty Lots) Refusal {
	switch {
	case o == nil:
		return UnknownOrder
	case o.waiting():
		return StopIsWaiting
	case qty < 0 || qty == 0 && how != amend:
		return BadQty
	}
	next, keeps := *o, false
	switch how {
	case reduce:
		next.Qty, keeps = o.Qty-qty, true
	case amend:
		next.Price, next.Qty = price, qty-o.filled
		keeps = price == o.Price && (next.Qty <= o.Qty || r.growth)
	case replace:
		next.Price, next.Qty = price, qty
	}
	switch {
	case next.Qty <= 0:
		return r.cancel(o, Requested)
	case next.Qty > math.MaxInt64-o.filled:
		return QtyOverflow
	case o.Display > 0 && float64(next.Qty)/float64(o.Display) > MaxSlices:
		return BadDisplay
	case r.counterparty(&next) == nil && r.room(&next, o) != OK:
		return r.room(&next, o)
	case r.counterparty(&next) != nil && o.PostOnly:
		return WouldCross
	case !keeps:
		next.shown = 0
	case o.Display > 0:
		next.shown = min(o.shown, next.Qty)
	default:
		next.shown = next.Qty
	}
	r.say("changed %d %+v", o.name, Change{o.Price, next.Price, o.Qty, next.Qty, o.shown, next.shown, o.filled, o.Side, false})
	*o = next
	if !keeps {
		r.drop(o)
		r.run(o)
	}
	return OK
}

func (r *reference) depth(b ID, s Side) (levels [][2]int64) {
	for _, o := range r.side(b, s) {
		if n := len(levels); n == 0 || levels[n-1][0] != int64(o.Price) {
			levels = append(levels, [2]int64{int64(o.Price), 0})
		}
		levels[len(levels)-1][1] += int64(o.shown)
	}
	return levels
}
