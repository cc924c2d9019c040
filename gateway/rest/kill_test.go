package rest

import "testing"

func TestAKillSwitchHoldsUntilSomeoneAsSeniorResetsIt(t *testing.T) {
	t.Parallel()
	const path = " /v1/accounts/A1/kill"
	g := startWithOrders(t)
	g.do("alpha", "GET"+path, "").is(200, `{"account":"A1","killed":false,"by":[]}`)
	g.do("alpha", "PUT"+path, "").is(200, `{"account":"A1","killed":true,"orders_cancelled":3}`)
	g.do("clearer", "PUT /v1/firms/ALPHA/kill", "{}").is(200, `{"firm":"ALPHA","killed":true,"orders_cancelled":1}`)
	g.do("copy", "GET"+path, "").is(200, `{"account":"A1","killed":true,"by":["firm","clearing_firm"]}`)
	g.do("alpha", "DELETE"+path, "").want(403, "not_permitted")
	g.do("alpha", post, order("new", "buy", "1", 1)).want(422, "kill_switch")
	g.do("alpha", postQuotes, quotes(pair("XBT", "1", 1, "20", 1))).is(422, `{"reason":"kill_switch","message":"the account's kill switch is on"}`)
	g.wantBids(`{"price":"7","qty":"1"}`)
	g.do("ops", "DELETE"+path, "").is(200, `{"account":"A1","killed":false,"orders_cancelled":0}`)
	g.do("alpha", post, order("new", "buy", "1", 1)).want(200)
	g.do("small", post, order("new", "buy", "1", 1)).want(422, "kill_switch")
}

func TestATypoThrowsNoKillSwitch(t *testing.T) {
	t.Parallel()
	g := startWithOrders(t)
	g.do("desk", "PUT /v1/accounts/A2/kill", "").want(422, "unknown_account")
	g.do("desk", "PUT /v1/firms/ALPAH/kill", "").want(422, "unknown_firm")
	g.do("desk", "PUT /v1/firms/ALPHA/kill", `{"account":"SMALL"}`).want(400, "leave it out")
	g.do("desk", "PUT /v1/firms/ALPHA/kill?account=SMALL", "").want(400, "leave it out")
	g.do("desk", postCancel, `{}`).is(200, `{"orders_cancelled":4}`)
}
