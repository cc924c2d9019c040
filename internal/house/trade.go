package house

import (
	"cmp"
	"strconv"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// A tradeNumber is the venue's, or if negative the house's own, which is written C1, C2 and so on.
type tradeNumber int64

func (n tradeNumber) String() string {
	if n < 0 {
		return "C" + strconv.FormatInt(int64(-n), 10)
	}
	return strconv.FormatInt(int64(n), 10)
}

// A tradeKind is one of these, a msg.TradeKind's name, or what the sender of an outside trade called it.
type tradeKind string

const (
	kindSpread      tradeKind = "spread"
	kindOutside     tradeKind = "outside"
	kindTransfer    tradeKind = "transfer"
	kindExercise    tradeKind = "exercise"
	kindExpiry      tradeKind = "expiry"
	kindDelivery    tradeKind = "delivery"
	kindFork        tradeKind = "fork"
	kindTermination tradeKind = "termination"
)

// A side indexes a trade's or a delivery's parties.
type side uint8

const (
	buyer side = iota
	seller
)

func sideOf(s msg.Side) side { return side(s - msg.SideBuy) }

func (s side) String() string { return (msg.Side(s) + msg.SideBuy).String() }

func (s side) signed(qty msg.Lots) msg.Lots { return qty * (1 - 2*msg.Lots(s)) }

type trade struct {
	Number   tradeNumber
	Time     msg.Time
	Date     msg.Date
	Contract msg.ContractID
	Qty      msg.Lots
	Price    decimal.Decimal
	Kind     tradeKind
	Fee      money // for each side
	Parties  [2]party
	Revision msg.Revision // the latest

	// Of a forward.
	Fixes, Pays msg.Date
	Paid        bool
	Payment     money // to the buyer
}

type party struct {
	Holder   holder
	Executed holder // which differs after a give-up
	Trader   string
	CTI      msg.CTI
	Accepted bool // its clearing firm has accepted a trade that is cleared elsewhere
}

func (t *trade) undone() bool { return t.Revision.Undoes() || t.Revision == msg.RevisionCorrect }

// carry puts one side of a trade into its holder's position, or with a sign of -1 takes it out.
func (h *House) carry(t *trade, s side, sign msg.Lots) {
	x, c := t.Parties[s].Holder, h.Contracts[t.Contract]
	if h.ledger(x.ledger()); c.Settles == msg.SettlesElsewhere {
		return
	}
	p := c.post(x, sign*s.signed(t.Qty), t.Price, t.Date)
	if sign > 0 {
		p.Fees = p.Fees.Add(t.Fee)
	} else {
		p.Fees = p.Fees.Sub(t.Fee)
	}
}

func (h *House) newTrade(number tradeNumber, c *contract, qty msg.Lots, price decimal.Decimal, kind tradeKind) *trade {
	t := &trade{Number: number, Time: h.Now, Date: h.today(), Contract: c.Contract, Qty: qty, Price: price, Kind: kind}
	h.Trades[number], h.Fresh = t, append(h.Fresh, number)
	return t
}

// ownTrade is newTrade for one that the venue has not seen.
func (h *House) ownTrade(c *contract, qty msg.Lots, price decimal.Decimal, kind tradeKind) *trade {
	h.LastOwn--
	return h.newTrade(h.LastOwn, c, qty, price, kind)
}

func (c *contract) fee(qty msg.Lots) money { return clearing.Round(c.units(qty).Mul(c.Fee.Exact())) }

func (h *House) partyOf(x holder) party {
	return party{Holder: x, Executed: x, CTI: h.Accounts[x.Account].CTI}
}

// againstHouse changes one position by a signed size. The caller keeps longs equal to shorts.
func (h *House) againstHouse(c *contract, x holder, qty msg.Lots, price decimal.Decimal, kind tradeKind) {
	if qty == 0 {
		return
	}
	t, s := h.ownTrade(c, abs(qty), price, kind), buyer
	if qty < 0 {
		s = seller
	}
	t.Parties[s] = h.partyOf(x)
	h.carry(t, s, 1)
	h.Outbox.move(x.Account, c.Contract, qty)
}

// tradeRecord describes one side of a trade.
func (h *House) tradeRecord(t *trade, s side) statement.Trade {
	c, own, other := h.Contracts[t.Contract], &t.Parties[s], &t.Parties[s^1]
	r := statement.Trade{
		Trade: t.Number.String(), Date: calendar.FormatDate(t.Date), Time: instant(t.Time), Member: h.Firms[own.Holder.Firm], Origin: string(own.Holder.Origin),
		CTI: strconv.Itoa(int(own.CTI)), Account: h.Accounts[own.Holder.Account].Name, Symbol: c.Symbol, Side: s.String(), Qty: c.qty(t.Qty), Price: t.Price.String(),
		Trader: own.Trader, Kind: string(t.Kind), Status: h.status(t, s),
	}
	if !c.bilateral() { // the sides of an uncleared trade on the book do not know each other
		r.OtherTrader, r.Opposite = other.Trader, h.Firms[other.Holder.Firm]
	}
	if c.Settles == msg.SettlesOption {
		r.PutCall, r.Strike = [...]string{"call", "put"}[c.Put], c.Strike.Exact().String()
	}
	return r
}

func (h *House) status(t *trade, s side) string {
	switch c := h.Contracts[t.Contract]; {
	case t.undone():
		return t.Revision.String()
	case c.Settles == msg.SettlesElsewhere:
		return t.submission()
	case t.Paid:
		return "paid"
	case t.Parties[s].Holder != t.Parties[s].Executed:
		return "taken_up"
	case t.Revision == msg.RevisionAdjust:
		return "adjusted"
	case c.bilateral():
		return "open"
	}
	return "cleared"
}

// keptDays is how long the house holds a finished trade. Its record stays in the statements.
const keptDays = 7

// longOver reports whether a contract ended a quarter of a year ago. The house then forgets its give-ups and deliveries.
func (h *House) longOver(c *contract) bool {
	return c.Ended && h.Now-c.Expires > msg.Time(92*24*time.Hour)
}

// displaced reports whether a side is not where its account alone would put it: it was given up, or its order named the other origin.
func (h *House) displaced(t *trade, s side) bool {
	p := t.Parties[s]
	return p.Holder != p.Executed || t.Number > 0 && p.Holder != h.holderOf(p.Holder.Account, h.Contracts[t.Contract], 0)
}

// forgetTrades keeps what a later revision could not work out again, and what is still under way.
func (h *House) forgetTrades(today msg.Date) {
	for number, t := range h.Trades {
		c := h.Contracts[t.Contract]
		open := c.Settles == msg.SettlesForward && !t.Paid || c.Settles == msg.SettlesElsewhere && !t.accepted() ||
			!h.longOver(c) && (h.displaced(t, buyer) || h.displaced(t, seller))
		if (t.undone() || !open) && max(t.Date, t.Pays)+keptDays < today {
			delete(h.Trades, number)
		}
	}
	for key, s := range h.Sides {
		if s.Trade != 0 && s.Date+keptDays < today {
			delete(h.Sides, key)
		}
	}
}

// compare puts trades in order of time, and then of number, the venue's first.
func (t *trade) compare(other *trade) int {
	return cmp.Or(cmp.Compare(t.Time, other.Time), cmp.Compare(other.Number>>63, t.Number>>63), cmp.Compare(max(t.Number, -t.Number), max(other.Number, -other.Number)))
}
