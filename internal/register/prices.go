package register

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// prices are a contract's last public trade and settlement, from which a no-bust range may be measured.
type prices struct {
	last            msg.Price
	settlement      msg.Decimal
	traded, settled bool
}

func (p *prices) state(c *snap.Codec) {
	snap.Int(c, &p.last)
	decimalState(c, &p.settlement)
	c.Bool(&p.traded, &p.settled)
}

func decimalState(c *snap.Codec, d *msg.Decimal) {
	snap.Int(c, &d.Mantissa)
	snap.Int(c, &d.Exponent)
}

type priceRow struct {
	prices
	changed bool // since it was written
}

func (w *writer) pricesOf(id msg.ContractID) *priceRow {
	if w.prices[id] == nil {
		w.prices[id] = new(priceRow)
	}
	return w.prices[id]
}

func (w *writer) writePrices() {
	for id, p := range w.prices {
		if p.changed {
			w.exec("REPLACE INTO prices VALUES (?, ?)", id, bodyOf(p.state))
			p.changed = false
		}
	}
}
