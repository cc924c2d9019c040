package listing

import (
	"fmt"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

// A month counts months from January of year 0.
type month int

func monthOf(d msg.Date) month {
	year, m, _ := calendar.Split(d)
	return month(year*12 + int(m) - 1)
}

func (m month) split() (int, time.Month) { return int(m / 12), time.Month(m%12 + 1) }

func (m month) day(n int) msg.Date {
	year, name := m.split()
	return calendar.DateOf(year, name, n)
}

func (m month) lastFriday() msg.Date { return calendar.LastBefore((m + 1).day(1), time.Friday) }

// quarterly reports whether m is a March, June, September or December.
func (m month) quarterly() bool { return m%3 == 2 }

// code is the month's letter and its two-digit year: Z26.
func (m month) code() string { return fmt.Sprintf("%c%02d", "FGHJKMNQUVXZ"[m%12], m/12%100) }

// months returns the nearest quarterly and other months whose last trading day is not before date, in order.
func (s *Spec) months(date msg.Date, lastTradingDay func(month) msg.Date) (listed []month) {
	quarterly, serial := s.quarterlyMonths, s.serialMonths
	for m := monthOf(date); quarterly+serial > 0; m++ {
		wanted := &serial
		if m.quarterly() {
			wanted = &quarterly
		}
		if *wanted > 0 && lastTradingDay(m) >= date {
			*wanted--
			listed = append(listed, m)
		}
	}
	return listed
}
