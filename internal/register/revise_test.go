package register_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
)

const why = `{"why":"w"}`

// offMarket makes a trade at a price in a market of 99 at that price: the midpoint is between them.
func (v *venue) offMarket(price string) {
	v.t.Helper()
	v.order("G1", "bid", "buy", "XBT", "1@99")
	v.trade("A1", "XBT", "1@"+price)
	v.post("gamma", "mass-cancel", `{"account":"G1"}`).want(200)
}

func TestABustIsMeasuredFromTheMidpointAtTheTime(t *testing.T) {
	v := start(t)
	v.order("G1", "bid", "buy", "XBT", "1@99")
	for _, price := range []string{"101", "105", "105.01"} {
		v.order("B1", price, "sell", "XBT", "1@"+price)
	}
	v.order("A1", "sweep", "buy", "XBT", "3@106")
	v.post("ops", "trades/2/bust", why).refused("no_bust_range")
	v.post("ops", "trades/2/adjust", `{"why":"w","price":"100"}`).refused("no_bust_range")
	v.post("ops", "trades/3/bust", "").refused("no_why")
	v.post("ops", "trades/3/bust", why).is(`{"revision":"bust","status":"done","trades":[3]}`)
	v.holds("A1", "206", "XBT 2")
	v.holds("B1", "206", "XBT -2")
	v.get("beta", "trades").has("trade status", "1 standing; 2 standing; 3 busted")
}

func TestWithNoMidpointItIsThePreviousTradeAndThenTheSettlement(t *testing.T) {
	v := start(t)
	v.do("ops", "PUT /v1/contracts/GAS/settlement-price", `{"why":"w","price":"100"}`).want(200)
	v.get("ops", "trades")
	v.restart() // each price must outlive the process
	v.trade("A1", "GAS", "1@110")
	v.get("ops", "trades")
	v.restart()
	v.trade("A1", "GAS", "1@121")
	v.trade("A1", "GAS", "1@133.5")
	v.post("ops", "trades/1/bust", why).refused("no_bust_range")
	v.post("ops", "trades/2/bust", why).refused("no_bust_range")
	v.post("ops", "trades/3/bust", why).want(200)
}

func TestEachUndoingRestoresPositionsAndCreditOnce(t *testing.T) {
	v := start(t)
	v.trade("A1", "XBT", "5@100") // so that a second refund would show
	for i, c := range []struct{ user, revision, body, status string }{
		{"ops", "bust", why, "busted"}, {"ops", "void", why, "voided"},
		{"prime", "broker-cancel", `{"ground":"limit_exceeded"}`, "cancelled"}, {"rival", "reject", "", "rejected"},
	} {
		v.offMarket("200")
		v.holds("A1", "700", "XBT 6")
		path := fmt.Sprintf("trades/%d/%s", i+2, c.revision)
		answers := make([]answer, 8)
		var sending sync.WaitGroup
		for n := range answers {
			sending.Go(func() { answers[n] = v.post(c.user, path, c.body, fmt.Sprint(c.revision, n/2)) })
		}
		sending.Wait()
		if i%2 == 0 {
			v.post("ops", "snapshot", "").want(200)
		}
		v.restart()
		done := 0
		for n, first := range answers {
			if first.status == 200 {
				done++
			} else {
				first.refused("stale_trade")
			}
			v.post(c.user, path, c.body, fmt.Sprint(c.revision, n/2)).want(first.status, first.body)
		}
		if done != 2 {
			t.Errorf("%s: %d answers of success, want one key's two", c.revision, done)
		}
		v.post(c.user, path, c.body).refused("stale_trade")
		v.post("ops", "trades/1/void", `{"why":"other"}`, "bust0").refused("idempotency_key_reused")
		v.holds("A1", "500", "XBT 5")
		v.holds("B1", "500", "XBT -5")
		v.get("alpha", fmt.Sprint("trades?trade=", i+2)).has("status", c.status)
	}
}

func TestAnAdjustedTradeIsUndoneAtItsNewCharge(t *testing.T) {
	v := start(t)
	v.trade("A1", "XBT", "5@100")
	v.offMarket("200")
	v.post("alpha", "trades/2/review", `{"why":"off the market"}`).is(`{"revision":"review","status":"requested","trades":[2]}`)
	v.get("ops", "reviews").has("trade account why outcome", "2 A1 off the market")
	v.post("ops", "trades/2/adjust", `{"why":"w","price":"180.005"}`).refused("off_tick")
	v.post("ops", "trades/2/adjust", `{"why":"w","price":"180"}`).want(200)
	v.holds("A1", "680", "XBT 6")
	v.get("beta", "trades?trade=2").want(200, `"price":"180"`, `"revision":"adjust","why":"w","old_price":"200","new_price":"180"}]`)
	v.post("ops", "trades/2/void", why).want(200)
	v.holds("A1", "500", "XBT 5")
	v.get("ops", "reviews").has("trade outcome status", "2 adjust voided")
	v.get("ops", "reviews?to=2000-01-01").has("trade", "")
}

