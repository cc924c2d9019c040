package refusal_test

import (
	"testing"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/refusal"
)

func TestARefusalIsExplainedWithItsFigure(t *testing.T) {
	var d directory.Directory
	var b msg.Commands
	*b.DefineContract(msg.Party{}) = msg.DefineContract{Contract: 1, Tick: msg.Decimal{Mantissa: 25, Exponent: -2}, Lot: msg.Decimal{Mantissa: 5}}
	d.Learn(b.Run.First().Message())
	for want, e := range map[string]msg.Refused{
		"the size is below the contract's minimum, 10":       {Reason: msg.ReasonMinQty, Contract: 1, LimitFigure: 2},
		"the price is inside the no-bust range, 95 to 105":   {Reason: msg.ReasonNoBustRange, Contract: 1, WantedFigure: 380, LimitFigure: 420},
		"the parts add up to 45; the trade is for 50":        {Reason: msg.ReasonPartsDoNotAddUp, Contract: 1, WantedFigure: 9, LimitFigure: 10},
		"the deal has 4 legs; its form and products allow 3": {Reason: msg.ReasonBadLegs, WantedFigure: 4, LimitFigure: 3},
		"the request must go to another firm, and goes to 0": {Reason: msg.ReasonTooFewRespondents, LimitFigure: 1},
		"there is no such contract":                          {Reason: msg.ReasonUnknownSymbol, Contract: 9},
		"would use 1,844.6744073709551616 of credit; the limit is 0.5": {
			Reason: msg.ReasonCreditLimit, Wanted: msg.Amount{High: 100}, Limit: msg.Amount{Low: 5e17},
		},
	} {
		if got := refusal.Explain(&e, &d); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
