package venue

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A product is the rules and the day that its contracts share. The zero value has no rules and is always open.
type product struct {
	rules     msg.DefineProduct
	ladder    []msg.DefineProductHalt
	band      distance
	dayLimit  distance
	positions positionLimits

	contracts []msg.ContractID // in order of number
	primary   msg.ContractID
	schedule
	halt
	rate referenceRate
}

// maxHaltSteps bounds a ladder.
const maxHaltSteps = 100

// meetProduct makes sure that a product has a record, whichever definition names it first.
func (v *Venue) meetProduct(id msg.ProductID) {
	v.lastProduct = max(v.lastProduct, id)
	for t := &v.timers.products; int(id) >= len(v.products); {
		v.products, t.heap, t.timers = append(v.products, product{}), append(t.heap, 0), append(t.timers, timer{})
	}
}

// productOf returns a contract's product.
func (v *Venue) productOf(id msg.ContractID) *product { return &v.products[v.contracts[id].product] }

func (v *Venue) knownProduct(id msg.ProductID) bool { return id-1 < v.lastProduct }

func (v *Venue) defineProduct(m *msg.DefineProduct, ladder []msg.DefineProductHalt) msg.Reason {
	badStep := func(s msg.DefineProductHalt) bool { return s.Move.Mantissa <= 0 || s.Pause <= 0 }
	if m.Product == 0 || m.Product > v.lastProduct+1 || m.WorkUp < 0 || m.CrossExposure < 0 || m.Clearing > msg.ClearingUncleared ||
		m.BlockDelay < 0 || m.BustRange.Mantissa < 0 || m.AssetClass > msg.AssetClassOption || m.BustBasis > msg.BustBasisPrevious ||
		len(ladder) > maxHaltSteps || slices.ContainsFunc(ladder, badStep) {
		return msg.ReasonBadMessage
	}
	v.meetProduct(m.Product)
	p := &v.products[m.Product]
	if !v.termsFit(p, v.exchangeRate(m.Currency)) {
		return msg.ReasonValueOverflow
	}
	p.rules, p.ladder = *m, slices.Clone(ladder)
	for _, id := range p.contracts {
		v.revalue(id)
		if v.listed(id) {
			v.describe(msg.Party{}, id)
		}
		v.reprice(id)
		v.refresh(id)
	}
	v.reviewProduct(m.Product)
	return msg.ReasonNone
}

// regroup follows a change in which contracts a product has. All that are due expire
// first, so that no order is cancelled to make room for one that is about to end.
func (v *Venue) regroup(id msg.ProductID) {
	for _, c := range v.products[id].contracts {
		if !v.expired(c) && v.expiry(c) <= v.clock {
			v.refresh(c)
		}
	}
	v.findPrimary(&v.products[id])
	v.reviewProduct(id)
}

func (v *Venue) findPrimary(p *product) {
	p.primary = 0
	for _, id := range p.contracts {
		c := &v.contracts[id]
		if c.defined.Expires != 0 && !c.spread && !v.expired(id) && (p.primary == 0 || c.defined.Expires < v.contracts[p.primary].defined.Expires) {
			p.primary = id
		}
	}
}

// cancelProduct cancels orders in all of a product's contracts, and ends their work-up sessions and open deals.
func (v *Venue) cancelProduct(p *product, why msg.Cause, chosen choice) {
	for _, id := range p.contracts {
		v.cancelBook(id, why, func(h book.Handle) bool { return v.inWorkUp(h) || chosen(h) })
		v.markets[id].session = session{}
		v.endDealsIn(id)
	}
}

// refreshProduct publishes whatever has changed in the states of a product's contracts, and sets its timer.
func (v *Venue) refreshProduct(id msg.ProductID) {
	v.timeProduct(id)
	for _, contract := range v.products[id].contracts {
		v.refresh(contract)
	}
}

func (v *Venue) timeProduct(id msg.ProductID) {
	p := &v.products[id]
	v.timers.products.set(id, min(p.nextChange(v.clock), cmp.Or(p.resumesAt, never)), uint64(id))
	v.noteDue()
}
