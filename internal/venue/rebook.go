package venue

import (
	"cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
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

// allocateTrade shares one side of a trade, or of a spread with its legs, among accounts. The other side keeps its position, and the feed its trade.
func (v *Venue) allocateTrade(m *msg.Revise, trades []fact, parts []msg.RevisePart) msg.Reason {
	first, side := &trades[0], bookSide(m.Side)
	why := v.vetParts(first, accountOf(first, side), parts)
	if why != msg.ReasonNone {
		return why
	}
	putBack, mark := v.unwindAll(trades), v.bookmark()
	if putBack == nil {
		return msg.ReasonQtyOverflow
	}
	bookings := make([]*booking, len(parts))
	var tried []func()
	for i := 0; i < len(parts) && why == msg.ReasonNone; i++ {
		b := v.rebooking(m, trades, msg.TradeKindAllocation)
		bookings[i], b.parties[side].account, b.parties[side^1].uncharged = b, parts[i].Account, first.Date != v.date
		for j := range b.legs {
			b.legs[j].Qty = parts[i].Qty
		}
		why = cmp.Or(v.checkParty(b, int(side)), v.checkPair(b))
		for j := 0; j < len(b.legs) && why == msg.ReasonNone; j++ { // later parts may share its controller
			s, qty := v.findStake(parts[i].Account, b.legs[j].Contract), risk.Signed(sideOf(int(side), &b.legs[j]), parts[i].Qty)
			v.shift(s, qty)
			tried = append(tried, func() { v.shift(s, -qty) })
		}
	}
	for _, takeBack := range tried {
		takeBack()
	}
	if why != msg.ReasonNone {
		v.rollBack(mark)
		putBack()
		return why
	}
	for _, t := range trades {
		t.BuyCharged, t.SellCharged = msg.Amount{}, msg.Amount{}
		v.record(m, &t, true)
	}
	for _, b := range bookings {
		v.book(b)
	}
	v.refit(first)
	return msg.ReasonNone
}

func (v *Venue) vetParts(t *fact, bunched msg.AccountID, parts []msg.RevisePart) msg.Reason {
	v.current.faulty = t.Contract
	switch {
	case len(parts) > msg.MaxParts:
		return msg.ReasonBadMessage
	case !v.accounts[bunched].bunched:
		return msg.ReasonNotBunched
	}
	var sum book.Lots
	seen := map[msg.AccountID]bool{}
	for _, part := range parts {
		switch why := v.admit(part.Account); {
		case why != msg.ReasonNone:
			return why
		case v.accounts[part.Account].bunched || v.accounts[part.Account].firm != v.accounts[bunched].firm:
			return msg.ReasonNotBunched
		case part.Qty <= 0 || sum+part.Qty < 0:
			return msg.ReasonBadQty
		case seen[part.Account]:
			return msg.ReasonBadMessage
		}
		sum, seen[part.Account] = sum+part.Qty, true
	}
	if sum != t.Qty {
		return breach(v, msg.ReasonPartsDoNotAddUp, sum, t.Qty)
	}
	return msg.ReasonNone
}
