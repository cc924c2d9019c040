package listing

import (
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

var (
	monthlySwaps = &family{listMonthlySwaps, []string{"quarterly_months", "serial_months", "spreads", "trading_ends"}}
	futures      = &family{listFutures, monthlySwaps.keys}
	options      = &family{listOptions, []string{"quarterly_months", "serial_months", "strikes", "trading_ends", "underlying"}}
)

func listMonthlySwaps(s *Spec, date msg.Date) (contracts []Contract) {
	days := s.businessDays()
	lastTradingDay := func(m month) msg.Date { return days.Add(m.lastFriday(), -2) }
	for _, m := range s.months(date, lastTradingDay) {
		maturity := m.lastFriday()
		contracts = append(contracts, Contract{
			Symbol:         s.symbol(m.code()),
			InitialNotice:  days.Add(maturity, -3),
			LastTradingDay: lastTradingDay(m),
			PreSettlement:  days.Add(maturity, -1),
			Maturity:       maturity,
			Settlement:     days.Following(maturity),
		})
	}
	return contracts
}

// futureEnds returns the last trading day of a month's future.
func (s *Spec) futureEnds(m month) msg.Date { return s.businessDays().Preceding(m.lastFriday()) }

func listFutures(s *Spec, date msg.Date) (contracts []Contract) {
	for _, m := range s.months(date, s.futureEnds) {
		last, days := s.futureEnds(m), s.businessDays()
		contracts = append(contracts, Contract{
			Symbol: s.symbol(m.code()), LastTradingDay: last, Maturity: last, Settlement: days.Add(last, 1),
			FullMargin: days.Add(last, -5), DepositoryOpens: days.Add(last, -2), MarginReleased: days.Add(last, 2),
		})
	}
	return contracts
}

// optionEnds returns the last Friday that is at least two business days before the last business
// day of the month before m, or the business day before that Friday if it is a holiday.
func (s *Spec) optionEnds(m month) msg.Date {
	days := s.businessDays()
	secondLast := days.Add(m.day(1), -2)
	return days.Preceding(calendar.LastBefore(secondLast, time.Friday))
}

// listOptions takes the months of the futures, so that no option is listed before its future.
func listOptions(s *Spec, date msg.Date) (contracts []Contract) {
	for _, m := range s.months(date, s.futureEnds) {
		last := s.optionEnds(m)
		if last < date {
			continue
		}
		for _, strike := range s.strikes {
			for _, right := range []string{"C", "P"} {
				contracts = append(contracts, Contract{
					Symbol: s.symbol(m.code(), right+strike.String()), LastTradingDay: last, Maturity: last, Settlement: last,
					Underlying: s.underlying + "-" + m.code(), Strike: msg.DecimalNear(strike.Decimal()), Put: right == "P",
				})
			}
		}
	}
	return contracts
}
