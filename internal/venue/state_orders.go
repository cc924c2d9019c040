package venue

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// A savedOrder is what the venue and its book keep of one order.
type savedOrder struct {
	order
	status book.Status
	ref    msg.OrderID
	heldAt book.Price
	due    msg.Time
}

func (s *savedOrder) state(c *snap.Codec) {
	snap.Int(c, &s.id, &s.ref)
	snap.Int(c, &s.stake)
	snap.Int(c, &s.user)
	snap.Int(c, &s.channel)
	snap.Int(c, &s.tif)
	snap.Int(c, &s.customer)
	snap.Int(c, &s.marks)
	c.Padded(s.clientID[:])
	b := &s.status
	snap.Int(c, &b.Price, &b.StopPrice)
	snap.Int(c, &b.Qty, &b.Display, &b.Shown, &b.Filled)
	snap.Int(c, &b.Side)
	snap.Int(c, &b.Type)
	snap.Int(c, &b.SelfTrade)
	c.Bool(&b.PostOnly)
	if snap.Int(c, &b.Queue); b.Queue != book.Arrivals {
		snap.Int(c, &b.Slice)
	} else {
		b.Slice = 0
	}
	if s.marks&heldApart != 0 {
		snap.Int(c, &s.heldAt)
	}
	if s.marks&timed != 0 {
		snap.Int(c, &s.due)
	}
}

// saveOrders writes resting orders by book and priority, then stops in order of entry, then parked orders by turn.
func (v *Venue) saveOrders(c *snap.Codec) {
	s := new(savedOrder)
	save := func(h book.Handle) {
		if s.order, s.ref = v.orders[h], 0; s.marks&hasRef != 0 && (s.status.Shown != 0 || s.marks&keepsRef != 0) {
			s.ref = v.refs[h]
		}
		if s.marks&(heldApart|timed) != 0 {
			s.heldAt, s.due = v.extras[h].heldAt, v.timers.orders.timers[h].at
		}
		s.state(c)
	}
	// Stops fill the scratch from its start, and parked orders from its end.
	stops, parked := v.doomed[:0], v.doomed[len(v.doomed):]
	for id := msg.ContractID(1); id <= v.lastContract; id++ {
		for h := range v.books.Orders(bookOf(id)) {
			switch s.status, _ = v.books.Status(h); {
			case s.status.Shown != 0:
				save(h)
			case s.status.Slice != 0:
				parked = v.doomed[len(v.doomed)-len(parked)-1:]
				parked[0] = h
			default:
				stops = append(stops, h)
			}
		}
	}
	slices.SortFunc(stops, func(x, y book.Handle) int { return v.newestFirst(y, x) })
	slices.SortFunc(parked, v.byTurn)
	for _, waiting := range [...][]book.Handle{stops, parked} {
		for _, h := range waiting {
			s.status, _ = v.books.Status(h)
			save(h)
		}
	}
}

func (v *Venue) loadOrders(c *snap.Codec, count uint32) {
	type entry struct {
		id   msg.OrderID
		h    book.Handle
		side book.Side
	}
	var entries []entry
	for s := new(savedOrder); uint32(len(entries)) < count && c.OK(); {
		s.state(c)
		st, side := &v.stakes[s.stake], s.status.Side&1
		s.status.Owner = v.accounts[st.account].owner
		if s.status.TIF = book.Rest; s.status.Type != book.Limit {
			s.status.TIF = bookTIF[s.tif]
		}
		h, refusal := v.books.Restore(bookOf(st.contract), &s.status)
		if refusal != book.OK {
			c.Fail(fmt.Errorf("order %d cannot be restored: %v", s.id, reasonOfRefusal[refusal]))
			return
		}
		v.orders[h], entries = s.order, append(entries, entry{s.id, h, side})
		if s.marks&(heldApart|inCross) != 0 {
			v.extras[h] = extra{heldAt: s.heldAt}
		}
		if s.marks&timed != 0 {
			v.timeOrder(h, s.due)
		}
		if s.marks&isQuote != 0 {
			st.quotes[side] = h
		}
		if s.ref != 0 {
			v.refs[h] = s.ref
		}
	}
	// A stake lists its orders by time of entry, which decides the order of mass cancellations.
	slices.SortFunc(entries, func(x, y entry) int { return cmp.Compare(x.id, y.id) })
	for i, e := range entries {
		o := &v.orders[e.h]
		if o.marks&(inCross|timed) == inCross {
			v.link(e.h, entries[i-1].h)
		}
		st := &v.stakes[o.stake]
		v.enlist(e.h, o, st, e.side, v.hashOf(st.account, &o.clientID))
	}
}
