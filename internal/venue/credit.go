package venue

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

func (v *Venue) setCreditLimit(m *msg.SetCreditLimit) msg.Reason {
	switch {
	case m.Account-1 >= v.lastAccount:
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

// fitCredit cancels an account's newest orders until it is within its limit.
func (v *Venue) fitCredit(id msg.AccountID) {
	credit := &v.accounts[id].credit
	if credit.Fits() {
		return
	}
	doomed := slices.AppendSeq(v.doomed[:0], v.ordersOf(id))
	slices.SortFunc(doomed, func(x, y book.Handle) int { return cmp.Compare(v.orders[y].id, v.orders[x].id) })
	v.current.cause = msg.CauseCreditCut
	for i := 0; i < len(doomed) && !credit.Fits(); i++ {
		v.books.Cancel(doomed[i])
	}
}

// recharge moves a contract's open orders to new terms, and cancels what credit then no longer covers.
func (v *Venue) recharge(id msg.ContractID, terms risk.Terms) {
	v.cancelBook(id, msg.CauseCreditCut, func(h book.Handle) bool {
		o, _ := v.books.Status(h)
		_, fits := terms.Charge(o.Price, o.Qty)
		return !fits
	})
	c := &v.contracts[id]
	old := *c
	c.terms = terms
	for h := range v.books.Orders(bookOf(id)) {
		o, _ := v.books.Status(h)
		credit := &v.accounts[v.stakes[v.orders[h].stake].account].credit
		credit.Release(old.hold(o.Price, o.Qty))
		credit.Hold(c.hold(o.Price, o.Qty))
	}
	for account := msg.AccountID(1); account <= v.lastAccount; account++ {
		v.fitCredit(account)
	}
}
