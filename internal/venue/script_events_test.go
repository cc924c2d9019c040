package venue_test

import (
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// eventLines says what each event prints. "show KIND" turns on the optional lines: fills, feed, contracts, states,
// prices, parties, confirmations and echoes. A trade names its aggressor first, or in an auction its buyer.
var eventLines = map[msg.Template]func(s *script, m msg.Message){
	msg.AcceptedID: func(s *script, m msg.Message) {
		if e := m.Accepted(); e.Request != 0 {
			s.printf("accepted %s", s.orderName(e.Account, e.ClientID))
		}
	},
	msg.FilledID: func(s *script, m msg.Message) {
		e := m.Filled()
		name := s.orderName(e.Account, e.ClientID)
		if e.Aggressed == msg.BoolTrue {
			s.fills = append([]string{name}, s.fills...)
		} else {
			s.fills = append(s.fills, name)
		}
		s.printIf("fills", "fill %s %v %d@%d open %d filled %d cti %d %v", name, e.Side, e.Qty, e.Price, e.Open, e.Filled, e.CTI, e.Origin)
		s.printIf("confirmations", "to %s: trade %d principal %s%s", name, e.Trade, s.firm(e.Principal), iff(e.Reports != 0, ", reports"))
	},
	msg.LegFilledID: func(s *script, m msg.Message) {
		e := m.LegFilled()
		name := s.orderName(e.Account, e.ClientID)
		s.fills = append(s.fills, name)
		s.printIf("fills", "leg %s %v %d@%d%s, trade %d of %d", name, e.Side, e.Qty, e.Price, s.scope(0, e.Contract), e.Trade, e.SpreadTrade)
	},
	msg.TradedID: func(s *script, m msg.Message) {
		e := m.Traded()
		if e.TradeKind > msg.TradeKindLeg {
			if e.Trade-s.past.trades[e.Trade].first < 3 {
				s.printf("feed trade %d %v %d%s%s", e.Trade, e.TradeKind, e.Qty, iff(e.Unpriced == 0, "@%d", e.Price), s.when(e.Time))
			}
			return
		}
		if len(s.fills) != 2 {
			s.t.Fatalf("trade %d follows the fills of %q", e.Trade, s.fills)
		}
		line := fmt.Sprintf("trade %d@%d %s %s", e.Qty, e.Price, s.fills[0], s.fills[1])
		if e.TradeKind != msg.TradeKindBook {
			line += fmt.Sprint(" ", e.TradeKind)
		}
		s.printf("%s%s", line, s.when(e.Time))
		s.printIf("feed", "feed ref %d traded %d@%d", e.Ref, e.Qty, e.Price)
		s.fills = nil
	},
	msg.ChangedID: func(s *script, m msg.Message) {
		e, place := m.Changed(), "requeued"
		if e.KeptPlace == msg.BoolTrue {
			place = "in place"
		}
		s.printf("changed %s %d@%d %s", s.orderName(e.Account, e.ClientID), e.Open, e.Price, place)
	},
	msg.CancelledID: func(s *script, m msg.Message) {
		e := m.Cancelled()
		s.printf("cancelled %s %d %v%s", s.orderName(e.Account, e.ClientID), e.Qty, e.Cause, s.when(e.Time))
	},
	msg.TriggeredID: func(s *script, m msg.Message) {
		e := m.Triggered()
		s.printf("triggered %s%s", s.orderName(e.Account, e.ClientID), s.when(e.Time))
	},
	msg.RefusedID: func(s *script, m msg.Message) {
		e := m.Refused()
		what := s.orderName(e.Account, e.ClientID)
		if e.ClientID == (msg.ClientID{}) {
			what = e.RefusedTemplate.String()
		}
		s.printf("refused %s %v%s", what, e.Reason, refusalFigures(e))
	},
	msg.DoneID: func(s *script, m msg.Message) {
		e := m.Done()
		line := fmt.Sprint("done ", e.DoneTemplate)
		if e.Cancelled != 0 {
			line += fmt.Sprint(" cancelled ", e.Cancelled)
		}
		if e.Refused != 0 {
			line += fmt.Sprint(" refused ", e.Refused)
		}
		if e.Deal == 0 { // a deal's own events say more
			s.printf("%s", line)
		}
	},
	msg.ProtectionTrippedID: func(s *script, m msg.Message) {
		e := m.ProtectionTripped()
		s.printf("tripped %s in %s by %v", s.accounts.name(uint32(e.Account)), s.products.name(uint32(e.Product)), e.Breach)
	},
	msg.RepeatedID: func(s *script, m msg.Message) {
		s.printf("ignored request %d, last was %d", m.Repeated().Ignored, m.Repeated().LastRequest)
	},
	msg.AccountListedID: func(s *script, m msg.Message) {
		s.printf("account %v of firm %s", m.AccountListed().Name, s.firms.name(uint32(m.AccountListed().Firm)))
	},
	msg.SessionOpenedID: func(s *script, m msg.Message) {
		s.printf("logged in, last request %d", m.SessionOpened().LastRequest)
	},
	msg.NewDayID: func(s *script, m msg.Message) { s.printIf("feed", "feed day %d", m.NewDay().Date) },
	msg.ContractListedID: func(s *script, m msg.Message) {
		e := m.ContractListed()
		s.printIf("contracts", "contract %d is %v in product %d", e.Contract, e.Symbol, e.Product)
	},
	msg.TradingStateID: func(s *script, m msg.Message) {
		e := m.TradingState()
		s.printIf("contracts", "contract %d is %v", e.Contract, e.State)
		s.printIf("states", "%s%s", s.stateLine(e), s.when(e.Time))
	},
	msg.ContractPricesID: func(s *script, m msg.Message) {
		s.printIf("prices", "%s%s", s.pricesLine(m.ContractPrices()), s.when(m.ContractPrices().Time))
	},
	msg.ReferenceRateID: func(s *script, m msg.Message) {
		s.printIf("prices", "rate %v%s", m.ReferenceRate().Value.Exact(), s.scope(m.ReferenceRate().Product, 0))
	},
	msg.NoticeID: func(s *script, m msg.Message) {
		e := m.Notice()
		s.printf("notice %v%s: %v", e.Act, s.scope(e.Product, e.Contract), e.Why)
	},
	msg.PositionAlertID: func(s *script, m msg.Message) {
		e := m.PositionAlert()
		s.printf("alert %s %v from %d, net %d%s", s.accounts.name(uint32(e.Account)), e.Level, e.Threshold, e.Net, s.scope(e.Product, e.Contract))
	},
	msg.OrderShownID: func(s *script, m msg.Message) {
		e := m.OrderShown()
		s.printIf("feed", "feed ref %d shown %v %d@%d", e.Ref, e.Side, e.Qty, e.Price)
	},
	msg.OrderResizedID: func(s *script, m msg.Message) {
		e := m.OrderResized()
		s.printIf("feed", "feed ref %d resized %d to %d", e.Ref, e.OldQty, e.Qty)
	},
}
