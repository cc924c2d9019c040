package book

// Restore puts an order back as Status described it, at the back of its queue,
// without matching it or telling the listener. To rebuild a book, restore its resting
// orders as Orders yields them and its stops in order of entry, then call RestoreLast.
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
	h := a.newOrder()
	in := &a.orders[h]
	*in = order{open: o.Qty, filled: s.Filled, traits: t | optionsOf(o)}
	if o.Display > 0 {
		a.icebergs[h] = iceberg{display: o.Display}
	}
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

// RestoreLast sets the price of book b's latest trade.
func (a *Arena) RestoreLast(b ID, price Price) {
	a.contracts[b].last, a.contracts[b].traded = price, true
}
