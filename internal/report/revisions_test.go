package report_test

import (
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/report"
)

func TestRevisionsRestateTradesAndVolumesAndMovePositionsOnTheirOwnDay(t *testing.T) {
	s := newSite(t)
	s.trade(a1, b1, oilF, 10, 100)
	s.trade(a1, b1, oilF, 7, 150)
	s.trade(a1, b1, oilF, 2, 40)
	s.trade(a1, b1, oilF, 3, 101)
	s.trade(bunch, b1, oilF, 9, 102)
	s.revise(ann, msg.Revise{Revision: msg.RevisionReview}, 2, 2)
	s.nextDay()
	s.revise(op, msg.Revise{Revision: msg.RevisionBust}, 2, 2)
	s.revise(op, msg.Revise{Revision: msg.RevisionAdjust, Price: 99}, 3, 3)
	s.revise(op, msg.Revise{Revision: msg.RevisionCorrect, Price: 103, Qty: 4, SellAccount: g1}, 4, 4)
	s.revise(ann, msg.Revise{Revision: msg.RevisionAllocate, Side: buy}, 5, 5, msg.RevisePart{Account: a1, Qty: 4}, msg.RevisePart{Account: a2, Qty: 5})
	s.revise(cal, msg.Revise{Revision: msg.RevisionReject}, 8, 8)
	s.want("trades", all, `
		trade|date|price|qty|status|kind|original_price|revision|original|notional|swap_id|buy_account|sell_account
		1|2026-12-21|100|10|stands|book||||10000|USI1|A1|B1
		2|2026-12-21|150|7|cancelled|book||bust||10500|USI2|A1|B1
		3|2026-12-21|99|2|stands|book|40|adjust||1980|USI3|A1|B1
		4|2026-12-21|101|3|corrected|book||correct||3030|USI4|A1|B1
		5|2026-12-21|102|9|allocated|book||allocate||9180|USI5|BUNCH|B1
		6|2026-12-22|101|3|offsets|offset|||4|3030|USI6|B1|A1
		7|2026-12-22|103|4|stands|correction|||4|4120|USI7|A1|G1
		8|2026-12-22|102|4|cancelled|allocation||reject|5|4080|USI8|A1|B1
		9|2026-12-22|102|5|stands|allocation|||5|5100|USI9|A2|B1`)
	s.want("daily", all, `
		Trade_Date|Internal_Prod_ID|First_Price|High_Price|Low_Price|Last_Price|Total_Notional_USD_NDA|Un_Cleared_Notional_USD_DA|Total_Trade_Count|Cleared_Trade_Count|Volume
		20261221|OIL-F|100|103|99|102|21200|0|4|4|21`)
	s.want("daily", report.Filter{Firm: "=GAMMA|"}, "Total_Trade_Count|Volume\n1|4")
	s.want("positions", all, `
		date|controller|firm|account|symbol|net|controller_net|product_net|level|threshold
		2026-12-21|Ctl|ALPHA|A1|OIL-F|22|22|22|reportable|5
		2026-12-21|BUNCH|ALPHA|BUNCH|OIL-F|9|9|9|reportable|5
		2026-12-21|B1|BETA|B1|OIL-F|-31|-31|-31|accountable|30
		2026-12-22|Ctl|ALPHA|A1|OIL-F|16|21|21|reportable|5
		2026-12-22|Ctl|ALPHA|A2|OIL-F|5|21|21|reportable|5
		2026-12-22|B1|BETA|B1|OIL-F|-17|-17|-17|reportable|5`)
	s.want("swaps", all, `
		Dissemination Identifier|Original Dissemination Identifier|Action type|Event type|Unique swap identifier|Prior unique swap identifier|Revision|Price|Total notional quantity-Leg 1|Reporting counterparty|Other counterparty
		1||NEWT|TRAD|USI1|||100|100|BETA|ALPHA
		2||NEWT|TRAD|USI2|||150|70|BETA|ALPHA
		3||NEWT|TRAD|USI3|||40|20|BETA|ALPHA
		4||NEWT|TRAD|USI4|||101|30|BETA|ALPHA
		5||NEWT|TRAD|USI5|||102|90|BETA|ALPHA
		6|2|EROR||USI2||bust|150|70|BETA|ALPHA
		7|3|CORR||USI3||adjust|99|20|BETA|ALPHA
		8|4|CORR||USI4||correct|101|30|BETA|ALPHA
		9||NEWT|TRAD|USI6|USI4||101|30|BETA|ALPHA
		10||NEWT|TRAD|USI7|USI4||103|40|'=GAMMA||ALPHA
		11|5|TERM|ALOC|USI5||allocate|102|90|BETA|ALPHA
		12||NEWT|ALOC|USI8|USI5||102|40|BETA|ALPHA
		13||NEWT|ALOC|USI9|USI5||102|50|BETA|ALPHA
		14|12|EROR||USI8|USI5|reject|102|40|BETA|ALPHA`)
}

