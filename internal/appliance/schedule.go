package appliance

import (
	"fmt"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

// scheduledDays is how far ahead a product's trading days are journaled. The
// schedule is renewed daily, and a product that outruns it is closed.
const scheduledDays = 8

// Reschedule journals the coming trading days of each product whose latest hours
// give other days than it has. Any goroutine may call it.
func (a *Appliance) Reschedule() error {
	a.loading.Lock()
	defer a.loading.Unlock()
	return a.load(nil, msg.Now())
}

// scheduleOf works a product's hours out into instants.
func scheduleOf(hours *msg.SetHours, holidays []msg.SetHoursHoliday, at msg.Time) (msg.Message, error) {
	days, err := calendar.Days(hours, holidays, at, scheduledDays)
	var b msg.Commands
	*b.SetSchedule(theFile, days) = msg.SetSchedule{Product: hours.Product, AlwaysOpen: hours.AlwaysOpen}
	return b.Run.First().Message(), err
}

// withSchedules adds to changes the schedules that are new at an instant. Each comes as
// early as it can, so that no contract is listed under a schedule that is out of date, or under none.
func (a *Appliance) withSchedules(changes []msg.Message, at msg.Time) (all []msg.Message) {
	if at == 0 {
		return changes
	}
	rescheduled := map[msg.ProductID]bool{}
	schedule := func(list []msg.Message, hours *msg.SetHours, holidays []msg.SetHoursHoliday) []msg.Message {
		rescheduled[hours.Product] = true
		m, err := scheduleOf(hours, holidays, at)
		if err != nil { // a zone or a calendar that another release knew
			a.host.warn(fmt.Errorf("product %q will close when its schedule runs out: %w", a.Directory.Products.ByID(hours.Product).ProductName, err))
		}
		if err != nil || a.image.holds(m) {
			return list
		}
		return append(list, m)
	}
	for _, m := range changes {
		if all = append(all, m); m.Template() == msg.SetHoursID {
			all = schedule(all, m.SetHours(), m.SetHoursHolidays())
		}
	}
	var first []msg.Message
	for _, p := range a.Directory.Products.All() {
		if p.Hours != nil && !rescheduled[p.Product] {
			first = schedule(first, p.Hours, p.Holidays)
		}
	}
	return append(first, all...)
}
