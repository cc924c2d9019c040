package demo

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
)

const (
	workUpEvery = 40 * time.Second
	// comfort is the position, in multiples of the depth, at which a taker stops adding to it.
	comfort = 30
	// reach is the most ticks that it pays beyond the fair price.
	reach = 6
)

func take(products ...string) func(*trader) {
	return func(t *trader) { crossSpreads(t, products) }
}

// crossSpreads trades all the time in most products, and now and then in one with work-up sessions, where it comes back for more.
func crossSpreads(t *trader, products []string) {
	net, orders := map[client.ContractID]book.Lots{}, 0
	send := func(c client.ContractID, side book.Side, price book.Price, qty book.Lots) {
		orders++
		t.sent(t.Place(client.Order{Account: t.account, Contract: c, ID: fmt.Sprint("take-", orders), Side: side, Price: price, Qty: qty, TIF: client.IOC}))
	}
	cross := func(c client.Contract) {
		side, depth := book.Buy, tempers[c.ProductName].depth
		if rand.N(2*comfort*depth)-comfort*depth < net[c.ID] {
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
			for wait := c.WorkUp / 5; wait < c.WorkUp*3/4; wait += c.WorkUp / 5 {
				t.after(wait, func() { send(c.ID, side, price, 1+rand.N[book.Lots](10)) })
			}
		}
	})
	for _, product := range products {
		t.every(tempers[product].pause, func() {
			listed := slices.DeleteFunc(t.live(), func(c client.Contract) bool {
				return c.ProductName != product || c.WorkUp > 0 && time.Now().Before(quietUntil)
			})
			if len(listed) > 0 {
				cross(listed[rand.IntN(len(listed))])
			}
		})
	}
}
