package venue_test

import (
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

func (l *ledger) value(id msg.ContractID, price msg.Price, qty msg.Lots) decimal.Decimal {
	c := &l.contracts[id]
	notional := lots(qty).Mul(decimalOf(c.Lot)).Mul(decimalOf(c.ContractSize))
	if rate, fed := l.rates[l.productOf(id).Currency]; fed {
		notional = notional.Mul(decimalOf(rate.Value))
	}
	switch {
	case c.Quoted == msg.QuotedAsPrice:
		return notional.Mul(decimal.NewFromInt(int64(price)).Abs()).Mul(decimalOf(c.Tick))
	case c.Near != 0:
		return notional.Add(notional)
	}
	return notional
}

func (l *ledger) charge(id msg.ContractID, price msg.Price, qty msg.Lots) decimal.Decimal {
	return l.value(id, price, qty).Mul(decimalOf(l.contracts[id].MarginRate))
}

func (l *ledger) legPrices(id msg.ContractID, price msg.Price) [2]msg.Price {
	c := &l.contracts[id]
	near := max(l.public.prices[c.Near].Reference, l.contracts[c.Near].MinPrice)
	far := max(near-price, l.contracts[c.Far].MinPrice)
	return [2]msg.Price{far + price, far}
}

// A legsHold bounds the sum of the prices at which a spread order holds credit. The ends differ only for
// an order that met the book, since its reach depends on reserves and self-trade choices that no event shows.
type legsHold struct{ least, most msg.Price }

func (l *ledger) holdLegs(o *liveOrder) {
	if l.contracts[o.Contract].Near == 0 {
		return
	}
	both := func(price msg.Price) msg.Price {
		legs := l.legPrices(o.Contract, price)
		return max(legs[0], -legs[0]) + max(legs[1], -legs[1])
	}
	willing := func(price msg.Price) bool { return !o.limited() || takes(o.Side, o.Price, price) }
	var own msg.Price
	if o.limited() || o.waiting {
		own = both(o.Price)
	}
	switch state := &l.public.states[o.Contract]; {
	case o.waiting && o.OrderType != msg.OrderTypeLimit:
		o.legs = legsHold{own, own}
	case inWorkUp(state) && willing(state.Price):
		o.legs = legsHold{max(own, both(state.Price)), max(own, both(state.Price))}
	default:
		o.legs = legsHold{own, own}
		for _, level := range l.public.depth(o.Contract, o.Side.Opposite()) {
			if willing(level.Price) {
				o.legs.most = max(o.legs.most, both(level.Price))
			}
		}
	}
}

// use charges a fill.
func (l *ledger) use(o *liveOrder, e *msg.Filled) {
	price := e.Price
	if l.contracts[e.Contract].Near != 0 {
		price, l.leeway[e.Account] = o.legs.least, l.leeway[e.Account].Add(l.leewayOf(o, e.Qty))
	}
	l.used[e.Account] = l.used[e.Account].Add(l.charge(e.Contract, price, e.Qty))
}

func (l *ledger) leewayOf(o *liveOrder, qty msg.Lots) decimal.Decimal {
	return l.charge(o.Contract, o.legs.most, qty).Sub(l.charge(o.Contract, o.legs.least, qty))
}

func (l *ledger) inWorkUp(o *liveOrder) bool {
	state := &l.public.states[o.Contract]
	return inWorkUp(state) && !o.waiting && takes(o.Side, o.Price, state.Price)
}

func (l *ledger) held(o *liveOrder) decimal.Decimal {
	price := o.Price
	if l.contracts[o.Contract].Near != 0 {
		price = o.legs.least
	} else if l.inWorkUp(o) {
		price = risk.Dearer(price, l.public.states[o.Contract].Price)
	}
	return l.charge(o.Contract, price, o.Qty)
}

// positions are every account's in every contract.
type positions [flowAccounts + 1][flowContracts + 1]risk.Position

// positions counts a spread order in its own contract and in both legs.
func (l *ledger) positions() (all positions) {
	for account := range all {
		for contract := range all[account] {
			all[account][contract].Net = l.net[account][contract]
		}
	}
	for _, o := range l.orders {
		for _, s := range l.stakesOf(o.Contract, o.Side) {
			open := &all[o.Account][s.contract].Open[s.side-msg.SideBuy]
			if *open += o.Qty; *open < 0 {
				l.t.Fatalf("%+v takes what is open past 64 bits", o)
			}
		}
	}
	return all
}

type stake struct {
	contract msg.ContractID
	side     msg.Side
}

func (l *ledger) stakesOf(id msg.ContractID, side msg.Side) []stake {
	if c := &l.contracts[id]; c.Near != 0 {
		return []stake{{id, side}, {c.Near, side}, {c.Far, side.Opposite()}}
	}
	return []stake{{id, side}}
}

// audit recounts every order, credit figure and position, and compares them with the venue's.
func (l *ledger) audit(r *rig) {
	var held, leeway [flowAccounts + 1]decimal.Decimal
	var orders [flowAccounts + 1]int
	for key, o := range l.orders {
		got, ok := r.Order(key.account, &key.id)
		state := &l.public.states[o.Contract]
		hidden := o.waiting || l.inWorkUp(o) || state.Collecting == msg.BoolTrue
		if !ok || got.ID != o.Order || got.Qty != o.Qty || got.Price != o.Price || got.Filled != o.filled || got.Expires != o.Expires ||
			hidden && got.Shown != 0 || !hidden && got.Shown == 0 && state.State != msg.StateClosed && state.State != msg.StateHalted {
			l.t.Fatalf("the venue has %+v for %+v in %+v", got, o, state)
		}
		held[o.Account] = held[o.Account].Add(l.held(o))
		if orders[o.Account]++; o.legs.most != o.legs.least {
			leeway[o.Account] = leeway[o.Account].Add(l.leewayOf(o, o.Qty))
		}
	}
	if _, inUse := r.Usage(); int(inUse.Orders) != len(l.orders) {
		l.t.Fatalf("%d slots are in use for %d orders", inUse.Orders, len(l.orders))
	}
	want := l.positions()
	for id := msg.AccountID(1); id <= flowAccounts; id++ {
		credit, holdings := r.account(id)
		gotHeld, gotUsed := credit.Figures()
		held[id], l.used[id], l.leeway[id] = agreed(gotHeld, held[id], leeway[id]), agreed(gotUsed, l.used[id], l.leeway[id]), decimal.Decimal{}
		if gotHeld != held[id].String() || gotUsed != l.used[id].String() {
			l.t.Fatalf("account %d holds %s and has used %s, want %v and %v", id, gotHeld, gotUsed, held[id], l.used[id])
		}
		if orders[id] > 0 && !l.covers(id, held[id]) {
			l.t.Fatalf("account %d keeps orders holding %v with %v used, under %+v", id, held[id], l.used[id], l.limits[id])
		}
		var got [flowContracts + 1]risk.Position
		for _, h := range holdings {
			got[h.Contract] = h.Position
		}
		if got != want[id] {
			l.t.Fatalf("account %d has the positions %v, want %v", id, got, want[id])
		}
	}
	if len(l.fills) > 0 || len(l.legs) > 0 {
		l.t.Fatalf("the fills %+v and %+v have no trade", l.fills, l.legs)
	}
}

// agreed returns the venue's figure if that is at most leeway above the ledger's, and otherwise the ledger's.
func agreed(got string, want, leeway decimal.Decimal) decimal.Decimal {
	if leeway.IsZero() {
		return want
	}
	return decimal.Min(decimal.Max(decimal.RequireFromString(got), want), want.Add(leeway))
}

// covers reports whether an account's limit has room for held and what it has used.
func (l *ledger) covers(id msg.AccountID, held decimal.Decimal) bool {
	limit := l.limits[id]
	return limit.Credit == msg.CreditUnlimited || limit.Credit == msg.CreditLimited && !held.Add(l.used[id]).GreaterThan(moneyOf(limit.Limit))
}
