package node_test

import (
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// The fixture's rules, deals and clearing are in a product and accounts of their own.
const fixtureRulesFile = `
[[products]]
symbol = "ORE"
tick = "1"
block_size = "100"
[[firms]]
name = "Gamma"
[[firms]]
name = "Delta"
[[accounts]]
name = "G1"
firm = "Gamma"
clearing_firm = "Clearco"
credit_limit = "10000"
[[accounts]]
name = "D1"
firm = "Delta"
credit_limit = "10000"
`

// everyRule leaves G1 long 15 of ORE, with a block that waits to be published, and a request that D1 has quoted.
// G1 may only close, and the last trade, which was busted, is remembered.
func everyRule() *msg.Commands {
	const ore, gamma, delta, g1, d1 = 3, 4, 5, 5, 6
	b := msg.Commands{Time: msg.Time(farDay+1) * msg.Time(24*time.Hour)} // so that no timer falls due in a later year
	var none msg.Party
	why, whole := msg.TextOf("for the fixture"), func(n int64) msg.Decimal { return msg.Decimal{Mantissa: n} }
	*b.SetHours(none, nil) = msg.SetHours{Product: ore, AlwaysOpen: msg.BoolTrue, TimeZone: msg.NameOf("UTC")}
	*b.SetSchedule(none, nil) = msg.SetSchedule{Product: ore, AlwaysOpen: msg.BoolTrue}
	*b.SetHalt(none) = msg.SetHalt{Product: ore, Why: why}
	*b.SetHalt(none) = msg.SetHalt{Product: ore, Resume: msg.BoolTrue, Why: why}
	*b.SetPrice(none) = msg.SetPrice{Contract: ore, Value: whole(50), PriceKind: msg.PriceKindSettlement}
	*b.SetPriceLimits(none) = msg.SetPriceLimits{Product: ore, DailyLimit: whole(10)}
	*b.SetPositionLimits(none) = msg.SetPositionLimits{Product: ore, NetLimit: 100, Reportable: 10}
	*b.SetReferenceRate(none) = msg.SetReferenceRate{Product: ore, Value: whole(49)}
	*b.SetExchangeRate(none) = msg.SetExchangeRate{Currency: msg.CurrencyOf("EUR"), Value: whole(2)}
	*b.SetGuarantee(none) = msg.SetGuarantee{Account: g1, Revoked: msg.BoolTrue}
	*b.SetAllowances(none, []msg.SetAllowancesAllowance{{Product: ore, MaxQty: 90}}) = msg.SetAllowances{Account: d1}
	b.SetAgreements(none, []msg.SetAgreementsFirm{{Firm: delta}}).Firm = gamma
	b.Announce(none).Why = why

	*b.NewCross(none) = msg.NewCross{Contract: ore, Account: g1, OtherAccount: d1, ClientID: msg.ClientIDOf("x"), OtherID: msg.ClientIDOf("y"), Side: msg.SideBuy, Qty: 1, Price: 50}
	buy := func(qty msg.Lots) msg.OpenDealLeg { return msg.OpenDealLeg{Contract: ore, Side: msg.SideBuy, Qty: qty} }
	*b.OpenDeal(none, []msg.OpenDealLeg{buy(10)}, nil) = msg.OpenDeal{Form: msg.FormBlock, Account: g1, OtherAccount: d1, Value: whole(51)}
	*b.OpenDeal(none, []msg.OpenDealLeg{buy(1), buy(2)}, nil) = msg.OpenDeal{Form: msg.FormArranged, Account: g1, OtherAccount: d1, Value: whole(7)}
	b.BreakDown(none, []msg.BreakDownPart{{Value: whole(3)}, {Value: whole(4)}}).Deal = 2
	*b.OpenDeal(none, []msg.OpenDealLeg{buy(5)}, []msg.OpenDealFirm{{Firm: delta}}) = msg.OpenDeal{Form: msg.FormPortfolio, Account: g1}
	*b.StepDeal(none) = msg.StepDeal{Deal: 3, DealStep: msg.StepQuote, Account: d1, Value: whole(52)}
	*b.OpenDeal(none, []msg.OpenDealLeg{buy(1)}, nil) = msg.OpenDeal{Form: msg.FormArranged, Account: g1, OtherAccount: d1, Value: whole(59)}
	busted := msg.ReviseTrade{Trade: 10, Price: 59, Qty: 1, Contract: ore, BuyAccount: g1, SellAccount: d1, TradeKind: msg.TradeKindArranged, Priced: msg.BoolTrue}
	*b.Revise(none, []msg.ReviseTrade{busted}, nil) = msg.Revise{Revision: msg.RevisionVoid, ReadAt: b.Time, Why: why}
	b.Delivered(none).Through = 1
	*b.Restrict(none) = msg.Restrict{Account: g1, ClosingOnly: msg.BoolTrue, Why: why}

	b.DefineHouse(none, nil, nil, nil)
	b.DefineTerms(none).Contract = ore
	*b.ApproveDelivery(none) = msg.ApproveDelivery{Account: g1, Approved: msg.BoolTrue}
	b.Instruct(none, []byte(`{}`)).BodyVersion = 1
	*b.DeclareDefault(none) = msg.DeclareDefault{Firm: delta, Why: why, Lifted: msg.BoolTrue}
	b.MovePositions(none, []msg.MovePositionsMove{{Account: g1, Contract: ore, Qty: 1}, {Account: d1, Contract: ore, Qty: -1}})
	b.RecordCycle(none).Cycle = 1
	return &b
}

func (n *loneNode) hasTheFixturesRules() {
	for path, parts := range map[string][]string{
		"accounts/G1":     {`"symbol":"ORE","net":"15"`, `"credit_used":"769"`},
		"deals/3":         {`"form":"portfolio"`, `"price":"52"`},
		"notices":         {`for the fixture`},
		"large-positions": {`"controller":"D1"`, `"net":"-15"`},
	} {
		n.mentions(n.ask("ops", "GET /v1/"+path, ""), parts...)
	}
}