func TestUndoingYesterdaysTradeLeavesTodaysCredit(t *testing.T) {
	v := start(t)
	v.trade("A1", "XBT", "2@100")
	v.Midnight(t)
	v.trade("A1", "XBT", "3@100")
	v.post("ops", "trades/1/void", why).want(200)
	v.holds("A1", "300", "XBT 3")
}

func TestASpreadIsUndoneWholeFromAnyOfItsTrades(t *testing.T) {
	v := start(t)
	v.trade("A1", "OIL-F", "1@50")
	v.trade("POOL", "OIL-FG", "2@-3")
	v.get("alpha", "trades?account=POOL").has("trade side symbol price spread_trade leg package_price", "2 buy OIL-FG -3; 3 buy OIL-F 50 2 1 -3; 4 sell OIL-G 53 2 2 -3")
	v.get("alpha", "confirmations?account=POOL").has("swap_id", "SEF3; SEF4")
	v.post("ops", "trades/4/void", why).is(`{"revision":"void","status":"done","trades":[2,3,4]}`)
	v.holds("POOL", "0", "")
	v.holds("B1", "50", "OIL-F -1")
}

func TestARejectedPackageIsSentAgainWithItsTerms(t *testing.T) {
	v := start(t)
	v.post("desk", "arranged-trades", `{"account":"A1","other_account":"B1","price":"7.25",
		"legs":[{"symbol":"XBT","side":"buy","qty":1,"price":100,"terms":"t"},{"symbol":"OIL-F","side":"sell","qty":2,"price":50}]}`).want(200)
	v.post("beta", "deals/1/breakdown", `{"parts":["10","-2.75"]}`).want(200)
	v.get("alpha", "trades").has("trade leg package_price part", "1 1 7.25 10; 2 2 7.25 -2.75")
	v.post("ops", "trades/2/correct", `{"why":"w","qty":1}`).refused("is_package")
	v.post("clearer", "trades/2/reject", `{"ground":"leg_order"}`).want(200, `"trades":[1,2]`)
	v.holds("A1", "0", "")
	for _, user := range []string{"alpha", "alpha", "clearer", "rival"} {
		v.post(user, "trades/1/resubmit", "").is(`{"revision":"resubmit","status":"awaiting_consent","trades":[1,2]}`)
	}
	v.restart()
	last := v.post("beta", "trades/2/resubmit", "", "key").want(200, `"status":"done"`)
	last.has("trade account side", "3 B1 sell; 4 B1 buy")
	v.post("beta", "trades/2/resubmit", "", "key").want(200, last.body)
	v.post("beta", "trades/2/resubmit", "").refused("not_resubmittable")
	v.holds("A1", "200", "OIL-F -2; XBT 1")
	v.get("alpha", "confirmations").has("trade original status terms counterparty package_price",
		"1 rejected t BETA 7.25; 2 rejected BETA 7.25; 3 1 standing t BETA 7.25; 4 2 standing BETA 7.25")
}

func TestACorrectionKeepsWhatItDoesNotName(t *testing.T) {
	v := start(t)
	v.trade("A1", "XBT", "10@100")
	v.post("ops", "trades/1/correct", `{"why":"w","qty":"0"}`).refused("bad_qty")
	v.post("ops", "trades/1/correct", `{"why":"w","buy_account":"ZZ"}`).refused("unknown_account")
	v.post("ops", "trades/1/correct", `{"why":"w","qty":"4","buy_account":"A2"}`).has("trade kind account side qty price",
		"2 offset B1 buy 10 100; 2 offset A1 sell 10 100; 3 correction A2 buy 4 100; 3 correction B1 sell 4 100")
	v.post("ops", "trades/1/correct", `{"why":"w","qty":"4"}`).refused("stale_trade")
	v.post("ops", "trades/2/void", why).refused("is_offset")
	v.holds("A1", "0", "")
	v.holds("A2", "400", "XBT 4")
	v.holds("B1", "400", "XBT -4")
	v.get("beta", "trades").has("trade status id counterparty", "1 corrected s; 2 standing s; 3 standing s")
}

func TestAnAllocationShowsNeitherSideTheOther(t *testing.T) {
	v := start(t)
	v.trade("POOL", "XBT", "10@100")
	v.post("beta", "trades/1/allocate", `{"parts":[{"account":"B1","qty":10}]}`).refused("not_bunched")
	v.post("alpha", "trades/1/allocate", `{"parts":[{"account":"A1","qty":6},{"account":"A2","qty":3}]}`).refused("parts_do_not_add_up")
	v.post("alpha", "trades/1/allocate", `{"parts":[{"account":"A1","qty":6},{"account":"A2","qty":4}]}`).has("trade account qty counterparty", "2 A1 6; 3 A2 4")
	v.post("alpha", "trades/1/allocate", `{"parts":[{"account":"A1","qty":10}]}`).refused("stale_trade")
	v.get("beta", "confirmations").has("trade status qty user counterparty", "1 allocated 10 beta; 2 standing 6 beta; 3 standing 4 beta")
	v.post("ops", "trades/3/void", why).want(200)
	v.holds("POOL", "0", "")
	v.holds("A1", "600", "XBT 6")
	v.holds("A2", "0", "")
	v.holds("B1", "600", "XBT -6")
}

