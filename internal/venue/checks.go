package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A standing is the terms on which a live order last passed its checks.
type standing struct {
	limit, price book.Price // its own, and that at which it holds credit
	open         book.Lots
}

func (v *Venue) standingOf(h book.Handle, o *book.Order) standing {
	return standing{o.Price, v.heldAt(h, &v.orders[h], o.Price), o.Qty}
}

// checkRisk checks an order that would take the place of was, which is zero for a
// new one. What does not grow is not held to a limit again.
func (v *Venue) checkRisk(s stakeID, o *book.Order, was standing) msg.Reason {
	st := &v.stakes[s]
	acct, c := &v.accounts[st.account], &v.contracts[st.contract]
	capped := acct.maxValue != risk.Amount{} || c.maxValue != risk.Amount{}
	measured := capped || !acct.credit.Unlimited()
	if c.gated {
		if why := v.checkGate(st.contract, o, measured); why != msg.ReasonNone {
			return why
		}
	}
	switch {
	case o.Qty > c.maxQty && o.Qty > was.open:
		return breach(v, msg.ReasonMaxOrderQty, o.Qty, c.maxQty)
	case o.Qty-was.open > st.Room(o.Side):
		return msg.ReasonQtyOverflow
	case st.watched:
		if why := v.checkStanding(s, o, was); why != msg.ReasonNone {
			return why
		}
	}
	if !acct.credit.Granted() {
		return msg.ReasonNoCredit
	}
	price := o.Price
	if c.gated {
		price = v.gatedPrice(st.contract, o, was, measured)
	} else if measured {
		price = v.worstPrice(bookOf(st.contract), o)
	}
	charge, fits := c.terms.Charge(price, o.Qty)
	if !fits {
		return msg.ReasonValueOverflow
	}
	if v.current.charge, v.current.chargedAt = charge, price; capped && !c.surelyWithin(acct, charge) {
		if why := v.checkValue(acct, c, price, o.Qty, was); why != msg.ReasonNone {
			return why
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

// surelyWithin spares most orders the second multiplication that checkValue makes.
func (c *contract) surelyWithin(acct *account, charge risk.Amount) bool {
	return charge.Less(c.maxCharge) && acct.maxValue == risk.Amount{}
}

// checkValue applies an account's and a contract's largest order value.
func (v *Venue) checkValue(acct *account, c *contract, price book.Price, qty book.Lots, was standing) msg.Reason {
	value, fits := c.terms.Value(price, qty)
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
	return msg.ReasonNone
}

// checkGate applies a contract's state and its limits on price.
func (v *Venue) checkGate(id msg.ContractID, o *book.Order, measured bool) msg.Reason {
	c, state := &v.contracts[id], &v.markets[id].state
	switch waits := o.Type == book.Stop || o.Type == book.StopLimit; {
	case state.State == msg.StateOpen:
	case state.Collecting != msg.BoolFalse:
		if !waits && (!mayRest(o) || o.PostOnly) {
			return msg.ReasonNotInAuction
		}
	case state.State == msg.StateClosed:
		return breach(v, msg.ReasonClosed, 0, state.Until)
	case state.State == msg.StateHalted:
		return breach(v, msg.ReasonHalted, 0, state.Until)
	case state.State == msg.StateExpired:
		return msg.ReasonContractExpired
	case o.PostOnly && !waits && o.Takes(state.Price):
		return breach(v, msg.ReasonInWorkUp, 0, state.Until)
	}
	switch {
	case measured && c.rateExpires <= v.clock:
		return breach(v, msg.ReasonNoExchangeRate, 0, c.rateExpires)
	case c.spread:
		return v.checkSpread(c, o)
	}
	return v.checkPrice(id, o)
}

// gatedPrice is worstPrice for a contract whose orders may not meet its book, or may be spreads.
func (v *Venue) gatedPrice(id msg.ContractID, o *book.Order, was standing, measured bool) book.Price {
	switch m := &v.markets[id]; {
	case v.contracts[id].spread:
		if v.current.heldAt = was.price; o.Price != was.limit || o.Qty > was.open || o.Type == book.Market {
			v.current.heldAt = v.spreadCharge(id, o)
		}
		return v.current.heldAt
	case m.session.on() && o.Type <= book.Market && o.Takes(m.session.price):
		return risk.Dearer(o.Price, m.session.price)
	case m.state.State == msg.StateOpen && measured:
		return v.worstPrice(bookOf(id), o)
	}
	return o.Price
}

// worstPrice returns the price furthest from zero at which o could trade now or rest.
// A waiting stop is checked at its own price, and again when it fires.
func (v *Venue) worstPrice(b book.ID, o *book.Order) book.Price {
	var worst book.Price
	switch o.Type {
	case book.Limit:
		if best, ok := v.books.Best(b, o.Side.Opposite()); ok && o.Takes(best) {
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

// breach notes the figures of a check that has failed.
func breach[T ~int64](v *Venue, why msg.Reason, wanted, limit T) msg.Reason {
	v.current.figures, v.current.figuresOf = [2]msg.Figure{msg.Figure(wanted), msg.Figure(limit)}, why
	return why
}

// explain adds the figures of the check that failed to a refusal.
func (v *Venue) explain(e *msg.Refused) {
	switch now := &v.current; e.Reason {
	case msg.ReasonCreditLimit, msg.ReasonMaxOrderValue, msg.ReasonBelowBlockSize:
		e.Wanted, e.Limit = msg.Amount(now.wanted), msg.Amount(now.limit)
	case now.figuresOf:
		e.WantedFigure, e.LimitFigure, now.figuresOf = now.figures[0], now.figures[1], msg.ReasonNone
	}
}
