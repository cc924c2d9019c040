package venue

import (
	"iter"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A choice picks the orders to cancel.
type choice func(book.Handle) bool

func everyOrder(book.Handle) bool { return true }

// ordersOf yields an account's orders. The loop may cancel the order that it is given.
func (v *Venue) ordersOf(id msg.AccountID) iter.Seq[book.Handle] {
	return func(yield func(book.Handle) bool) {
		for s := v.accounts[id].stakes; s != 0; s = v.stakes[s].next {
			for _, h := range v.stakes[s].newest {
				for h != 0 {
					older := v.orders[h].older
					if !yield(h) {
						return
					}
					h = older
				}
			}
		}
	}
}

// drop cancels one order.
func (v *Venue) drop(h book.Handle, why msg.Cause) {
	v.current.cause = why
	v.books.Cancel(h)
}

func (v *Venue) cancelAccount(id msg.AccountID, why msg.Cause, chosen choice) {
	v.current.cause = why
	for h := range v.ordersOf(id) {
		if chosen(h) {
			v.books.Cancel(h)
		}
	}
}

func (v *Venue) cancelBook(id msg.ContractID, why msg.Cause, chosen choice) {
	v.current.cause = why
	doomed := v.doomed[:0]
	for h := range v.books.Orders(bookOf(id)) {
		if chosen(h) {
			doomed = append(doomed, h)
		}
	}
	for _, h := range doomed {
		v.books.Cancel(h)
	}
}

// massCancel looks at no order that it does not cancel: each stake lists its own, by side.
func (v *Venue) massCancel(m *msg.MassCancel) msg.Reason {
	switch {
	case m.Side > msg.SideSell:
		return msg.ReasonBadMessage
	case m.Contract > v.lastContract:
		return msg.ReasonUnknownSymbol
	case m.Product > v.lastProduct:
		return msg.ReasonUnknownProduct
	}
	v.current.cause = msg.CauseMassCancel
	if m.Account != 0 {
		why := v.admitCancel(m.Account)
		if why == msg.ReasonNone {
			v.cancelStakes(m.Account, m)
		}
		return why
	}
	sender := v.sender()
	if sender.role != msg.RoleTrader {
		return msg.ReasonNotPermitted
	}
	for _, id := range v.firms[sender.firm].accounts {
		if v.mayTrade(v.current.from.User, id) {
			v.cancelStakes(id, m)
		}
	}
	return msg.ReasonNone
}

func (v *Venue) cancelStakes(id msg.AccountID, m *msg.MassCancel) {
	if m.Contract != 0 {
		v.cancelStake(&v.stakes[v.findStake(id, m.Contract)], m) // stake 0 is always empty
		return
	}
	for s := v.accounts[id].stakes; s != 0; s = v.stakes[s].next {
		v.cancelStake(&v.stakes[s], m)
	}
}

func (v *Venue) cancelStake(st *stake, m *msg.MassCancel) {
	if m.Product != 0 && m.Product != v.contracts[st.contract].product {
		return
	}
	for side := book.Buy; side <= book.Sell; side++ {
		for st.newest[side] != 0 && (m.Side == msg.SideNone || m.Side == wireSide(side)) {
			v.books.Cancel(st.newest[side])
		}
	}
}
