package appliance

import (
	"cmp"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/listing"
	"github.com/outcry/outcry/internal/msg"
)

// clearingDays is how far ahead the clearing house's business days are journaled. They are renewed daily.
const clearingDays = 30

// An entered is a contract that has been written, with its entry in the file.
type entered struct {
	*config.Product
	listing.Contract
}

// house writes the clearing house's rules and its contracts' terms, with calendars and time zones
// resolved. It comes after every contract, since an option may be listed before its future.
func (d *definer) house() {
	h := d.file.House
	if h == nil {
		return
	}
	var moments []msg.DefineHouseMoment
	for m := range msg.MomentDeliveryReport + 1 {
		if at, on := h.Times[m]; on {
			moments = append(moments, msg.DefineHouseMoment{At: at, Moment: m})
		}
	}
	var fines []msg.DefineHouseFine
	for _, fine := range h.Fines {
		fines = append(fines, msg.DefineHouseFine{Value: exactly(fine)})
	}
	*d.commands.DefineHouse(theFile, moments, fines, businessDays(h, d.at)) = msg.DefineHouse{
		AssessmentCap: exactly(h.AssessmentCap), CoolingOffCap: exactly(h.CoolingOffCap), CoolingOffDays: h.CoolingOffDays, Confirmations: h.Confirmations,
	}
	for _, e := range d.entered {
		if rules := d.file.RulesOf(e.Product); e.Contract.Near == "" && rules.Settles(e.Product) != msg.SettlesNone {
			*d.commands.DefineTerms(theFile) = d.terms(e.Product, rules, &e.Contract)
		}
	}
}

// businessDays counts each day from its noon, since clocks change at night.
func businessDays(h *config.House, at msg.Time) (days []msg.DefineHouseDay) {
	const noon = 12 * time.Hour
	open := h.Calendar.With(h.Holidays)
	for date := open.Following(at.DateAt(h.TimeZone)); len(days) < clearingDays && at != 0; date = open.Add(date, 1) {
		days = append(days, msg.DefineHouseDay{Date: date, Begins: calendar.At(date, msg.DayTime(noon/time.Second), h.TimeZone) - msg.Time(noon)})
	}
	return days
}

func (d *definer) terms(p *config.Product, rules *config.Rules, c *listing.Contract) msg.DefineTerms {
	digital, tranche := p.Listing != nil && p.Listing.Digital(), "home"
	if digital {
		tranche = "digital"
	}
	t := msg.DefineTerms{
		Contract: d.contracts.ids[c.Symbol], Settles: rules.Settles(p), Tranche: msg.NameOf(cmp.Or(rules.Terms.Tranche, tranche)),
		InitialMargin: exactly(cmp.Or(rules.Terms.InitialMargin, p.MarginRate)), MarginOffset: exactly(rules.Terms.MarginOffset), Fee: exactly(rules.Terms.Fee),
	}
	if t.Settles == msg.SettlesElsewhere { // its dates may change daily, and are not the house's business
		return t
	}
	t.Underlying, t.Strike, t.Put = d.contracts.ids[c.Underlying], c.Strike, msg.BoolOf(c.Put)
	t.InitialNotice, t.LastTradingDay, t.Fixing, t.SettlementDay = c.InitialNotice, c.LastTradingDay, c.Fixing, c.Settlement
	t.FullMargin, t.DepositoryOpens, t.MarginReleased = c.FullMargin, c.DepositoryOpens, c.MarginReleased
	t.Inverse = msg.BoolOf(t.Settles == msg.SettlesForward && !digital)
	if t.Settles == msg.SettlesDelivery {
		year, month, _ := calendar.Split(c.LastTradingDay)
		t.DeliveryMonth = msg.BoolOf(d.at.DateAt(d.file.Venue.TimeZone) >= calendar.DateOf(year, month, 1))
	}
	return t
}
