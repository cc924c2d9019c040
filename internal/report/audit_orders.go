package report

import (
	"cmp"

	"github.com/outcry/outcry/internal/msg"
)

// about returns an entry for an order, under the session that entered it.
func about(event, detail string, o *order) entry {
	e := entry{event: event, detail: detail, by: o.by, order: o.id, open: &o.open}
	e.describe(&o.NewOrder)
	return e
}

func (e *entry) describe(o *msg.NewOrder) {
	e.account, e.contract, e.clientID, e.side, e.cti, e.origin = o.Account, o.Contract, o.ClientID, o.Side, o.CTI, o.Origin
	e.terms, e.price, e.qty = o, limitOf(o), &o.Qty
}

// sent puts an entry under the command's sender, who need not have entered the order.
func (a *audit) sent(e entry) entry {
	if e.by, e.command = a.sender(), a.command.Template(); e.command.Numbered() {
		e.request = a.command.Request()
	}
	return e
}

func (a *audit) orderEvent(m msg.Message) {
	var e entry
	switch m.Template() {
	case msg.AcceptedID:
		e = a.sent(about("new", "", a.accept(m.Accepted())))
	case msg.ChangedID:
		c, change := m.Changed(), msg.ChangeReduce // all that a mass quote does
		if a.command.Template() == msg.ChangeOrderID {
			change = a.command.ChangeOrder().Change
		}
		o, _ := a.orders.resize(orderKey{c.Account, c.ClientID}, c.Open)
		o.Price, o.Qty = c.Price, c.Open+c.Filled
		e = a.sent(about("changed", change.String(), o))
		e.filled = &c.Filled
	case msg.CancelledID:
		c := m.Cancelled()
		o, _ := a.orders.resize(orderKey{c.Account, c.ClientID}, 0)
		e = about("cancelled", c.Cause.String(), o)
		switch e.qty, e.filled = &c.Qty, &c.Filled; c.Cause {
		case msg.CauseRequested, msg.CauseRequoted, msg.CauseMassCancel, msg.CauseKillSwitch:
			e = a.sent(e)
		}
	case msg.TriggeredID:
		e = about("triggered", "", a.orders.live[orderKey{m.Triggered().Account, m.Triggered().ClientID}])
	case msg.FilledID:
		f := m.Filled()
		o, _ := a.orders.resize(orderKey{f.Account, f.ClientID}, f.Open)
		e = about("fill", [...]string{"maker", "taker"}[f.Aggressed], o)
		e.price, e.qty, e.filled, e.trade = &f.Price, &f.Qty, &f.Filled, f.Trade
	case msg.LegFilledID:
		f := m.LegFilled()
		e = about("fill", "leg", a.orders.live[orderKey{f.Account, f.ClientID}])
		e.contract, e.side, e.price, e.qty, e.trade, e.original = f.Contract, f.Side, &f.Price, &f.Qty, f.Trade, f.SpreadTrade
	}
	a.put(e)
}

func (a *audit) accept(e *msg.Accepted) *order {
	o, account := a.orders.accept(e), a.account(e.Account)
	if o.by = a.sender(); a.command.Template() == msg.NewOrderID {
		o.CTI, o.Origin = a.command.NewOrder().CTI, a.command.NewOrder().Origin
	}
	o.CTI, o.Origin = cmp.Or(o.CTI, account.CTI), cmp.Or(o.Origin, account.Origin)
	return o
}
