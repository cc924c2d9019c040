package venue

import (
	"cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// rebooking returns the booking that would make trades again, with the first one's buyer as first party.
func (v *Venue) rebooking(m *msg.Revise, trades []fact, kind msg.TradeKind) *booking {
	first, hidden := &trades[0], m.Anonymous != msg.BoolFalse
	b := &booking{value: m.PackagePrice, kind: kind}
	for side, id := range [...]msg.AccountID{first.BuyAccount, first.SellAccount} {
		b.parties[side] = dealer{account: id, anonymous: hidden}
		if v.operates() || v.admit(id) == msg.ReasonNone { // one side's user is not the other's to know
			b.parties[side].user = v.current.from.User
		}
	}
	for _, t := range trades {
		l := leg{Qty: t.Qty, Price: t.Price, Contract: t.Contract, Side: msg.SideBuy, Priced: t.Priced}
		if t.BuyAccount != first.BuyAccount {
			l.Side = msg.SideSell
		}
		if !v.contracts[t.Contract].spread {
			b.legs, b.originals = append(b.legs, l), append(b.originals, t.Trade)
		}
	}
	return b
}

// replaceTrades books what takes the place of undone trades. The feed shows it when it would have shown them.
func (v *Venue) replaceTrades(m *msg.Revise, b *booking, public msg.Bool) {
	waiting := v.waiting(m)
	if b.deal = m.Deal; waiting != nil {
		b.publishAt = waiting.publishAt
	} else if public != msg.BoolFalse {
		b.publishAt = v.clock
	}
	first := v.book(b)
	if d := v.deals.byID[m.Deal]; d != nil && d.traded && len(d.legs) == len(b.legs) {
		d.first, d.kind, d.Account, d.OtherAccount = first, b.kind, b.parties[0].account, b.parties[1].account
		for i, l := range b.legs {
			d.legs[i].Price, d.legs[i].Qty, d.legs[i].Side = l.Price, l.Qty, l.Side
		}
	}
	if waiting == nil && public != msg.BoolFalse {
		v.publish(first, b.legs, b.kind)
	}
}

// consent records the sender's consent to sending a package again, and sends it with the last of the four.
func (v *Venue) consent(m *msg.Revise, trades []fact) msg.Reason {
	first := &trades[0]
	var given uint8
	for side := book.Buy; side <= book.Sell; side++ {
		id := accountOf(first, side)
		given |= (uint8(msg.BoolOf(v.admit(id) == msg.ReasonNone)) | uint8(msg.BoolOf(v.clears(id)))<<1) << (2 * side)
	}
	r, b := v.revisions[first.Trade], v.rebooking(m, trades, msg.TradeKindResubmission)
	switch {
	case given == 0:
		return msg.ReasonNotPermitted
	case r.resubmitBy == 0 || len(b.legs) < 2:
		return msg.ReasonNotResubmittable
	case v.clock >= r.resubmitBy:
		return breach(v, msg.ReasonTooLate, v.clock, r.resubmitBy-1)
	case r.consents|given != 0b1111:
		r.consents |= given
		v.revisions[first.Trade] = r
		return msg.ReasonNone
	}
	b.asking = int(msg.BoolOf(given&0b11 == 0))
	if why := v.checkParties(b, b.asking, b.asking^1); why != msg.ReasonNone {
		return why
	}
	for _, t := range trades {
		v.record(m, &t, true)
	}
	v.replaceTrades(m, b, first.Public)
	return msg.ReasonNone
}

// correct offsets a trade and books it afresh. The operator is told either side's figures.
func (v *Venue) correct(m *msg.Revise, t fact) msg.Reason {
	right := t
	right.Price, right.Qty = m.Price, cmp.Or(m.Qty, t.Qty)
	right.BuyAccount, right.SellAccount = cmp.Or(m.BuyAccount, t.BuyAccount), cmp.Or(m.SellAccount, t.SellAccount)
	v.current.faulty = t.Contract
	switch why := v.screen(&v.contracts[t.Contract], right.Price, right.Qty); {
	case why != msg.ReasonNone:
		return why
	case max(right.BuyAccount, right.SellAccount) > v.lastAccount:
		return msg.ReasonUnknownAccount
	case !v.canUnwind(&t):
		return msg.ReasonQtyOverflow
	}
	b, putBack := v.rebooking(m, []fact{right}, msg.TradeKindCorrection), v.unwind(&t)
	why := v.checkParties(b, 0, 1)
	if b.asking = 1; why == msg.ReasonCounterparty {
		why = cmp.Or(v.checkParties(b, 1), msg.ReasonPositionsFull)
	}
	if why != msg.ReasonNone {
		putBack()
		return why
	}
	v.withdrawTrade(m, t)
	offset := v.rebooking(m, []fact{t}, msg.TradeKindOffset)
	offset.legs[0].Side, offset.parties[0].uncharged, offset.parties[1].uncharged = msg.SideSell, true, true
	v.book(offset)
	v.replaceTrades(m, b, t.Public)
	v.refit(&t)
	return msg.ReasonNone
}
