package venue

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

func (v *Venue) productState(c *snap.Codec, id msg.ProductID) {
	v.meetProduct(id)
	p := &v.products[id]
	msg.BlockState(c, &p.rules)
	snap.Slice(c, &p.ladder, func(step *msg.DefineProductHalt) { msg.BlockState(c, step) })
	decimalState(c, &p.band.Decimal)
	decimalState(c, &p.dayLimit.Decimal)
	snap.Int(c, &p.positions.net, &p.positions.primary, &p.positions.reportable, &p.positions.accountable)
	snap.Slice(c, &p.days, func(day *msg.SetScheduleDay) { msg.BlockState(c, day) })
	snap.Int(c, &p.phase)
	snap.Int(c, &p.until, &p.settleAt, &p.resumesAt, &p.rate.fedAt)
	snap.Int(c, &p.steps)
	c.Bool(&p.band.relative, &p.dayLimit.relative, &p.hasHours, &p.halted)
	figureState(c, &p.rate.latest)
	snap.Slice(c, &p.rate.samples, func(d *msg.Decimal) { decimalState(c, d) })
}

func marketState(c *snap.Codec, m *market) {
	msg.BlockState(c, &m.state)
	s := &m.session
	snap.Int(c, &s.state)
	snap.Int(c, &s.price)
	snap.Int(c, &s.endsAt)
	snap.Int(c, &s.parties[0], &s.parties[1])
	c.Bool(&s.traded, &m.openingFixed, &m.settlementFixed, &m.settled)
	figureState(c, &m.opening, &m.settlement, &m.prior, &m.pivot, &m.base, &m.baseRate)
	snap.Int(c, m.window.Words()...)
}

func decimalState(c *snap.Codec, d *msg.Decimal) {
	snap.Int(c, &d.Mantissa)
	snap.Int(c, &d.Exponent)
}

func figureState(c *snap.Codec, figures ...*figure) {
	for _, f := range figures {
		decimalState(c, &f.Decimal)
		c.Bool(&f.known)
	}
}
