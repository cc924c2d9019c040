package mirror

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// Apply takes the next message. An error means that it cannot follow those before
// it, and leaves the Market unchanged; after nil, its block is safe to read.
//
// Unlike Message.Validate it accepts later versions of the schema, skipping the
// messages and fields that they add: a venue is upgraded before its subscribers.
func (m *Market) Apply(b msg.Message) error {
	switch le := binary.LittleEndian; {
	case len(b) < msg.HeaderBytes || len(b) < msg.HeaderBytes+int(le.Uint16(b)):
		return fmt.Errorf("a message of %d bytes is cut short", len(b))
	case le.Uint16(b[4:]) != msg.SchemaID:
		return fmt.Errorf("schema id %d is not Outcry's, %d", le.Uint16(b[4:]), msg.SchemaID)
	}
	switch b.Template() {
	case msg.OrderShownID:
		return m.show(b.OrderShown())
	case msg.OrderResizedID:
		return m.resize(b.OrderResized())
	case msg.TradedID:
		return m.trade(b.Traded())
	case msg.ContractListedID:
		return m.list(b.ContractListed())
	case msg.TradingStateID:
		c := m.contracts[b.TradingState().Contract]
		if c == nil {
			return fmt.Errorf("contract %d has a state but is not listed", b.TradingState().Contract)
		}
		c.State = *b.TradingState()
	case msg.ContractPricesID:
		c := m.contracts[b.ContractPrices().Contract]
		if c == nil {
			return fmt.Errorf("contract %d has prices but is not listed", b.ContractPrices().Contract)
		}
		c.Prices = *b.ContractPrices()
	case msg.IndicatedID:
		return m.indicate(b.Indicated())
	case msg.ReferenceRateID:
		m.rates[b.ReferenceRate().Product] = *b.ReferenceRate()
	}
	return nil
}

func isStep(d msg.Decimal) bool {
	return d.Mantissa > 0 && -unit.MaxStepExponent <= d.Exponent && d.Exponent <= unit.MaxStepExponent
}

func (m *Market) list(e *msg.ContractListed) error {
	c := m.contracts[e.Contract]
	switch holder := m.bySymbol[e.Symbol]; {
	case !isStep(e.Tick) || !isStep(e.Lot):
		return fmt.Errorf("contract %d has a tick of %de%d and a lot of %de%d, which are not both steps",
			e.Contract, e.Tick.Mantissa, e.Tick.Exponent, e.Lot.Mantissa, e.Lot.Exponent)
	case holder != nil && holder != c:
		return fmt.Errorf("contracts %d and %d have the same symbol, %q", holder.Listed.Contract, e.Contract, e.Symbol)
	case c == nil:
		c = &Contract{State: msg.TradingState{Contract: e.Contract}, Prices: msg.NoPrices(e.Contract)}
		c.ladders = [2]*ladder{book.Buy: newLadder(e.Contract, msg.SideBuy), book.Sell: newLadder(e.Contract, msg.SideSell)}
	default:
		delete(m.bySymbol, c.Listed.Symbol)
	}
	c.Listed, m.contracts[e.Contract], m.bySymbol[e.Symbol] = *e, c, c
	return nil
}

// SideOf converts a side that Apply has accepted.
func SideOf(s msg.Side) book.Side {
	if s == msg.SideBuy {
		return book.Buy
	}
	return book.Sell
}

