package demo

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
)

const (
	takeEvery   = 120 * time.Millisecond
	workUpEvery = 40 * time.Second
	// comfort is the position, in lots, at which the taker stops adding to it.
	comfort = 400
	// reach is the most ticks that it pays beyond the fair price.
	reach = 6
)

// take crosses the spread: all the time in most contracts, and now and then in one with work-up sessions, where it comes back for more.
func take(t *trader) {
	net, orders := map[client.ContractID]book.Lots{}, 0
	send := func(c client.ContractID, side book.Side, price book.Price, qty book.Lots) {
		orders++
		t.sent(t.Place(client.Order{Account: t.account, Contract: c, ID: fmt.Sprint("take-", orders), Side: side, Price: price, Qty: qty, TIF: client.IOC}))
	}
	cross := func(c client.Contract) {
		side, depth := book.Buy, tempers[c.ProductName].depth
		if rand.N[book.Lots](2*comfort)-comfort < net[c.ID] {
			side = book.Sell
		}
		qty := 1 + rand.N(depth/2)
		if rand.IntN(25) == 0 {
			qty *= 10
		}
		send(c.ID, side, t.fair.of(c)+towards(side)*(2+rand.N[book.Price](reach-1)), qty)
	}
	var quietUntil time.Time
	on(t, func(e *client.Filled) {
		net[e.Contract] += book.Lots(towards(e.Side)) * e.Qty
		if c := t.contract(e.Contract); c.WorkUp > 0 && e.Time.After(quietUntil) {
			quietUntil = e.Time.Add(about(workUpEvery))
			side, price := e.Side, e.Price+towards(e.Side)*2*reach // the session is at the last fill's price
			for i := range time.Duration(3) {
				t.after((i+1)*c.WorkUp/5, func() { send(c.ID, side, price, 1+rand.N[book.Lots](10)) })
			}
		}
	})
	for _, c := range t.Contracts() {
		pace := 5 * takeEvery
		if c.Symbol == mainSymbol {
			pace = takeEvery
		}
		t.every(pace, func() {
			if c.WorkUp == 0 || time.Now().After(quietUntil) {
				cross(c)
			}
		})
	}
}
