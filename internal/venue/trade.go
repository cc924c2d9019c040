package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A lastFill is what a halt or a work-up needs to know of the latest trade.
type lastFill struct {
	price    book.Price
	contract msg.ContractID
	maker    book.Handle
	accounts [2]msg.AccountID
	halts    bool
}

// A marketBefore is a book's best prices just before an order began to trade, by which its trades may be busted.
type marketBefore struct {
	taker    msg.OrderID
	bid, ask book.Price
	twoSided msg.Bool
}

func (v *Venue) noteMarketBefore(id msg.ContractID, t *book.Trade) {
	was := &v.current.before
	*was = marketBefore{taker: v.orders[t.Taker].id}
	if v.current.kind != msg.TradeKindBook {
		was.taker = 0
		was.bid, was.ask, was.twoSided = v.touch(id)
	} else if own, ok := v.books.Best(bookOf(id), t.TakerSide); ok {
		was.bid, was.ask, was.twoSided = min(own, t.Price), max(own, t.Price), msg.BoolTrue
	}
}

// A party is who stands behind one side of a trade.
type party struct {
	principal msg.FirmID
	reports   msg.Bool
}

// partiesOf returns those of a trade on the book, by side.
func (v *Venue) partiesOf(taker, maker msg.AccountID, id msg.ContractID, takerSide book.Side) (parties [2]party) {
	var accounts [2]msg.AccountID
	accounts[takerSide&1], accounts[takerSide&1^1] = taker, maker
	firms, reporter := v.principals(accounts[book.Buy], accounts[book.Sell], id, takerSide.Opposite())
	parties[book.Buy].principal, parties[book.Sell].principal, parties[reporter&1].reports = firms[book.Buy], firms[book.Sell], msg.BoolTrue
	return parties
}

func (l *listener) Traded(t *book.Trade) (interrupt bool) {
	v, now, maker, taker := (*Venue)(l), &l.current, &l.orders[t.Maker], &l.orders[t.Taker]
	made := &v.stakes[maker.stake]
	id := made.contract
	c := &v.contracts[id]
	v.lastTrade++
	if now.before.taker != taker.id {
		v.noteMarketBefore(id, t)
	}
	parties := v.partiesOf(v.stakes[taker.stake].account, made.account, id, t.TakerSide)
	v.fill(t, t.Taker, t.TakerSide, t.TakerPrice, t.TakerOpen, t.TakerFilled, parties[t.TakerSide&1])
	v.fill(t, t.Maker, t.TakerSide.Opposite(), t.MakerPrice, t.MakerOpen, t.MakerFilled, parties[t.TakerSide&1^1])
	c.mark, c.marked = t.Price, true
	now.lastFill = lastFill{price: t.Price, contract: id, maker: t.Maker, accounts: [2]msg.AccountID{made.account, v.stakes[taker.stake].account}}

	e := v.Out.Traded(msg.Party{})
	e.Time, e.Price, e.Qty, e.Trade, e.Contract, e.TradeKind = v.clock, t.Price, t.Qty, v.lastTrade, id, now.kind
	e.Bid, e.Ask, e.TwoSided = now.before.bid, now.before.ask, now.before.twoSided
	switch e.Aggressor = wireSide(t.TakerSide); now.kind {
	case msg.TradeKindBook:
		e.Ref = v.ref(t.Maker, maker)
	case msg.TradeKindAuction:
		e.Aggressor = msg.SideNone
	default:
		v.markets[id].session.traded = true
	}
	if c.watched {
		v.watch(c, t, e.Aggressor)
	}
	now.tripped = [2]protectionID{}
	return (maker.marks|taker.marks)&isQuote != 0 && v.protect(t) || now.lastFill.halts
}

// watch applies the rules that follow a trade. An auction sees to its own halt, once it has finished.
func (v *Venue) watch(c *contract, t *book.Trade, aggressor msg.Side) {
	if c.spread {
		v.tradeLegs(c, t, aggressor)
		return
	}
	last := &v.current.lastFill
	if v.products[c.product].settleAt != 0 {
		v.markets[last.contract].window.Add(t.Price, t.Qty)
	}
	last.halts = v.current.kind == msg.TradeKindBook && !v.staysCalm(last.contract, t.Price)
}

// Interrupted pulls the quotes of whoever has just tripped, and begins any halt, before the next fill.
func (l *listener) Interrupted() (resume bool) {
	v, now := (*Venue)(l), &l.current
	v.pullQuotes()
	if now.veto = msg.CauseProtection; now.lastFill.halts {
		v.haltByTrade(now.lastFill.contract, now.lastFill.price)
		now.veto = msg.CauseHalt
	}
	return now.tripped[0] == 0 && !now.lastFill.halts
}

// fill books one side of a trade, for an order with the given limit.
func (v *Venue) fill(t *book.Trade, h book.Handle, side book.Side, limit book.Price, open, filled book.Lots, who party) {
	o := &v.orders[h]
	st := &v.stakes[o.stake]
	credit, c := &v.accounts[st.account].credit, &v.contracts[st.contract]
	heldAt := v.heldAt(h, o, limit)
	charge := c.hold(heldAt, t.Qty)
	if credit.Release(charge); !c.spread && heldAt != t.Price {
		charge = c.hold(t.Price, t.Qty)
	}
	credit.Use(charge)
	st.Fill(side, t.Qty)
	if open == 0 {
		v.delist(h, o, st, side)
	}
	e := v.Out.Filled(o.party())
	e.Time, e.Trade, e.Order, e.Price, e.Qty, e.Open, e.Filled = v.clock, v.lastTrade, o.id, t.Price, t.Qty, open, filled
	e.Account, e.Contract, e.Side = st.account, st.contract, wireSide(side)
	e.ClientID.Set(&o.clientID)
	e.Aggressed, e.CTI, e.Origin = msg.BoolOf(h == t.Taker && v.current.kind != msg.TradeKindAuction), o.customer.cti(), o.customer.origin()
	e.Charged, e.Principal, e.Reports = msg.Amount(charge), who.principal, who.reports
	if st.watched {
		v.countFill(o.stake, side, t.Qty)
	}
}
