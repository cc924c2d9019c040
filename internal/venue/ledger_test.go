package venue_test

import (
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

type orderKey struct {
	account msg.AccountID
	id      msg.ClientID
}

type stakeKey struct {
	account  msg.AccountID
	contract msg.ContractID
}

// A liveOrder is an order's acceptance, with Price and Qty kept up to date.
type liveOrder struct {
	msg.Accepted
	to     msg.Party
	filled msg.Lots
}

// A ledger is what the traders can work out from their own events, in unbounded
// decimals. It fails the test on an event that contradicts those before it.
type ledger struct {
	t         testing.TB
	contracts [flowContracts + 1]msg.DefineContract
	accounts  [flowAccounts + 1]msg.DefineAccount
	limits    [flowAccounts + 1]msg.SetCreditLimit
	used      [flowAccounts + 1]decimal.Decimal
	net       map[stakeKey]decimal.Decimal
	orders    map[orderKey]*liveOrder
	date      msg.Date
	fills     []msg.Filled // of the trade being reported
	lastTrade msg.TradeID
}

func decimalOf(d msg.Decimal) decimal.Decimal { return decimal.New(d.Mantissa, int32(d.Exponent)) }
func moneyOf(a msg.Amount) decimal.Decimal    { return decimal.RequireFromString(risk.Amount(a).String()) }
func lots(qty msg.Lots) decimal.Decimal       { return decimal.NewFromInt(int64(qty)) }

func (l *ledger) value(id msg.ContractID, price msg.Price, qty msg.Lots) decimal.Decimal {
	c := &l.contracts[id]
	notional := lots(qty).Mul(decimalOf(c.Lot)).Mul(decimalOf(c.ContractSize))
	if c.Quoted != msg.QuotedAsPrice {
		return notional
	}
	return notional.Mul(decimal.NewFromInt(int64(price)).Abs()).Mul(decimalOf(c.Tick))
}

func (l *ledger) charge(id msg.ContractID, price msg.Price, qty msg.Lots) decimal.Decimal {
	return l.value(id, price, qty).Mul(decimalOf(l.contracts[id].MarginRate))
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
		o.Price, o.Qty = e.Price, e.Open
	case msg.CancelledID:
		e := m.Cancelled()
		if o := l.live(event, e.Account, e.ClientID); e.Qty != o.Qty || e.Filled != o.filled || o.TIF == msg.TIFFOK && o.filled != 0 {
			l.t.Fatalf("%s contradicts %+v", show(m), o)
		}
		delete(l.orders, orderKey{e.Account, e.ClientID})
	case msg.FilledID:
		l.fill(l.live(event, m.Filled().Account, m.Filled().ClientID), m.Filled())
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
	limited := o.OrderType == msg.OrderTypeLimit || o.OrderType == msg.OrderTypeStopLimit
	switch {
	case e.Qty <= 0 || e.Open < 0 || e.Open != o.Qty || e.Filled != o.filled || e.Side != o.Side || e.Contract != o.Contract,
		limited && (e.Side == msg.SideBuy && e.Price > o.Price || e.Side == msg.SideSell && e.Price < o.Price),
		e.Aggressed == msg.BoolFalse && e.Price != o.Price,
		e.Aggressed == msg.BoolTrue && o.Flags&msg.FlagPostOnly != 0:
		l.t.Fatalf("fill %+v contradicts %+v", e, o)
	}
	key, change := stakeKey{e.Account, e.Contract}, lots(e.Qty)
	if e.Side == msg.SideSell {
		change = change.Neg()
	}
	l.net[key] = l.net[key].Add(change)
	l.used[e.Account] = l.used[e.Account].Add(l.charge(e.Contract, e.Price, e.Qty))
	l.fills = append(l.fills, *e)
	if o.Qty == 0 {
		delete(l.orders, orderKey{e.Account, e.ClientID})
	}
}

func (l *ledger) trade(e *msg.Traded) {
	l.lastTrade++
	if len(l.fills) != 2 || l.fills[0].Side == l.fills[1].Side || e.Trade != l.lastTrade {
		l.t.Fatalf("trade %+v has the fills %+v", e, l.fills)
	}
	for _, f := range l.fills {
		if f.Qty != e.Qty || f.Price != e.Price || f.Trade != e.Trade || f.Contract != e.Contract || (f.Aggressed == msg.BoolTrue) != (f.Side == e.Aggressor) {
			l.t.Fatalf("trade %+v has the fill %+v", e, f)
		}
	}
	if l.accounts[l.fills[0].Account].Owner == l.accounts[l.fills[1].Account].Owner {
		l.t.Fatalf("one owner is on both sides of %+v", l.fills)
	}
	l.fills = l.fills[:0]
}

// audit recounts every order, credit figure and position, and compares them with the venue's.
func (l *ledger) audit(r *rig) {
	var held [flowAccounts + 1]decimal.Decimal
	var orders [flowAccounts + 1]int
	var open [flowAccounts + 1][flowContracts + 1][2]decimal.Decimal
	for key, o := range l.orders {
		if got, ok := r.Order(key.account, &key.id); !ok || got.ID != o.Order || got.Qty != o.Qty || got.Price != o.Price || got.Filled != o.filled {
			l.t.Fatalf("the venue has %+v for %+v", got, o)
		}
		held[o.Account] = held[o.Account].Add(l.charge(o.Contract, o.Price, o.Qty))
		orders[o.Account]++
		side := &open[o.Account][o.Contract][o.Side-msg.SideBuy]
		*side = side.Add(lots(o.Qty))
	}
	if _, inUse := r.Usage(); int(inUse.Orders) != len(l.orders) {
		l.t.Fatalf("%d slots are in use for %d orders", inUse.Orders, len(l.orders))
	}
	for id := msg.AccountID(1); id <= flowAccounts; id++ {
		credit, holdings := r.account(id)
		if gotHeld, gotUsed := credit.Figures(); gotHeld != held[id].String() || gotUsed != l.used[id].String() {
			l.t.Fatalf("account %d holds %s and has used %s, want %v and %v", id, gotHeld, gotUsed, held[id], l.used[id])
		}
		if orders[id] > 0 && !l.covers(id, held[id]) {
			l.t.Fatalf("account %d keeps orders holding %v with %v used, under %+v", id, held[id], l.used[id], l.limits[id])
		}
		var got [flowContracts + 1]risk.Position
		for _, h := range holdings {
			got[h.Contract] = h.Position
		}
		for contract, p := range got {
			net, want := l.net[stakeKey{id, msg.ContractID(contract)}], open[id][contract]
			if !lots(p.Net).Equal(net) || !lots(p.Open[0]).Equal(want[0]) || !lots(p.Open[1]).Equal(want[1]) {
				l.t.Fatalf("account %d has %+v in contract %d, want %v and %v", id, p, contract, net, want)
			}
		}
	}
	for _, f := range l.fills {
		l.t.Fatalf("fill %+v has no trade", f)
	}
}

// covers reports whether an account's limit has room for held and what it has used.
func (l *ledger) covers(id msg.AccountID, held decimal.Decimal) bool {
	limit := l.limits[id]
	return limit.Credit == msg.CreditUnlimited || limit.Credit == msg.CreditLimited && !held.Add(l.used[id]).GreaterThan(moneyOf(limit.Limit))
}

func show(m msg.Message) string {
	text, _ := m.MarshalJSON()
	return string(text)
}
