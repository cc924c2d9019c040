package register_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"
)

func TestAnOrderKeepsEveryChange(t *testing.T) {
	v := start(t)
	v.order("A1", "o'1\";--", "buy", "XBT", "10@99", `"display":"4"`)
	v.get("alpha", "history/orders").has("order status open", "1 open 10") // so that the rest is written later
	v.post("alpha", "orders", `{"action":"amend","account":"A1","id":"o'1\";--","price":"100","qty":"8"}`).want(200)
	v.order("A2", "stop", "buy", "XBT", "1@market", `"stop":"100"`)
	v.get("narrow", "history/orders").has("id status price stop", "stop waiting market 100")
	v.order("B1", "s", "sell", "XBT", "3@99")
	v.restart()
	v.post("alpha", "mass-cancel", `{"account":"A1"}`).want(200)

	v.get("alpha", "history/orders/1").is(`{"id":"o'1\";--","order":1,"symbol":"XBT","status":"cancelled","filled":"3","open":"0","side":"buy",
		"price":"100","display":"4","qty":"10","tif":"day","cause":"mass_cancel","account":"A1","user":"alpha","channel":"http","date":"D","time":"T","updated":"T",
		"history":[{"time":"T","event":"accepted","status":"open","price":"99","filled":"0","open":"10"},
		{"time":"T","event":"changed","status":"open","price":"100","filled":"0","open":"8"},
		{"time":"T","event":"filled","status":"open","trade":1,"price":"100","qty":"3","filled":"3","open":"5"},
		{"time":"T","event":"cancelled","status":"cancelled","price":"100","qty":"5","filled":"3","open":"0","cause":"mass_cancel"}]}`)
	v.get("alpha", "history/orders/1?limit=2&after=1").want(200, `"next":"3"`).has("event", "changed; filled")
	stop := v.get("alpha", "history/orders?id=stop").rows("order")
	v.get("alpha", "history/orders/"+stop).has("event status open", "accepted waiting 1; triggered open 1; cancelled cancelled 0")
	v.get("alpha", "history/orders?id="+url.QueryEscape("o'1\";--")).has("order", "1")
}

func TestAConfirmationHasTheTermsThatWereInForce(t *testing.T) {
	v := start(t)
	v.trade("A1", "XBT", "2@100")
	v.post("desk", "arranged-trades", `{"account":"A1","other_account":"B1","id":"x","price":"7.5",
		"legs":[{"symbol":"GAS","side":"sell","qty":"3","start_date":"2100-03-17","terms":"act/360"}]}`).want(200)
	v.restart(`"SEF"`, `"NEW"`, "Alpine", "Other", "QZXBT", "QZNEW")
	v.trade("A1", "XBT", "1@100")

	v.get("prime", "confirmations?limit=2").is(`{"confirmations":[
		{"swap_id":"SEF1","trade":1,"price":"100","qty":"2","time":"T","account":"A1","id":"b","symbol":"XBT","side":"buy","kind":"book","date":"D",
		"status":"standing","order":2,"venue":"Test SEF","repository":"Alpine Repository","reported_by":"counterparty","firm":"ALPHA","user":"alpha",
		"principal":"PRIME","clearing_firm":"CLEARER","prime_broker":"PRIME","cti":4,"origin":"customer","product":"XBT","upi":"QZXBT","asset_class":"rates",
		"currency":"USD","quoted":"as_price","contract_size":"1","required":false,"clearing":"cleared"},
		{"swap_id":"SEF2","trade":2,"price":"7.5","qty":"3","time":"T","account":"A1","id":"x","symbol":"GAS","side":"sell","kind":"arranged","deal":1,
		"counterparty":"BETA","start_date":"2100-03-17","terms":"act/360","date":"D","status":"standing","venue":"Test SEF","repository":"Alpine Repository",
		"reported_by":"counterparty","firm":"ALPHA","user":"desk","principal":"PRIME","counterparty_lei":"EXAMPLE00VENUE000008","clearing_firm":"CLEARER",
		"prime_broker":"PRIME","cti":4,"origin":"customer","product":"GAS","asset_class":"other","currency":"USD","quoted":"as_price","contract_size":"1",
		"required":false,"agreed_at":"T","clearing":"uncleared",
		"statement":"the parties' master agreements are incorporated, and this confirmation prevails over them"}],"next":"5"}`)
	v.get("beta", "confirmations").has("swap_id repository upi reported_by counterparty",
		"SEF1 Alpine Repository QZXBT principal; SEF2 Alpine Repository principal PRIME; NEW3 Other Repository QZNEW principal")
}

