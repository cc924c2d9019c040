package report_test

import (
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

func TestLargePositionsFollowClearingUntilTheirContractExpires(t *testing.T) {
	s := newSite(t)
	transfer := func(after uint64, from, to msg.AccountID, qty msg.Lots) {
		moves := []msg.MovePositionsMove{{Account: from, Contract: oilF, Qty: -qty}, {Account: to, Contract: oilF, Qty: qty}}
		s.MovePositions(msg.Party{}, moves).After = after
	}
	s.trade(a1, b1, oilF, 10, 100)
	transfer(0, a1, g1, 7)
	transfer(0, a1, g1, 7) // sent twice, and so refused
	s.nextDay()
	transfer(2, a1, g1, 3)
	s.wait(8 * time.Hour)
	transfer(4, g1, b1, 10) // as a delivery closes them
	s.nextDay()
	s.want("positions", all, `
		date|account|net
		2026-12-21|B1|-10
		2026-12-21|G1|7
		2026-12-22|B1|-10
		2026-12-22|G1|10`)
}
