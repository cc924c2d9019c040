package feeder

import (
	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
)

// setClock moves the flow's clock to a row's time, which it may lack.
func (f *Feeder) setClock(row *flow.Row) error {
	if row.Time.IsZero() {
		return f.loadUntimed(row.Line)
	}
	at := msg.Time(row.Time.UnixNano())
	if at < f.commands.Time && f.Backwards == 0 {
		f.Backwards = row.Line
	}
	if f.file != nil && at >= f.turnsAt {
		if err := f.turnTo(at); err != nil {
			return err
		}
	}
	f.commands.Time = max(f.commands.Time, at)
	return nil
}

// loadUntimed loads the venue file for a first row that has no time.
func (f *Feeder) loadUntimed(line int) error {
	if f.file == nil || f.loaded {
		return nil
	}
	if f.file.KeepsTime() {
		f.Untimed = line
	}
	return f.load(0)
}

// turnTo does what a serving venue would have done at each turn up to an instant. After two
// days with no row nothing is left to trade, so a longer gap goes on from the start of its last day.
func (f *Feeder) turnTo(at msg.Time) error {
	zone := f.file.Venue.TimeZone
	if f.turnsAt == 0 { // rows before the first time belong to that first day
		f.date, f.turnsAt = at.DateAt(zone), f.venue.NextTurn(at)
		if !f.loaded { // after such rows it would reset their credit
			f.commands.Time = at
			f.commands.NewDay(theFlow).Date = f.date
		}
		return f.load(max(at, 1))
	}
	for idleFrom := f.date + 2; f.turnsAt <= at && f.turnsAt != appliance.Never; f.turnsAt = f.venue.NextTurn(f.turnsAt) {
		if f.date >= idleFrom {
			f.turnsAt = max(f.turnsAt, calendar.At(at.DateAt(zone), 0, zone))
		}
		if date := f.turnsAt.DateAt(zone); date > f.date {
			f.date, f.commands.Time = date, f.turnsAt
			f.commands.NewDay(theFlow).Date = date
		}
		if f.file.KeepsTime() {
			if err := f.load(f.turnsAt); err != nil {
				return err
			}
		}
	}
	return nil
}

// load journals the venue file as of an instant, and learns the names that it gives.
func (f *Feeder) load(at msg.Time) error {
	if err := f.submit(); err != nil {
		return err
	}
	if err := f.venue.LoadAt(at); err != nil {
		return err
	}
	f.loaded = true
	f.learnNames()
	if products := f.file.Products; len(products) == 1 && products[0].Listing == nil {
		f.contracts[""] = f.contracts[products[0].Symbol]
	}
	return nil
}

func (f *Feeder) learnNames() {
	all := f.venue.Directory.Contracts.All()
	for i, c := range all {
		f.contracts[c.Name] = c
		if i == 0 {
			f.alike = &directory.Contract{TickStep: c.TickStep, LotStep: c.LotStep}
		} else if c.Tick != all[0].Tick || c.Lot != all[0].Lot {
			f.alike = nil
		}
	}
	for _, a := range f.venue.Directory.Accounts.All() {
		f.accounts[a.Name.String()] = a.Account
	}
}
