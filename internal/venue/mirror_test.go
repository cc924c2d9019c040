package venue_test

import (
	"maps"
	"slices"
	"testing"

	subscriber "github.com/outcry/outcry/internal/mirror"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// A mirror is the books as a reader of the public events rebuilds them.
type mirror struct {
	t      testing.TB
	orders []msg.OrderShown // oldest first
	// yesterday is what a new day has yet to repeat.
	yesterday *mirror
	states    [flowContracts + 1]msg.TradingState
	prices    [flowContracts + 1]msg.ContractPrices
	// today is what a subscriber has made of this day's events alone.
	today *subscriber.Market
}

func inWorkUp(s *msg.TradingState) bool {
	return s.State == msg.StateWorkUp || s.State == msg.StateContinuing
}

// takes reports whether an order with a limit is willing to trade at a price.
func takes(side msg.Side, limit, price msg.Price) bool {
	return side == msg.SideBuy && price <= limit || side == msg.SideSell && price >= limit
}

func (b *mirror) find(ref msg.OrderID) int {
	return slices.IndexFunc(b.orders, func(o msg.OrderShown) bool { return o.Ref == ref })
}

func (b *mirror) learn(m msg.Message) {
	if err := b.today.Apply(m); err != nil {
		b.t.Fatalf("a subscriber cannot follow %s: %v", show(m), err)
	}
	switch m.Template() {
	case msg.NewDayID:
		b.yesterday, b.orders, b.today = &mirror{t: b.t, orders: b.orders}, nil, subscriber.New()
	case msg.TradingStateID:
		b.states[m.TradingState().Contract] = *m.TradingState()
	case msg.ContractPricesID:
		b.prices[m.ContractPrices().Contract] = *m.ContractPrices()
	case msg.ContractListedID:
		if id := m.ContractListed().Contract; b.prices[id].Contract == 0 {
			b.prices[id] = b.today.Contract(id).Prices
		}
	case msg.OrderShownID:
		if b.yesterday != nil {
			b.yesterday.repeat(m)
		}
		if e := m.OrderShown(); b.find(e.Ref) >= 0 || e.Qty <= 0 {
			b.t.Fatalf("%s is empty or already in the book", show(m))
		}
		b.orders = append(b.orders, *m.OrderShown())
	case msg.OrderResizedID:
		e := m.OrderResized()
		at := b.find(e.Ref)
		if at < 0 || b.orders[at].Qty != e.OldQty || b.orders[at].Price != e.Price || b.orders[at].Side != e.Side {
			b.t.Fatalf("%s contradicts the book %+v", show(m), b.orders)
		}
		b.orders[at].Qty = e.Qty
	case msg.TradedID:
		e := m.Traded()
		if p := &b.prices[e.Contract]; e.TradeKind != msg.TradeKindLeg {
			p.Reference, p.Known = e.Price, p.Known|msg.KnownReference
		}
		if e.TradeKind != msg.TradeKindBook && e.Ref == 0 {
			return
		}
		at := b.first(e.Contract, e.Aggressor.Opposite())
		if at < 0 || b.orders[at].Ref != e.Ref || b.orders[at].Price != e.Price || b.orders[at].Qty < e.Qty {
			b.t.Fatalf("%s is not with the first order of the book %+v", show(m), b.orders)
		}
		b.orders[at].Qty -= e.Qty
	}
	b.orders = slices.DeleteFunc(b.orders, func(o msg.OrderShown) bool { return o.Qty == 0 })
}

// repeat takes out the order that m shows again, which must be the first of its queue.
func (b *mirror) repeat(m msg.Message) {
	e := m.OrderShown()
	at := slices.IndexFunc(b.orders, func(o msg.OrderShown) bool { return o.Contract == e.Contract && o.Side == e.Side && o.Price == e.Price })
	if at < 0 || b.orders[at].Ref != e.Ref || b.orders[at].Qty != e.Qty {
		b.t.Fatalf("%s is not next in yesterday's book %+v", show(m), b.orders)
	}
	b.orders = slices.Delete(b.orders, at, at+1)
}

// first returns the index of the oldest order at a side's best price, or -1.
func (b *mirror) first(contract msg.ContractID, side msg.Side) int {
	best := -1
	for i, o := range b.orders {
		if o.Contract == contract && o.Side == side &&
			(best < 0 || side == msg.SideBuy && o.Price > b.orders[best].Price || side == msg.SideSell && o.Price < b.orders[best].Price) {
			best = i
		}
	}
	return best
}

func (b *mirror) depth(contract msg.ContractID, side msg.Side) (levels []venue.Level) {
	sizes := map[msg.Price]msg.Lots{}
	for _, o := range b.orders {
		if o.Contract == contract && o.Side == side {
			sizes[o.Price] += o.Qty
		}
	}
	for _, price := range slices.Sorted(maps.Keys(sizes)) {
		levels = append(levels, venue.Level{Price: price, Qty: sizes[price]})
	}
	if side == msg.SideBuy {
		slices.Reverse(levels)
	}
	return levels
}

// audit checks that the venue's depth, states and prices are the mirror's, and that no book is crossed.
func (b *mirror) audit(r *rig) {
	if b.yesterday != nil && len(b.yesterday.orders) > 0 {
		b.t.Fatalf("the new day left out %+v", b.yesterday.orders)
	}
	b.yesterday = nil
	for id := msg.ContractID(1); id <= flowContracts && b.states[id].Contract != 0; id++ {
		bids, offers := r.depth(id, msg.SideBuy), r.depth(id, msg.SideSell)
		if !slices.Equal(bids, b.depth(id, msg.SideBuy)) || !slices.Equal(offers, b.depth(id, msg.SideSell)) {
			b.t.Fatalf("contract %d has depth %v | %v, but the feed built %+v", id, bids, offers, b.orders)
		}
		if len(bids) > 0 && len(offers) > 0 && bids[0].Price >= offers[0].Price {
			b.t.Fatalf("contract %d is crossed: %v | %v", id, bids, offers)
		}
		b.auditSubscriber(id, bids, offers)
		state, prices := r.Contract(id)
		state.Time, prices.Time = b.states[id].Time, b.prices[id].Time
		if state != b.states[id] || prices != b.prices[id] && state.State != msg.StateExpired {
			b.t.Fatalf("the venue has\n%+v %+v, but the feed gave\n%+v %+v", state, prices, b.states[id], b.prices[id])
		}
	}
}

func (b *mirror) auditSubscriber(id msg.ContractID, bids, offers []venue.Level) {
	for i, want := range [...][]venue.Level{bids, offers} {
		var got []venue.Level
		if c := b.today.Contract(id); c != nil {
			for level := range c.Depth(subscriber.SideOf(sides[i])) {
				got = append(got, venue.Level{Price: level.Price, Qty: level.Qty})
			}
		}
		if !slices.Equal(got, want) {
			b.t.Fatalf("contract %d has the levels %v, but a subscriber built %v", id, want, got)
		}
	}
}
