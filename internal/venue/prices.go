package venue

import (
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// dailyPrices are a contract's prices that are set once a day, or by a halt.
type dailyPrices struct {
	opening, settlement figure
	prior               figure // the last settlement before today
	pivot               figure // from which a halt's move is measured
	// The next settlement or opening price starts from base, and moves as the mean reference rate has since baseRate.
	base, baseRate figure

	openingFixed    bool // by the operator, for the coming open
	settlementFixed bool // by the operator, for the coming window
	settled         bool // today
	window          risk.Turnover
}

const (
	settlementPlaces = 4
	year             = int64(365 * 24 * time.Hour)
)

// drifted returns base moved by the reference rate.
func (d *dailyPrices) drifted(rate figure) figure {
	if !d.base.known || !d.baseRate.known || !rate.known {
		return d.base
	}
	return figureOf(d.base.Exact().Add(rate.Exact()).Sub(d.baseRate.Exact()))
}

// hasPrices reports whether a contract has daily prices at all.
func (v *Venue) hasPrices(id msg.ContractID) bool { return !v.contracts[id].spread && !v.expired(id) }

// beginDay starts a product's ladder again, and sets its opening prices.
func (v *Venue) beginDay(p *product) {
	p.steps = 0
	for _, id := range p.contracts {
		if !v.hasPrices(id) {
			continue
		}
		m := &v.markets[id]
		if !m.openingFixed {
			v.workOutOpening(id)
		}
		// Without a settlement, the opening price may be far older than the last trade.
		_, traded := v.books.Last(bookOf(id))
		fresh := m.openingFixed || m.settlement.known || !traded
		m.openingFixed, m.settlementFixed, m.settled, m.prior = false, false, false, m.settlement
		v.open(id, fresh)
	}
}

func (v *Venue) workOutOpening(id msg.ContractID) {
	m, p := &v.markets[id], v.productOf(id)
	rate := p.rate.mean(v.clock)
	if !m.base.known && rate.known {
		carried := rate.Exact()
		if maturity := v.contracts[id].defined.Maturity; maturity > v.clock {
			span := decimal.NewFromInt(int64(maturity)).Sub(decimal.NewFromInt(int64(v.clock)))
			carried = carried.Add(carried.Mul(p.rules.CarryRate.Exact()).Mul(span).DivRound(decimal.NewFromInt(year), v.placesOf(id)))
		}
		m.base, m.baseRate = figureOf(carried), rate
	}
	m.opening = m.drifted(rate)
}

// placesOf returns the decimals of a worked-out price: those of a settlement, or of a finer tick.
func (v *Venue) placesOf(id msg.ContractID) int32 {
	return max(settlementPlaces, -int32(v.contracts[id].defined.Tick.Exponent))
}

// open measures a contract's halts from its opening price, which also becomes its reference price if it is fresh.
func (v *Venue) open(id msg.ContractID, fresh bool) {
	c, m := &v.contracts[id], &v.markets[id]
	if m.pivot = m.opening; m.opening.known && fresh {
		c.mark, c.marked = v.ticksNear(id, m.opening.Exact()), true
	}
	v.reprice(id)
}

// setWindow sets the end of the settlement window that is on, or zero.
func (v *Venue) setWindow(p *product, endsAt msg.Time) {
	if p.settleAt = endsAt; endsAt == 0 {
		for _, id := range p.contracts {
			v.markets[id].window = risk.Turnover{}
		}
	}
}

// settle runs at the end of a settlement window.
func (v *Venue) settle(p *product) {
	rate := p.rate.mean(v.clock)
	for _, id := range p.contracts {
		if !v.hasPrices(id) {
			continue
		}
		m := &v.markets[id]
		if price := v.settlementPrice(id, rate); price.known && !m.settlementFixed {
			m.settlement, m.base, m.settled = price, price, true
			v.reprice(id)
		}
		m.baseRate, m.settlementFixed = rate, false
	}
	v.setWindow(p, 0)
}

func (v *Venue) settlementPrice(id msg.ContractID, rate figure) figure {
	m, tick := &v.markets[id], v.contracts[id].defined.Tick.Exact()
	if worth, lots := m.window.Sums(); lots.Sign() != 0 {
		return figureOf(decimal.NewFromBigInt(worth, 0).Mul(tick).DivRound(decimal.NewFromBigInt(lots, 0), settlementPlaces))
	}
	bid, hasBid := v.books.Best(bookOf(id), book.Buy)
	if offer, hasOffer := v.books.Best(bookOf(id), book.Sell); hasBid && hasOffer {
		return figureOf(v.worth(id, bid).Add(v.worth(id, offer)).DivRound(decimal.NewFromInt(2), settlementPlaces))
	}
	if !m.base.known {
		return figure{}
	}
	return figureOf(m.drifted(rate).Exact().Round(settlementPlaces))
}

func (v *Venue) setPrice(fix *msg.SetPrice) msg.Reason {
	id, price := fix.Contract, figureOf(fix.Value.Exact())
	switch {
	case !v.listed(id):
		return msg.ReasonUnknownSymbol
	case fix.PriceKind > msg.PriceKindSettlement:
		return msg.ReasonBadMessage
	case v.contracts[id].spread, fix.PriceKind == msg.PriceKindSettlement && price.Exponent < -settlementPlaces:
		return msg.ReasonBadPrice
	}
	m, p := &v.markets[id], v.productOf(id)
	if fix.PriceKind == msg.PriceKindOpening {
		if m.opening, m.openingFixed = price, p.phase != trading; !m.settlement.known {
			m.base, m.baseRate = price, p.rate.mean(v.clock)
		}
		v.open(id, true)
		return msg.ReasonNone
	}
	if p.phase != trading {
		m.prior = price
	}
	if !m.baseRate.known || p.phase == trading && !m.settled {
		m.baseRate = p.rate.mean(v.clock)
	}
	m.settlementFixed = m.settlementFixed || !m.settled
	m.settlement, m.base, m.settled = price, price, true
	v.reprice(id)
	return msg.ReasonNone
}

// reprice works out a contract's bounds, publishes its prices, and cancels the orders that they no longer allow.
func (v *Venue) reprice(id msg.ContractID) {
	v.publishPrices(id)
	v.arm(id)
	v.confine(id)
}

func (v *Venue) publishPrices(id msg.ContractID) {
	m, had := &v.markets[id], v.markets[id].priced
	if m.bounds = v.boundsOf(id); (had || m.priced) && v.listed(id) {
		*v.Out.ContractPrices(msg.Party{}) = v.pricesOf(id)
	}
}

func (v *Venue) pricesOf(id msg.ContractID) msg.ContractPrices {
	c, m := &v.contracts[id], &v.markets[id]
	e := msg.ContractPrices{
		Time: v.clock, Contract: id, Opening: m.opening.Decimal, Settlement: m.settlement.Decimal, Reference: c.mark,
		LowLimit: m.lowLimit, HighLimit: m.highLimit, LowCalm: m.lowCalm, HighCalm: m.highCalm,
	}
	if band := v.productOf(id).band; m.banded() {
		e.Band, e.BandRelative = band.Decimal, msg.BoolOf(band.relative)
	}
	for bit, known := range [...]bool{m.opening.known, m.settlement.known, c.marked} {
		e.Known |= msg.Known(msg.BoolOf(known)) << bit
	}
	return e
}
