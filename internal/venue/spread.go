package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A spread's own stake has open orders but never a position. Its orders also count as open in
// the stakes of its legs: the near on their own side, the far on the other.

// widestLeg bounds a spread's price and its near leg's, so that sums of them fit.
const widestLeg book.Price = 1 << 60

func legSide(leg int, side book.Side) book.Side { return side ^ book.Side(leg) }

// soundLegs checks the legs named by a definition.
func (v *Venue) soundLegs(m *msg.DefineContract) bool {
	fits := func(id msg.ContractID) bool {
		if id == 0 || id >= m.Contract {
			return false
		}
		leg := &v.contracts[id].defined
		return leg.Near == 0 && leg.Product == m.Product && leg.Tick == m.Tick && leg.Lot == m.Lot
	}
	return m.Near == 0 && m.Far == 0 || m.Near != m.Far && fits(m.Near) && fits(m.Far)
}

// legPrices returns the prices at which a spread's legs would trade now.
func (v *Venue) legPrices(c *contract, price book.Price) [2]book.Price {
	within := func(p book.Price) book.Price { return min(max(p, -widestLeg), widestLeg) }
	nearLeg, farLeg, price := &v.contracts[c.defined.Near], &v.contracts[c.defined.Far], within(price)
	near := max(within(nearLeg.mark), within(nearLeg.minPrice), within(farLeg.minPrice)+price)
	return [2]book.Price{near, near - price}
}

// spreadCharge returns the price at which a spread order holds credit for both its legs: the
// dearest of those at which it could rest or trade now.
func (v *Venue) spreadCharge(id msg.ContractID, o *book.Order) (charge book.Price) {
	both := func(price book.Price) book.Price {
		legs := v.legPrices(&v.contracts[id], price)
		return book.Price(magnitude(legs[0]) + magnitude(legs[1]))
	}
	if o.Type != book.Market {
		charge = both(o.Price)
	}
	switch work := &v.markets[id].session; {
	case o.Type > book.Market:
	case work.on() && o.Takes(work.price):
		charge = max(charge, both(work.price))
	default:
		left := o.Qty
		v.books.Matches(bookOf(id), o, func(_ book.Handle, price book.Price, qty book.Lots) bool {
			charge, left = max(charge, both(price)), left-qty
			return left > 0
		})
	}
	return charge
}

func (v *Venue) checkSpread(c *contract, o *book.Order) msg.Reason {
	switch {
	case !v.contracts[c.defined.Near].marked:
		return msg.ReasonNoReference
	case magnitude(o.Price) > uint64(widestLeg):
		return msg.ReasonOutOfRange
	}
	return msg.ReasonNone
}

// tradeLegs books the two trades that a spread's fill stands for.
func (v *Venue) tradeLegs(c *contract, t *book.Trade, aggressor msg.Side) {
	spreadTrade := v.lastTrade
	// Whoever reports the near leg reports both, as for any package.
	parties := v.partiesOf(v.stakes[v.orders[t.Taker].stake].account, v.stakes[v.orders[t.Maker].stake].account, c.defined.Near, t.TakerSide)
	for leg, price := range v.legPrices(c, t.Price) {
		v.lastTrade++
		var id msg.ContractID
		for i, h := range [...]book.Handle{t.Taker, t.Maker} {
			o, side := &v.orders[h], legSide(leg, t.TakerSide^book.Side(i))
			s := v.oversight[o.stake].legs[leg]
			st, who := &v.stakes[s], parties[t.TakerSide^book.Side(i)]
			id = st.contract
			*v.Out.LegFilled(o.party()) = msg.LegFilled{
				Time: v.clock, Trade: v.lastTrade, SpreadTrade: spreadTrade, Order: o.id, Price: price, Qty: t.Qty,
				Account: st.account, Contract: id, ClientID: o.clientID, Side: wireSide(side),
				Principal: who.principal, Reports: who.reports,
			}
			st.Fill(side, t.Qty)
			v.fillTally(v.oversight[s].inContract, st, side, t.Qty)
		}
		e := v.Out.Traded(msg.Party{})
		e.Time, e.Price, e.Qty, e.Trade, e.Contract, e.TradeKind = v.clock, price, t.Qty, v.lastTrade, id, msg.TradeKindLeg
		if aggressor != msg.SideNone {
			e.Aggressor = wireSide(legSide(leg, t.TakerSide))
		}
	}
}
