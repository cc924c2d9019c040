package rest

import "testing"

const putSmall = "PUT /v1/accounts/SMALL/credit"

func TestOpenOrdersHoldCreditAndFillsUseItUp(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("small", post, order("1", "buy", "100", 6)).want(200)
	const refusal = `{"reason":"credit_limit","message":"would use 1,100 of credit; the limit is 1,000"}`
	g.do("small", post, order("2", "buy", "100", 5)).is(422, refusal)
	g.do("beta", post, order("s", "sell", "100", 6)).want(200, `"status":"filled"`)
	g.do("small", post, order("2", "buy", "100", 5)).is(422, refusal)
	g.do("small", post, order("3", "buy", "100", 4)).want(200)
	g.do("small", "GET /v1/accounts/SMALL", "").
		is(200, `{"account":"SMALL","credit_limit":"1000","credit_held":"400","credit_used":"600","positions":[{"symbol":"XBT","net":"6","open_buy":"4","open_sell":"0"}]}`)
	g.do("small", "DELETE /v1/orders/3", "").want(200)
	g.do("small", "GET /v1/accounts/SMALL", "").want(200, `"credit_held":"0","credit_used":"600"`)
}

func TestAPushedLimitTakesEffectAtOnce(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("small", post, order("old", "buy", "100", 3)).want(200)
	g.do("small", post, order("new", "buy", "99", 3)).want(200)
	g.do("clearer", putSmall, `{"credit_limit":300.50}`).is(200, `{"account":"SMALL","credit_limit":"300.5","orders_cancelled":1}`)
	g.wantBids(`{"price":"100","qty":"3"}`)
	g.do("clearer", putSmall, `{"credit_limit":"none"}`).is(200, `{"account":"SMALL","credit_limit":"none","orders_cancelled":1}`)
	g.do("small", post, order("big", "buy", "100", 999)).want(422, `"reason":"no_credit"`)
	g.do("clearer", putSmall, `{"credit_limit":"Unlimited"}`).want(200, `"credit_limit":"unlimited"`)
	g.do("small", post, order("big", "buy", "100", 999)).want(200)
}

func TestABadLimitChangesNothing(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	for _, limit := range []string{`"-1"`, `"lots"`, `""`, `null`, `1e-19`, `1e20`, `1e21`, `1e900000000`, `"1,000"`, `1,"account":"A1"`} {
		g.do("ops", putSmall, `{"credit_limit":`+limit+`}`).want(400, "credit_limit")
	}
	g.do("ops", putSmall, `{}`).want(400, "credit_limit")
	g.do("ops", "PUT /v1/accounts/Z9/credit", `{"credit_limit":1}`).want(422, "unknown_account")
	g.do("ops", "GET /v1/accounts/Z9", "").want(404, "unknown_account")
	g.do("ops", "GET /v1/accounts/SMALL", "").is(200, `{"account":"SMALL","credit_limit":"1000","credit_held":"0","credit_used":"0","positions":[]}`)
}
