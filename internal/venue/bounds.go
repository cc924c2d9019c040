package venue

import (
	"math"
	"math/bits"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A distance is how far a price may be from another. Zero sets no limit.
type distance struct {
	msg.Decimal
	relative bool // a fraction of that other price
}

// bounds are a contract's limits on price, in ticks. Each includes its edges.
type bounds struct {
	lowLimit, highLimit book.Price
	lowCalm, highCalm   book.Price
	// The band's width is bandTicks, or bandParts of the reference price if that is set.
	bandTicks, bandParts uint64
	priced               bool // the market is told the contract's prices
}

const (
	noBand     = math.MaxUint64
	wholeParts = 1e12
)

func (b *bounds) banded() bool  { return b.bandTicks != noBand || b.bandParts != 0 }
func (b *bounds) limited() bool { return b.lowLimit != lowest || b.highLimit != highest }

func (b *bounds) allows(p book.Price) bool { return b.lowLimit <= p && p <= b.highLimit }

func (v *Venue) boundsOf(id msg.ContractID) bounds {
	b := bounds{lowLimit: lowest, highLimit: highest, bandTicks: noBand}
	m, p := &v.markets[id], v.productOf(id)
	if b.lowCalm, b.highCalm = v.calmAround(id, m.pivot); v.contracts[id].spread {
		return b
	}
	switch {
	case p.band.Mantissa == 0:
	case p.band.relative:
		b.bandParts = uint64(max(1, clamped(p.band.Exact().Mul(decimal.NewFromInt(wholeParts)).Floor())))
	default:
		b.bandTicks = uint64(v.ticksBelow(id, p.band.Exact()))
	}
	around, width := m.prior, p.dayLimit.Exact()
	if !around.known {
		around = m.opening
	}
	if p.dayLimit.relative {
		width = width.Mul(around.Exact().Abs())
	}
	if around.known && !width.IsZero() {
		b.lowLimit, b.highLimit = v.ticksAbove(id, around.Exact().Sub(width)), v.ticksBelow(id, around.Exact().Add(width))
	}
	b.priced = m.opening.known || m.settlement.known || m.pivot.known || b.banded() || v.contracts[id].marked && v.hasLadder(id)
	return b
}

// bandEdge returns the worst price for a side that the band allows. A percentage of zero bounds nothing.
func (b *bounds) bandEdge(c *contract, side book.Side) book.Price {
	width := b.bandTicks
	if b.bandParts != 0 && c.mark != 0 {
		if high, low := bits.Mul64(magnitude(c.mark), b.bandParts); high < wholeParts {
			width, _ = bits.Div64(high, low, wholeParts)
		}
	}
	if !c.marked {
		width = noBand
	}
	if side == book.Buy {
		return c.mark + book.Price(min(width, uint64(highest-c.mark)))
	}
	return c.mark - book.Price(min(width, uint64(c.mark-lowest)))
}

func magnitude(p book.Price) uint64 { return uint64(max(p, 0) - min(p, 0)) }

// beyond reports whether a price is worse for a side than an edge.
func beyond(side book.Side, price, edge book.Price) bool {
	flip := book.Price(side) - 1 // all ones for a buyer; a branch on the side could not be predicted
	return price^flip < edge^flip
}

// checkPrice holds a limit order to a contract's bounds, and gives a market order its own.
func (v *Venue) checkPrice(id msg.ContractID, o *book.Order) msg.Reason {
	c, m := &v.contracts[id], &v.markets[id]
	switch {
	case o.Type == book.Market && o.Side == book.Buy:
		o.Bound, o.Bounded = min(m.bandEdge(c, o.Side), m.highLimit), true
	case o.Type == book.Market:
		o.Bound, o.Bounded = max(m.bandEdge(c, o.Side), m.lowLimit), true
	case o.Type == book.Stop:
	case o.Price < m.lowLimit:
		return breach(v, msg.ReasonDailyLimit, o.Price, m.lowLimit)
	case o.Price > m.highLimit:
		return breach(v, msg.ReasonDailyLimit, o.Price, m.highLimit)
	case o.Type == book.Limit && beyond(o.Side, o.Price, c.mark) && m.state.Collecting == msg.BoolFalse:
		if edge := m.bandEdge(c, o.Side); beyond(o.Side, o.Price, edge) {
			return breach(v, msg.ReasonPriceBand, o.Price, edge)
		}
	}
	return msg.ReasonNone
}

// confine cancels the orders that a contract's bounds no longer allow. Stops are checked when they fire.
func (v *Venue) confine(id msg.ContractID) {
	c, m := &v.contracts[id], &v.markets[id]
	if !m.banded() && !m.limited() && !m.session.on() {
		return
	}
	v.cancelBook(id, msg.CausePriceLimit, func(h book.Handle) bool {
		s, _ := v.books.Status(h)
		return s.Type == book.Limit && (!m.allows(s.Price) || s.Queue != collected && beyond(s.Side, s.Price, m.bandEdge(c, s.Side)))
	})
	// A work-up at a price that is no longer allowed ends, as it would at a halt.
	if price := m.session.price; m.session.on() && (!m.allows(price) || price > m.bandEdge(c, book.Buy) || price < m.bandEdge(c, book.Sell) || !m.calm(price)) {
		v.cancelBook(id, msg.CausePriceLimit, v.inWorkUp)
		m.session = session{}
		v.refresh(id)
	}
}

func (v *Venue) setPriceLimits(m *msg.SetPriceLimits) msg.Reason {
	switch {
	case !v.knownProduct(m.Product):
		return msg.ReasonUnknownProduct
	case m.Band.Mantissa < 0 || m.DailyLimit.Mantissa < 0:
		return msg.ReasonBadMessage
	}
	p := &v.products[m.Product]
	p.band, p.dayLimit = distance{m.Band, m.BandRelative != msg.BoolFalse}, distance{m.DailyLimit, m.DailyLimitRelative != msg.BoolFalse}
	for _, id := range p.contracts {
		v.reprice(id)
	}
	return msg.ReasonNone
}
