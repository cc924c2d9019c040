package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// listener is the Venue as its books see it. It keeps credit and positions in
// step with every order, and turns what happens into events.
type listener Venue

func (l *listener) Accepted(h book.Handle) {
	v, now := (*Venue)(l), &l.current
	m, in, o, st := now.entering, &now.order, &v.orders[h], &v.stakes[now.stake]
	acct := &v.accounts[m.Account]
	now.target = h
	v.lastOrder++
	o.id, o.stake, o.user, o.channel = v.lastOrder, now.stake, now.from.User, now.from.Channel
	o.clientID.Set(&m.ClientID)
	o.tif, o.customer, o.marks = m.TIF, acct.customer, 0
	if m.CTI != 0 {
		o.customer = customerOf(m.CTI, o.customer.origin())
	}
	if m.Origin != msg.OriginDefault {
		o.customer = customerOf(o.customer.cti(), m.Origin)
	}
	if in.Type > book.Market {
		o.marks = hasRef
	} else if in.Display != 0 {
		o.marks, v.refs[h] = hasRef|keepsRef, o.id
	}
	if m == &now.quote {
		o.marks, st.quotes[in.Side&1] = isQuote, h
	}
	v.enlist(h, o, st, in.Side, now.hash)
	v.addOpen(o.stake, st, in.Side, in.Qty)
	c, price := &v.contracts[m.Contract], in.Price
	if c.spread {
		price = now.heldAt
		o.marks, v.extras[h].heldAt = o.marks|heldApart, price
	}
	if price != now.chargedAt {
		now.charge = c.hold(price, in.Qty)
	}
	acct.credit.Hold(now.charge)
	if m.Expires != 0 {
		v.timeOrder(h, m.Expires)
	}
	if now.partner != 0 {
		v.link(h, now.partner)
	}

	e := v.Out.Accepted(now.from)
	e.Time, e.Request, e.Order = v.clock, v.answer(), o.id
	e.Price, e.Qty, e.Display, e.StopPrice, e.Expires = in.Price, in.Qty, in.Display, in.StopPrice, m.Expires
	e.Account, e.Contract = m.Account, m.Contract
	e.ClientID.Set(&m.ClientID)
	e.Side, e.OrderType, e.TIF, e.Flags = m.Side, m.OrderType, m.TIF, m.Flags
}

func (v *Venue) addOpen(s stakeID, st *stake, side book.Side, qty book.Lots) {
	if st.Open[side&1] += qty; st.watched {
		v.countOpen(s, side, qty)
	}
}

func (l *listener) Shown(h book.Handle, side book.Side, price book.Price, qty book.Lots) {
	v, o := (*Venue)(l), &l.orders[h]
	if o.marks&(hasRef|keepsRef) == hasRef {
		v.lastOrder++
		v.refs[h] = v.lastOrder
	}
	o.marks &^= keepsRef
	e := v.Out.OrderShown(msg.Party{})
	e.Time, e.Ref, e.Price, e.Qty = v.clock, v.ref(h, o), price, qty
	e.Contract, e.Side = v.stakes[o.stake].contract, wireSide(side)
}

func (l *listener) Changed(h book.Handle, change *book.Change) {
	v, o := (*Venue)(l), &l.orders[h]
	st := &v.stakes[o.stake]
	credit, c := &v.accounts[st.account].credit, &v.contracts[st.contract]
	keptPlace := change.Shown != 0 || change.StaysParked
	credit.Release(c.hold(v.heldAt(h, o, change.OldPrice), change.OldOpen))
	switch {
	case o.marks&heldApart == 0, keptPlace && change.Open <= change.OldOpen:
	case c.spread:
		v.extras[h].heldAt = v.current.heldAt
	case !keptPlace:
		o.marks &^= heldApart
	}
	credit.Hold(c.hold(v.heldAt(h, o, change.Price), change.Open))
	v.addOpen(o.stake, st, change.Side, change.Open-change.OldOpen)
	if change.Shown == 0 && change.OldShown != 0 {
		o.marks |= keepsRef
	}

	e := v.Out.Changed(o.party())
	e.Time, e.Request, e.Order = v.clock, v.answering(h, o), o.id
	e.Price, e.Open, e.Filled = change.Price, change.Open, change.Filled
	e.Account, e.Contract = st.account, st.contract
	e.ClientID.Set(&o.clientID)
	e.Side, e.KeptPlace = wireSide(change.Side), msg.BoolOf(keptPlace)
	if change.Shown != change.OldShown {
		v.resized(h, o, st, change.Side, change.OldPrice, change.OldShown, change.Shown)
	}
}

var causeOfRemoval = [...]msg.Cause{
	book.Unfilled:      msg.CauseUnfilled,
	book.SelfMatch:     msg.CauseSelfTrade,
	book.PostOnlyCross: msg.CausePostOnly,
	book.NoRoom:        msg.CauseNoRoom,
}

func (l *listener) Cancelled(h book.Handle, was *book.Removal) {
	v, o := (*Venue)(l), &l.orders[h]
	st := &v.stakes[o.stake]
	v.accounts[st.account].credit.Release(v.contracts[st.contract].hold(v.heldAt(h, o, was.Price), was.Open))
	v.addOpen(o.stake, st, was.Side, -was.Open)
	if o.marks&inCross != 0 {
		v.abandon(h)
	}
	v.delist(h, o, st, was.Side)

	e := v.Out.Cancelled(o.party())
	e.Time, e.Request, e.Order = v.clock, v.answering(h, o), o.id
	e.Price, e.Qty, e.Filled = was.Price, was.Open, was.Filled
	e.Account, e.Contract, e.Side = st.account, st.contract, wireSide(was.Side)
	e.ClientID.Set(&o.clientID)
	switch was.Cause {
	case book.Requested:
		e.Cause = v.current.cause
	case book.Vetoed:
		e.Cause = v.current.veto
	default:
		e.Cause = causeOfRemoval[was.Cause]
	}
	v.current.cancelled++
	if was.Shown != 0 {
		v.resized(h, o, st, was.Side, was.Price, was.Shown, 0)
	}
}

// answering returns the request number for an event about an order: the current
// one if the order is its target and the event goes to its sender.
func (v *Venue) answering(h book.Handle, o *order) msg.RequestID {
	if h == v.current.target && o.party() == v.current.from {
		return v.answer()
	}
	return 0
}

func (v *Venue) resized(h book.Handle, o *order, st *stake, side book.Side, price book.Price, from, to book.Lots) {
	e := v.Out.OrderResized(msg.Party{})
	e.Time, e.Ref, e.Price, e.Qty, e.OldQty = v.clock, v.ref(h, o), price, to, from
	e.Contract, e.Side = st.contract, wireSide(side)
}

// Triggered checks a stop, or the hidden side of a cross, again, since the market it meets may be dearer than its own price.
func (l *listener) Triggered(h book.Handle, in *book.Order) bool {
	v, o := (*Venue)(l), &l.orders[h]
	st := &v.stakes[o.stake]
	if v.markets[st.contract].state.State == msg.StateHalted { // the halt found it already on its way
		v.current.veto = msg.CauseHalt
		return false
	}
	if v.checkRisk(o.stake, in, v.standingOf(h, in)) != msg.ReasonNone {
		v.current.veto = msg.CauseRisk
		return false
	}
	if v.contracts[st.contract].spread {
		v.rehold(h, in, v.current.heldAt)
	}
	e := v.Out.Triggered(o.party())
	e.Time, e.Order, e.Account, e.Contract = v.clock, o.id, st.account, st.contract
	e.ClientID, e.Side = o.clientID, wireSide(in.Side)
	return true
}
