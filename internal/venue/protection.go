package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A protectionID is a slot in Venue.protections. Slot 0 has no limits and never trips.
type protectionID uint32

// A protection watches the fills of one account's quotes in one product.
// While it is tripped the account has no quote there.
type protection struct {
	account msg.AccountID
	product msg.ProductID
	next    protectionID // the account's protection set before this one
	tripped bool

	risk.Protection
}

var breaches = [...]msg.Breach{risk.QtyBreach: msg.BreachQty, risk.FillsBreach: msg.BreachFills, risk.DeltaBreach: msg.BreachDelta}

func (v *Venue) protectionOf(account msg.AccountID, product msg.ProductID) protectionID {
	id := v.accounts[account].protections
	for id != 0 && v.protections[id].product != product {
		id = v.protections[id].next
	}
	return id
}

func (v *Venue) admitProtection(account msg.AccountID, product msg.ProductID) msg.Reason {
	why := v.admit(account)
	if why == msg.ReasonNone && !v.knownProduct(product) {
		return msg.ReasonUnknownProduct
	}
	return why
}

// setProtection starts an empty window under new limits. It does not lift a trip.
func (v *Venue) setProtection(m *msg.SetProtection) msg.Reason {
	if why := v.admitProtection(m.Account, m.Product); why != msg.ReasonNone {
		return why
	}
	limits := risk.Limits{Window: risk.Instant(m.Window), Qty: m.MaxQty, Delta: m.MaxDelta, Fills: m.MaxFills}
	if m.MaxQty < 0 || m.MaxDelta < 0 || m.Window <= 0 && limits != (risk.Limits{}) {
		return msg.ReasonBadProtection
	}
	id, acct := v.protectionOf(m.Account, m.Product), &v.accounts[m.Account]
	if id == 0 {
		if uint32(v.lastProtection) >= v.limits.Protections {
			return msg.ReasonProtectionsFull
		}
		v.lastProtection++
		id = v.lastProtection
		p := &v.protections[id]
		p.account, p.product, p.next, acct.protections = m.Account, m.Product, acct.protections, id
		for s := acct.stakes; s != 0; s = v.stakes[s].next {
			if v.contracts[v.stakes[s].contract].product == m.Product {
				v.stakes[s].protection = id
			}
		}
	}
	v.protections[id].Limits = limits
	v.protections[id].Clear()
	return msg.ReasonNone
}

func (v *Venue) resetProtection(m *msg.ResetProtection) msg.Reason {
	why := v.admitProtection(m.Account, m.Product)
	if why == msg.ReasonNone {
		p := &v.protections[v.protectionOf(m.Account, m.Product)]
		p.tripped = false
		p.Clear()
	}
	return why
}

// watcher returns the protection that counts an order's fills, or zero.
func (v *Venue) watcher(o *order) protectionID {
	if o.marks&isQuote == 0 {
		return 0
	}
	return v.stakes[o.stake].protection
}

// protect counts a trade against the quotes in it, and reports whether a protection tripped.
func (v *Venue) protect(t *book.Trade) bool {
	taker, maker := v.count(t.Taker, t.TakerSide, t.Qty), v.count(t.Maker, t.TakerSide.Opposite(), t.Qty)
	if maker != 0 && maker == v.watcher(&v.orders[t.Taker]) { // an account with no owner has met its own quote
		taker, maker = maker, 0
	}
	v.current.tripped = [2]protectionID{taker, maker}
	return v.current.tripped != [2]protectionID{}
}

// count returns the protection that a fill trips, or zero.
func (v *Venue) count(h book.Handle, side book.Side, qty book.Lots) protectionID {
	o := &v.orders[h]
	id := v.watcher(o)
	p := &v.protections[id]
	if id == 0 || p.tripped {
		return 0
	}
	breach := p.Fill(risk.Instant(v.clock), side, qty)
	if breach == risk.NoBreach {
		return 0
	}
	p.tripped = true
	e := v.Out.ProtectionTripped(o.party())
	e.Time, e.Account, e.Product, e.Breach = v.clock, p.account, p.product, breaches[breach]
	return id
}

// pullQuotes cancels the quotes of whoever has just tripped.
func (v *Venue) pullQuotes() {
	now := &v.current
	for _, id := range now.tripped {
		for s := v.accounts[v.protections[id].account].stakes; s != 0; s = v.stakes[s].next {
			if st := &v.stakes[s]; st.protection == id {
				// The book ignores a handle of zero, and an incoming quote, which the veto ends.
				v.drop(st.quotes[book.Buy], msg.CauseProtection)
				v.drop(st.quotes[book.Sell], msg.CauseProtection)
			}
		}
	}
}
