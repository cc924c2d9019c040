package rest

import (
	"strings"
	"testing"
)

const standingOfB1 = "GET /v1/accounts/B1/standing"

func TestAClearingFirmRevokesAndRestoresItsGuarantee(t *testing.T) {
	t.Parallel()
	g := prepare(t, "", strings.Replace(venueText(t), `symbol = "XBT",`, `symbol = "XBT", clearing = "cleared",`, 1)).serve()
	const guarantee = " /v1/accounts/B1/guarantee"
	g.do("beta", post, order("b", "buy", "10", 1)).want(200)
	g.do("clearer", "DELETE"+guarantee, "").want(403)
	g.do("rival", "DELETE"+guarantee, "").is(200, `{"account":"B1","orders_cancelled":1}`)
	g.do("beta", standingOfB1, "").is(200, `{"account":"B1","closing_only":false,"guarantee_revoked":true,"allowances":null}`)
	g.do("beta", post, order("b", "buy", "10", 1)).want(422, "no_guarantee")
	g.do("rival", "PUT"+guarantee, "").want(200)
	g.do("beta", post, order("b", "buy", "10", 1)).want(200)
	g.do("ops", "PUT /v1/accounts/Z9/guarantee", "").want(422, "unknown_account")
}

func TestAPrimeBrokerNarrowsOnlyItsOwnClients(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	const allow = "PUT /v1/accounts/B1/allowances"
	g.hire("pb", "prime_broker", "CLEARER")
	g.do("pb", allow, `{}`).want(403)
	g.do("pb", standingOfB1, "").want(403)
	g.operate("PATCH"+theAccounts+"/B1", `{"prime_broker":"CLEARER"}`)

	g.do("pb", allow, `{"XBT":5,"EUR":"unlimited"}`).want(200)
	for _, size := range []string{`0`, `-1`, `""`, `null`, `"lots"`} {
		g.do("pb", allow, `{"XBT":`+size+`}`).want(400, "a size above 0")
	}
	g.do("pb", allow, `{"EUR":1500}`).want(422, "EUR: ", "1000")
	g.do("pb", allow, `{"TIN":1}`).want(422, "unknown_product")
	g.do("pb", standingOfB1, "").want(200, `"allowances":{"EUR":"unlimited","XBT":"5"}`)
	g.do("beta", post, order("b", "buy", "10", 6)).want(422, `"reason":"allowance"`)
	g.do("beta", post, order("b", "buy", "10", 5)).want(200)

	g.do("pb", allow, `{}`).is(200, `{"account":"B1","orders_cancelled":1}`)
	g.do("pb", standingOfB1, "").want(200, `"allowances":{}`)
	g.do("beta", post, order("b", "buy", "10", 6)).want(422, "product_not_allowed")
	g.do("pb", "DELETE /v1/accounts/B1/allowances", "").want(200)
	g.do("beta", post, order("b", "buy", "10", 6)).want(200)
}

func TestASettlementAgentOverseesOnlyItsOwnAccounts(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.hire("settler", "agent", "CLEARER")
	g.operate("PATCH"+theAccounts+"/B1", `{"clearing_firm":null,"settlement_agent":"CLEARER"}`)
	g.do("settler", "GET /v1/accounts", "").is(200, `{"accounts":[{"account":"B1","firm":"BETA"}]}`)
	g.do("settler", "PUT /v1/accounts/B1/credit", `{"credit_limit":5}`).want(200)
	g.do("settler", "PUT /v1/accounts/A1/credit", `{"credit_limit":5}`).want(403)
	g.do("clearer", "PUT /v1/accounts/B1/credit", `{"credit_limit":5}`).want(403)
}

func TestARestrictedAccountMayOnlyClose(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	const restrict = "PUT /v1/accounts/B1/restriction"
	g.do("alpha", post, order("a", "sell", "10", 2)).want(200)
	g.do("beta", post, order("b", "buy", "10", 3)).want(200)
	g.do("ops", restrict, `{"closing_only":true}`).want(400, "why is empty")
	g.do("ops", restrict, `{"why":"unpaid"}`).want(400, "closing_only must be")
	g.do("ops", restrict, `{"closing_only":true,"why":"`+strings.Repeat("x", 201)+`"}`).want(400, "the limit is 200")
	g.do("ops", restrict, `{"closing_only":true,"why":"unpaid"}`).is(200, `{"account":"B1","orders_cancelled":1}`)
	g.do("beta", standingOfB1, "").want(200, `"closing_only":true`)
	g.do("beta", post, order("more", "buy", "10", 1)).want(422, "closing_only")
	g.do("beta", post, order("out", "sell", "11", 2)).want(200)
	g.do("ops", restrict, `{"closing_only":false,"why":"paid"}`).want(200)
	g.do("beta", post, order("more", "buy", "10", 1)).want(200)
}
