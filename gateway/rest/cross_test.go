package rest

import (
	"strings"
	"testing"
	"time"
)

const postCross = "POST /v1/crosses"

// crossIn is A1 buying 5@100 from A2, with each pair of edits made to its text.
func crossIn(symbol string, edits ...string) string {
	return strings.NewReplacer(edits...).Replace(`{"symbol":"` + symbol + `","side":"buy","price":"100","qty":"5","account":"A1","id":"x","other_account":"A2","other_id":"y"}`)
}

func TestACrossShowsOneSideAndThenEntersTheOther(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	g := prepareRules(t, data).serve()
	g.do("beta", post, order("s", "sell", "99", 2)).want(200)
	const answer = `{"shown":{"id":"x","order":3,"symbol":"XBT","status":"open","filled":"2","open":"3","fills":[{"trade":1,"price":"99","qty":"2"}]},` +
		`"other":{"id":"y","order":2,"symbol":"XBT","status":"waiting","filled":"0","open":"5","fills":[]}}`
	g.do("desk", postCross, crossIn("XBT"), key("k")).is(200, answer)
	g.wantBids(`{"price":"100","qty":"3"}`)
	g.do("desk", "GET /v1/orders/y?account=A2", "").
		is(200, `{"id":"y","order":2,"symbol":"XBT","status":"waiting","filled":"0","open":"5","side":"sell","price":"100"}`)
	g.do("desk", post, `{"action":"amend","account":"A1","id":"x","qty":9}`).want(422, "in_cross")
	g.ahead(2 * time.Hour)
	g.do("desk", "GET /v1/orders/y?account=A2", "").want(200, `"status":"open","filled":"3","open":"2"`)
	g.fromSnapshot(data).do("desk", postCross, crossIn("XBT"), key("k")).is(200, answer)
}

func TestCancellingACrossAnswersWithTheOrderNamed(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	for _, named := range [][2]string{{"x", "A1"}, {"y", "A2"}} {
		g.do("desk", postCross, crossIn("XBT")).want(200)
		g.do("desk", "DELETE /v1/orders/"+named[0]+"?account="+named[1], "").want(200, `"id":"`+named[0]+`"`, `"cause":"requested"`)
	}
}

func TestACrossWithNoExposureTradesAtOnce(t *testing.T) {
	t.Parallel()
	const filled = `"symbol":"NOW","status":"filled","filled":"5","open":"0","fills":[{"trade":1,"price":"100","qty":"5"}]}`
	startRules(t).do("desk", postCross, crossIn("NOW")).is(200, `{"shown":{"id":"x","order":2,`+filled+`,"other":{"id":"y","order":1,`+filled+`}`)
}

func TestATimersEventsAreNoPartOfTheAnswerThatFollowsThem(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	// Nothing ticks here, so it is the next request that finds the exposure over.
	g.do("desk", postCross, crossIn("QUICK")).want(200, `"status":"waiting"`)
	g.do("desk", post, orderIn("QUICK", "x", "buy", "90", 1, `"account":"A1"`)).
		is(200, `{"id":"x","order":3,"symbol":"QUICK","status":"open","filled":"0","open":"1","fills":[]}`)
	g.do("desk", "GET /v1/accounts/A1", "").want(200, `"net":"5"`)
}

func TestABadCrossEntersNeitherSide(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	for cause, edits := range map[string][]string{
		"other_id is missing": {`,"other_id":"y"`, ""}, "other_id: ": {`"y"`, `"y\u0007"`}, "limit price": {`"100"`, `"market"`},
		"side: ": {"buy", "both"}, `\"tif\" is not one of`: {`"side"`, `"tif":"ioc","side"`},
	} {
		g.do("desk", postCross, crossIn("XBT", edits...)).want(400, cause)
	}
	for cause, edits := range map[string][]string{
		"unknown_symbol": {"XBT", "XTB"}, "unknown_account": {"A2", "A9"}, "tick, 0.5": {"100", "100.1"}, "off_lot": {`"5"`, `"5.5"`},
		"same_owner": {"A2", "A1"}, "would use 1,100 of credit; the limit is 1,000": {"A2", "SMALL", `"5"`, `"11"`},
	} {
		g.do("desk", postCross, crossIn("XBT", edits...)).want(422, cause)
	}
	g.do("desk", postCross, crossIn("XBT", "A2", "B1")).want(403, "not_permitted")
	g.do("beta", postCross, crossIn("XBT", "100", "100.1")).want(403, "not_permitted")
	g.do("desk", postCancel, "{}").is(200, `{"orders_cancelled":0}`)
}
