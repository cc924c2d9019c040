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

func (l *listener) Traded(t *book.Trade) (interrupt bool) {
	v, now, maker, taker := (*Venue)(l), &l.current, &l.orders[t.Maker], &l.orders[t.Taker]
	made := &v.stakes[maker.stake]
	id := made.contract
	c := &v.contracts[id]
	v.lastTrade++
	v.fill(t, t.Taker, t.TakerSide, t.TakerPrice, t.TakerOpen, t.TakerFilled)
	v.fill(t, t.Maker, t.TakerSide.Opposite(), t.MakerPrice, t.MakerOpen, t.MakerFilled)
	c.mark, c.marked = t.Price, true
	now.lastFill = lastFill{price: t.Price, contract: id, maker: t.Maker, accounts: [2]msg.AccountID{made.account, v.stakes[taker.stake].account}}

	e := v.Out.Traded(msg.Party{})
	e.Time, e.Price, e.Qty, e.Trade, e.Contract, e.TradeKind = v.clock, t.Price, t.Qty, v.lastTrade, id, now.kind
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
func (v *Venue) fill(t *book.Trade, h book.Handle, side book.Side, limit book.Price, open, filled book.Lots) {
	o := &v.orders[h]
	st := &v.stakes[o.stake]
	credit, c := &v.accounts[st.account].credit, &v.contracts[st.contract]
	if !c.spread {
		credit.Release(c.hold(v.heldAt(h, o, limit), t.Qty))
		credit.Use(c.hold(t.Price, t.Qty))
	} else {
		held := c.hold(v.extras[h].heldAt, t.Qty)
		credit.Release(held)
		credit.Use(held)
	}
	st.Fill(side, t.Qty)
	if open == 0 {
		v.delist(h, o, st, side)
	}
	e := v.Out.Filled(o.party())
	e.Time, e.Trade, e.Order, e.Price, e.Qty, e.Open, e.Filled = v.clock, v.lastTrade, o.id, t.Price, t.Qty, open, filled
	e.Account, e.Contract, e.ClientID, e.Side = st.account, st.contract, o.clientID, wireSide(side)
	e.Aggressed, e.CTI, e.Origin = msg.BoolOf(h == t.Taker && v.current.kind != msg.TradeKindAuction), o.customer.cti(), o.customer.origin()
	if st.watched {
		v.countFill(o.stake, side, t.Qty)
	}
}
