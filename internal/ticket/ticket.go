package ticket

import (
	"errors"
	"fmt"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/internal/venue"
)

// A Ticket is a row with its names resolved.
type Ticket struct {
	Row          *flow.Row
	From         msg.Party
	Request      msg.RequestID
	Account      msg.AccountID // zero if unknown
	OtherAccount msg.AccountID // of a cross
	// Contract is the one named by a new order, or the one that a changed order is
	// in. It is nil if there is none, and a cancel does not need it.
	Contract *directory.Contract
}

// A StepError is a price or size that is no whole number of ticks or lots.
type StepError struct {
	Column string
	Reason msg.Reason
	text   string
}

func (e *StepError) Error() string { return e.text }

// counter converts decimals, and keeps the first that it cannot.
type counter struct {
	contract *directory.Contract
	err      *StepError
}

func (c *counter) count(column string, n unit.Number, name string, step unit.Step, off msg.Reason) int64 {
	count, err := step.Count(n)
	switch {
	case err == nil || c.err != nil:
	case errors.Is(err, unit.ErrOffStep):
		c.err = &StepError{column, off, fmt.Sprintf("%s %s is not a multiple of the %s %s", column, n, name, step)}
	default:
		c.err = &StepError{column, msg.ReasonOutOfRange, fmt.Sprintf("%s %s does not fit 64 bits when counted in %ss of %s", column, n, name, step)}
	}
	return count
}

func (c *counter) ticks(column string, n unit.Number) msg.Price {
	return msg.Price(c.count(column, n, "tick", c.contract.TickStep, msg.ReasonOffTick))
}

func (c *counter) lots(column string, n unit.Number) msg.Lots {
	return msg.Lots(c.count(column, n, "lot", c.contract.LotStep, msg.ReasonOffLot))
}

var (
	sides      = [...]msg.Side{flow.Buy: msg.SideBuy, flow.Sell: msg.SideSell}
	tifs       = [...]msg.TIF{flow.Day: msg.TIFDay, flow.GTC: msg.TIFGTC, flow.IOC: msg.TIFIOC, flow.FOK: msg.TIFFOK, flow.GTD: msg.TIFGTD}
	origins    = [...]msg.Origin{flow.House: msg.OriginHouse, flow.Customer: msg.OriginCustomer}
	changes    = [...]msg.Change{flow.Reduce: msg.ChangeReduce, flow.Amend: msg.ChangeAmend, flow.Replace: msg.ChangeReplace}
	selfTrades = [...]msg.SelfTrade{
		flow.CancelIncoming: msg.SelfTradeCancelIncoming, flow.CancelResting: msg.SelfTradeCancelResting, flow.CancelBoth: msg.SelfTradeCancelBoth,
	}
)

// Append adds the ticket's command to b. After a StepError it has added nothing;
// the caller either gives up or calls Refuse.
func (t *Ticket) Append(b *msg.Commands) *StepError {
	switch row := t.Row; {
	case row.Action == flow.Tick:
		b.Tick(t.From)
	case row.Action == flow.Cancel:
		*b.CancelOrder(t.From) = msg.CancelOrder{Request: t.Request, Account: t.Account, ClientID: msg.ClientIDOf(row.ID)}
	case t.Contract == nil && row.Enters():
		t.Refuse(b, msg.ReasonUnknownSymbol)
	case t.Contract == nil:
		t.Refuse(b, msg.ReasonUnknownOrder)
	case row.Action == flow.New:
		return t.newOrder(b)
	case row.Action == flow.Cross:
		return t.cross(b)
	default:
		return t.change(b)
	}
	return nil
}

