package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

var reasonOfRefusal = [...]msg.Reason{
	book.OK:            msg.ReasonNone,
	book.BadOrder:      msg.ReasonPostOnlyMustRest, // every other cause is ruled out before the book is asked
	book.BadQty:        msg.ReasonBadQty,
	book.BadDisplay:    msg.ReasonBadDisplay,
	book.WouldCross:    msg.ReasonPostOnly,
	book.StopReached:   msg.ReasonStopReached,
	book.UnknownOrder:  msg.ReasonUnknownOrder,
	book.StopIsWaiting: msg.ReasonStopWaiting,
	book.OrdersFull:    msg.ReasonOrdersFull,
	book.LevelsFull:    msg.ReasonLevelsFull,
	book.QtyOverflow:   msg.ReasonQtyOverflow,
}

var bookTIF = [...]book.TimeInForce{
	msg.TIFDay: book.Rest, msg.TIFGTC: book.Rest, msg.TIFIOC: book.ImmediateOrCancel, msg.TIFFOK: book.FillOrKill, msg.TIFGTD: book.Rest,
}

func bookSide(s msg.Side) book.Side { return book.Side(s - msg.SideBuy) }
func wireSide(s book.Side) msg.Side { return msg.Side(s) + msg.SideBuy }

func wellFormed(m *msg.NewOrder) bool {
	return bookSide(m.Side) <= book.Sell && m.OrderType <= msg.OrderTypeStopLimit && m.TIF <= msg.TIFGTD &&
		m.Flags <= msg.FlagPostOnly && m.SelfTrade <= msg.SelfTradeCancelBoth && m.CTI <= maxCTI &&
		m.Origin <= msg.OriginCustomer && m.ClientID[0] != 0
}

func (v *Venue) newOrder(m *msg.NewOrder) {
	why := v.admitOrder(m)
	if why == msg.ReasonNone {
		why = v.enter(m)
	}
	if why != msg.ReasonNone {
		v.explain(v.refuse(why, m.Account, m.Contract, &m.ClientID))
	}
}

func (v *Venue) admitOrder(m *msg.NewOrder) msg.Reason {
	why := v.admit(m.Account)
	if why == msg.ReasonNone && m.ClientID.IsQuote() {
		return msg.ReasonReservedID
	}
	return why
}

// enter checks and submits an order whose sender may trade its account.
func (v *Venue) enter(m *msg.NewOrder) msg.Reason {
	mark := v.bookmark()
	why := v.vet(m)
	if why == msg.ReasonNone {
		why = reasonOfRefusal[v.books.Submit(bookOf(m.Contract), &v.current.order)]
	}
	if why != msg.ReasonNone {
		v.rollBack(mark)
	}
	return why
}

// vet checks an order, and readies the current request for its submission. It may open stakes.
func (v *Venue) vet(m *msg.NewOrder) msg.Reason {
	if v.accounts[m.Account].killedBy != 0 {
		return msg.ReasonKillSwitch
	}
	if !v.listed(m.Contract) {
		return msg.ReasonUnknownSymbol
	}
	if !wellFormed(m) {
		return msg.ReasonBadMessage
	}
	now, c := &v.current, &v.contracts[m.Contract]
	var duplicate book.Handle
	if duplicate, now.hash = v.find(m.Account, &m.ClientID); duplicate != 0 {
		return msg.ReasonDuplicateID
	}

	// An order holds credit at o.Price: its limit, or its stop price if it has
	// no limit, or nothing at all for a market order, which never stays open.
	o := &now.order
	o.Price, o.Qty, o.Display, o.StopPrice, o.Bounded = m.Price, m.Qty, m.Display, 0, false
	o.Owner, o.Side, o.Type, o.TIF = v.accounts[m.Account].owner, bookSide(m.Side), book.Type(m.OrderType), bookTIF[m.TIF]
	o.SelfTrade, o.PostOnly = book.SelfTrade(m.SelfTrade), m.Flags&msg.FlagPostOnly != 0
	least := m.Price
	switch o.Type {
	case book.Limit:
	case book.Market:
		o.Price, least = 0, c.minPrice
	case book.Stop:
		o.Price, o.StopPrice, least = m.StopPrice, m.StopPrice, m.StopPrice
	case book.StopLimit:
		o.StopPrice, least = m.StopPrice, min(m.Price, m.StopPrice)
	}
	if why := v.screen(c, least, o.Qty); why != msg.ReasonNone {
		return why
	}
	if outlastsDay(m.TIF) || m.Expires != 0 {
		if why := v.checkLife(m); why != msg.ReasonNone {
			return why
		}
	}
	if now.entering, now.stake = m, v.stakeOf(m.Account, m.Contract); now.stake == 0 {
		return msg.ReasonPositionsFull
	}
	if m == &now.quote && v.protections[v.stakes[now.stake].protection].tripped {
		return msg.ReasonProtection
	}
	return v.checkRisk(now.stake, o, standing{})
}

