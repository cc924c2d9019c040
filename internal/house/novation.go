package house

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// An execution is one side of one of the venue's trades.
type execution struct {
	trade   msg.TradeID
	account msg.AccountID
	user    msg.UserID
	side    msg.Side
	qty     msg.Lots
	price   decimal.Decimal
	cti     msg.CTI
	origin  msg.Origin
	kind    tradeKind
}

// noticed moves the clock to an event's time, and returns its contract if the house takes notice of that.
// A calendar spread has no terms: its legs are the trades.
func (h *House) noticed(at msg.Time, id msg.ContractID) *contract {
	if h.advance(at); h.Contracts[id].Settles == msg.SettlesNone {
		return nil
	}
	return h.Contracts[id]
}

func (h *House) filled(e *msg.Filled, by msg.UserID) {
	h.lastFills[sideOf(e.Side)] = *e
	if c := h.noticed(e.Time, e.Contract); c != nil {
		price := c.priceOf(e.Price)
		h.firstTrade(c, price)
		h.novate(c, execution{e.Trade, e.Account, by, e.Side, e.Qty, price, e.CTI, e.Origin, tradeKind(msg.TradeKindBook.String())})
		c.Last, c.LastDate = decimal.NewNullDecimal(price), h.today()
	}
}

func (h *House) legFilled(e *msg.LegFilled, by msg.UserID) {
	spread := &h.lastFills[buyer]
	if spread.Order != e.Order {
		spread = &h.lastFills[seller]
	}
	if c := h.noticed(e.Time, e.Contract); c != nil {
		h.firstTrade(c, c.priceOf(e.Price))
		h.novate(c, execution{e.Trade, e.Account, by, e.Side, e.Qty, c.priceOf(e.Price), spread.CTI, spread.Origin, kindSpread})
	}
}

func (h *House) booked(e *msg.Booked) {
	c := h.noticed(e.Time, e.Contract)
	if c == nil || e.TradeKind == msg.TradeKindOffset { // the correction has undone its trade already
		return
	}
	price, original, s := c.priceOf(e.Price), h.Trades[tradeNumber(e.Original)], sideOf(e.Side)
	switch {
	case e.Priced != msg.BoolFalse:
		h.firstTrade(c, price)
	case original != nil:
		price = original.Price
	case c.Settles == msg.SettlesElsewhere && !c.price().Valid: // it is only shown
		price = e.PackagePrice.Exact()
	default:
		price = c.priceDuring(h.today()).Decimal
	}
	t := h.novate(c, execution{e.Trade, e.Account, e.User, e.Side, e.Qty, price, e.CTI, e.Origin, tradeKind(e.TradeKind.String())})
	if e.Priced == msg.BoolFalse && c.Settles != msg.SettlesElsewhere {
		h.noteUnpriced(c, t, s, e.PackagePrice.Exact())
	}
	if e.EndDate != 0 && c.Settles == msg.SettlesForward {
		t.Fixes, t.Pays = e.EndDate, e.EndDate
	}
	if original == nil {
		return
	}
	t.Fixes, t.Pays = original.Fixes, original.Pays
	if was := original.Parties[s]; was.Executed.Account == e.Account && was.Holder != was.Executed {
		h.reassign(t, s, was.Holder)
	}
}

func (h *House) novate(c *contract, e execution) *trade {
	t := h.Trades[tradeNumber(e.trade)]
	if t == nil {
		t = h.newTrade(tradeNumber(e.trade), c, e.qty, e.price, e.kind)
		if t.Fee = c.fee(e.qty); c.Settles == msg.SettlesForward {
			t.Fixes, t.Pays, c.Forwards = c.Fixing, c.SettlementDay, append(c.Forwards, t.Number)
		}
	}
	x, s := h.holderOf(e.account, c, e.origin), sideOf(e.side)
	t.Parties[s] = party{Holder: x, Executed: x, Trader: h.user(e.user).Name, CTI: cmp.Or(e.cti, h.Accounts[e.account].CTI)}
	h.carry(t, s, 1)
	return t
}

// revised acts on the second of a revision's two events.
func (h *House) revised(e *msg.Revised, command msg.Message) {
	c := h.noticed(e.Time, e.Contract)
	if c == nil || e.Side != msg.SideSell || !e.Revision.Undoes() && e.Revision != msg.RevisionCorrect && e.Revision != msg.RevisionAdjust {
		return
	}
	t := h.Trades[tradeNumber(e.Trade)]
	if t == nil {
		t = h.recall(c, e.Trade, command)
	}
	if t == nil || t.undone() {
		return
	}
	if t.Paid {
		h.reopenForward(c, t)
	}
	t.Revision, h.Fresh = e.Revision, append(h.Fresh, t.Number)
	for s, p := range t.Parties {
		if h.carry(t, side(s), -1); t.undone() && p.Holder.Account != p.Executed.Account { // the venue has undone it where it was executed
			h.Outbox.move(p.Holder.Account, t.Contract, -side(s).signed(t.Qty))
			h.Outbox.move(p.Executed.Account, t.Contract, side(s).signed(t.Qty))
		}
	}
	if e.Revision == msg.RevisionAdjust {
		t.Price = c.priceOf(e.Price)
		h.carry(t, buyer, 1)
		h.carry(t, seller, 1)
	}
}

// recall rebuilds a trade that the house no longer holds from the command that revises it. It returns nil for one that it never had.
func (h *House) recall(c *contract, id msg.TradeID, command msg.Message) *trade {
	facts := command.Unwrapped().ReviseTrades()
	f := facts[slices.IndexFunc(facts, func(f msg.ReviseTrade) bool { return f.Trade == id })]
	if f.ExecutedAt < c.Since {
		return nil
	}
	buying, selling := h.holderOf(f.BuyAccount, c, 0), h.holderOf(f.SellAccount, c, 0)
	price, paid, unpriced := c.priceOf(f.Price), c.Settles == msg.SettlesForward, f.Priced == msg.BoolFalse && c.Settles != msg.SettlesElsewhere
	if h.longOver(c) || paid || unpriced {
		h.warn(c, "unsettled", fmt.Sprintf("trade %d was revised too late for the clearing house to know what was paid on it; the parties must settle the difference", id), buying, selling)
	}
	if h.longOver(c) {
		return nil
	}
	if unpriced { // the position goes, and what it has been paid stays
		price = c.carriedAt()
	}
	t := h.newTrade(tradeNumber(id), c, f.Qty, price, tradeKind(f.TradeKind.String()))
	t.Time, t.Date, t.Fee, t.Paid = f.ExecutedAt, f.Date, c.fee(f.Qty), paid
	t.Parties = [2]party{h.partyOf(buying), h.partyOf(selling)}
	return t
}
