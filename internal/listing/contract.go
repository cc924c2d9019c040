package listing

import (
	"slices"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

// A Contract is one listed symbol. A date that it does not have is 0.
//
// One of constant tenor, such as a ten-year swap, has no last trading day and never expires.
// Its other dates are those of a trade made on the date of the listing.
type Contract struct {
	Symbol string

	Start          msg.Date
	InitialNotice  msg.Date
	LastTradingDay msg.Date
	PreSettlement  msg.Date
	Fixing         msg.Date
	Maturity       msg.Date
	Settlement     msg.Date

	// The instants for the contract's definition. Only a constant tenor's change from one day's listing to the next.
	Expires   msg.Time // when trading ends; 0 for a constant tenor
	MaturesAt msg.Time
	StartsAt  msg.Time // 0 without a Start

	// Of a future that is delivered: five and two business days before its last trading day, and two after.
	FullMargin, DepositoryOpens, MarginReleased msg.Date

	// Of an option.
	Underlying string
	Strike     msg.Decimal
	Put        bool

	Near, Far string // the symbols of a calendar spread's legs
}

// newYork is the zone of every template's dates. The name is in time/tzdata, so it loads.
var newYork, _ = calendar.Zone("America/New_York")

// noon in UTC is on the same date from Los Angeles to Sydney, so a swap's dates read alike whatever the zone of its hours.
const noon = msg.DayTime(12 * time.Hour / time.Second)

// On returns the contracts that trade on a date, nearest first, with calendar spreads after all their legs.
// A contract is listed up to its last trading day, and its successor from the day after.
func (s *Spec) On(date msg.Date) []Contract {
	contracts := s.family.list(s, date)
	for i := range contracts {
		c := &contracts[i]
		if c.LastTradingDay != 0 {
			c.Expires = calendar.At(c.LastTradingDay, s.tradingEnds, newYork)
		}
		if c.MaturesAt = calendar.At(c.Maturity, s.tradingEnds, newYork); c.Start != 0 {
			c.StartsAt, c.MaturesAt = calendar.At(c.Start, noon, time.UTC), calendar.At(c.Maturity, noon, time.UTC)
		}
	}
	if s.spreads {
		return append(contracts, s.spreadsOf(contracts)...)
	}
	return contracts
}

// DateAt returns the date whose listing is in force at an instant. It turns when trading ends in
// New York, so a successor is listed as a contract expires, whatever the product's hours.
func (s *Spec) DateAt(now msg.Time) msg.Date {
	date := now.DateAt(newYork)
	if now >= calendar.At(date, s.tradingEnds, newYork) {
		date++
	}
	return date
}

// spreadsOf pairs each maturity with every later one. A spread has its near leg's dates.
func (s *Spec) spreadsOf(legs []Contract) (spreads []Contract) {
	for i, near := range legs {
		for _, far := range legs[i+1:] {
			spread := near
			spread.Symbol += strings.TrimPrefix(far.Symbol, s.prefix)
			spread.Near, spread.Far = near.Symbol, far.Symbol
			spreads = append(spreads, spread)
		}
	}
	return spreads
}

// symbol joins the product's name and those of the parts that are not empty.
func (s *Spec) symbol(parts ...string) string {
	parts = append([]string{s.Product()}, parts...)
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "-")
}
