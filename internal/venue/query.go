package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// Queries change nothing and are not journaled. Those that return a list fill a
// slice of the caller's up to its capacity, so they neither allocate nor run long.

// A Level is the size shown at one price.
type Level struct {
	Price book.Price
	Qty   book.Lots
}

// Depth fills into with one side of a contract's book, best first.
func (v *Venue) Depth(into []Level, id msg.ContractID, side msg.Side) []Level {
	if id-1 >= v.lastContract {
		return into
	}
	for price, qty := range v.books.Depth(bookOf(id), bookSide(side)) {
		if len(into) == cap(into) {
			break
		}
		into = append(into, Level{price, qty})
	}
	return into
}

// An OrderStatus is a live order as it stands.
type OrderStatus struct {
	book.Status
	ID       msg.OrderID
	Contract msg.ContractID
	Entered  msg.TIF  // its time in force, as it was entered
	Expires  msg.Time // of a GTD order
}

// WireSide returns the side as messages give it.
func (s *OrderStatus) WireSide() msg.Side { return wireSide(s.Side) }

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
	if s.ID, s.Contract, s.Entered = o.id, v.stakes[o.stake].contract, o.tif; o.tif == msg.TIFGTD {
		if s.Expires = never; o.marks&timed != 0 {
			s.Expires = v.timers.orders.timers[h].at
		}
	}
	return s
}

// A Holding is an account's position in one contract.
type Holding struct {
	risk.Position
	Contract msg.ContractID
}

// Account returns an account's credit, and fills into with its positions that are not flat and empty.
func (v *Venue) Account(into []Holding, id msg.AccountID) (risk.Credit, []Holding) {
	if id-1 >= v.lastAccount {
		return risk.Credit{}, into
	}
	for s := v.accounts[id].stakes; s != 0 && len(into) < cap(into); s = v.stakes[s].next {
		if st := &v.stakes[s]; st.Position != (risk.Position{}) {
			into = append(into, Holding{st.Position, st.contract})
		}
	}
	return v.accounts[id].credit, into
}

// Usage returns the limits in force, and how much of each is in use.
func (v *Venue) Usage() (limits, inUse msg.SetLimits) {
	inUse.Orders, inUse.Levels = v.books.InUse()
	inUse.Contracts, inUse.Accounts, inUse.Positions = uint32(v.lastContract), uint32(v.lastAccount), uint32(v.lastStake)
	inUse.Protections, inUse.Deals = uint32(v.lastProtection), uint32(len(v.deals.byID))
	return v.limits, inUse
}

// AwaitsExposure reports whether the order is the side of a cross that has yet to enter.
func (s *OrderStatus) AwaitsExposure() bool { return s.Queue == crossing }
