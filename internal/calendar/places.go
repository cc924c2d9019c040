package calendar

import (
	"slices"
	"time"

	"github.com/rickar/cal/v2"
	"github.com/rickar/cal/v2/au"
	"github.com/rickar/cal/v2/br"
	"github.com/rickar/cal/v2/ca"
	"github.com/rickar/cal/v2/ch"
	"github.com/rickar/cal/v2/dk"
	"github.com/rickar/cal/v2/ecb"
	"github.com/rickar/cal/v2/gb"
	"github.com/rickar/cal/v2/id"
	"github.com/rickar/cal/v2/jp"
	"github.com/rickar/cal/v2/no"
	"github.com/rickar/cal/v2/ru"
	"github.com/rickar/cal/v2/se"
	"github.com/rickar/cal/v2/us"
)

// The library would work in the host's zone, where daylight saving may skip a holiday's midnight.
func init() { cal.DefaultLoc = time.UTC }

// NewYork has the banking days of the Federal Reserve.
var NewYork = Calendar{rules: places["new-york"]}

// places has each centre's banking holidays. The library lists public holidays, so the days
// on which only banks close are added here. No rule moves a holiday into another year.
var places = map[string][]*cal.Holiday{
	"new-york":   federalReserve(),
	"london":     gb.Holidays,
	"target":     ecb.Holidays,
	"toronto":    with(without(ca.Holidays, ca.EasterMonday), nthMonday(3, time.February)),
	"oslo":       with(no.Holidays, yearly(time.December, 24)),
	"tokyo":      with(jp.Holidays, yearly(time.January, 2), yearly(time.January, 3), yearly(time.December, 31), &cal.Holiday{Func: citizensHoliday}),
	"zurich":     with(ch.HolidaysZH, ch.Berchtoldstag),
	"sydney":     with(au.HolidaysNSW, nthMonday(1, time.August)),
	"stockholm":  se.Holidays,
	"copenhagen": with(dk.Holidays, fromEaster(40), yearly(time.December, 24), yearly(time.December, 31)),
	"sao-paulo":  with(br.Holidays, fromEaster(-48)),
	"moscow":     with(ru.Holidays, yearly(time.January, 2), yearly(time.January, 3), yearly(time.January, 4), yearly(time.January, 5), yearly(time.January, 6), yearly(time.January, 8)),
	"jakarta":    id.Holidays,
}

// federalReserve differs from the library's federal holidays in one way: government offices
// close on the Friday before a Saturday holiday, and the Reserve Banks stay open.
func federalReserve() (rules []*cal.Holiday) {
	for _, h := range us.Holidays {
		rules = append(rules, h.Clone(&cal.Holiday{Observed: []cal.AltDay{{Day: time.Sunday, Offset: 1}}}))
	}
	return rules
}

// citizensHoliday is a day between Japan's two September holidays. The library lists those only to 2032.
func citizensHoliday(_ *cal.Holiday, year int) time.Time {
	aged, _ := jp.RespectForTheAgedDay.Calc(year)
	if equinox, _ := jp.AutumnalEquinoxDay.Calc(year); equinox.Equal(aged.AddDate(0, 0, 2)) {
		return aged.AddDate(0, 0, 1)
	}
	return time.Time{}
}

func with(rules []*cal.Holiday, more ...*cal.Holiday) []*cal.Holiday {
	return slices.Concat(rules, more)
}

func without(rules []*cal.Holiday, open *cal.Holiday) []*cal.Holiday {
	return slices.DeleteFunc(slices.Clone(rules), func(h *cal.Holiday) bool { return h == open })
}

func yearly(month time.Month, day int) *cal.Holiday {
	return &cal.Holiday{Month: month, Day: day, Func: cal.CalcDayOfMonth}
}

func nthMonday(n int, month time.Month) *cal.Holiday {
	return &cal.Holiday{Month: month, Weekday: time.Monday, Offset: n, Func: cal.CalcWeekdayOffset}
}

func fromEaster(days int) *cal.Holiday {
	return &cal.Holiday{Offset: days, Func: cal.CalcEasterOffset}
}
