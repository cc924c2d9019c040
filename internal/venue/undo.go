package venue

import (
	"slices"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

func chargedOf(t *fact, side book.Side) *msg.Amount {
	return [...]*msg.Amount{&t.BuyCharged, &t.SellCharged}[side&1]
}

// unwind takes a trade out of both sides' positions and credit, silently, and returns what puts it back.
func (v *Venue) unwind(t *fact) (putBack func()) {
	credits := [2]risk.Credit{v.accounts[t.BuyAccount].credit, v.accounts[t.SellAccount].credit}
	move := func(qty book.Lots) {
		if !v.contracts[t.Contract].spread {
			v.shift(v.findStake(t.BuyAccount, t.Contract), qty)
			v.shift(v.findStake(t.SellAccount, t.Contract), -qty)
		}
	}
	move(-t.Qty)
	v.refund(t)
	return func() {
		move(t.Qty)
		v.accounts[t.BuyAccount].credit, v.accounts[t.SellAccount].credit = credits[0], credits[1]
	}
}

// unwindAll unwinds trades and returns what puts them back. It does nothing and returns nil if any cannot be unwound.
func (v *Venue) unwindAll(trades []fact) (putBack func()) {
	var putBacks []func()
	putBack = func() {
		for _, one := range slices.Backward(putBacks) {
			one()
		}
	}
	for i := range trades {
		if !v.canUnwind(&trades[i]) {
			putBack()
			return nil
		}
		putBacks = append(putBacks, v.unwind(&trades[i]))
	}
	return putBack
}

// canUnwind reports whether both positions would stay within 64 bits.
func (v *Venue) canUnwind(t *fact) bool {
	return v.hasRoom(v.findStake(t.BuyAccount, t.Contract), book.Sell, t.Qty) && v.hasRoom(v.findStake(t.SellAccount, t.Contract), book.Buy, t.Qty)
}

func (v *Venue) refund(t *fact) {
	for side := book.Buy; side <= book.Sell; side++ {
		if charged := chargedOf(t, side); t.Date == v.date {
			v.accounts[accountOf(t, side)].credit.Refund(risk.Amount(*charged))
		}
	}
}

// windowOf returns the sums of the settlement window in which a trade was counted, if that is still on, or else sums to throw away.
func (v *Venue) windowOf(t *fact) *risk.Turnover {
	p := v.productOf(t.Contract)
	if start, _ := p.windowAt(v.clock); p.settleAt == 0 || t.ExecutedAt < start || t.TradeKind >= msg.TradeKindLeg || v.contracts[t.Contract].spread {
		return new(risk.Turnover)
	}
	return &v.markets[t.Contract].window
}

// waiting returns the deal of a trade that the feed has yet to show, or nil.
func (v *Venue) waiting(m *msg.Revise) *deal {
	if d := v.deals.byID[m.Deal]; d != nil && d.traded && d.publishAt != 0 {
		return d
	}
	return nil
}

// withdrawTrade finishes the undoing of a trade that has been unwound.
func (v *Venue) withdrawTrade(m *msg.Revise, t fact) {
	v.windowOf(&t).Remove(t.Price, t.Qty)
	t.BuyCharged, t.SellCharged = msg.Amount{}, msg.Amount{}
	v.record(m, &t, true)
	v.retract(m, &t)
	if d := v.deals.byID[m.Deal]; d != nil && d.traded {
		d.first = 0
	}
}

// retract tells the feed that a trade is undone, if it has shown it.
func (v *Venue) retract(m *msg.Revise, t *fact) {
	if t.Public != msg.BoolFalse && v.waiting(m) == nil {
		*v.Out.TradeRevised(msg.Party{}) = msg.TradeRevised{Time: v.clock, Trade: t.Trade, Price: t.Price, Contract: t.Contract, Undone: msg.BoolTrue}
	}
}

func (v *Venue) undo(m *msg.Revise, trades []fact) msg.Reason {
	standing := slices.DeleteFunc(slices.Clone(trades), func(t fact) bool { return t.Undone != msg.BoolFalse }) // the rest were allocated, and their parts are here
	if v.unwindAll(standing) == nil {
		return msg.ReasonQtyOverflow
	}
	for _, t := range trades {
		if t.Undone == msg.BoolFalse {
			v.withdrawTrade(m, t)
		} else {
			v.retract(m, &t)
		}
	}
	first := &trades[0]
	if m.Revision == msg.RevisionReject && m.Ground == msg.GroundLegOrder && len(trades) > 1 && len(standing) == len(trades) && first.TradeKind != msg.TradeKindResubmission {
		r := v.revisions[first.Trade]
		r.resubmitBy = within(v.clock, span(v.settings.ResubmitWindow, time.Hour))
		v.revisions[first.Trade] = r
	}
	for i := range standing {
		if i == 0 || standing[i].TradeKind == msg.TradeKindAllocation {
			v.refit(&standing[i])
		}
	}
	return msg.ReasonNone
}

// refit cancels the orders that a trade's accounts can no longer have.
func (v *Venue) refit(t *fact) {
	for side := book.Buy; side <= book.Sell; side++ {
		v.fitCredit(accountOf(t, side))
		v.reviewAccount(accountOf(t, side))
	}
}

func (v *Venue) adjust(m *msg.Revise, t fact) msg.Reason {
	c := &v.contracts[t.Contract]
	charge, fits := c.terms.Charge(m.Price, t.Qty)
	if v.current.faulty = t.Contract; m.Price < c.minPrice {
		return breach(v, msg.ReasonMinPrice, m.Price, c.minPrice)
	} else if !fits {
		return msg.ReasonValueOverflow
	}
	v.refund(&t)
	v.windowOf(&t).Remove(t.Price, t.Qty)
	v.windowOf(&t).Add(m.Price, t.Qty)
	for side := book.Buy; side <= book.Sell && t.Date == v.date; side++ {
		v.accounts[accountOf(&t, side)].credit.Use(charge)
		*chargedOf(&t, side) = msg.Amount(charge)
	}
	t.Price = m.Price
	v.record(m, &t, false)
	if d := v.waiting(m); d != nil {
		d.legs[0].Price = t.Price
	} else if t.Public != msg.BoolFalse {
		*v.Out.TradeRevised(msg.Party{}) = msg.TradeRevised{Time: v.clock, Trade: t.Trade, Price: t.Price, Contract: t.Contract}
	}
	v.refit(&t)
	return msg.ReasonNone
}
