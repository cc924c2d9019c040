package book

// Restore puts an order back as Status described it, at the back of its queue,
// without matching it or telling the listener. To rebuild a book, restore its resting
// orders as Orders yields them, its stops in order of entry and its parked orders
// by Turn, then call RestoreLast.
func (a *Arena) Restore(b ID, s *Status) (Handle, Refusal) {
	o := &s.Order
	t := traitsOf(o)
	id, r, size := restingLadder(b, o.Side), rankOf(o.Side, o.Price), o.Qty
	switch {
	case !a.understands(b, o) || o.Type == Market || o.Type > StopLimit:
		return 0, BadOrder
	case o.Qty <= 0 || s.Filled < 0:
		return 0, BadQty
	case o.Display < 0:
		return 0, BadDisplay
	case s.Slice != 0:
		return a.restoreParked(b, s)
	case o.Type != Limit:
		t, id, r, size = t|traitWaiting, stopLadder(b, o.Side), rankOf(o.Side.Opposite(), o.StopPrice), 0
	case s.Shown <= 0 || s.Shown > o.Qty || o.Display == 0 && s.Shown != o.Qty:
		return 0, BadDisplay
	}
	if a.crowded(size) {
		if refusal := a.roomForNew(id, r, size); refusal != OK {
			return 0, refusal
		}
	}
	h, in := a.create(o, t|optionsOf(o))
	in.filled = s.Filled
	if o.Type != Limit {
		a.wait(b, h, o)
		return h, OK
	}
	at := a.levelFor(id, r)
	lv := &a.levels[at]
	if o.Display > 0 {
		a.icebergs[h].reserve = o.Qty - s.Shown
	}
	lv.open += o.Qty
	lv.hidden += o.Qty - s.Shown
	a.ceiling |= lv.open
	a.append(at, lv, h, in)
	return h, OK
}

func (a *Arena) restoreParked(b ID, s *Status) (Handle, Refusal) {
	switch {
	case s.Type != Limit || s.Queue == Arrivals || s.Queue >= Queues:
		return 0, BadOrder
	case s.Slice < 0 || s.Slice > s.Qty || s.Display == 0 && s.Slice != s.Qty:
		return 0, BadDisplay
	case a.liveOrders >= a.limits.Orders:
		return 0, OrdersFull
	}
	h, in := a.create(&s.Order, traitsOf(&s.Order)|optionsOf(&s.Order))
	a.parkEntering(b, h, in, &s.Order, s.Queue)
	if in.filled = s.Filled; s.Display > 0 {
		a.icebergs[h].reserve = s.Qty - s.Slice
	}
	return h, OK
}

// RestoreLast sets the price of book b's latest trade.
func (a *Arena) RestoreLast(b ID, price Price) {
	a.contracts[b].last, a.contracts[b].traded = price, true
}
