package listing

import (
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

var (
	rateSwaps    = &family{listRateSwaps, []string{"index", "tenors", "forward_starts", "spot_days"}}
	upfrontSwaps = &family{listRateSwaps, []string{"index", "tenors", "forward_starts", "spot_days", "coupon"}}
	immSwaps     = &family{listIMMSwaps, []string{"index", "tenors", "quarterly_months", "trading_ends"}}
	forwards     = &family{listForwards, []string{"index", "tenors", "spot_days"}}
)

func listRateSwaps(s *Spec, date msg.Date) (contracts []Contract) {
	days := s.businessDays()
	spot := days.Add(date, s.spotDays)
	for _, forward := range s.forwardStarts {
		start := forward.after(spot) // the tenor runs from here even if the start itself is moved
		for _, t := range s.tenors {
			term := t.String()
			if forward != (tenor{}) {
				term = forward.String() + "x" + term
			}
			contracts = append(contracts, Contract{Symbol: s.symbol(term, s.coupon), Start: days.ModifiedFollowing(start), Maturity: days.ModifiedFollowing(t.after(start))})
		}
	}
	return contracts
}

func listIMMSwaps(s *Spec, date msg.Date) (contracts []Contract) {
	days := s.businessDays()
	lastTradingDay := func(m month) msg.Date {
		return days.Preceding(calendar.LastBefore(calendar.IMM(m.split()), time.Friday))
	}
	for _, m := range s.months(date, lastTradingDay) {
		start := calendar.IMM(m.split())
		for _, t := range s.tenors {
			contracts = append(contracts, Contract{
				Symbol:         s.symbol(m.code(), t.String()),
				Start:          days.ModifiedFollowing(start),
				LastTradingDay: lastTradingDay(m),
				Maturity:       days.ModifiedFollowing(t.after(start)),
			})
		}
	}
	return contracts
}

func listForwards(s *Spec, date msg.Date) (contracts []Contract) {
	days := s.businessDays()
	spot := days.Add(date, s.spotDays)
	for _, t := range s.tenors {
		value := days.ModifiedFollowing(t.after(spot))
		if t.weeks > 0 { // so short a forward could otherwise be moved back onto its spot date
			value = days.Following(t.after(spot))
		}
		contracts = append(contracts, Contract{Symbol: s.symbol(t.String()), Start: spot, Fixing: days.Add(value, -s.spotDays), Maturity: value, Settlement: value})
	}
	return contracts
}
