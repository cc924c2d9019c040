package auction

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/outcry/outcry/book"
)

// An Interest is one limit order.
type Interest struct {
	Side  book.Side
	Price book.Price
	Qty   book.Lots
}

// A volume is a sum of sizes, which may pass 64 bits.
type volume struct{ high, low uint64 }

func (v volume) plus(qty book.Lots) volume {
	low, carry := bits.Add64(v.low, uint64(qty), 0)
	return volume{v.high + carry, low}
}

func (v volume) minus(w volume) volume {
	low, borrow := bits.Sub64(v.low, w.low, 0)
	return volume{v.high - w.high - borrow, low}
}

func (v volume) compare(w volume) int {
	return cmp.Or(cmp.Compare(v.high, w.high), cmp.Compare(v.low, w.low))
}

// A candidate is a price, and what would come of it.
type candidate struct {
	price        book.Price
	traded, over volume
	distance     uint64
}

// Price returns the tick that trades the most, then leaves the least over, then is
// nearest the reference price if there is one, then is lowest. It sorts orders.
func Price(orders []Interest, reference book.Price, hasReference bool) (price book.Price, trades bool) {
	slices.SortFunc(orders, func(x, y Interest) int { return cmp.Compare(x.Price, y.Price) })
	var demand, supply volume
	for _, o := range orders {
		if o.Side == book.Buy {
			demand = demand.plus(o.Qty)
		}
	}
	var best candidate
	consider := func(from, to book.Price) { // over which demand and supply do not change
		c := candidate{price: from, traded: demand, over: supply.minus(demand)}
		if supply.compare(demand) < 0 {
			c.traded, c.over = supply, demand.minus(supply)
		}
		if hasReference {
			c.price = min(max(reference, from), to)
			c.distance = uint64(max(c.price, reference)) - uint64(min(c.price, reference))
		}
		if cmp.Or(best.traded.compare(c.traded), c.over.compare(best.over), cmp.Compare(c.distance, best.distance)) < 0 {
			best = c
		}
	}
	for len(orders) > 0 {
		at := orders[0].Price
		var bids volume
		for ; len(orders) > 0 && orders[0].Price == at; orders = orders[1:] {
			if o := orders[0]; o.Side == book.Buy {
				bids = bids.plus(o.Qty)
			} else {
				supply = supply.plus(o.Qty)
			}
		}
		consider(at, at)
		if demand = demand.minus(bids); len(orders) > 0 && at+1 < orders[0].Price {
			consider(at+1, orders[0].Price-1)
		}
	}
	return best.price, best.traded != volume{}
}
