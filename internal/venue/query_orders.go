package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// An OrderStatus is a live order as it stands.
type OrderStatus struct {
	book.Status
	ID       msg.OrderID
	Contract msg.ContractID
	Expires  msg.Time // of a GTD order
}

// WireSide returns the side as messages give it.
func (s *OrderStatus) WireSide() msg.Side { return wireSide(s.Side) }

// AwaitsExposure reports whether the order is the side of a cross that has yet to enter.
func (s *OrderStatus) AwaitsExposure() bool { return s.Queue == crossing }

// Order looks up a live order.
func (v *Venue) Order(account msg.AccountID, id *msg.ClientID) (s OrderStatus, ok bool) {
	h, _ := v.find(account, id)
	if h == 0 {
		return s, false
	}
	return v.statusOf(h), true
}

func (v *Venue) statusOf(h book.Handle) (s OrderStatus) {
	o := &v.orders[h]
	s.Status, _ = v.books.Status(h)
	if s.ID, s.Contract = o.id, v.stakes[o.stake].contract; o.tif == msg.TIFGTD {
		if s.Expires = never; o.marks&timed != 0 {
			s.Expires = v.timers.orders.timers[h].at
		}
	}
	return s
}

// A NamedOrder is a live order with its client's id.
type NamedOrder struct {
	OrderStatus
	ClientID msg.ClientID
}

// LiveOrders fills into with an account's orders in one contract, or in any if that is zero.
// It looks at no order that it does not return.
func (v *Venue) LiveOrders(into []NamedOrder, id msg.AccountID, contract msg.ContractID) []NamedOrder {
	if !v.knownAccount(id) {
		return into
	}
	for s := v.accounts[id].stakes; s != 0; s = v.stakes[s].next {
		st := &v.stakes[s]
		if contract != 0 && contract != st.contract {
			continue
		}
		for _, h := range st.newest {
			for ; h != 0 && len(into) < cap(into); h = v.orders[h].older {
				into = append(into, NamedOrder{v.statusOf(h), v.orders[h].clientID})
			}
		}
	}
	return into
}
