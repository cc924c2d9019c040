package house

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

const never msg.Time = math.MaxInt64

func (h *House) defineHouse(m msg.Message) {
	h.Rules, h.Fines, h.due = *m.DefineHouse(), nil, 0
	h.Moments = slices.SortedStableFunc(slices.Values(m.DefineHouseMoments()), func(x, y msg.DefineHouseMoment) int { return cmp.Compare(x.At, y.At) })
	for _, fine := range m.DefineHouseFines() {
		h.Fines = append(h.Fines, clearing.Round(fine.Value.Exact()))
	}
	if coming := m.DefineHouseDays(); len(coming) > 0 { // recent days stay, to tell what is late
		h.Days = append(slices.DeleteFunc(h.Days, func(d msg.DefineHouseDay) bool {
			return d.Date+keptDays < coming[0].Date || d.Date >= coming[0].Date || d.Begins > h.Now
		}), coming...)
	}
}

func timeOn(day msg.DefineHouseDay, at msg.DayTime) msg.Time {
	return day.Begins + msg.Time(at)*msg.Time(time.Second)
}

// timeOf returns when a moment falls on the first business day from a date on, or never.
func (h *House) timeOf(date msg.Date, moment msg.Moment) msg.Time {
	day := slices.IndexFunc(h.Days, func(d msg.DefineHouseDay) bool { return d.Date >= date })
	at := slices.IndexFunc(h.Moments, func(m msg.DefineHouseMoment) bool { return m.Moment == moment })
	if day < 0 || at < 0 {
		return never
	}
	return timeOn(h.Days[day], h.Moments[at].At)
}

// today returns the business day whose daily cycle comes next, or is being run.
func (h *House) today() msg.Date {
	if len(h.Days) == 0 {
		return h.Now.DateAt(time.UTC)
	}
	cycle := h.Moments[slices.IndexFunc(h.Moments, func(m msg.DefineHouseMoment) bool { return m.Moment == msg.MomentDailyCycle })]
	for _, day := range h.Days {
		if day.Date > h.Closed && timeOn(day, cycle.At) >= h.Now {
			return day.Date
		}
	}
	return h.Now.DateAt(time.UTC)
}

// next returns when the house next acts of its own accord.
func (h *House) next() msg.Time {
	if h.due != 0 {
		return h.due
	}
	h.due = never
	for _, day := range h.Days {
		for _, m := range h.Moments {
			if at := timeOn(day, m.At); at > h.Now {
				h.due = min(h.due, at)
			}
		}
	}
	return h.due
}

// advance runs each moment up to a time, at its own time.
func (h *House) advance(to msg.Time) {
	for h.next() <= min(to, never-1) {
		h.Now, h.due = h.due, 0
		for _, day := range h.Days {
			for _, m := range h.Moments {
				if timeOn(day, m.At) == h.Now {
					h.strike(m.Moment, day.Date)
				}
			}
		}
	}
	h.Now = max(h.Now, to)
}

// strike does what falls due at one moment of a business day.
func (h *House) strike(moment msg.Moment, date msg.Date) {
	switch moment {
	case msg.MomentPositions, msg.MomentCustomerMargin:
		h.checkFilings(moment, date)
	case msg.MomentPayment, msg.MomentIntradayPayment:
		h.checkCalls(moment, date)
	case msg.MomentCoins, msg.MomentDeliveryNotices:
		h.checkSellers(moment, date)
	case msg.MomentDeliveryPayment, msg.MomentDelivery:
		h.checkDeliveries(moment, date)
	case msg.MomentUnmatched:
		h.lapseSides(date)
	case msg.MomentAcceptance:
		h.lapseOffers(date)
	case msg.MomentExercise:
		h.expireOptions(date)
	case msg.MomentDeliveryReport:
		h.deliverFutures(date)
	case msg.MomentIntradayCycle:
		if name := calendar.FormatDate(date) + "-intraday"; h.cycleNamed(name) == nil {
			h.runCycle(name, statement.Intraday, date)
		}
	case msg.MomentDailyCycle:
		if date > h.Closed { // its time may have been moved since it ran
			h.closeDay(date)
		}
	}
}

func (h *House) closeDay(date msg.Date) {
	for _, c := range h.held() {
		switch {
		case c.Ended:
		case c.Settles == msg.SettlesCash && h.expired(c):
			h.end(c, c.price().Decimal, kindExpiry)
		case c.Settles == msg.SettlesSwap:
			h.notifySwap(c, date)
		case c.Settles == msg.SettlesForward:
			h.payForwards(c, date)
		}
	}
	h.runCycle(calendar.FormatDate(date)+"-daily", statement.Daily, date)
	h.Closed = date
	h.forgetTrades(date)
	h.forgetDeliveries()
}