func TestListsArePagedAndFiltered(t *testing.T) {
	v := start(t)
	for i := range 12 {
		if i == 4 || i == 8 {
			v.Midnight(t)
		}
		v.trade([]string{"A1", "A2", "POOL"}[i%3], []string{"XBT", "OIL-F"}[i%2], "1@100")
	}
	days := slices.Compact(strings.Split(v.get("alpha", "trades").rows("date"), "; "))
	if len(days) != 3 {
		t.Fatalf("the dates are %q", days)
	}
	for filter, want := range map[string][]int{
		"sort=oldest":                     {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12},
		"sort=newest&symbol=XBT":          {11, 9, 7, 5, 3, 1},
		"account=A2":                      {2, 5, 8, 11},
		"date=" + days[1]:                 {5, 6, 7, 8},
		"from=" + days[1] + "&account=A1": {7, 10},
		"from=2000-01-01&to=" + days[1] + "&symbol=OIL-F": {2, 4, 6, 8},
		"from=" + days[2] + "&to=2099-01-01&sort=newest":  {12, 11, 10, 9},
		"to=2000-01-01":   nil,
		"from=2099-01-01": nil,
		"date=" + days[0] + "&account=POOL&symbol=" + "XBT": {3},
	} {
		for _, list := range []string{"trades", "confirmations", "history/orders"} {
			var got []int
			for after := ""; ; {
				var page struct {
					Trades, Confirmations, Orders []struct{ Order int }
					Next                          string
				}
				check(t, json.Unmarshal([]byte(v.get("alpha", list+"?limit=3&"+filter+after).body), &page))
				for _, row := range slices.Concat(page.Trades, page.Confirmations, page.Orders) {
					got = append(got, row.Order/2) // each trade took two orders
				}
				if after = "&after=" + page.Next; page.Next == "" {
					break
				}
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s?%s: got %v, want %v", list, filter, got, want)
			}
		}
	}
	v.get("ops", "trades?trade=7").has("account side", "A1 buy; B1 sell")
	v.get("ops", "trades?trade=9223372036854775807").is(`{"trades":[]}`)
	for query, part := range map[string]string{
		"date=2026-02-30": "YYYY-MM-DD", "date=2026-01-01&to=2026-01-02": "either date", "from=2026-01-02&to=2026-01-01": "from is after to",
		"limit=1001": "1 to 1000", "after=x": "whole number", "trade=-1": "whole number", "acount=A1": "is not one of", "account=": "is empty", "sort=up": "oldest or newest",
	} {
		v.do("alpha", "GET /v1/trades?"+query, "").want(400, part)
	}
	v.do("alpha", "GET /v1/trades?account=ZZ", "").want(404, "unknown_account")
	v.do("alpha", "GET /v1/trades?symbol=ZZ", "").want(404, "unknown_symbol")
}

func TestEachUserSeesOnlyItsOwn(t *testing.T) {
	v := start(t)
	v.trade("A1", "XBT", "1@100")
	v.trade("A2", "XBT", "1@100")
	v.post("alpha", "trades/1/review", `{"why":"private"}`).want(200)
	for user, want := range map[string]string{
		"alpha": "A1 A2", "copy": "A1 A2", "clearer": "A1 A2", "narrow": "A2", "prime": "A1", "beta": "B1", "rival": "B1", "gamma": "", "ops": "A1 A2 B1", "desk": "A1 A2 B1",
	} {
		for _, list := range []string{"trades", "confirmations", "history/orders"} {
			all := v.get(user, list)
			if got := slices.Compact(slices.Sorted(strings.SplitSeq(all.rows("account"), "; "))); strings.Join(got, " ") != want {
				t.Errorf("%s sees the %s of %q, want %q", user, list, got, want)
			}
			for account, secrets := range map[string][]string{"A1": {"A1", "PRIME", "private"}, "B1": {"B1", "BETA", "beta", "RIVAL"}} {
				if strings.Contains(want, account) {
					continue
				}
				v.do(user, "GET /v1/"+list+"?account="+account, "").want(403, "not_permitted")
				if slices.ContainsFunc(secrets, func(s string) bool { return strings.Contains(all.body, s) }) {
					t.Errorf("%s learns of %s: %s", user, account, all.body)
				}
			}
		}
	}
	// Another firm's is as if there were none.
	for _, pair := range [][2]string{{"GET /v1/history/orders/%d", ""}, {"GET /v1/trades?trade=%d", ""}, {"POST /v1/trades/%d/review", "{}"},
		{"POST /v1/trades/%d/resubmit", ""}, {"POST /v1/trades/%d/allocate", `{"parts":[{"account":"G1","qty":"0.5"}]}`}} {
		if theirs, none := v.do("gamma", fmt.Sprintf(pair[0], 1), pair[1]), v.do("gamma", fmt.Sprintf(pair[0], 99), pair[1]); theirs.body != none.body || theirs.status != none.status {
			t.Errorf("%s: %s, but for no trade %s", pair[0], theirs.body, none.body)
		}
	}
}

func TestAFirmThatTakesAnAccountOverGetsNoneOfItsPast(t *testing.T) {
	v := start(t)
	v.trade("A2", "XBT", "1@100")
	v.restart(`"A2", firm = "ALPHA", clearing_firm = "CLEARER"`, `"A2", firm = "ALPHA", clearing_firm = "RIVAL"`)
	v.trade("A2", "XBT", "1@100")
	v.get("clearer", "confirmations?account=A2").has("trade clearing_firm", "1 CLEARER")
	v.get("rival", "confirmations?account=A2").has("trade clearing_firm", "2 RIVAL")
	v.get("rival", "history/orders?account=A2").has("order", "4")
	v.get("alpha", "trades").has("trade", "1; 2")
}

func TestTheRegisterCanBeTurnedOffAndOnAgain(t *testing.T) {
	t.Parallel()
	v := startIn(t, t.TempDir(), "register.enabled = false")
	v.trade("A1", "XBT", "1@100")
	v.do("alpha", "GET /v1/trades", "").want(409, "no_register")
	v.post("ops", "trades/1/void", `{"why":"w"}`, "key").want(409, "no_register")
	v.restart("enabled = false", "enabled = true")
	v.post("ops", "trades/1/void", `{"why":"w"}`, "key").want(200)
}
