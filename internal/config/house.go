package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// House is the [clearing] table.
type House struct {
	TimeZone *time.Location
	Calendar calendar.Calendar
	Holidays []msg.SetHoursHoliday
	Times    map[msg.Moment]msg.DayTime // a deadline that is off has none
	Fines    []unit.Number

	AssessmentCap, CoolingOffCap  unit.Number
	CoolingOffDays, Confirmations uint32
}

// defaultHouse holds every default, written as the file would.
const defaultHouse = `time_zone = "America/Chicago"
calendar = "new-york"
fines = ["1000", "2500", "5000"]
assessment_cap = "3"
cooling_off_cap = "6"
cooling_off_days = 30
confirmations = 10
[times]
positions = "07:30"
payment = "09:00"
coins = "09:30"
intraday_cycle = "10:30"
intraday_payment = "11:30"
delivery_payment = "11:30"
unmatched = "16:10"
last_trades = "16:15"
acceptance = "16:20"
exercise = "16:30"
delivery_notices = "17:10"
daily_cycle = "17:30"
delivery = "19:00"
customer_margin = "19:30"
delivery_report = "20:45"
`

// Something must happen at each of these moments, so they cannot be turned off.
var essentialMoments = []msg.Moment{msg.MomentUnmatched, msg.MomentAcceptance, msg.MomentExercise, msg.MomentDailyCycle, msg.MomentDeliveryReport}

func (h *House) keys() []key {
	var times []key
	for m := range msg.MomentDeliveryReport + 1 {
		times = append(times, optional(m.String(), func(v *value) (err error) {
			if h.Times[m], err = calendar.ParseTime(v.word()); strings.EqualFold(v.word(), "none") && !slices.Contains(essentialMoments, m) {
				delete(h.Times, m)
				return nil
			}
			return err
		}))
	}
	return []key{
		optional("time_zone", parsed(&h.TimeZone, calendar.Zone)),
		optional("calendar", parsed(&h.Calendar, calendar.Named)),
		optional("holidays", parsedList(&h.Holidays, calendar.ParseHolidays)),
		optional("fines", h.readFines),
		optional("assessment_cap", amountInCents(&h.AssessmentCap)),
		optional("cooling_off_cap", amountInCents(&h.CoolingOffCap)),
		optional("cooling_off_days", whole(&h.CoolingOffDays, 1, 366)),
		optional("confirmations", whole(&h.Confirmations, 1, 1000)),
		optional("times", table(times)),
	}
}

func amountInCents(dst *unit.Number) reader {
	return func(v *value) error {
		err := cmp.Or(money(dst)(v), checkShort(*dst))
		if err == nil && dst.Decimal().Exponent() < -2 {
			err = errors.New("must have at most two decimals")
		}
		return err
	}
}

func (h *House) readFines(v *value) error {
	const most = 20
	if v.kind != unstable.Array || len(v.children) > most {
		return fmt.Errorf(`list up to %d amounts, such as ["1000", "2500"]`, most)
	}
	h.Fines = nil
	return readEach(v, func(fine *value) error {
		h.Fines = append(h.Fines, unit.Number{})
		return amountInCents(&h.Fines[len(h.Fines)-1])(fine)
	})
}

func (d *decoder) readHouse(t *value) error {
	h := &House{Times: map[msg.Moment]msg.DayTime{}}
	defaults, err := parseTree([]byte(defaultHouse))
	if err == nil {
		err = cmp.Or(readTable(defaults, h.keys()), readTable(t, h.keys()))
	}
	if err == nil && h.Times[msg.MomentExercise] > h.Times[msg.MomentDailyCycle] {
		err = errors.New("times.exercise is after times.daily_cycle, which must settle what is exercised; move one of them")
	}
	d.file.House = h
	return err
}
