package venue

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A session is a contract's work-up. While it is on, every order that is willing to trade at
// its price is in principals or joiners, so the book holds only bids below it and offers above.
type session struct {
	state   msg.State // WorkUp or Continuing
	price   book.Price
	endsAt  msg.Time
	parties [2]msg.AccountID // of an initial session
	traded  bool             // in a continuing session
}

func (s *session) on() bool { return s.state != msg.StateClosed }

func (v *Venue) inWorkUp(h book.Handle) bool {
	s, _ := v.books.Status(h)
	return s.Queue == principals || s.Queue == joiners
}

// startWorkUp follows an incoming order that has traded on the book.
func (v *Venue) startWorkUp(id msg.ContractID, h book.Handle, o *book.Order) {
	last, other := v.current.lastFill, o.Side.Opposite()
	v.markets[id].session = session{
		state: msg.StateWorkUp, price: last.price, endsAt: v.later(v.productOf(id).rules.WorkUp), parties: last.accounts,
	}
	v.refresh(id)
	for best, ok := v.books.Best(bookOf(id), other); ok && best == last.price; best, ok = v.books.Best(bookOf(id), other) {
		resting, q := v.books.FirstResting(bookOf(id), other), joiners
		if resting == last.maker {
			q = principals
		}
		v.hide(resting, q)
	}
	if v.live(h) && mayRest(o) {
		v.wait(h, principals, last.price)
	}
}

// wait puts an order in a session's queue, if its account can pay the session's price.
func (v *Venue) wait(h book.Handle, q book.Queue, price book.Price) {
	if !v.covers(h, price) {
		v.drop(h, msg.CauseRisk)
		return
	}
	v.holdFor(h, price)
	v.books.Park(h, q)
}

// join takes an order that arrives during a session.
func (v *Venue) join(id msg.ContractID, h book.Handle, o *book.Order) {
	s := &v.markets[id].session
	if !o.Takes(s.price) {
		if mayRest(o) {
			v.books.Show(h)
		}
		return
	}
	q := joiners
	if slices.Contains(s.parties[:], v.stakes[v.orders[h].stake].account) {
		q = principals
	}
	if q == principals || s.state == msg.StateContinuing {
		v.matchAtOnce(id, h, o, q)
	}
	if v.live(h) && mayRest(o) {
		v.wait(h, q, s.price)
	}
}

func (v *Venue) matchAtOnce(id msg.ContractID, h book.Handle, o *book.Order, q book.Queue) {
	price := v.markets[id].session.price
	if !v.covers(h, price) {
		v.drop(h, msg.CauseRisk)
	} else if o.TIF == book.FillOrKill && !v.fillsAtOnce(id, h, q) {
		return
	}
	for {
		in, ok := v.books.Status(h)
		maker := v.books.First(bookOf(id), o.Side.Opposite(), q)
		if !ok || maker == 0 {
			return
		}
		resting, _ := v.books.Status(maker)
		v.meet(h, maker, price, min(in.Qty, resting.Slice), msg.TradeKindWorkUp)
	}
}

// fillsAtOnce looks ahead for a FOK order. Reserves come only after every shown part, so they
// count only if no order of its own owner would stop it first.
func (v *Venue) fillsAtOnce(id msg.ContractID, h book.Handle, q book.Queue) bool {
	in, _ := v.books.Status(h)
	shownLeft, left := in.Qty, in.Qty
	for maker := v.books.First(bookOf(id), in.Side.Opposite(), q); maker != 0 && shownLeft > 0; maker = v.books.Next(maker) {
		switch resting, _ := v.books.Status(maker); {
		case in.Owner == book.NoOwner || in.Owner != resting.Owner:
			shownLeft, left = shownLeft-resting.Slice, max(0, left-resting.Qty)
		case in.SelfTrade != book.CancelResting:
			return false
		}
	}
	return left == 0
}

// workUpDue runs when a session's time is up.
func (v *Venue) workUpDue(id msg.ContractID) {
	s := &v.markets[id].session
	goesOn := s.traded
	if s.state == msg.StateWorkUp {
		v.matchQueues(id, s.price)
		goesOn = true
	}
	span := v.productOf(id).rules.WorkUp
	if v.oldest(id, principals) == 0 && v.oldest(id, joiners) == 0 || !goesOn || span == 0 {
		v.endWorkUp(id)
		return
	}
	if s.state == msg.StateWorkUp {
		v.requeue(id, joiners)
	}
	*s = session{state: msg.StateContinuing, price: s.price, endsAt: v.later(span)}
	v.refresh(id)
}

// endWorkUp follows the last session, and returns a contract to its book.
func (v *Venue) endWorkUp(id msg.ContractID) {
	v.markets[id].session = session{}
	v.refresh(id)
	v.requeue(id, collected)
	v.releaseCollected(id)
}

// matchQueues ends an initial session.
func (v *Venue) matchQueues(id msg.ContractID, price book.Price) {
	first := func(side book.Side) book.Handle {
		return cmp.Or(v.books.First(bookOf(id), side, principals), v.books.First(bookOf(id), side, joiners))
	}
	for {
		taker, maker := first(book.Buy), first(book.Sell)
		if taker == 0 || maker == 0 {
			return
		}
		if v.books.Turn(taker) < v.books.Turn(maker) {
			taker, maker = maker, taker
		}
		in, _ := v.books.Status(taker)
		resting, _ := v.books.Status(maker)
		v.meet(taker, maker, price, min(in.Slice, resting.Slice), msg.TradeKindWorkUp)
	}
}

// requeue moves all of a session's orders to one queue, by time.
func (v *Venue) requeue(id msg.ContractID, to book.Queue) {
	line := v.doomed[:0]
	for side := book.Buy; side <= book.Sell; side++ {
		line = v.appendQueue(v.appendQueue(line, id, side, principals), id, side, joiners)
	}
	slices.SortFunc(line, v.byTurn)
	for _, h := range line {
		v.books.Park(h, to)
	}
}
