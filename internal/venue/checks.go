package venue

import (
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// admit checks that the sender may trade an account.
func (v *Venue) admit(id msg.AccountID) msg.Reason {
	if id-1 >= v.lastAccount || v.accounts[id].disabled {
		return msg.ReasonUnknownAccount
	}
	if from := v.current.from.User; from != 0 && !v.mayTrade(from, id) {
		return msg.ReasonNotPermitted
	}
	return msg.ReasonNone
}

// admitCancel also lets the operator and the account's clearing firm through.
func (v *Venue) admitCancel(id msg.AccountID) msg.Reason {
	why := v.admit(id)
	if why == msg.ReasonNotPermitted && v.oversees(v.current.from.User, id) {
		return msg.ReasonNone
	}
	return why
}

// sender returns the user who sent the current command. The venue itself, and a
// number never defined, get user 0, who has no role.
func (v *Venue) sender() *user {
	if who := v.current.from.User; int(who) < len(v.users) {
		return &v.users[who]
	}
	return &v.users[0]
}

func (v *Venue) mayTrade(who msg.UserID, id msg.AccountID) bool {
	if int(who) >= len(v.users) {
		return false
	}
	u := &v.users[who]
	if u.role != msg.RoleTrader || u.firm != v.accounts[id].firm {
		return false
	}
	if !u.narrowed {
		return true
	}
	_, listed := slices.BinarySearch(u.accounts, id)
	return listed
}

func (v *Venue) oversees(who msg.UserID, id msg.AccountID) bool {
	if int(who) >= len(v.users) {
		return false
	}
	u := &v.users[who]
	return who == 0 || u.role == msg.RoleOperator || u.role == msg.RoleClearing && u.firm == v.accounts[id].clearingFirm
}

// hold returns the charge for a price and size that have passed checkRisk, or for part of them.
func (c *contract) hold(price book.Price, qty book.Lots) risk.Amount {
	charge, _ := c.terms.Charge(price, qty)
	return charge
}

// A standing is the price and open size with which an order has already passed its checks.
type standing struct {
	price book.Price
	open  book.Lots
}

// checkRisk checks an order that would take the place of was, which is zero for a
// new one. What does not grow is not held to a limit again.
func (v *Venue) checkRisk(st *stake, o *book.Order, was standing) msg.Reason {
	acct, c := &v.accounts[st.account], &v.contracts[st.contract]
	switch {
	case !acct.credit.Granted():
		return msg.ReasonNoCredit
	case o.Qty > c.maxQty && o.Qty > was.open:
		return msg.ReasonMaxOrderQty
	case o.Qty-was.open > st.Room(o.Side):
		return msg.ReasonQtyOverflow
	}
	price := o.Price
	capped := acct.maxValue != risk.Amount{} || c.maxValue != risk.Amount{}
	if capped || !acct.credit.Unlimited() {
		price = v.worstPrice(bookOf(st.contract), o)
	}
	charge, fits := c.terms.Charge(price, o.Qty)
	if !fits {
		return msg.ReasonValueOverflow
	}
	if capped {
		value, fits := c.terms.Value(price, o.Qty)
		if !fits {
			return msg.ReasonValueOverflow
		}
		for _, most := range [...]risk.Amount{acct.maxValue, c.maxValue} {
			if most == (risk.Amount{}) || !most.Less(value) {
				continue
			}
			if before, _ := c.terms.Value(was.price, was.open); before.Less(value) {
				v.current.wanted, v.current.limit = value, most
				return msg.ReasonMaxOrderValue
			}
		}
	}
	if acct.credit.Unlimited() {
		return msg.ReasonNone
	}
	var held risk.Amount
	if was.open != 0 {
		held = c.hold(was.price, was.open)
	}
	if inUse, ok := acct.credit.Allows(held, charge); !ok {
		v.current.wanted, v.current.limit = inUse, acct.credit.Limit()
		return msg.ReasonCreditLimit
	}
	return msg.ReasonNone
}

// worstPrice returns the price furthest from zero at which o could trade now or rest.
// A waiting stop is checked at its own price, and again when it fires.
func (v *Venue) worstPrice(b book.ID, o *book.Order) book.Price {
	var worst book.Price
	switch o.Type {
	case book.Limit:
		best, ok := v.books.Best(b, o.Side.Opposite())
		if ok && (o.Side == book.Buy && best < o.Price || o.Side == book.Sell && best > o.Price) {
			return risk.Dearer(o.Price, best)
		}
	case book.Market:
		left := o.Qty
		v.books.Matches(b, o, func(_ book.Handle, price book.Price, qty book.Lots) bool {
			worst, left = risk.Dearer(worst, price), left-qty
			return left > 0
		})
		return worst
	}
	return o.Price
}

// explain adds the figures of the check that failed to a refusal.
func (v *Venue) explain(e *msg.Refused) {
	if e.Reason == msg.ReasonCreditLimit || e.Reason == msg.ReasonMaxOrderValue {
		e.Wanted, e.Limit = msg.Amount(v.current.wanted), msg.Amount(v.current.limit)
	}
}
