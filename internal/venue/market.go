package venue

import (
	"cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A market is the part of a contract that a product with no rules never looks at.
type market struct {
	state   msg.TradingState // as last published
	stakes  uint32
	deals   uint32 // legs of those that the venue holds
	session session
	dailyPrices
	bounds
}

// The queues in which orders wait outside the book.
const (
	principals book.Queue = 1 + iota // of a work-up's two original parties
	joiners                          // everyone else in a work-up
	collected                        // for an auction, or on their way back to the book
	crossing                         // the hidden sides of crosses
)

// expiry returns when a contract stops trading for good, which for a spread is when either leg does.
func (v *Venue) expiry(id msg.ContractID) msg.Time {
	switch c := &v.contracts[id]; {
	case c.disabled:
		return -never
	case c.spread:
		return min(cmp.Or(c.defined.Expires, never), v.expiry(c.defined.Near), v.expiry(c.defined.Far))
	default:
		return cmp.Or(c.defined.Expires, never)
	}
}

func (v *Venue) expired(id msg.ContractID) bool { return v.markets[id].state.State == msg.StateExpired }

// stateOf works out a contract's state, and leaves its time zero.
func (v *Venue) stateOf(id msg.ContractID) msg.TradingState {
	p, work := v.productOf(id), &v.markets[id].session
	s := msg.TradingState{Contract: id, Until: p.until}
	switch expiry := v.expiry(id); {
	case expiry <= v.clock:
		s.State, s.Until = msg.StateExpired, 0
	case p.phase == closed:
		s.State = msg.StateClosed
	case p.halted:
		s.State, s.Until, s.Collecting = msg.StateHalted, p.resumesAt, p.rules.ReopenAuction
	case p.phase == beforeOpen:
		s.State, s.Collecting = msg.StatePreOpen, msg.BoolTrue
	case work.on():
		s.State, s.Until, s.Price = work.state, work.endsAt, work.price
	default:
		if s.State = msg.StateOpen; expiry < cmp.Or(s.Until, never) {
			s.Until = expiry
		}
	}
	return s
}

// refresh publishes a contract's state if it has changed, and does what the change calls for.
func (v *Venue) refresh(id msg.ContractID) {
	m, next := &v.markets[id], v.stateOf(id)
	was := m.state
	if next.Time = was.Time; next == was {
		v.arm(id)
		return
	}
	if next.State == msg.StateExpired {
		why := msg.CauseContractExpired
		if v.contracts[id].disabled {
			why = msg.CauseDisabled
		}
		v.cancelBook(id, why, everyOrder)
		m.session = session{}
		v.endDealsIn(id)
	}
	next.Time = v.clock
	m.state, *v.Out.TradingState(msg.Party{}) = next, next
	if next.State == msg.StateExpired { // it leaves the ladder, whose later steps would not reach its bounds
		m.bounds = v.boundsOf(id)
	}
	v.arm(id)
	switch {
	case (next.State == msg.StateExpired) != (was.State == msg.StateExpired):
		v.regroup(v.contracts[id].product)
	case next.Collecting != msg.BoolFalse:
		v.hideBook(id)
	case next.State == msg.StateOpen && v.oldest(id, collected) != 0:
		v.uncross(id)
	}
}

// arm turns on, for one contract, the checks and timers that its rules and state need.
func (v *Venue) arm(id msg.ContractID) {
	c, m, p := &v.contracts[id], &v.markets[id], v.productOf(id)
	c.gated = m.state.State != msg.StateOpen || c.spread || m.banded() || m.limited() || p.rules.Currency != msg.Currency{}
	c.watched = c.spread || len(p.ladder) != 0 || p.settleAt != 0
	v.books.Direct(bookOf(id), m.state.Collecting != msg.BoolFalse || p.rules.WorkUp != 0 || m.session.on())
	at := never
	if !v.expired(id) {
		at = min(v.expiry(id), cmp.Or(m.session.endsAt, never))
	}
	v.timers.contracts.set(id, at, uint64(id))
	v.noteDue()
}

func (v *Venue) contractDue(id msg.ContractID) {
	if v.expiry(id) > v.clock {
		v.endSession(id)
	} else {
		v.refresh(id)
	}
}

// director is the Venue as a book under direction sees it.
type director Venue

func (d *director) Arrived(b book.ID, h book.Handle, o *book.Order) {
	v, id := (*Venue)(d), contractOf(b)
	switch m := &v.markets[id]; {
	case m.state.Collecting != msg.BoolFalse:
		v.books.Park(h, collected)
	case m.session.on():
		v.join(id, h, o)
	case v.books.Sweep(h) && m.state.State == msg.StateOpen:
		v.startSession(id, h, o)
	case v.live(h) && mayRest(o):
		v.books.Show(h)
	}
}

func mayRest(o *book.Order) bool { return o.Type == book.Limit && o.TIF == book.Rest }

// live reports whether a handle still names an order. No new order may have been accepted since it did.
func (v *Venue) live(h book.Handle) bool {
	_, ok := v.books.Status(h)
	return ok
}

// hide takes a resting order off the book and the feed.
func (v *Venue) hide(h book.Handle, q book.Queue) {
	o := &v.orders[h]
	s, _ := v.books.Status(h)
	v.resized(h, o, &v.stakes[o.stake], s.Side, s.Price, s.Shown, 0)
	o.marks |= keepsRef
	v.books.Park(h, q)
}

// oldest returns the order that has waited longest in a queue, on either side, or zero.
func (v *Venue) oldest(id msg.ContractID, q book.Queue) book.Handle {
	bid, offer := v.books.First(bookOf(id), book.Buy, q), v.books.First(bookOf(id), book.Sell, q)
	if bid == 0 || offer != 0 && v.books.Turn(offer) < v.books.Turn(bid) {
		return offer
	}
	return bid
}

// releaseCollected lets a contract's collected orders into its book, oldest first. One that
// trades there may halt the product, and so cancel the rest.
func (v *Venue) releaseCollected(id msg.ContractID) {
	for h := v.oldest(id, collected); h != 0; h = v.oldest(id, collected) {
		s, _ := v.books.Status(h)
		best, ok := v.books.Best(bookOf(id), s.Side.Opposite())
		if v.holdFor(h, s.Price); ok && s.Takes(best) && !v.covers(h, best) {
			v.drop(h, msg.CauseRisk)
			continue
		}
		v.books.Release(h)
	}
}

// meet trades two parked orders, or keeps one owner's from trading.
func (v *Venue) meet(taker, maker book.Handle, price book.Price, qty book.Lots, kind msg.TradeKind) {
	in, _ := v.books.Status(taker)
	if resting, _ := v.books.Status(maker); in.Owner != book.NoOwner && in.Owner == resting.Owner {
		v.preventWash(taker, maker, in.SelfTrade)
		return
	}
	v.current.kind = kind
	v.books.Pair(taker, maker, price, qty)
	v.current.kind = msg.TradeKindBook
}

func (v *Venue) preventWash(later, earlier book.Handle, choice book.SelfTrade) {
	if choice != book.CancelIncoming {
		v.drop(earlier, msg.CauseSelfTrade)
	}
	if choice != book.CancelResting {
		v.drop(later, msg.CauseSelfTrade)
	}
}
