package register

import (
	"maps"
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

// ordersAtOnce bounds an orderBatch.
const ordersAtOnce = 1 << 15

// An orderBatch gathers changes, so that an order which comes and goes between two flushes costs one row.
type orderBatch map[msg.OrderID]*orderRow

type orderRow struct {
	holder   holderID // 0 if the order itself has been written
	contract msg.ContractID
	clientID string
	record   []byte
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
		w.orders[e.Order] = &orderRow{holder, e.Contract, e.ClientID.String(), snap.Append(make([]byte, 0, 128), o.state)}
		w.lastOrder = e.Order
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

func (w *writer) change(id msg.OrderID, e Change) {
	row := w.orders[id]
	if row == nil {
		row = new(orderRow)
		w.orders[id] = row
	}
	row.record = snap.Append(row.record, e.state)
}

func (w *writer) writeOrders() {
	for _, id := range slices.Sorted(maps.Keys(w.orders)) {
		if row := w.orders[id]; row.holder != 0 {
			w.exec("INSERT INTO orders VALUES (?, ?, ?, ?, ?)", int64(id), int64(row.holder), int64(row.contract), row.clientID, seal(row.record))
		} else {
			w.exec("INSERT INTO later_changes VALUES (?, ?, ?)", int64(id), int64(w.step.Seq), seal(row.record))
		}
	}
	clear(w.orders)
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
