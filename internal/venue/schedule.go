package venue

import (
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A phase is where a product stands in its hours.
type phase uint8

const (
	trading phase = iota
	closed
	beforeOpen
)

// A schedule is a product's coming days, and how far it has followed them.
type schedule struct {
	days     []msg.SetScheduleDay
	hasHours bool
	phase    phase
	until    msg.Time // when the phase is due to end, or 0
	settleAt msg.Time // the end of the settlement window that is on, or 0
}

// maxScheduledDays bounds a schedule.
const maxScheduledDays = 400

// phaseAt reads the days.
func (s *schedule) phaseAt(now msg.Time) (_ phase, until msg.Time) {
	if !s.hasHours {
		return trading, 0
	}
	for _, d := range s.days {
		switch {
		case now < d.PreOpenAt:
			return closed, d.PreOpenAt
		case now < d.OpensAt:
			return beforeOpen, d.OpensAt
		case now < d.ClosesAt:
			return trading, d.ClosesAt
		}
	}
	return closed, 0
}

// windowAt returns the first settlement window that has not ended, or never.
func (s *schedule) windowAt(now msg.Time) (start, end msg.Time) {
	for _, d := range s.days {
		if d.WindowStartsAt != 0 && now < d.WindowEndsAt {
			return d.WindowStartsAt, d.WindowEndsAt
		}
	}
	return never, never
}

func (s *schedule) nextChange(now msg.Time) msg.Time {
	next, _ := s.windowAt(now)
	if s.settleAt != 0 {
		next = s.settleAt
	}
	if s.until != 0 {
		next = min(next, s.until)
	}
	return next
}

func inOrder(days []msg.SetScheduleDay, hasHours bool) bool {
	var lastClose, lastWindow msg.Time
	for _, d := range days {
		if hasHours && (d.PreOpenAt > d.OpensAt || d.OpensAt >= d.ClosesAt || d.OpensAt < lastClose || d.ClosesAt == never) {
			return false
		}
		if lastClose = d.ClosesAt; d.WindowStartsAt == 0 {
			continue
		}
		if d.WindowStartsAt < lastWindow || d.WindowStartsAt >= d.WindowEndsAt || d.WindowEndsAt == never {
			return false
		}
		lastWindow = d.WindowEndsAt
	}
	return len(days) <= maxScheduledDays
}

func (v *Venue) setSchedule(m *msg.SetSchedule, days []msg.SetScheduleDay) msg.Reason {
	hasHours := m.AlwaysOpen == msg.BoolFalse
	switch {
	case !v.knownProduct(m.Product):
		return msg.ReasonUnknownProduct
	case !inOrder(days, hasHours):
		return msg.ReasonBadMessage
	}
	p := &v.products[m.Product]
	p.days, p.hasHours = slices.Clone(days), hasHours
	v.advance(m.Product)
	return msg.ReasonNone
}

// advance brings a product to the present.
func (v *Venue) advance(id msg.ProductID) {
	p := &v.products[id]
	if p.settleAt != 0 && p.settleAt <= v.clock {
		v.settle(p)
	}
	if p.resumesAt != 0 && p.resumesAt <= v.clock {
		p.halted, p.resumesAt = false, 0
	}
	next, until := p.phaseAt(v.clock)
	// A day may close at the very instant when the next one opens.
	if p.phase == trading && (next != trading || p.until != 0 && p.until <= v.clock) || p.phase == beforeOpen && next == closed {
		v.closeDay(p)
	}
	opens := next == trading && p.phase != trading
	if p.phase, p.until = next, until; opens {
		v.beginDay(p)
	}
	start, end := p.windowAt(v.clock)
	if start > v.clock {
		end = 0
	}
	v.setWindow(p, end)
	v.refreshProduct(id)
}

func (v *Venue) closeDay(p *product) {
	p.phase = closed
	v.cancelProduct(p, msg.CauseClose, func(h book.Handle) bool { return !outlastsDay(v.orders[h].tif) })
	for _, id := range p.contracts {
		if m := &v.markets[id]; m.prior != m.settlement {
			m.prior = m.settlement
			v.reprice(id)
		}
	}
}

func outlastsDay(tif msg.TIF) bool { return tif == msg.TIFGTC || tif == msg.TIFGTD }

// checkLife checks the time in force and expiry of a new order that is not a plain one for the day.
func (v *Venue) checkLife(m *msg.NewOrder) msg.Reason {
	rules := &v.productOf(m.Contract).rules
	switch {
	case m.TIF != msg.TIFGTD && m.Expires != 0:
		return msg.ReasonBadMessage
	case v.sender().dayOrdersOnly, m.TIF == msg.TIFGTC && rules.RefusesGTC != msg.BoolFalse, m.TIF == msg.TIFGTD && rules.RefusesGTD != msg.BoolFalse:
		return msg.ReasonTIFNotAllowed
	case m.TIF == msg.TIFGTD && m.Expires <= v.clock:
		return breach(v, msg.ReasonAlreadyExpired, m.Expires, v.clock)
	}
	return msg.ReasonNone
}
