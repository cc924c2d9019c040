package venue

import (
	"testing"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/snap/snaptest"
	"github.com/outcry/outcry/risk"
)

func TestEveryFieldIsSavedOrKnownNotToNeedIt(t *testing.T) {
	snaptest.Decided[Venue](t, snaptest.Fields{
		Saved:   "clock lastOrder lastTrade books orders refs stakes accounts contracts users firms protections limits lastProduct date",
		Rebuilt: "byClientID byHolder lastStake lastAccount lastContract lastProtection",
		Unsaved: "Out current seed stamp doomed pool",
	})
	snaptest.Decided[order](t, snaptest.Fields{Saved: "id stake user clientID channel tif customer marks", Rebuilt: "older newer"})
	snaptest.Decided[stake](t, snaptest.Fields{Saved: "Position account contract", Rebuilt: "newest quotes protection next"})
	snaptest.Decided[contract](t, snaptest.Fields{Saved: "defined", Rebuilt: "terms maxValue minQty maxQty minPrice product disabled", Unsaved: "stamp"})
	snaptest.Decided[account](t, snaptest.Fields{
		Saved:   "credit maxValue owner firm clearingFirm customer killedBy disabled name",
		Rebuilt: "stakes protections",
		Unsaved: "recent",
	})
	snaptest.Decided[firm](t, snaptest.Fields{Saved: "accounts killedBy"})
	snaptest.Decided[user](t, snaptest.Fields{Saved: "accounts firm role narrowed keepsOrders lastRequest"})
	snaptest.Decided[protection](t, snaptest.Fields{Saved: "account product tripped Protection", Rebuilt: "next"})
	snaptest.Decided[risk.Protection](t, snaptest.Fields{Saved: "Limits moments", Rebuilt: "sum first count"})
	snaptest.Decided[risk.Limits](t, snaptest.Fields{Saved: "Window Qty Delta Fills"})
	snaptest.Decided[risk.Moment](t, snaptest.Fields{Saved: "At Exposure"})
	snaptest.Decided[risk.Exposure](t, snaptest.Fields{Saved: "Qty Delta Fills"})
	snaptest.Decided[risk.Credit](t, snaptest.Fields{Saved: "inUse used limit grant"})
	snaptest.Decided[risk.Position](t, snaptest.Fields{Saved: "Net Open"})
	snaptest.Decided[book.Status](t, snaptest.Fields{Saved: "Order Shown Filled"})
	snaptest.Decided[book.Order](t, snaptest.Fields{Saved: "Price Qty Display StopPrice Side Type SelfTrade PostOnly", Rebuilt: "Owner TIF"})
}
