package register

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// An Order is one that the venue accepted, as it was entered and as it now stands.
type Order struct {
	Holder
	ID       msg.OrderID
	Time     msg.Time
	Date     msg.Date
	By       msg.Party
	Contract msg.ContractID
	ClientID msg.ClientID
	Side     msg.Side
	Type     msg.OrderType
	TIF      msg.TIF
	Flags    msg.Flag
	Price    msg.Price // after any change
	Stop     msg.Price
	Qty      msg.Lots // as entered
	Display  msg.Lots
	Expires  msg.Time

	Last    Change // the latest
	Changes int    // so far
}

func (o *Order) state(c *snap.Codec) {
	o.Holder.state(c)
	snap.Int(c, &o.ID)
	snap.Int(c, &o.Time, &o.Expires)
	snap.Int(c, &o.Date)
	snap.Int(c, &o.By.User)
	snap.Int(c, &o.By.Channel)
	snap.Int(c, &o.Contract)
	c.Padded(o.ClientID[:])
	snap.Int(c, &o.Side)
	snap.Int(c, &o.Type)
	snap.Int(c, &o.TIF)
	snap.Int(c, &o.Flags)
	snap.Int(c, &o.Price, &o.Stop)
	snap.Int(c, &o.Qty, &o.Display)
}

// A Change is one event in an order's life, and the sizes that it left.
type Change struct {
	Event        msg.Template // Accepted, Triggered, Changed, Filled or Cancelled
	Time         msg.Time
	Price        msg.Price // of a fill, the trade's
	Qty          msg.Lots  // filled or cancelled
	Open, Filled msg.Lots
	Trade        msg.TradeID
	Cause        msg.Cause
}

func (e *Change) state(c *snap.Codec) {
	snap.Int(c, &e.Event)
	snap.Int(c, &e.Time)
	snap.Int(c, &e.Price)
	snap.Int(c, &e.Qty, &e.Open, &e.Filled)
	snap.Int(c, &e.Trade)
	snap.Int(c, &e.Cause)
}

// These bound an orderBatch, and the memory that it keeps for each row.
const ordersAtOnce, usualRecordBytes = 1 << 15, 256

// An orderBatch gathers changes, so that an order which comes and goes between two flushes costs one row.
// It keeps its memory from one flush to the next: garbage made here would be collected on trading's CPUs.
type orderBatch struct {
	rows  []orderRow
	place map[msg.OrderID]int // in rows
	codec snap.Codec
}

type orderRow struct {
	id       msg.OrderID
	holder   holderID // 0 if the order itself has been written
	contract msg.ContractID
	clientID msg.ClientID
	record   []byte
}

// add continues an order's record, and returns its row.
func (b *orderBatch) add(id msg.OrderID, describe func(*snap.Codec)) *orderRow {
	at, known := b.place[id]
	if !known {
		at = len(b.rows)
		b.rows, b.place[id] = slices.Grow(b.rows, 1)[:at+1], at
		b.rows[at] = orderRow{id: id, record: b.rows[at].record[:0]}
	}
	row := &b.rows[at]
	row.record = b.codec.Append(row.record, describe)
	return row
}

func (w *writer) takeOrder(event msg.Event) {
	switch m := event.Message(); m.Template() {
	case msg.AcceptedID:
		e := m.Accepted()
		who, holder := w.hold(e.Account)
		o := Order{
			Holder: who, ID: e.Order, Time: e.Time, Date: w.date, By: event.To(), Contract: e.Contract, ClientID: e.ClientID, Side: e.Side,
			Type: e.OrderType, TIF: e.TIF, Flags: e.Flags, Price: e.Price, Stop: e.StopPrice, Qty: e.Qty, Display: e.Display, Expires: e.Expires,
		}
		row := w.orders.add(e.Order, o.state)
		row.holder, row.contract, row.clientID, w.lastOrder = holder, e.Contract, e.ClientID, e.Order
	case msg.TriggeredID:
		w.change(m.Triggered().Order, Change{Event: msg.TriggeredID, Time: m.Triggered().Time})
	case msg.ChangedID:
		e := m.Changed()
		w.change(e.Order, Change{Event: msg.ChangedID, Time: e.Time, Price: e.Price, Open: e.Open, Filled: e.Filled})
	case msg.FilledID:
		e := m.Filled()
		w.change(e.Order, Change{Event: msg.FilledID, Time: e.Time, Price: e.Price, Qty: e.Qty, Open: e.Open, Filled: e.Filled, Trade: e.Trade})
	case msg.CancelledID:
		e := m.Cancelled()
		w.change(e.Order, Change{Event: msg.CancelledID, Time: e.Time, Price: e.Price, Qty: e.Qty, Filled: e.Filled, Cause: e.Cause})
	}
}

func (w *writer) change(id msg.OrderID, e Change) { w.orders.add(id, e.state) }

func (w *writer) writeOrders() {
	b := &w.orders
	slices.SortFunc(b.rows, func(x, y orderRow) int { return cmp.Compare(x.id, y.id) })
	entered, changed := w.insertion("orders", 5), w.insertion("later_changes", 3)
	for i := range b.rows {
		row := &b.rows[i]
		if row.record = seal(row.record); row.holder != 0 {
			entered.add(int64(row.id), int64(row.holder), int64(row.contract), row.clientID.String(), row.record)
		} else {
			changed.add(int64(row.id), int64(w.step.Seq), row.record)
		}
		if cap(row.record) > usualRecordBytes {
			row.record = nil
		}
	}
	entered.finish()
	changed.finish()
	b.rows = b.rows[:0]
	clear(b.place)
}

// order reads an order, which is nil if there is none, and gives seen each of its changes.
func (s *session) order(id msg.OrderID, seen func(*Order)) (o *Order, err error) {
	changes := func(_ int64, c *snap.Codec) {
		for c.More() {
			var e Change
			switch e.state(c); e.Event {
			case msg.TriggeredID:
				e.Price, e.Open, e.Filled = o.Price, o.Last.Open, o.Last.Filled
			case msg.ChangedID:
				o.Price = e.Price
			}
			o.Last, o.Changes = e, o.Changes+1
			seen(o)
		}
	}
	err = s.bodies(func(_ int64, c *snap.Codec) {
		o = new(Order)
		o.state(c)
		o.Last, o.Changes = Change{Event: msg.AcceptedID, Time: o.Time, Price: o.Price, Open: o.Qty}, 1
		seen(o)
		changes(0, c)
	}, "SELECT id, body FROM orders WHERE id = ?", int64(id))
	if err != nil || o == nil || o.Last.Open == 0 {
		return o, err
	}
	return o, s.bodies(changes, "SELECT seq, body FROM later_changes WHERE order_id = ? ORDER BY seq", int64(id))
}