func TestAPackageIsReportedByLegThroughRejectionResubmissionAndBreakdown(t *testing.T) {
	s := newSite(t)
	s.deal(1, msg.FormArranged, -3,
		msg.OpenDealLeg{Contract: oilF, Side: buy, Qty: 2, Priced: msg.BoolTrue, Price: 100, Terms: msg.NameOf("+stub"), StartDate: day1 + 10},
		msg.OpenDealLeg{Contract: oilG, Side: sell, Qty: 3})
	s.revise(cal, msg.Revise{Revision: msg.RevisionReject, Ground: msg.GroundLegOrder}, 1, 2)
	for _, by := range []msg.Party{ann, bob, cal} {
		s.revise(by, msg.Revise{Revision: msg.RevisionResubmit, PackagePrice: msg.Decimal{Mantissa: -3}}, 1, 2)
	}
	s.BreakDown(bob, []msg.BreakDownPart{{Value: msg.Decimal{Mantissa: 2}}, {Value: msg.Decimal{Mantissa: -5}}}).Deal = 1
	s.want("trades", all, `
		trade|price|status|kind|revision|ground|original|deal|package|package_price|package_part
		1|100|cancelled|arranged|resubmit|||1|1|-3|
		2||cancelled|arranged|resubmit|||1|1|-3|
		3|100|stands|resubmission|||1|1|3|-3|2
		4||stands|resubmission|||2|1|3|-3|-5`)
	s.want("daily", all, `
		Internal_Prod_ID|Effective_Date|Last_Price|Total_Trade_Count|Volume
		OIL-F|20261231|100|1|2
		OIL-G|20261221||1|3`)
	s.want("swaps", report.Filter{Contract: "OIL-F"}, `
		Dissemination Identifier|Original Dissemination Identifier|Action type|Package identifier|Package transaction price|Package part|Custom terms|Effective Date|Reporting counterparty side
		1||NEWT|USI1|-3||'+stub|2026-12-31|sell
		3|1|EROR|USI1|-3||'+stub|2026-12-31|sell
		5||NEWT|USI3|-3||'+stub|2026-12-31|sell
		7|5|MODI|USI3|-3|2|'+stub|2026-12-31|sell`)
	s.want("audit", report.Filter{Contract: "OIL-F"}, `
		event|detail|user|account|trade|price|note
		deal|arranged|ann|A1||100|'+stub
		deal_sent|arranged|ann|A1|||
		deal_step|affirm|bob|B1|||
		fill|arranged|ann|A1|1|100|'+stub
		fill|arranged|bob|B1|1|100|'+stub
		deal_ended|traded||A1||-3|
		revised|reject|cal|A1|1|100|leg_order: why
		revised|reject|cal|B1|1|100|leg_order: why
		consent|resubmit|ann||1||why
		consent|resubmit|bob||1||why
		revised|resubmit|cal|A1|1|100|why
		revised|resubmit|cal|B1|1|100|why
		fill|resubmission|cal|A1|3|100|
		fill|resubmission|cal|B1|3|100|
		consent|resubmit|cal||1||why`)
}

