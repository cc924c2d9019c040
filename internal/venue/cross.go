package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// Both sides of a cross are marked inCross until its exposure ends, and each is the
// other's partner while both live. The hidden side has the timer, and the id just below the shown side's.

func (v *Venue) newCross(m *msg.NewCross) {
	shown := msg.NewOrder{Account: m.Account, Contract: m.Contract, ClientID: m.ClientID, Side: m.Side, Price: m.Price, Qty: m.Qty}
	hidden := shown
	hidden.Account, hidden.ClientID, hidden.Side = m.OtherAccount, m.OtherID, m.Side.Opposite()
	now, sides := &v.current, &v.current.cross
	sides[0], sides[1] = shown, hidden
	mark := v.bookmark()
	if faulty, why := v.vetCross(); why != msg.ReasonNone {
		v.rollBack(mark)
		v.explain(v.refuse(why, faulty.Account, m.Contract, &faulty.ClientID))
		return
	}
	request := v.answer() // kept for Done
	h, _ := v.books.SubmitParked(bookOf(m.Contract), &now.order, crossing)
	v.orders[h].marks |= inCross
	v.extras[h].partner = 0
	v.timeOrder(h, v.later(v.productOf(m.Contract).rules.CrossExposure))
	now.partner = h
	v.enter(&sides[0]) // vetCross has ruled out every refusal
	now.partner = 0
	v.fireTimers(v.clock)
	now.id = request
	v.conclude(msg.ReasonNone, 0, 0)
}

// vetCross checks both sides, and leaves the hidden one ready to submit.
func (v *Venue) vetCross() (faulty *msg.NewOrder, _ msg.Reason) {
	sides := &v.current.cross
	for i := range sides {
		side := &sides[i]
		why := v.admitOrder(side)
		if why == msg.ReasonNone {
			why = v.vet(side)
		}
		if why != msg.ReasonNone {
			return side, why
		}
	}
	state, owner := &v.markets[sides[0].Contract].state, v.accounts[sides[0].Account].owner
	var why msg.Reason
	switch orders, _ := v.books.InUse(); {
	case sides[0].Account == sides[1].Account || owner != book.NoOwner && owner == v.accounts[sides[1].Account].owner:
		why = msg.ReasonSameOwner
	case state.Collecting != msg.BoolFalse:
		why = msg.ReasonNotInAuction
	case state.State != msg.StateOpen:
		why = breach(v, msg.ReasonInWorkUp, 0, state.Until)
	case orders+2 > v.limits.Orders:
		why = msg.ReasonOrdersFull
	default:
		why = reasonOfRefusal[v.books.Room(bookOf(sides[0].Contract), bookSide(sides[0].Side), sides[0].Price, sides[0].Qty)]
	}
	return &sides[0], why
}

func (v *Venue) link(shown, hidden book.Handle) {
	v.orders[shown].marks |= inCross
	v.extras[shown].partner, v.extras[hidden].partner = hidden, shown
}

// unlink takes an order out of its cross. A shown side outlives that as an ordinary order.
func (v *Venue) unlink(h book.Handle) {
	o, partner := &v.orders[h], v.extras[h].partner
	if o.marks &^= inCross; partner == 0 {
		return
	}
	if v.extras[partner].partner = 0; v.orders[partner].marks&timed == 0 {
		v.orders[partner].marks &^= inCross
	}
}

// abandon has the hidden side of a cross cancelled, as soon as the book is at rest, if h is the shown side.
func (v *Venue) abandon(h book.Handle) {
	if hidden := v.extras[h].partner; hidden != 0 && v.orders[h].marks&timed == 0 {
		v.orders[hidden].marks |= abandoned
		v.timeOrder(hidden, v.clock)
	}
}

// endExposure enters the hidden side of a cross.
func (v *Venue) endExposure(h book.Handle) {
	if v.orders[h].marks&abandoned != 0 {
		v.drop(h, msg.CauseCross)
		return
	}
	v.unlink(h)
	v.timeOrder(h, never)
	s, _ := v.books.Status(h)
	if v.current.order = s.Order; (*listener)(v).Triggered(h, &v.current.order) {
		v.books.Release(h)
	} else {
		v.drop(h, v.current.veto)
	}
}
