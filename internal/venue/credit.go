package venue

import (
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

func (v *Venue) setCreditLimit(m *msg.SetCreditLimit) msg.Reason {
	switch {
	case !v.knownAccount(m.Account):
		return msg.ReasonUnknownAccount
	case !v.oversees(v.current.from.User, m.Account):
		return msg.ReasonNotPermitted
	}
	switch credit := &v.accounts[m.Account].credit; m.Credit {
	case msg.CreditNone:
		credit.Withhold()
	case msg.CreditLimited:
		credit.SetLimit(risk.Amount(m.Limit))
	case msg.CreditUnlimited:
		credit.SetUnlimited()
	default:
		return msg.ReasonBadMessage
	}
	v.fitCredit(m.Account)
	return msg.ReasonNone
}

// hold returns the charge for a price and size that have passed checkRisk, or for part of them.
func (c *contract) hold(price book.Price, qty book.Lots) risk.Amount {
	charge, _ := c.terms.Charge(price, qty)
	return charge
}

// heldAt returns the price at which an order with the given limit holds credit.
func (v *Venue) heldAt(h book.Handle, o *order, limit book.Price) book.Price {
	if o.marks&heldApart != 0 {
		return v.extras[h].heldAt
	}
	return limit
}

// covers reports whether an order's account can pay for all of it at a price that it is willing to trade at.
func (v *Venue) covers(h book.Handle, price book.Price) bool {
	o := &v.orders[h]
	st := &v.stakes[o.stake]
	c := &v.contracts[st.contract]
	s, _ := v.books.Status(h)
	charge, fits := c.terms.Charge(risk.Dearer(s.Price, price), s.Qty)
	_, ok := v.accounts[st.account].credit.Allows(c.hold(v.heldAt(h, o, s.Price), s.Qty), charge)
	return c.spread || fits && ok
}

// holdFor makes an order hold credit for a trade at a price that it covers. A spread order's hold never depends on that.
func (v *Venue) holdFor(h book.Handle, price book.Price) {
	if s, _ := v.books.Status(h); !v.contracts[v.stakes[v.orders[h].stake].contract].spread {
		v.rehold(h, &s.Order, risk.Dearer(s.Price, price))
	}
}

func (v *Venue) rehold(h book.Handle, was *book.Order, price book.Price) {
	o := &v.orders[h]
	st := &v.stakes[o.stake]
	credit, c := &v.accounts[st.account].credit, &v.contracts[st.contract]
	credit.Release(c.hold(v.heldAt(h, o, was.Price), was.Qty))
	credit.Hold(c.hold(price, was.Qty))
	if o.marks &^= heldApart; price != was.Price || c.spread {
		o.marks, v.extras[h].heldAt = o.marks|heldApart, price
	}
}

// fitCredit cancels an account's newest orders until it is within its limit.
func (v *Venue) fitCredit(id msg.AccountID) {
	credit := &v.accounts[id].credit
	if credit.Fits() {
		return
	}
	doomed := slices.AppendSeq(v.doomed[:0], v.ordersOf(id))
	slices.SortFunc(doomed, v.newestFirst)
	v.current.cause = msg.CauseCreditCut
	for i := 0; i < len(doomed) && !credit.Fits(); i++ {
		v.books.Cancel(doomed[i])
	}
}

// recharge moves a contract's open orders to new terms, and cancels what credit then no longer covers.
func (v *Venue) recharge(id msg.ContractID, terms risk.Terms) {
	v.cancelBook(id, msg.CauseCreditCut, func(h book.Handle) bool {
		o, _ := v.books.Status(h)
		_, fits := terms.Charge(v.heldAt(h, &v.orders[h], o.Price), o.Qty)
		return !fits
	})
	c := &v.contracts[id]
	old := *c
	c.terms = terms
	var holders []msg.AccountID
	for h := range v.books.Orders(bookOf(id)) {
		o, _ := v.books.Status(h)
		account, price := v.stakes[v.orders[h].stake].account, v.heldAt(h, &v.orders[h], o.Price)
		v.accounts[account].credit.Release(old.hold(price, o.Qty))
		v.accounts[account].credit.Hold(c.hold(price, o.Qty))
		holders = append(holders, account)
	}
	slices.Sort(holders)
	for _, account := range slices.Compact(holders) {
		v.fitCredit(account)
	}
}