func (m *Market) show(e *msg.OrderShown) error {
	c := m.contracts[e.Contract]
	switch {
	case c == nil:
		return fmt.Errorf("order %d is in contract %d, which is not listed", e.Ref, e.Contract)
	case e.Qty <= 0 || e.Side != msg.SideBuy && e.Side != msg.SideSell:
		return fmt.Errorf("order %d cannot have size %d and side %v", e.Ref, e.Qty, e.Side)
	case e.Ref == 0:
		return fmt.Errorf("an order in contract %d has no ref", e.Contract)
	case m.orders[e.Ref] != nil:
		return fmt.Errorf("order %d is already in the book", e.Ref)
	}
	l := c.ladders[SideOf(e.Side)]
	if at := l.byPrice[e.Price]; at != nil && at.Qty > math.MaxInt64-e.Qty {
		return errOverflow(e.Ref)
	}
	o := &order{Order: Order{e.Ref, e.Price, e.Qty, e.Time}}
	m.orders[e.Ref] = o
	l.push(o)
	return nil
}

func errOverflow(ref msg.OrderID) error {
	return fmt.Errorf("order %d takes the size at its price past 64 bits", ref)
}

// find also checks what a message repeats of its order, which is how a book that has gone wrong is noticed.
func (m *Market) find(ref msg.OrderID, contract msg.ContractID, side msg.Side, price book.Price) (*order, error) {
	o := m.orders[ref]
	if o == nil || o.Price != price || o.level.ladder.contract != contract || o.level.ladder.side != side {
		return nil, fmt.Errorf("contract %d has no %v order %d at %d ticks", contract, side, ref, price)
	}
	return o, nil
}

func (m *Market) resize(e *msg.OrderResized) error {
	o, err := m.find(e.Ref, e.Contract, e.Side, e.Price)
	switch {
	case err != nil:
		return err
	case e.OldQty != o.Qty || e.Qty < 0:
		return fmt.Errorf("order %d has size %d, so it cannot go from %d to %d", e.Ref, o.Qty, e.OldQty, e.Qty)
	case o.level.Qty-o.Qty > math.MaxInt64-e.Qty:
		return errOverflow(e.Ref)
	}
	m.setQty(o, e.Qty)
	return nil
}

func (m *Market) trade(e *msg.Traded) error {
	c := m.contracts[e.Contract]
	switch {
	case c == nil && e.TradeKind.Booked() && e.Ref == 0: // a block's delay can outlast its contract's listing
	case c == nil:
		return fmt.Errorf("trade %d is in contract %d, which is not listed", e.Trade, e.Contract)
	case e.Qty <= 0:
		return fmt.Errorf("trade %d cannot have size %d", e.Trade, e.Qty)
	case e.Ref != 0:
		if err := m.takeFromResting(e); err != nil {
			return err
		}
	}
	if e.TradeKind.OnBook() {
		c.Prices.Reference = e.Price
		c.Prices.Known |= msg.KnownReference
	}
	return nil
}

func (m *Market) indicate(e *msg.Indicated) error {
	switch {
	case e.Qty == 0:
		delete(m.indications, e.Deal)
	case m.contracts[e.Contract] == nil:
		return fmt.Errorf("indication %d is in contract %d, which is not listed", e.Deal, e.Contract)
	case e.Qty < 0 || e.Side != msg.SideBuy && e.Side != msg.SideSell:
		return fmt.Errorf("indication %d cannot have size %d and side %v", e.Deal, e.Qty, e.Side)
	default:
		m.indications[e.Deal] = *e
	}
	return nil
}

func (m *Market) takeFromResting(e *msg.Traded) error {
	resting := msg.SideNone
	switch e.Aggressor {
	case msg.SideBuy:
		resting = msg.SideSell
	case msg.SideSell:
		resting = msg.SideBuy
	}
	o, err := m.find(e.Ref, e.Contract, resting, e.Price)
	if err != nil {
		return err
	}
	if e.Qty > o.Qty {
		return fmt.Errorf("order %d has size %d, so it cannot trade %d", e.Ref, o.Qty, e.Qty)
	}
	m.setQty(o, o.Qty-e.Qty)
	return nil
}

func (m *Market) setQty(o *order, qty book.Lots) {
	o.level.Qty += qty - o.Qty
	if o.Qty = qty; qty == 0 {
		o.unlink()
		delete(m.orders, o.Ref)
	}
}
