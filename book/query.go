package book

import "iter"

// A Status is a live order as it stands. Qty is its open size, reserve included.
type Status struct {
	Order
	Shown  Lots // zero for a waiting stop or a parked order
	Filled Lots
	// Slice is zero unless the order is parked. Then it is the part that would be shown.
	Slice Lots
	Queue Queue // of a parked order
}

// Status describes the live order named by h.
func (a *Arena) Status(h Handle) (s Status, ok bool) {
	o := a.queued(h)
	if o == nil {
		return s, false
	}
	a.describe(h, &s.Order)
	s.Filled = o.filled
	if o.traits&traitWaiting == 0 {
		s.Shown = o.open - a.reserve(h, o)
	} else if o.traits&traitParked != 0 {
		s.Slice, s.Queue = o.open-a.reserve(h, o), a.stops[h].queue.queue()
	}
	return s, true
}

// describe writes a queued order back out as the request that would enter it now.
func (a *Arena) describe(h Handle, out *Order) {
	o := &a.orders[h]
	t, price := o.traits, a.levels[o.level].price()
	*out = Order{
		Price: price, Qty: o.open, Owner: t.owner(), Side: t.side(),
		SelfTrade: t.selfTrade(), PostOnly: t&traitPostOnly != 0,
	}
	if t&traitIceberg != 0 {
		out.Display = a.icebergs[h].display
	}
	if t&traitWaiting != 0 {
		s := &a.stops[h]
		out.Price, out.Type, out.TIF = s.price, s.kind, s.tif
		if o.level != fired {
			out.StopPrice = price
		}
	}
}

// Best returns the best price on one side of book b.
func (a *Arena) Best(b ID, s Side) (price Price, ok bool) {
	l := &a.ladders[restingLadder(b, s)]
	if l.best == 0 {
		return 0, false
	}
	return l.bestRank.price(s), true
}

// Last returns the price of book b's latest trade.
func (a *Arena) Last(b ID) (price Price, ok bool) { return a.contracts[b].last, a.contracts[b].traded }

// ShownAt returns the size that the market can see at one price.
func (a *Arena) ShownAt(b ID, s Side, p Price) Lots {
	id, r := restingLadder(b, s), rankOf(s, p)
	lv := &a.levels[a.findLevel(id, r, levelHash(id, r))]
	return lv.open - lv.hidden
}

// Depth yields each price on one side with the size shown there, best first.
// The Arena must not change during the loop.
func (a *Arena) Depth(b ID, s Side) iter.Seq2[Price, Lots] {
	return func(yield func(Price, Lots) bool) {
		for at := a.ladders[restingLadder(b, s)].best; at != 0; at = a.after(&a.levels[at]) {
			if lv := &a.levels[at]; !yield(lv.price(), lv.open-lv.hidden) {
				return
			}
		}
	}
}

// Orders yields every order of book b: bids, offers, sell stops, buy stops, then
// parked orders, each by priority. The Arena must not change during the loop.
func (a *Arena) Orders(b ID) iter.Seq[Handle] {
	return func(yield func(Handle) bool) {
		for i := range ladderID(laddersPerBook) {
			for at := a.ladders[restingLadder(b, Buy)+i].best; at != 0; at = a.after(&a.levels[at]) {
				for h := a.levels[at].head; h != 0; h = a.orders[h].next {
					if !yield(h) {
						return
					}
				}
			}
		}
		for id := queueOf(b, Buy, 0); id < queueOf(b+1, Buy, 0); id++ {
			for h := a.parked[id].head; h != 0; h = a.orders[h].next {
				if !yield(h) {
					return
				}
			}
		}
	}
}
