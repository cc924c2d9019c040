package demo

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
)

const (
	requoteEvery = 200 * time.Millisecond
	// Behind its quote, a maker rests an order in each of so many layers, of layerTicks each.
	layers     = 8
	layerTicks = 3
)

var sideNames = [...]string{book.Buy: "buy", book.Sell: "sell"}

// A maker quotes every contract around its fair price. All that it sends is post-only, so makers never trade with each other.
type maker struct {
	*trader
	resting map[string]book.Price // its layers' orders, by id
}

func makeMarkets(t *trader) {
	m := &maker{t, map[string]book.Price{}}
	on(t, func(e *client.Cancelled) { delete(m.resting, e.ID.String()) })
	on(t, func(e *client.Refused) { m.forget(e.ID.String()) })
	on(t, func(e *client.Filled) {
		if e.Open == 0 {
			delete(m.resting, e.ID.String())
		}
		t.fair.shift(t.contract(e.Contract).ProductName, -book.Lots(towards(e.Side))*e.Qty)
	})
	workUp(t)
	t.every(requoteEvery, m.requote)
}

// forget makes sure that a layer is empty after a refusal, which may have been of a new order or of a move.
func (m *maker) forget(id string) {
	if _, rests := m.resting[id]; rests {
		delete(m.resting, id)
		m.sent(m.Cancel(m.account, id))
	}
}

func (m *maker) requote() {
	quotes := client.MassQuote{Account: m.account, PostOnly: true}
	for _, c := range m.live() {
		fair, depth := m.fair.of(c), tempers[c.ProductName].depth
		for _, side := range []book.Side{book.Buy, book.Sell} {
			for layer := range layers {
				m.tend(c, side, layer, fair)
			}
		}
		if rand.N(2*tempers[c.ProductName].pause) < requoteEvery { // a quiet contract is quoted less often
			quotes.Quotes = append(quotes.Quotes, client.Quote{
				Contract: c.ID, BidPrice: fair - 1 - rand.N[book.Price](2), AskPrice: fair + 1 + rand.N[book.Price](2), BidQty: 1 + rand.N(depth), AskQty: 1 + rand.N(depth),
			})
		}
	}
	if len(quotes.Quotes) > 0 {
		m.sent(m.Quote(quotes))
	}
}

// tend fills an empty layer, and moves an order that the fair price has left far from its own.
func (m *maker) tend(c client.Contract, side book.Side, layer int, fair book.Price) {
	id, nearest := fmt.Sprint(c.Symbol, "-", sideNames[side], "-", layer+1), book.Price(2+layer*layerTicks)
	price, rests := m.resting[id]
	if away := (fair - price) * towards(side); rests && away > nearest/2 && away < nearest+3*layerTicks && rand.IntN(200) > 0 {
		return
	}
	depth := tempers[c.ProductName].depth
	price, qty := fair-towards(side)*(nearest+rand.N[book.Price](layerTicks)), depth/2+rand.N(depth*book.Lots(2+layer)/2)
	if m.resting[id] = price; rests {
		m.sent(m.Replace(m.account, id, price, qty))
	} else {
		m.sent(m.Place(client.Order{Account: m.account, Contract: c.ID, ID: id, Side: side, Price: price, Qty: qty, PostOnly: true}))
	}
}

// workUp offers more at the price of a trade that starts a session, for that session and a part of the next.
func workUp(t *trader) {
	const id = "work-up"
	joined := false
	on(t, func(e *client.Filled) {
		c := t.contract(e.Contract)
		if c.WorkUp == 0 || joined {
			return
		}
		joined = true
		t.sent(t.Place(client.Order{Account: t.account, Contract: c.ID, ID: id, Side: e.Side, Price: e.Price, Qty: 2 * tempers[c.ProductName].depth}))
		t.after(c.WorkUp*5/4, func() {
			joined = false
			t.sent(t.Cancel(t.account, id))
		})
	})
}
