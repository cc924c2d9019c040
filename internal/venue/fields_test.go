package venue

import (
	"testing"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/snap/snaptest"
	"github.com/outcry/outcry/risk"
)

func TestEveryFieldIsSavedOrKnownNotToNeedIt(t *testing.T) {
	snaptest.Decided[Venue](t, snaptest.Fields{
		Saved:   "clock lastOrder lastTrade books orders refs extras stakes accounts contracts markets products users firms protections allowances rates limits lastProduct date dayBegan deals revisions settings house",
		Rebuilt: "due timers byClientID byHolder lastStake lastAccount lastContract lastProtection oversight tallies byTallyKey lastTally",
		Unsaved: "Out current seed stamp doomed pool",
	})
	snaptest.Decided[order](t, snaptest.Fields{Saved: "id stake user clientID channel tif customer marks", Rebuilt: "older newer"})
	snaptest.Decided[house](t, snaptest.Fields{Saved: "defaulted approved delivering moves"})
	snaptest.Decided[extra](t, snaptest.Fields{Saved: "heldAt", Rebuilt: "partner"})
	snaptest.Decided[stake](t, snaptest.Fields{Saved: "Position account contract", Rebuilt: "newest quotes protection next watched"})
	snaptest.Decided[contract](t, snaptest.Fields{
		Saved:   "defined mark marked",
		Rebuilt: "terms maxValue maxCharge minQty maxQty minPrice product disabled spread gated watched rateExpires",
		Unsaved: "stamp",
	})
	snaptest.Decided[market](t, snaptest.Fields{Saved: "state session dailyPrices", Rebuilt: "stakes deals bounds"})
	snaptest.Decided[session](t, snaptest.Fields{Saved: "state price endsAt parties traded"})
	snaptest.Decided[dailyPrices](t, snaptest.Fields{Saved: "opening settlement prior pivot base baseRate openingFixed settlementFixed settled window"})
	snaptest.Decided[product](t, snaptest.Fields{Saved: "rules ladder band dayLimit positions schedule halt rate", Rebuilt: "contracts primary"})
	snaptest.Decided[schedule](t, snaptest.Fields{Saved: "days hasHours phase until settleAt"})
	snaptest.Decided[halt](t, snaptest.Fields{Saved: "halted resumesAt steps"})
	snaptest.Decided[positionLimits](t, snaptest.Fields{Saved: "net primary reportable accountable"})
	snaptest.Decided[referenceRate](t, snaptest.Fields{Saved: "latest fedAt samples"})
	snaptest.Decided[allowances](t, snaptest.Fields{Saved: "list narrowed"})
	snaptest.Decided[account](t, snaptest.Fields{
		Saved:   "credit maxValue maxOrders owner firm clearingFirm agent primeBroker controller customer killedBy disabled suspended closingOnly guaranteeRevoked name broker bunched",
		Rebuilt: "stakes protections orders",
		Unsaved: "recent",
	})
	snaptest.Decided[firm](t, snaptest.Fields{Saved: "accounts killedBy ineligible suspended noAgreement entity usPerson lei affiliation agreements adviser mayBunch", Rebuilt: "deals"})
	snaptest.Decided[deals](t, snaptest.Fields{Saved: "byID last", Rebuilt: "slots free"})
	snaptest.Decided[deal](t, snaptest.Fields{
		Saved:   "OpenDeal id firm user legs respondents until quoted accepted affirmBy traded first kind publishAt breakDownBy",
		Rebuilt: "slot",
	})
	snaptest.Decided[respondent](t, snaptest.Fields{Saved: "firm offers made passed indicated"})
	snaptest.Decided[offer](t, snaptest.Fields{Saved: "id value account from clientID side"})
	snaptest.Decided[revised](t, snaptest.Fields{Saved: "at count undone resubmitBy consents"})
	snaptest.Decided[user](t, snaptest.Fields{Saved: "accounts firm role narrowed keepsOrders dayOrdersOnly lastRequest"})
	snaptest.Decided[risk.Turnover](t, snaptest.Fields{Saved: "above below lots"})
	snaptest.Decided[protection](t, snaptest.Fields{Saved: "account product tripped Protection", Rebuilt: "next"})
	snaptest.Decided[risk.Protection](t, snaptest.Fields{Saved: "Limits moments", Rebuilt: "sum first count"})
	snaptest.Decided[risk.Limits](t, snaptest.Fields{Saved: "Window Qty Delta Fills"})
	snaptest.Decided[risk.Moment](t, snaptest.Fields{Saved: "At Exposure"})
	snaptest.Decided[risk.Exposure](t, snaptest.Fields{Saved: "Qty Delta Fills"})
	snaptest.Decided[risk.Credit](t, snaptest.Fields{Saved: "inUse used limit grant"})
	snaptest.Decided[risk.Position](t, snaptest.Fields{Saved: "Net Open"})
	snaptest.Decided[book.Status](t, snaptest.Fields{Saved: "Order Shown Filled Slice Queue"})
	snaptest.Decided[book.Order](t, snaptest.Fields{Saved: "Price Qty Display StopPrice Side Type SelfTrade PostOnly", Rebuilt: "Owner TIF", Unsaved: "Bound Bounded"})
}
