package venue

import (
	"cmp"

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
		v.workUpDue(id)
	} else {
		v.refresh(id)
	}
}