func TestASpreadCountsOnlyAsItsLegs(t *testing.T) {
	s := newSite(t)
	s.trade(g1, b1, oilF, 1, 100)
	s.trade(a1, b1, oilFG, 6, -2)
	s.trade(a1, b1, oilFG, 1, -9)
	s.revise(op, msg.Revise{Revision: msg.RevisionVoid}, 5, 7)
	s.nextDay()
	s.nextDay()
	s.want("trades", report.Filter{Firm: "ALPHA"}, `
		trade|symbol|price|status|package|package_price|swap_id|buy_account|buy_cti|buy_user
		2|OIL-FG|-2|stands||||A1|2|ann
		3|OIL-F|100|stands|2|-2|USI3|A1|2|ann
		4|OIL-G|102|stands|2|-2|USI4|B1|4|bob
		5|OIL-FG|-9|cancelled||||A1|2|ann
		6|OIL-F|100|cancelled|5|-9|USI6|A1|2|ann
		7|OIL-G|109|cancelled|5|-9|USI7|B1|4|bob`)
	s.want("daily", all, "Internal_Prod_ID|Volume\nOIL-F|7\nOIL-G|6")
	s.want("swaps", report.Filter{Firm: "ALPHA"}, "Action type|Contract\nNEWT|OIL-F\nNEWT|OIL-G\nNEWT|OIL-F\nNEWT|OIL-G\nEROR|OIL-F\nEROR|OIL-G")
	s.want("positions", report.Filter{Firm: "ALPHA", From: day1 + 1}, `
		date|symbol|net|product_net
		2026-12-22|OIL-F|6|0
		2026-12-22|OIL-G|-6|0
		2026-12-23|OIL-G|-6|-6`)
	s.wantIn(s.text("positions", report.Options{Least: new(decimal.NewFromInt(1)), Filter: report.Filter{To: day1, Firm: "=GAMMA|"}}), "account|net|threshold\nG1|1|1")
	s.want("audit", report.Filter{Contract: "OIL-G", Firm: "ALPHA"}, "event|detail|side|price|original\nfill|leg|sell|102|2\nfill|leg|sell|109|5\nrevised|void|sell|109|")
}

func TestAnAllocatedSpreadCountsOnceInEachLeg(t *testing.T) {
	s := newSite(t)
	s.trade(g1, b1, oilF, 1, 100)
	s.trade(bunch, b1, oilFG, 6, -2)
	s.nextDay()
	s.revise(ann, msg.Revise{Revision: msg.RevisionAllocate, Side: buy, PackagePrice: msg.Decimal{Mantissa: -2}}, 2, 4,
		msg.RevisePart{Account: a1, Qty: 1}, msg.RevisePart{Account: a2, Qty: 5})
	s.want("daily", all, "Internal_Prod_ID|Effective_Date|Total_Trade_Count|Volume\nOIL-F|20261221|2|7\nOIL-G|20261221|1|6")
	s.wantIn(s.text("positions", report.Options{Least: new(decimal.Zero), Filter: report.Filter{From: day1 + 1, Firm: "ALPHA"}}),
		"account|symbol|net\nA1|OIL-F|1\nA2|OIL-F|5\nA1|OIL-G|-1\nA2|OIL-G|-5")
	s.want("swaps", report.Filter{From: day1 + 1, Contract: "OIL-G"}, `
		Action type|Unique swap identifier|Prior unique swap identifier|Price|Package identifier|Package transaction price|Effective Date
		TERM|USI4||102|USI2|-2|2026-12-21
		NEWT|USI6|USI4|102|USI5|-2|2026-12-21
		NEWT|USI8|USI4|102|USI7|-2|2026-12-21`)
}

func TestALegWithNoPriceAtAllHasNoNotionalAndItsPartsKeepThePackages(t *testing.T) {
	s := newSite(t)
	s.trade(g1, b1, oilF, 1, 100)
	legs := []msg.OpenDealLeg{{Contract: oilF, Side: buy, Qty: 2}, {Contract: oilG, Side: sell, Qty: 3}}
	*s.OpenDeal(ann, legs, []msg.OpenDealFirm{{Firm: 2}}) = msg.OpenDeal{Account: bunch, Form: msg.FormArranged, Value: msg.Decimal{Mantissa: -3}}
	*s.StepDeal(bob) = msg.StepDeal{Deal: 1, DealStep: msg.StepAffirm, Account: b1}
	s.revise(ann, msg.Revise{Revision: msg.RevisionAllocate, Side: sell}, 3, 3, msg.RevisePart{Account: a1, Qty: 3})
	s.want("trades", report.Filter{Firm: "ALPHA"}, "trade|deal|package|package_price|notional\n2|1|2|-3|2000\n3|1|2|-3|\n4|1|2|-3|")
	s.want("daily", all, "Internal_Prod_ID|Total_Notional_USD_NDA|Volume\nOIL-F|3000|3\nOIL-G||3")
}

