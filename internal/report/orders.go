package report

import "github.com/outcry/outcry/internal/msg"

type orderKey struct {
	account  msg.AccountID
	clientID msg.ClientID
}

// An order is what later events do not repeat.
type order struct {
	msg.NewOrder // as accepted, but for the latest price
	id           msg.OrderID
	by           session
	open         msg.Lots
}

// orders holds the live ones. One that ends stays until sweep, for the legs that follow a spread's last fill.
type orders struct {
	live  map[orderKey]*order
	ended []orderKey
}

func newOrders() orders { return orders{live: map[orderKey]*order{}} }

func (o *orders) accept(e *msg.Accepted) *order {
	accepted := &order{id: e.Order, open: e.Qty, NewOrder: msg.NewOrder{
		Price: e.Price, Qty: e.Qty, Display: e.Display, StopPrice: e.StopPrice, Expires: e.Expires, Account: e.Account, Contract: e.Contract,
		ClientID: e.ClientID, Side: e.Side, OrderType: e.OrderType, TIF: e.TIF, Flags: e.Flags,
	}}
	o.live[orderKey{e.Account, e.ClientID}] = accepted
	return accepted
}

// resize returns the order, and its open size before.
func (o *orders) resize(key orderKey, open msg.Lots) (_ *order, was msg.Lots) {
	found := o.live[key]
	if was, found.open = found.open, open; open == 0 {
		o.ended = append(o.ended, key)
	}
	return found, was
}

func (o *orders) sweep() {
	for _, key := range o.ended {
		if found := o.live[key]; found != nil && found.open == 0 { // a quote's id is used again at once
			delete(o.live, key)
		}
	}
	o.ended = o.ended[:0]
}

// limitOf returns an order's price, or nil if its type has none.
func limitOf(o *msg.NewOrder) *msg.Price {
	if o.OrderType == msg.OrderTypeMarket || o.OrderType == msg.OrderTypeStop {
		return nil
	}
	return &o.Price
}
