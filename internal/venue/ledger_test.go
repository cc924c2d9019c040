package venue_test

import (
	"math"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

type orderKey struct {
	account msg.AccountID
	id      msg.ClientID
}

// A liveOrder is an order's acceptance, with Price and Qty kept up to date.
type liveOrder struct {
	msg.Accepted
	to     msg.Party
	filled msg.Lots
	// waiting marks a stop, or the hidden side of a cross, until it enters.
	waiting bool
	legs    legsHold // of a spread order
}

func (o *liveOrder) limited() bool {
	return o.OrderType == msg.OrderTypeLimit || o.OrderType == msg.OrderTypeStopLimit
}

type fill struct {
	msg.Filled
	of *liveOrder
}

// A ledger is what the traders can work out from their own events, in unbounded
// decimals. It fails the test on an event that contradicts those before it.
type ledger struct {
	t         testing.TB
	public    *mirror
	products  [flowProducts + 1]msg.DefineProduct
	rates     map[msg.Currency]msg.SetExchangeRate
	contracts [flowContracts + 1]msg.DefineContract
	accounts  [flowAccounts + 1]msg.DefineAccount
	limits    [flowAccounts + 1]msg.SetCreditLimit
	used      [flowAccounts + 1]decimal.Decimal
	leeway    [flowAccounts + 1]decimal.Decimal // how much more may have been used since the last audit
	net       [flowAccounts + 1][flowContracts + 1]msg.Lots
	orders    map[orderKey]*liveOrder
	date      msg.Date
	lastTrade msg.TradeID

	hidesNext  bool            // the next order accepted is the hidden side of a cross
	fills      []fill          // of the trade being reported
	legs       []msg.LegFilled // that a spread's fill calls for
	legsFilled int
}

func decimalOf(d msg.Decimal) decimal.Decimal { return decimal.New(d.Mantissa, int32(d.Exponent)) }
func moneyOf(a msg.Amount) decimal.Decimal    { return decimal.RequireFromString(risk.Amount(a).String()) }
func lots(qty msg.Lots) decimal.Decimal       { return decimal.NewFromInt(int64(qty)) }

func (l *ledger) productOf(id msg.ContractID) *msg.DefineProduct {
	return &l.products[l.contracts[id].Product]
}

func (l *ledger) live(e msg.Event, account msg.AccountID, id msg.ClientID) *liveOrder {
	o := l.orders[orderKey{account, id}]
	if o == nil || o.to != e.To() {
		l.t.Fatalf("%s went to %+v, but the order is %+v", show(e.Message()), e.To(), o)
	}
	return o
}

func (l *ledger) learn(event msg.Event) {
	switch m := event.Message(); m.Template() {
	case msg.DefineProductID:
		l.products[m.DefineProduct().Product] = *m.DefineProduct()
	case msg.SetExchangeRateID:
		l.rates[m.SetExchangeRate().Currency] = *m.SetExchangeRate()
	case msg.DefineContractID:
		l.contracts[m.DefineContract().Contract] = *m.DefineContract()
	case msg.DefineAccountID:
		l.accounts[m.DefineAccount().Account] = *m.DefineAccount()
	case msg.SetCreditLimitID:
		l.limits[m.SetCreditLimit().Account] = *m.SetCreditLimit()
	case msg.NewDayID:
		l.date = m.NewDay().Date
		clear(l.used[:])
	case msg.AcceptedID:
		l.accept(m.Accepted(), event.To())
	case msg.ChangedID:
		e := m.Changed()
		o := l.live(event, e.Account, e.ClientID)
		if e.Filled != o.filled || e.Open <= 0 {
			l.t.Fatalf("%s contradicts %+v", show(m), o)
		}
		if e.Open > o.Qty {
			l.checkCeilings(o, e.Price, e.Open)
		}
		afresh := e.Price != o.Price || e.Open > o.Qty
		if o.Price, o.Qty = e.Price, e.Open; afresh {
			l.holdLegs(o)
		}
	case msg.TriggeredID:
		o := l.live(event, m.Triggered().Account, m.Triggered().ClientID)
		if !o.waiting {
			l.t.Fatalf("%+v enters twice", o)
		}
		if o.waiting = false; !o.limited() {
			l.holdLegs(o)
		}
	case msg.CancelledID:
		e := m.Cancelled()
		if o := l.live(event, e.Account, e.ClientID); e.Qty != o.Qty || e.Filled != o.filled || o.TIF == msg.TIFFOK && o.filled != 0 {
			l.t.Fatalf("%s contradicts %+v", show(m), o)
		}
		delete(l.orders, orderKey{e.Account, e.ClientID})
	case msg.FilledID:
		l.fill(l.live(event, m.Filled().Account, m.Filled().ClientID), m.Filled())
	case msg.LegFilledID:
		l.legFill(m.LegFilled())
	case msg.TradedID:
		l.trade(m.Traded())
	}
}

func (l *ledger) accept(e *msg.Accepted, to msg.Party) {
	key, o := orderKey{e.Account, e.ClientID}, &liveOrder{Accepted: *e, to: to}
	if l.orders[key] != nil || l.limits[e.Account].Credit == msg.CreditNone || e.Qty < max(1, l.contracts[e.Contract].MinQty) {
		l.t.Fatalf("%+v should have been refused", e)
	}
	l.checkCeilings(o, e.Price, e.Qty)
	o.waiting, l.hidesNext = l.hidesNext || e.OrderType >= msg.OrderTypeStop, false
	l.holdLegs(o)
	l.orders[key] = o
}

func (l *ledger) checkCeilings(o *liveOrder, price msg.Price, qty msg.Lots) {
	c := &l.contracts[o.Contract]
	if c.MaxOrderQty != 0 && qty > c.MaxOrderQty {
		l.t.Fatalf("%+v was allowed a size of %d, above %d", o, qty, c.MaxOrderQty)
	}
	if price != o.Price {
		return // a larger order at another price may be worth less than before, which is allowed
	}
	for _, most := range []msg.Amount{c.MaxOrderValue, l.accounts[o.Account].MaxOrderValue} {
		if most != (msg.Amount{}) && l.value(o.Contract, price, qty).GreaterThan(moneyOf(most)) {
			l.t.Fatalf("%+v was allowed %d@%d, worth more than %v", o, qty, price, moneyOf(most))
		}
	}
}

func (l *ledger) fill(o *liveOrder, e *msg.Filled) {
	o.Qty, o.filled = o.Qty-e.Qty, o.filled+e.Qty
	if e.Qty <= 0 || e.Open < 0 || e.Open != o.Qty || e.Filled != o.filled || e.Side != o.Side || e.Contract != o.Contract ||
		o.waiting || o.limited() && !takes(o.Side, o.Price, e.Price) || len(l.legs) > 0 {
		l.t.Fatalf("fill %+v contradicts %+v", e, o)
	}
	l.use(o, e)
	if l.contracts[e.Contract].Near == 0 {
		l.take(e.Account, e.Contract, e.Side, e.Qty)
	}
	l.fills = append(l.fills, fill{*e, o})
	if o.Qty == 0 {
		delete(l.orders, orderKey{e.Account, e.ClientID})
	}
}

// take adds to a position.
func (l *ledger) take(account msg.AccountID, contract msg.ContractID, side msg.Side, qty msg.Lots) {
	net := &l.net[account][contract]
	if room := math.MaxInt64 - qty; side == msg.SideBuy && *net > room || side == msg.SideSell && *net < -room {
		l.t.Fatalf("a position of %d cannot %v %d", *net, side, qty)
	}
	*net += toward(side, qty)
}

func toward(side msg.Side, qty msg.Lots) msg.Lots {
	if side == msg.SideSell {
		return -qty
	}
	return qty
}

func (l *ledger) trade(e *msg.Traded) {
	if l.lastTrade++; e.Trade != l.lastTrade {
		l.t.Fatalf("trade %+v should be number %d", e, l.lastTrade)
	}
	if e.TradeKind == msg.TradeKindLeg {
		l.legTrade(e)
		return
	}
	if len(l.fills) != 2 || l.fills[0].Side == l.fills[1].Side {
		l.t.Fatalf("trade %+v has the fills %+v", e, l.fills)
	}
	for _, f := range l.fills {
		aggressed := f.Aggressed == msg.BoolTrue
		if f.Qty != e.Qty || f.Price != e.Price || f.Trade != e.Trade || f.Contract != e.Contract || aggressed != (f.Side == e.Aggressor) ||
			e.TradeKind == msg.TradeKindBook && (aggressed && f.of.Flags&msg.FlagPostOnly != 0 || !aggressed && f.Price != f.of.Price) {
			l.t.Fatalf("trade %+v has the fill %+v of %+v", e, f, f.of)
		}
		if e.TradeKind == msg.TradeKindAuction && l.contracts[e.Contract].Near == 0 &&
			!l.covers(f.Account, l.charge(e.Contract, risk.Dearer(f.of.Price, e.Price), f.of.Qty)) {
			l.t.Fatalf("the rest of %+v is not covered at the price of %+v", f.of, e)
		}
	}
	if l.accounts[l.fills[0].Account].Owner == l.accounts[l.fills[1].Account].Owner {
		l.t.Fatalf("one owner is on both sides of %+v", l.fills)
	}
	if l.contracts[e.Contract].Near != 0 {
		l.expectLegs(e)
	}
	l.fills = l.fills[:0]
}

func (l *ledger) expectLegs(e *msg.Traded) {
	c := &l.contracts[e.Contract]
	prices := l.legPrices(e.Contract, e.Price)
	for leg, id := range [...]msg.ContractID{c.Near, c.Far} {
		for _, f := range l.fills {
			l.legs = append(l.legs, msg.LegFilled{
				Time: e.Time, Trade: e.Trade + 1 + msg.TradeID(leg), SpreadTrade: e.Trade, Order: f.Order, Price: prices[leg], Qty: e.Qty,
				Account: f.Account, Contract: id, ClientID: f.ClientID, Side: [...]msg.Side{f.Side, f.Side.Opposite()}[leg], Principal: f.Principal, Reports: f.Reports,
			})
		}
	}
}

func (l *ledger) legFill(e *msg.LegFilled) {
	if l.legsFilled == len(l.legs) || l.legs[l.legsFilled] != *e {
		l.t.Fatalf("%+v is not number %d of %+v", e, l.legsFilled, l.legs)
	}
	l.legsFilled++
	l.take(e.Account, e.Contract, e.Side, e.Qty)
}

func (l *ledger) legTrade(e *msg.Traded) {
	if l.legsFilled != 2 || l.legs[0].Contract != e.Contract || l.legs[0].Price != e.Price || l.legs[0].Qty != e.Qty {
		l.t.Fatalf("trade %+v follows %d of the fills %+v", e, l.legsFilled, l.legs)
	}
	l.legs, l.legsFilled = l.legs[2:], 0
}

func showAll(events []msg.Event) (text string) {
	for _, e := range events {
		text += show(e.Message()) + "\n"
	}
	return text
}

func show(m msg.Message) string {
	text, _ := m.MarshalJSON()
	return string(text)
}