func TestAFirmsReportsHaveTheAccountsThatItSettles(t *testing.T) {
	s := newSite(t)
	s.trade(a1, b1, hy, 1, 1690)
	s.trade(a1, settled, hy, 2, 1690)
	agent := report.Filter{Firm: "=GAMMA|"}
	s.want("trades", agent, "trade|sell_account\n2|S1")
	s.want("audit", agent, "event|account\nnew|S1\nfill|S1")
}

func TestEachAssetClassGivesItsPriceAndAmountInThePublicReportsColumns(t *testing.T) {
	s := newSite(t)
	s.trade(a1, b1, irs, 10_000, -125)
	s.trade(a1, b1, upfront, 1, 3)
	s.trade(a1, b1, ig, 5000, 534)
	s.trade(a1, b1, hy, 100, 1690)
	s.trade(a1, b1, ndf, 1, 8350)
	s.deal(1, msg.FormBlock, 100, msg.OpenDealLeg{Contract: oilF, Side: buy, Qty: 5})
	s.trade(a1, b1, oilF, 1, 90)
	*s.Delivered(msg.Party{}) = msg.Delivered{Through: 2, SentAt: monday + 1, ReceivedAt: monday + 2}
	*s.Delivered(op) = msg.Delivered{Through: 7, SentAt: 1, ReceivedAt: 1}
	*s.Delivered(msg.Party{}) = msg.Delivered{Through: 3, SentAt: monday + 3, ReceivedAt: monday + 4}
	s.want("swaps", all, `
		Asset Class|Cleared|Block trade election indicator|Notional amount-Leg 1|Notional currency-Leg 2|Fixed rate-Leg 1|Spread-Leg 1|Exchange rate|Price|Price notation|Sent timestamp
		IR|N|FALSE|10,000,000|EUR|-0.00125|||||2026-12-21T10:00:00.000000001Z
		IR|N|FALSE|1,000|USD||||60|1|2026-12-21T10:00:00.000000001Z
		CR|N|FALSE|5,000,000|||0.006675||||2026-12-21T10:00:00.000000003Z
		CR|N|FALSE|100,000|||||1.05625|3|
		FX|N|FALSE|1,000||||83.5|||
		CO|I|TRUE|5,000|||||100|1|
		CO|I|FALSE|900|||||90|1|`)
	s.want("swaps", report.Filter{Contract: "IRS"}, `
		Execution Timestamp|Effective Date|Expiration Date|Platform identifier|Unique Product Identifier|UPI Underlier Name|Reporting counterparty LEI|Repository|Receipt timestamp|Acknowledged timestamp
		2026-12-21T10:00:00Z|2026-12-23|2031-12-23|TEST|QZ1|ESTR|529900T8BM49AURSDO55|Repo|2026-12-21T10:00:00.000000000Z|2026-12-21T10:00:00.000000002Z`)
	s.want("daily", report.Filter{From: day1, To: day1}, `
		SEF_DCM_Name|Internal_Prod_ID|Asset_Class|Block_Flag|Last_Price|Traded_Currency|Notional_Traded_Currency_DA|Cleared_Notional_USD_DA|Un_Cleared_Notional_USD_DA
		Test SEF|OIL-F|CO|N|90|USD|900|900|0
		Test SEF|OIL-F|CO|Y|100|USD|5000|5000|0
		Test SEF|IRS|IR|N|-0.125|EUR|10000000|0|11000000
		Test SEF|UPF|IR|N|60|USD|1000|0|1000
		Test SEF|IG|CD|N|66.75|USD|5000000|0|5000000
		Test SEF|HY|CD|N|105.625|USD|100000|0|100000
		Test SEF|NDF|FX|N|83.5|USD|1000|0|1000`)
	if text := s.text("daily", report.Options{Pipes: true}); !strings.Contains(text, "\nTest SEF||20261221|20261223|IRS|") {
		t.Error(text)
	}
}

func TestAFilterThatNamesNothingIsAnErrorAndPrintsNothing(t *testing.T) {
	s := newSite(t)
	s.send()
	for want, filter := range map[string]report.Filter{`no firm "alpha"`: {Firm: "alpha"}, `no contract or product "GAS"`: {Contract: "GAS"}} {
		var out strings.Builder
		if _, err := report.Write(t.Context(), &out, "audit", report.Options{Data: s.data, Filter: filter}); err == nil || !strings.Contains(err.Error(), want) || out.Len() > 0 {
			t.Errorf("%v: %v, after %q", filter, err, out.String())
		}
	}
}