func (t *Ticket) newOrder(b *msg.Commands) *StepError {
	row, c := t.Row, counter{contract: t.Contract}
	m := msg.NewOrder{
		Request: t.Request, Account: t.Account, Contract: t.Contract.Contract, ClientID: msg.ClientIDOf(row.ID),
		Side: sides[row.Side], TIF: tifs[row.TIF], SelfTrade: selfTrades[row.SelfTrade], CTI: msg.CTI(row.CTI), Origin: origins[row.Origin],
	}
	if row.HasPrice {
		m.Price = c.ticks("price", row.Price)
	}
	m.Qty = c.lots("qty", row.Qty)
	if row.Display.Sign() != 0 {
		m.Display = c.lots("display", row.Display)
	}
	switch {
	case row.HasStop && row.Market:
		m.OrderType, m.StopPrice = msg.OrderTypeStop, c.ticks("stop", row.Stop)
	case row.HasStop:
		m.OrderType, m.StopPrice = msg.OrderTypeStopLimit, c.ticks("stop", row.Stop)
	case row.Market:
		m.OrderType = msg.OrderTypeMarket
	}
	if !row.Expires.IsZero() {
		m.Expires = TimeOf(row.Expires)
	}
	if row.PostOnly {
		m.Flags = msg.FlagPostOnly
	}
	if c.err == nil {
		*b.NewOrder(t.From) = m
	}
	return c.err
}

func (t *Ticket) cross(b *msg.Commands) *StepError {
	row, c := t.Row, counter{contract: t.Contract}
	m := msg.NewCross{
		Request: t.Request, Contract: t.Contract.Contract, Side: sides[row.Side], Price: c.ticks("price", row.Price), Qty: c.lots("qty", row.Qty),
		Account: t.Account, ClientID: msg.ClientIDOf(row.ID), OtherAccount: t.OtherAccount, OtherID: msg.ClientIDOf(row.OtherID),
	}
	if c.err == nil {
		*b.NewCross(t.From) = m
	}
	return c.err
}

func (t *Ticket) change(b *msg.Commands) *StepError {
	row, c := t.Row, counter{contract: t.Contract}
	m := msg.ChangeOrder{Request: t.Request, Account: t.Account, Contract: t.Contract.Contract, ClientID: msg.ClientIDOf(row.ID), Change: changes[row.Action]}
	if row.HasPrice && row.Action != flow.Reduce {
		m.Price = c.ticks("price", row.Price)
	} else {
		m.Keep |= msg.KeepPrice
	}
	if row.HasQty {
		m.Qty = c.lots("qty", row.Qty)
	} else {
		m.Keep |= msg.KeepQty
	}
	if c.err == nil {
		*b.ChangeOrder(t.From) = m
	}
	return c.err
}

// Refuse adds a command that puts the ticket's refusal on the record.
func (t *Ticket) Refuse(b *msg.Commands, why msg.Reason) {
	m := b.Refuse(t.From)
	*m = msg.Refuse{Request: t.Request, Account: t.Account, ClientID: msg.ClientIDOf(t.Row.ID), Reason: why, RefusedTemplate: msg.ChangeOrderID}
	switch t.Row.Action {
	case flow.New:
		m.RefusedTemplate = msg.NewOrderID
	case flow.Cross:
		m.RefusedTemplate = msg.NewCrossID
	}
	if t.Contract != nil {
		m.Contract = t.Contract.Contract
	}
}

// IsChange reports whether the row's decimals are counted in the steps of an order already live.
func (t *Ticket) IsChange() bool {
	return t.Row.Action == flow.Reduce || t.Row.Action == flow.Amend || t.Row.Action == flow.Replace
}

// Locate sets Contract to that of the live order that the ticket names. The command
// carries it, so the venue refuses the change if the id has moved on meanwhile.
func (t *Ticket) Locate(s *sequencer.Sequencer, d *directory.Directory) error {
	var order venue.OrderStatus
	account, id := t.Account, msg.ClientIDOf(t.Row.ID)
	err := s.Query(func(v *venue.Venue) { order, _ = v.Order(account, &id) })
	t.Contract = d.Contracts.ByID(order.Contract)
	return err
}