// screen applies a contract's least size and price.
func (v *Venue) screen(c *contract, price book.Price, qty book.Lots) msg.Reason {
	switch {
	case qty <= 0:
		return msg.ReasonBadQty
	case qty < c.minQty:
		return breach(v, msg.ReasonMinQty, qty, c.minQty)
	case price < c.minPrice:
		return breach(v, msg.ReasonMinPrice, price, c.minPrice)
	}
	return msg.ReasonNone
}

// aim makes the named order the current command's target.
func (v *Venue) aim(account msg.AccountID, id *msg.ClientID) msg.Reason {
	if v.current.target, _ = v.find(account, id); v.current.target == 0 {
		return msg.ReasonUnknownOrder
	}
	return msg.ReasonNone
}

func (v *Venue) cancelOrder(m *msg.CancelOrder) {
	why := v.admitCancel(m.Account)
	if why == msg.ReasonNone {
		why = v.aim(m.Account, &m.ClientID)
	}
	if why != msg.ReasonNone {
		v.refuse(why, m.Account, 0, &m.ClientID)
		return
	}
	v.books.Cancel(v.current.target)
}

func (v *Venue) changeOrder(m *msg.ChangeOrder) {
	why := v.admit(m.Account)
	if why == msg.ReasonNone {
		why = v.aim(m.Account, &m.ClientID)
	}
	if why == msg.ReasonNone {
		why = v.change(v.current.target, m)
	}
	if why != msg.ReasonNone {
		v.explain(v.refuse(why, m.Account, m.Contract, &m.ClientID))
	}
}

func (v *Venue) change(h book.Handle, m *msg.ChangeOrder) msg.Reason {
	st := &v.stakes[v.orders[h].stake]
	switch {
	case m.Change < msg.ChangeReduce || m.Change > msg.ChangeReplace || m.Keep > msg.KeepPrice|msg.KeepQty:
		return msg.ReasonBadMessage
	case m.Contract != 0 && m.Contract != st.contract:
		return msg.ReasonUnknownOrder // the id now names another order, with other ticks and lots
	case v.orders[h].marks&inCross != 0:
		return msg.ReasonInCross
	case m.Change == msg.ChangeReduce:
		return reasonOfRefusal[v.books.Reduce(h, m.Qty)]
	}
	was, _ := v.books.Status(h)
	if was.Type != book.Limit {
		return msg.ReasonStopWaiting
	}
	var counted book.Lots // the part of the change's quantity that has already filled
	if m.Change == msg.ChangeAmend {
		counted = was.Filled
	}
	price, qty := m.Price, m.Qty
	if m.Keep&msg.KeepPrice != 0 {
		price = was.Price
	}
	if m.Keep&msg.KeepQty != 0 {
		qty = was.Qty + counted
	}
	if qty > counted { // otherwise the book cancels the order or refuses the size
		c, next := &v.contracts[st.contract], &v.current.order
		*next = was.Order
		next.Price, next.Qty = price, qty-counted
		// What is left of a partly filled order may keep a size below the minimum.
		size := qty
		if next.Qty == was.Qty {
			size = max(qty, c.minQty)
		}
		if why := v.screen(c, price, size); why != msg.ReasonNone {
			return why
		}
		if m.Change == msg.ChangeAmend && price == was.Price && next.Qty < was.Qty { // it is a reduce, which no rule refuses
			return reasonOfRefusal[v.books.Amend(h, price, qty)]
		}
		if why := v.checkRisk(v.orders[h].stake, next, v.standingOf(h, &was.Order)); why != msg.ReasonNone {
			return why
		}
	}
	if m.Change == msg.ChangeAmend {
		return reasonOfRefusal[v.books.Amend(h, price, qty)]
	}
	return reasonOfRefusal[v.books.Replace(h, price, qty)]
}
