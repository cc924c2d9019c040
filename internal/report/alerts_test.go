package report_test

import (
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/report"
)

func TestALargeOrderPulledSoonAfterItsOwnersFillOnTheOtherSideIsFlagged(t *testing.T) {
	s := newSite(t)
	for id, qty := range map[string]msg.Lots{"large": 10, "small": 9, "late": 10, "cut": 12, "stays": 50} {
		s.order(id, a2, buy, oilF, qty, 90)
	}
	s.order("same side", a2, sell, oilF, 10, 110)
	s.order("other month", a2, buy, oilG, 10, 90)
	s.order("other owner", g1, buy, oilF, 10, 90)
	s.MassQuote(ann, []msg.MassQuotePair{{Contract: oilF, BidPrice: 80, BidQty: 20}}).Account = a1
	s.trade(b1, a1, oilF, 2, 100)
	s.order("entered after", a2, buy, oilF, 10, 90)
	s.wait(5 * time.Second)
	for _, id := range []string{"large", "small", "same side", "other month", "entered after"} {
		s.cancel(id, a2)
	}
	s.cancel("other owner", g1)
	*s.ChangeOrder(ann) = msg.ChangeOrder{Account: a2, ClientID: msg.ClientIDOf("cut"), Change: msg.ChangeReduce, Qty: 11}
	s.MassQuote(ann, []msg.MassQuotePair{{Contract: oilF, BidPrice: 79, BidQty: 20}}).Account = a1
	s.wait(1)
	s.cancel("late", a2)
	s.want("alerts", all, `
		alert|owner|account|side|qty|measure|client_id|trade|detail
		cancel_after_fill|Ann|A2|buy|10|5|large|1|pulled 5s after filling 2 on the other side
		cancel_after_fill|Ann|A2|buy|11|5|cut|1|pulled 5s after filling 2 on the other side`)
	s.want("alerts", report.Filter{Firm: "BETA"}, "alert")
}

func TestOrdersToTradesAreCountedDayByDay(t *testing.T) {
	s := newSite(t)
	for _, unfilled := range []int{37, 38} {
		s.trade(a1, b1, oilF, 1, 100)
		s.trade(a1, b1, oilF, 1, 100)
		for range unfilled {
			s.order("o", a1, buy, oilF, 1, 1).TIF = msg.TIFIOC
		}
		s.nextDay()
	}
	s.want("alerts", all, "date|alert|account|symbol|measure|detail\n2026-12-22|order_to_trade_ratio|A1|OIL-F|20|orders and changes: 40; fills: 2")
}

func TestAnOwnerWithMostOfASettlementWindowIsFlagged(t *testing.T) {
	s := newSite(t)
	s.wait(6*time.Hour + 15*time.Minute - 1)
	s.trade(b1, g1, oilF, 100, 100)
	s.wait(1)
	s.trade(a1, b1, oilF, 5, 100)
	s.trade(a2, g1, oilF, 5, 100)
	s.trade(b1, g1, oilF, 100, 100)
	s.revise(op, msg.Revise{Revision: msg.RevisionVoid}, 4, 4)
	s.deal(1, msg.FormBlock, 100, msg.OpenDealLeg{Contract: oilF, Side: buy, Qty: 100})
	const flagged = `
		time|alert|owner|account|qty|measure
		2026-12-21T16:30:00.000000000Z|settlement_window|Ann|A1|5|100
		2026-12-21T16:30:00.000000000Z|settlement_window|Ann|A2|5|100`
	s.want("alerts", all, flagged)
	s.wait(15 * time.Minute)
	s.trade(b1, g1, oilF, 100, 100)
	s.want("alerts", all, flagged)
}

func TestPreventedWashTradesAreFlagged(t *testing.T) {
	s := newSite(t)
	s.trade(a1, a2, oilF, 3, 100)
	*s.NewCross(ann) = msg.NewCross{Contract: oilG, Account: a1, OtherAccount: a2, ClientID: msg.ClientIDOf("x"), OtherID: msg.ClientIDOf("y"), Side: buy, Price: 10, Qty: 2}
	s.want("alerts", all, `
		alert|owner|account|symbol|qty|client_id
		wash_trade_prevented|Ann|A1|OIL-F|3|b
		wash_trade_prevented|Ann|A1|OIL-G||x`)
}
