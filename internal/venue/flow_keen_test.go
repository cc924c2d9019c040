package venue_test

import (
	"strconv"

	"github.com/outcry/outcry/internal/msg"
)

// keenStep writes a command that is likely to be accepted, and to meet those just before it.
func (f *flow) keenStep(from msg.Party, request msg.RequestID) {
	r := f.rules
	last := &r.recent[f.IntN(len(r.recent))]
	if last.Contract != 0 && !f.oneIn(5) {
		f.at = last.Contract
	}
	for tries := 0; tries < 3 && f.expiry(f.at) < f.out.Time; tries++ {
		f.at = f.contract()
	}
	id := msg.ClientIDOf(strconv.Itoa(int(request)))
	switch n := f.IntN(20); {
	case n < 3 && last.Contract == f.at:
		f.changeOrder(from, request, last.Account, last.ClientID)
	case n < 4:
		*f.out.CancelOrder(from) = msg.CancelOrder{Request: request, Account: last.Account, ClientID: last.ClientID}
	case n < 6:
		*last = msg.NewOrder{Account: f.account(), Contract: f.at, ClientID: id}
		*f.out.NewCross(from) = msg.NewCross{
			Request: request, Contract: f.at, Price: f.price(), Qty: f.qty(), Side: pick(f, sides[:]...),
			Account: last.Account, ClientID: pick(f, id, id, f.id()), OtherAccount: f.account(), OtherID: id,
		}
	case n < 7 && f.quoting:
		f.massQuote(from, request)
	default:
		m := f.newOrder(from, request)
		if m.ClientID = id; f.oneIn(2) {
			m.OrderType, m.Flags = msg.OrderTypeLimit, 0
		}
		if f.oneIn(12) { // its limit holds next to nothing, so credit may not cover the price of an auction or a session
			m.Side, m.Price, m.Qty = sides[msg.BoolOf(f.centre > 0)], 0, msg.Lots(1+f.IntN(100))
		}
		*last = *m
	}
}

func (f *flow) expiry(id msg.ContractID) msg.Time {
	if c := &lineUp[id]; c.Near != 0 {
		return min(f.expiry(c.Near), f.expiry(c.Far))
	}
	return f.rules.expiries[id]
}
