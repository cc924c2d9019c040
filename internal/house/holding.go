package house

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// A holding is a holder's position in a contract. Over a contract's holdings, Qty and Basis each sum to zero.
type holding struct {
	Qty msg.Lots
	// Basis is what the position cost, plus all that cycles have paid on it. Its value less this is the gain not yet paid.
	Basis decimal.Decimal
	Fees  money    // since the last cycle
	Dated []parcel // Qty by trade date, oldest first, if the contract is delivered

	Exercise, Abandon msg.Lots // an option holder's notices
	Coins             msg.Lots // in the depository
	Noticed           bool     // the seller has given its delivery notice
}

// A parcel is the part of a position that dates from one day. Its size is above zero.
type parcel struct {
	Date msg.Date
	Qty  msg.Lots
}

func abs(qty msg.Lots) msg.Lots { return max(qty, -qty) }

// like gives a size the sign of a position.
func like(position, size msg.Lots) msg.Lots {
	if position < 0 {
		return -size
	}
	return size
}

// post changes a position by a signed size.
func (c *contract) post(x holder, qty msg.Lots, price decimal.Decimal, date msg.Date) *holding {
	p := c.Holdings[x]
	if p == nil {
		p = new(holding)
		c.Holdings[x] = p
	}
	if c.Settles == msg.SettlesDelivery || c.Settles == msg.SettlesSwap {
		p.date(qty, date)
	}
	if p.Qty += qty; c.Settles != msg.SettlesForward { // which is paid trade by trade
		p.Basis = p.Basis.Add(c.value(qty, price))
	}
	return p
}

// date closes parcels of the same day first, so that undoing a trade leaves the others, and then the oldest.
func (p *holding) date(qty msg.Lots, date msg.Date) {
	left := abs(qty)
	at, found := p.parcelOf(date)
	if p.Qty != 0 && p.Qty < 0 != (qty < 0) {
		closeOut := func(part *parcel) {
			closed := min(left, part.Qty)
			part.Qty, left = part.Qty-closed, left-closed
		}
		if found {
			closeOut(&p.Dated[at])
		}
		for i := range p.Dated {
			closeOut(&p.Dated[i])
		}
		p.Dated = slices.DeleteFunc(p.Dated, func(part parcel) bool { return part.Qty == 0 })
		at, found = p.parcelOf(date)
	}
	if found {
		p.Dated[at].Qty += left
	} else if left > 0 {
		p.Dated = slices.Insert(p.Dated, at, parcel{date, left})
	}
}

func (p *holding) parcelOf(date msg.Date) (int, bool) {
	return slices.BinarySearchFunc(p.Dated, date, func(part parcel, d msg.Date) int { return cmp.Compare(part.Date, d) })
}

func (c *contract) position(x holder) msg.Lots {
	if p := c.Holdings[x]; p != nil {
		return p.Qty
	}
	return 0
}

// closeAll ends every position in a contract against the house, at one price.
func (h *House) closeAll(c *contract, price decimal.Decimal, kind tradeKind) {
	for _, x := range c.holders() {
		h.againstHouse(c, x, -c.position(x), price, kind)
	}
}

// end closes a contract for good. A position that a later revision brings back is closed by the next cycle, at Final.
func (h *House) end(c *contract, price decimal.Decimal, kind tradeKind) {
	c.Ended, c.Final = true, price
	h.closeAll(c, price, kind)
}
