package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A quote is an ordinary limit order under a reserved id, so it can be looked up,
// changed and cancelled like any other. Each stake has at most one a side.

// quoted returns one side of a pair.
func quoted(pair *msg.MassQuotePair, side book.Side) (book.Price, book.Lots) {
	if side == book.Buy {
		return pair.BidPrice, pair.BidQty
	}
	return pair.AskPrice, pair.AskQty
}

func crossed(pair *msg.MassQuotePair) bool {
	return pair.BidQty > 0 && pair.AskQty > 0 && pair.BidPrice >= pair.AskPrice
}

// massQuote pulls every side that changes before it enters any. A new quote then
// cannot meet the one that it replaces, and can use the credit that any of them held.
// A side that is refused stays pulled: a stale quote is worse than none.
func (v *Venue) massQuote(m *msg.MassQuote, pairs []msg.MassQuotePair) {
	if why := v.vetQuotes(m, pairs); why != msg.ReasonNone {
		v.conclude(why, m.Account, 0)
		return
	}
	request := v.answer() // kept for Done
	var stands [msg.MaxQuotePairs][2]bool
	for i := range pairs {
		for side := book.Buy; side <= book.Sell && v.listed(pairs[i].Contract); side++ {
			stands[i][side] = v.standsOrPulled(m.Account, &pairs[i], side)
		}
	}
	var refused uint16
	for i := range pairs {
		for side := book.Buy; side <= book.Sell; side++ {
			if _, qty := quoted(&pairs[i], side); qty != 0 && !stands[i][side] && !v.enterQuote(m, &pairs[i], side) {
				refused++
			}
		}
	}
	v.current.id = request
	v.conclude(msg.ReasonNone, 0, refused)
}

func (v *Venue) vetQuotes(m *msg.MassQuote, pairs []msg.MassQuotePair) msg.Reason {
	switch why := v.admit(m.Account); {
	case why != msg.ReasonNone:
		return why
	case m.Flags > msg.FlagPostOnly || m.SelfTrade > msg.SelfTradeCancelBoth:
		return msg.ReasonBadMessage
	case len(pairs) == 0 || len(pairs) > msg.MaxQuotePairs:
		return msg.ReasonBadQuotes
	case v.accounts[m.Account].killedBy != 0:
		return msg.ReasonKillSwitch
	}
	v.stamp++
	for i := range pairs {
		if id := pairs[i].Contract; v.listed(id) {
			if v.contracts[id].stamp == v.stamp {
				return msg.ReasonBadQuotes
			}
			v.contracts[id].stamp = v.stamp
		}
	}
	return msg.ReasonNone
}

// standsOrPulled keeps a quote in its place if this session entered it at the same
// price and its size does not grow. Otherwise it cancels it, and returns false.
func (v *Venue) standsOrPulled(account msg.AccountID, pair *msg.MassQuotePair, side book.Side) (stands bool) {
	h := v.stakes[v.findStake(account, pair.Contract)].quotes[side]
	if h == 0 {
		return false
	}
	old, _ := v.books.Status(h)
	price, qty := quoted(pair, side)
	shrinks := qty < old.Qty && qty >= max(1, v.contracts[pair.Contract].minQty)
	if price != old.Price || qty != old.Qty && !shrinks || crossed(pair) || v.orders[h].party() != v.current.from {
		v.current.cause = msg.CauseRequoted
		v.books.Cancel(h)
		return false
	}
	if shrinks {
		v.books.Reduce(h, old.Qty-qty)
	}
	return true
}

func (v *Venue) enterQuote(m *msg.MassQuote, pair *msg.MassQuotePair, side book.Side) (entered bool) {
	o := &v.current.quote
	*o = msg.NewOrder{
		Account: m.Account, Contract: pair.Contract, ClientID: msg.QuoteID(pair.Contract, wireSide(side)),
		Side: wireSide(side), Flags: m.Flags, SelfTrade: m.SelfTrade,
	}
	o.Price, o.Qty = quoted(pair, side)
	var why msg.Reason
	switch {
	case !v.listed(pair.Contract):
		why = msg.ReasonUnknownSymbol
	case crossed(pair):
		why = msg.ReasonCrossedQuote
	default:
		why = v.enter(o)
	}
	if why != msg.ReasonNone {
		v.explain(v.refuse(why, o.Account, o.Contract, &o.ClientID))
	}
	return why == msg.ReasonNone
}
