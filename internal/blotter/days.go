package blotter

import (
	"cmp"
	"sync"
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

// Term returns the dates on which a trade's swap starts and ends, or 0 where there is none.
func (t *Trade) Term(names *directory.Directory) (start, end msg.Date) {
	c := names.Contracts.ByID(t.Contract)
	date := func(custom msg.Date, at msg.Time) msg.Date {
		if custom != 0 || at == 0 {
			return custom
		}
		return at.DateAt(zoneOf(names.Products.ByID(c.Product)))
	}
	return date(t.StartDate, c.Starts), date(t.EndDate, c.Maturity)
}

// zones holds each *time.Location by its msg.Name, since loading one reads a file.
var zones sync.Map

func zoneOf(p *directory.Product) *time.Location {
	if p == nil || p.Hours == nil {
		return time.UTC
	}
	zone, known := zones.Load(p.Hours.TimeZone)
	if !known {
		loaded, _ := calendar.Zone(p.Hours.TimeZone.String()) // hours that set nothing name no zone
		zone = cmp.Or(loaded, time.UTC)
		zones.Store(p.Hours.TimeZone, zone)
	}
	return zone.(*time.Location)
}
