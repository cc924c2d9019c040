package house

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

type contract struct {
	msg.DefineTerms // zero unless the house takes notice of it
	Symbol, Product string
	Tick, Lot       unit.Step
	Size            decimal.Decimal // of one lot, in units of what is priced
	Expires         msg.Time
	Since           msg.Time // when it first had terms

	Settlement, Last, Marked decimal.NullDecimal // Marked is the last cycle's price
	LastDate                 msg.Date
	Published                msg.Decimal // the venue's settlement, which it repeats

	Holdings map[holder]*holding
	Forwards []tradeNumber   // that are not yet paid
	Notified bool            // its initial notices are out
	Ended    bool            // its positions were closed
	Final    decimal.Decimal // what it was worth then
}

func (h *House) defineContract(m *msg.DefineContract) {
	c := cmp.Or(h.Contracts[m.Contract], &contract{Holdings: map[holder]*holding{}})
	c.Contract, c.Symbol, c.Product, c.Expires = m.Contract, m.Symbol.String(), m.ProductName.String(), m.Expires
	c.Tick, c.Lot = unit.Step{Mantissa: m.Tick.Mantissa, Exponent: m.Tick.Exponent}, unit.Step{Mantissa: m.Lot.Mantissa, Exponent: m.Lot.Exponent}
	if size := m.Lot.Exact().Mul(m.ContractSize.Exact()); !c.held() {
		c.Size = size
	} else if !size.Equal(c.Size) {
		h.alarm(c.Symbol + " has open positions, so the clearing house keeps the contract_size that they were traded with")
	}
	h.Contracts[m.Contract], h.contractNamed[c.Symbol] = c, m.Contract
}

func (h *House) defineTerms(m *msg.DefineTerms) {
	c := h.Contracts[m.Contract]
	if c.held() && m.Settles != c.Settles {
		h.alarm(c.Symbol + " has open positions, so the clearing house keeps the terms that they were traded on")
		return
	}
	if c.Settles == msg.SettlesNone {
		c.Since = h.Now
	}
	c.DefineTerms = *m
}

func (h *House) priced(e *msg.ContractPrices) {
	h.advance(e.Time - 1) // a cycle of the same instant takes this price
	if c := h.Contracts[e.Contract]; c != nil && e.Known&msg.KnownSettlement != 0 && (!c.Settlement.Valid || e.Settlement != c.Published) {
		c.Published = e.Settlement
		h.settleAt(c, e.Settlement.Exact())
	}
}

func (h *House) settleAt(c *contract, price decimal.Decimal) {
	h.priceLegs(c, price)
	c.Settlement, c.LastDate = decimal.NewNullDecimal(price), 0
}

// price returns the latest settlement price, or else the last trade's.
func (c *contract) price() decimal.NullDecimal {
	switch {
	case c.Ended && c.Settles == msg.SettlesOption:
		return decimal.NewNullDecimal(decimal.Zero)
	case c.Ended:
		return decimal.NewNullDecimal(c.Final)
	case c.Settlement.Valid:
		return c.Settlement
	}
	return c.Last
}

// priceDuring is price, unless the book has traded on that day since.
func (c *contract) priceDuring(day msg.Date) decimal.NullDecimal {
	if c.LastDate == day && !c.Ended {
		return c.Last
	}
	return c.price()
}

// carriedAt returns the price up to which positions have been paid, at which one can move and take no money with it.
func (c *contract) carriedAt() decimal.Decimal {
	switch {
	case c.Ended:
		return c.Final
	case c.Settles == msg.SettlesOption:
		return decimal.Zero
	case c.Marked.Valid:
		return c.Marked.Decimal
	}
	return c.price().Decimal
}

func (c *contract) priceOf(ticks msg.Price) decimal.Decimal {
	return decimal.NewFromInt(int64(ticks)).Mul(c.Tick.Decimal())
}

func (c *contract) size(qty msg.Lots) decimal.Decimal {
	return decimal.NewFromInt(int64(qty)).Mul(c.Size)
}

func (c *contract) value(qty msg.Lots, price decimal.Decimal) decimal.Decimal {
	return c.size(qty).Mul(price)
}

// units returns a size as traders give it.
func (c *contract) units(qty msg.Lots) decimal.Decimal {
	return decimal.NewFromInt(int64(qty)).Mul(c.Lot.Decimal())
}

func (c *contract) qty(lots msg.Lots) string { return c.Lot.Format(int64(lots)) }

// bilateral reports whether the house only works out figures for the two sides' agents, and guarantees nothing.
func (c *contract) bilateral() bool {
	return c.Settles == msg.SettlesSwap || c.Settles == msg.SettlesForward
}

// novated reports whether the house is buyer to each seller, and seller to each buyer.
func (c *contract) novated() bool {
	return c.Settles == msg.SettlesCash || c.Settles == msg.SettlesDelivery || c.Settles == msg.SettlesOption
}

func (c *contract) holders() []holder {
	return slices.SortedFunc(maps.Keys(c.Holdings), holder.compare)
}

// held reports whether anything is open. Forwards that offset each other leave no holding, and are still to be paid.
func (c *contract) held() bool { return len(c.Holdings) > 0 || len(c.Forwards) > 0 }

// held returns the contracts in which anything is open, in order.
func (h *House) held() []*contract {
	return slices.DeleteFunc(inOrder(h.Contracts), func(c *contract) bool { return !c.held() })
}

func (h *House) expired(c *contract) bool { return c.Expires != 0 && c.Expires <= h.Now }
