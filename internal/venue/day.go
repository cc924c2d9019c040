package venue

import "github.com/outcry/outcry/internal/msg"

// newDay repeats its command before its other events, because gateways start their
// numbering again there. The market is then told of every contract, price and shown order,
// so that each day's feed is complete in itself. A product with no hours begins its own day here.
func (v *Venue) newDay(m msg.Message) {
	if m.NewDay().Date <= v.date {
		return
	}
	if v.date != 0 {
		v.dayBegan = v.clock
	}
	v.date = m.NewDay().Date
	v.forgetRevisions()
	v.Out.Append(v.current.from, m)
	for id := msg.AccountID(1); id <= v.lastAccount; id++ {
		v.accounts[id].credit.NewDay()
	}
	for id := msg.ContractID(1); id <= v.lastContract; id++ {
		if !v.listed(id) {
			continue
		}
		if v.list(msg.Party{}, id); v.contracts[id].marked && !v.markets[id].priced { // only a trade has told of its reference price
			*v.Out.ContractPrices(msg.Party{}) = v.pricesOf(id)
		}
		for h := range v.books.Orders(bookOf(id)) {
			if s, _ := v.books.Status(h); s.Shown != 0 {
				*v.Out.OrderShown(msg.Party{}) = msg.OrderShown{
					Time: v.clock, Ref: v.ref(h, &v.orders[h]), Price: s.Price, Qty: s.Shown, Contract: id, Side: wireSide(s.Side),
				}
			}
		}
	}
	for id := range v.products {
		if r := &v.products[id].rate; r.latest.known {
			*v.Out.ReferenceRate(msg.Party{}) = msg.ReferenceRate{Time: r.fedAt, Value: r.latest.Decimal, Product: msg.ProductID(id)}
		}
	}
	for _, shown := range v.Indications() {
		*v.Out.Indicated(msg.Party{}) = shown
	}
	for i := range v.products {
		if p := &v.products[i]; !p.hasHours {
			for _, id := range p.contracts {
				v.endDealsIn(id)
			}
			v.beginDay(p)
		}
	}
}
