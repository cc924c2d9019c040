package rest

import "testing"

func TestLiveOrdersAreListedOldestFirstUpToALimit(t *testing.T) {
	t.Parallel()
	const list = "GET /v1/accounts/A1/orders"
	g := startWithOrders(t)
	g.do("alpha", post, order("stop", "buy", "market", 4, `"stop":"20"`)).want(200)
	g.do("copy", list+"?symbol=XBT&limit=3", "").is(200, `{"orders":[`+
		`{"id":"bid","order":1,"symbol":"XBT","status":"open","filled":"0","open":"1","side":"buy","price":"9"},`+
		`{"id":"ask","order":2,"symbol":"XBT","status":"open","filled":"0","open":"2","side":"sell","price":"11"},`+
		`{"id":"stop","order":6,"symbol":"XBT","status":"waiting","filled":"0","open":"4","side":"buy","price":"market","stop":"20"}]}`)
	g.do("alpha", list, "").want(200, `"id":"euro"`, `"id":"stop"`)
	g.do("alpha", list+"?limit=3", "").want(200, `"truncated":true`)
	g.do("alpha", list+"?symbol=XTB", "").want(404, "unknown_symbol")
	for _, args := range []string{"limit=0", "limit=10001", "symbol=", "symbl=XBT", "symbol=XBT&symbol=XBT"} {
		g.do("alpha", list+"?"+args, "").want(400, "malformed")
	}
	g.do("copy", "GET /v1/accounts", "").is(200, `{"accounts":[{"account":"A1","firm":"ALPHA"},{"account":"SMALL","firm":"ALPHA"}]}`)
}
