package venue

import "github.com/outcry/outcry/internal/msg"

// newDay repeats its command before its other events, because gateways start their
// numbering again there. The market is then told of every contract and shown order,
// so that each day's feed is complete in itself.
func (v *Venue) newDay(m msg.Message) {
	if m.NewDay().Date <= v.date {
		return
	}
	v.date = m.NewDay().Date
	v.Out.Append(v.current.from, m)
	for id := msg.AccountID(1); id <= v.lastAccount; id++ {
		v.accounts[id].credit.NewDay()
	}
	for id := msg.ContractID(1); id <= v.lastContract; id++ {
		if !v.listed(id) {
			continue
		}
		v.list(msg.Party{}, id)
		for h := range v.books.Orders(bookOf(id)) {
			if s, _ := v.books.Status(h); s.Shown != 0 {
				*v.Out.OrderShown(msg.Party{}) = msg.OrderShown{
					Time: v.clock, Ref: v.ref(h, &v.orders[h]), Price: s.Price, Qty: s.Shown, Contract: id, Side: wireSide(s.Side),
				}
			}
		}
	}
}

// list gives a contract's directory entry and its state.
func (v *Venue) list(to msg.Party, id msg.ContractID) {
	d := &v.contracts[id].defined
	*v.Out.ContractListed(to) = msg.ContractListed{
		Tick: d.Tick, Lot: d.Lot, MinQty: d.MinQty, Contract: id, Product: d.Product, Symbol: d.Symbol, ProductName: d.ProductName,
	}
	e := v.Out.TradingState(to)
	e.Time, e.Contract = v.clock, id
	if v.listed(id) {
		e.State = msg.StateOpen
	}
}
