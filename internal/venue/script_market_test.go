package venue_test

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/risk"
)

// How scripts print a market's states, prices and limits.

// scriptTime writes a time as scripts do: 9h, not 9h0m0s.
func scriptTime[T ~int64](t T) string {
	text := strings.Replace(time.Duration(t).String(), "m0s", "m", 1)
	return strings.Replace(text, "h0m", "h", 1)
}

// when marks an event that carries a timer's time, not its command's.
func (s *script) when(t msg.Time) string {
	if t == s.next.Time {
		return ""
	}
	return " (at " + scriptTime(t) + ")"
}

func (s *script) stateLine(e *msg.TradingState) string {
	line := fmt.Sprint(s.contracts.name(uint32(e.Contract)), " ", e.State)
	if e.Price != 0 {
		line += fmt.Sprint(" at ", e.Price)
	}
	if e.Until != 0 {
		line += " until " + scriptTime(e.Until)
	}
	if e.Collecting != msg.BoolFalse {
		line += ", collecting"
	}
	return line
}

func (s *script) pricesLine(e *msg.ContractPrices) string {
	line := "prices " + s.contracts.name(uint32(e.Contract))
	add := func(known bool, format string, values ...any) {
		if known {
			line += fmt.Sprintf(format, values...)
		}
	}
	add(e.Known&msg.KnownOpening != 0, " opening %v", e.Opening.Exact())
	add(e.Known&msg.KnownSettlement != 0, " settlement %v", e.Settlement.Exact())
	add(e.Known&msg.KnownReference != 0, " reference %d", e.Reference)
	add(e.Band.Mantissa != 0 && e.BandRelative == msg.BoolFalse, " band %v", e.Band.Exact())
	add(e.BandRelative != msg.BoolFalse, " band %v%%", e.Band.Exact().Shift(2))
	add(e.HighLimit != math.MaxInt64, " limit %d..%d", e.LowLimit, e.HighLimit)
	add(e.HighCalm != math.MaxInt64, " calm %d..%d", e.LowCalm, e.HighCalm)
	return line
}

// refusalFigures gives the figures of the rule that was broken.
func refusalFigures(e *msg.Refused) string {
	switch {
	case e.Reason == msg.ReasonBelowBlockSize:
		return fmt.Sprintf(" %v < %v", risk.Amount(e.Wanted), risk.Amount(e.Limit))
	case e.Wanted != msg.Amount{}:
		return fmt.Sprintf(" %v > %v", risk.Amount(e.Wanted), risk.Amount(e.Limit))
	case e.WantedFigure == 0 && e.LimitFigure == 0:
		return ""
	case e.Reason == msg.ReasonClosed, e.Reason == msg.ReasonHalted, e.Reason == msg.ReasonInWorkUp, e.Reason == msg.ReasonAffirming:
		return " until " + scriptTime(e.LimitFigure)
	case e.Reason == msg.ReasonNoBustRange:
		return fmt.Sprintf(" %d..%d", e.WantedFigure, e.LimitFigure)
	case e.Reason == msg.ReasonNoExchangeRate, e.Reason == msg.ReasonTooLate:
		return " since " + scriptTime(e.LimitFigure)
	case e.Reason == msg.ReasonAlreadyExpired:
		return fmt.Sprintf(" %s <= %s", scriptTime(e.WantedFigure), scriptTime(e.LimitFigure))
	case e.WantedFigure < e.LimitFigure:
		return fmt.Sprintf(" %d < %d", e.WantedFigure, e.LimitFigure)
	}
	return fmt.Sprintf(" %d > %d", e.WantedFigure, e.LimitFigure)
}

// scope names a contract, or else a product.
func (s *script) scope(product msg.ProductID, contract msg.ContractID) string {
	switch {
	case contract != 0:
		return " in " + s.contracts.name(uint32(contract))
	case product != 0:
		return " in product " + s.products.name(uint32(product))
	}
	return ""
}

// state [in=]
func (s *script) printState(a *args) {
	state, _ := s.Contract(s.contract(a))
	s.printf("%s", s.stateLine(&state))
}

// prices [in=]
func (s *script) printPrices(a *args) {
	_, prices := s.Contract(s.contract(a))
	s.printf("%s", s.pricesLine(&prices))
}

func (s *script) printLargePositions(*args) {
	for _, p := range s.LargePositions(make([]venue.LargePosition, 0, 16)) {
		s.printf("%v %s net %d%s", p.Level, s.accounts.name(uint32(p.Account)), p.Net, s.scope(p.Product, p.Contract))
	}
}
