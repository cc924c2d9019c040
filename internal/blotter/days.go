package blotter

import (
	"cmp"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// Days says on which of the venue's dates an event falls.
type Days struct {
	Begun msg.Date // by the latest NewDay
}

// Take takes each event in turn.
func (d *Days) Take(m msg.Message) {
	if m.Template() == msg.NewDayID {
		d.Begun = m.NewDay().Date
	}
}

// Of returns the date of an event just taken. In a journal that marks no days it goes by UTC, and is 0 while there is no time.
func (d *Days) Of(at msg.Time) msg.Date {
	if d.Begun != 0 {
		return d.Begun
	}
	return at.DateAt(time.UTC)
}

// fixTerm gives a new trade its contract's dates where it has none of its own. A constant tenor's will be others tomorrow.
func (t *Trade) fixTerm(c *directory.Contract, p *directory.Product) {
	date := func(at msg.Time) msg.Date {
		if at == 0 {
			return 0
		}
		return at.DateAt(zoneOf(p))
	}
	t.StartDate, t.EndDate = cmp.Or(t.StartDate, date(c.Starts), t.Date), cmp.Or(t.EndDate, date(c.Maturity))
}

// zoneOf returns UTC for a product whose hours name no zone.
func zoneOf(p *directory.Product) *time.Location {
	if p == nil || p.Hours == nil {
		return time.UTC
	}
	zone, _ := calendar.CachedZone(p.Hours.TimeZone.String())
	return cmp.Or(zone, time.UTC)
}
