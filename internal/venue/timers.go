package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// timers are all that the venue does of its own accord. Each is rebuilt from the state that it stands for.
type timers struct {
	orders    agenda[book.Handle]
	products  agenda[msg.ProductID]
	contracts agenda[msg.ContractID]
	deals     agenda[dealSlot]
}

func (v *Venue) noteDue() {
	_, order := v.timers.orders.next()
	_, product := v.timers.products.next()
	_, contract := v.timers.contracts.next()
	_, deal := v.timers.deals.next()
	v.due = min(order, product, contract, deal)
}

// timeOrder sets when an order expires, or when the hidden side of a cross enters.
func (v *Venue) timeOrder(h book.Handle, at msg.Time) {
	o := &v.orders[h]
	rank := uint64(o.id)
	if o.marks&inCross != 0 {
		rank |= 1 << 63
	}
	if o.marks |= timed; at == never {
		o.marks &^= timed
	}
	v.timers.orders.set(h, at, rank)
	v.noteDue()
}

// later returns the end of a span that begins now.
func (v *Venue) later(span msg.Duration) msg.Time {
	return v.clock + min(msg.Time(span), never-1-max(v.clock, 0))
}

// catchUp fires the timers that fell due before a command, and reports whether it has applied that too.
// A restart goes before them, since sessions and the orders that it cancels ended when the venue failed.
func (v *Venue) catchUp(c msg.Command) (applied bool) {
	v.current.id, v.current.target = 0, 0
	if m := c.Message(); m.Template() == msg.RestartID && c.From().User == 0 {
		v.restart(m.Restart())
		v.Out.Append(c.From(), m)
		applied = true
	}
	v.fireTimers(max(v.clock, c.Time()))
	v.clock = max(v.clock, c.Time())
	return applied
}

// fireTimers runs each timer due by a time, at its own time.
func (v *Venue) fireTimers(until msg.Time) {
	v.current.target = 0
	for v.due <= min(until, never-1) {
		v.clock = max(v.clock, v.due)
		h, orderAt := v.timers.orders.next()
		product, productAt := v.timers.products.next()
		contract, contractAt := v.timers.contracts.next()
		deal, dealAt := v.timers.deals.next()
		switch v.current.before.taker = 0; {
		case orderAt == v.due && v.orders[h].marks&inCross == 0:
			v.drop(h, msg.CauseExpired)
		case productAt == v.due:
			v.advance(product)
		case contractAt == v.due:
			v.contractDue(contract)
		case dealAt == v.due:
			v.dealDue(v.deals.slots[deal])
		default:
			v.endExposure(h)
		}
	}
}

// within returns the first instant that is not within a span of a time.
func within(from msg.Time, span msg.Duration) msg.Time {
	return from + min(msg.Time(span), never-2-max(from, 0)) + 1
}
