package listing

import (
	"strconv"

	"github.com/outcry/outcry/internal/msg"
)

var creditIndices = &family{listCreditIndices, []string{"tenors", "series", "trading_ends"}}

// seriesMonth returns the month in which a series begins: series 1 in September 2003, and another every six months.
func seriesMonth(series int) month { return month(2003*12 + 8 + 6*(series-1)) }

func listCreditIndices(s *Spec, date msg.Date) (contracts []Contract) {
	days := s.businessDays()
	roll := func(series int) msg.Date { return days.Following(seriesMonth(series).day(s.rollDay)) }
	lastTradingDay := func(series int) msg.Date { return days.Add(roll(series+s.series), -1) }

	oldest := int(monthOf(date)-seriesMonth(1))/6 - s.series
	for lastTradingDay(oldest) < date {
		oldest++
	}
	for series := max(oldest, 1); series < oldest+s.series; series++ {
		for _, t := range s.tenors {
			maturity := t.after((seriesMonth(series) + 3).day(20))
			contracts = append(contracts, Contract{
				Symbol:         s.symbol("S"+strconv.Itoa(series), t.String()),
				Start:          roll(series),
				LastTradingDay: lastTradingDay(series),
				Maturity:       maturity,
			})
		}
	}
	return contracts
}