func TestASpreadIsAllocatedWholeFromAnyOfItsTrades(t *testing.T) {
	v := start(t)
	v.trade("A2", "OIL-F", "1@50")
	v.trade("POOL", "OIL-FG", "5@-3")
	v.post("alpha", "trades/4/allocate", `{"parts":[{"account":"A1","qty":2},{"account":"A2","qty":2}]}`).refused("parts_do_not_add_up")
	v.post("alpha", "trades/4/allocate", `{"parts":[{"account":"A1","qty":2},{"account":"A2","qty":3}]}`).has("trade account side symbol qty price original package_price",
		"5 A1 buy OIL-F 2 50 3 -3; 6 A1 sell OIL-G 2 53 4 -3; 7 A2 buy OIL-F 3 50 3 -3; 8 A2 sell OIL-G 3 53 4 -3")
	v.holds("POOL", "0", "")
	v.holds("A1", "206", "OIL-F 2; OIL-G -2")
	v.holds("B1", "565", "OIL-F -6; OIL-G 5")
	v.post("ops", "trades/3/void", why).refused("stale_trade")
	v.post("ops", "trades/6/void", why).want(200, `"trades":[5,6]`)
	v.holds("A1", "0", "")
	v.holds("B1", "359", "OIL-F -4; OIL-G 3")
}

func TestAPackageIsUndoneWithThePartsOfItsAllocatedLegs(t *testing.T) {
	v := start(t)
	v.post("desk", "arranged-trades", `{"account":"POOL","other_account":"B1","price":"7",
		"legs":[{"symbol":"XBT","side":"buy","qty":6},{"symbol":"OIL-F","side":"sell","qty":2,"price":50}]}`).want(200)
	v.post("alpha", "trades/1/allocate", `{"parts":[{"account":"A1","qty":2},{"account":"A2","qty":4}]}`).has("trade package_price", "3 7; 4 7")
	v.get("alpha", "confirmations?account=A1").has("trade package_price", "3 7")
	v.post("ops", "trades/3/void", why).want(200, `"trades":[3]`)
	v.post("rival", "trades/2/reject", "").want(200, `"trades":[2,4]`)
	for _, account := range []string{"POOL", "A1", "A2", "B1"} {
		v.holds(account, "0", "")
	}
	v.get("beta", "trades").has("trade status", "1 allocated; 2 rejected; 3 voided; 4 rejected")
}

func TestAnAllocatedPartHasTheNoBustRangeOfItsOriginal(t *testing.T) {
	v := start(t)
	v.trade("A1", "XBT", "1@100")
	v.trade("POOL", "XBT", "2@104")
	v.trade("POOL", "XBT", "2@200")
	for _, trade := range []string{"2", "3"} {
		v.post("alpha", "trades/"+trade+"/allocate", `{"parts":[{"account":"A2","qty":2}]}`).want(200)
	}
	v.post("ops", "trades/4/bust", why).refused("no_bust_range")
	v.post("ops", "trades/5/bust", why).want(200)
}

func TestTheLargestPackageIsUndone(t *testing.T) {
	v := start(t)
	legs := strings.Repeat(`,{"symbol":"XBT","side":"buy","qty":1,"price":1}`, 400)[1:]
	v.post("desk", "arranged-trades", `{"account":"A1","other_account":"B1","price":"1","legs":[`+legs+`]}`).want(200)
	v.holds("A1", "400", "XBT 400")
	v.post("ops", "trades/400/void", why).want(200, `"trades":[1,2,`, `,400]`)
	v.holds("A1", "0", "")
}

func TestAMalformedRevisionSaysWhatIsWrong(t *testing.T) {
	v := start(t)
	for _, c := range [][4]string{
		{"ops", "x/bust", why, "whole number"},
		{"ops", "1/bust", `{"why":"w","price":1}`, "is not one of why"},
		{"ops", "1/adjust", why, "price is missing"},
		{"ops", "1/adjust", `{"why":"w","price":"high"}`, "price"},
		{"ops", "1/correct", why, "nothing to correct"},
		{"ops", "1/reject", `{"ground":"whim"}`, "is not one of leg_order"},
		{"alpha", "1/review", `{"ground":"system_error"}`, "go together"},
		{"alpha", "1/review", `{"ground":"system_error","found_at":"noon"}`, "RFC 3339"},
		{"alpha", "1/allocate", `{"parts":[]}`, "from 1 to 1000"},
		{"alpha", "1/allocate", `{"parts":[{"account":"A1"}]}`, "qty is missing"},
		{"alpha", "1/allocate", `{"parts":[{"account":"A1","qty":1},{"account":"A1","qty":1}]}`, "given twice"},
	} {
		v.post(c[0], "trades/"+c[1], c[2]).want(400, c[3])
	}
}
