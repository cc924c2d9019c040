package venue

import (
	"cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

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
