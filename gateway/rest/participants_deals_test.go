package rest

import "testing"

func TestFieldsAndRolesForDealsAreManagedWhileTheVenueRuns(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	const firm, account = "PATCH" + theFirms + "/NEW", "PATCH" + theAccounts + "/N1"
	g.do("ops", "POST"+theFirms, `{"name":"NEW","agreements":["NONE"]}`).want(422, "unknown_firm")
	g.do("ops", "POST"+theFirms, `{"name":"NEW","lei":"5493001kjtiigc8y1r12","entity":"dealer","us_person":true,"adviser":true,"agreements":["BETA","GAMMA"]}`).want(200)
	const usual = `{"name":"NEW","eligible":true,"venue_agreement":true,"suspended":false`
	g.do("ops", "GET"+theFirms+"/NEW", "").is(200, usual+`,"agreements":["BETA","GAMMA"],"adviser":true,"lei":"5493001KJTIIGC8Y1R12","entity":"dealer","us_person":true}`)
	g.do("ops", firm, `{"lei":"short"}`).want(400, "lei must be 20 letters and digits")
	g.do("ops", firm, `{"agreements":[null]}`).want(400, "agreements")

	g.do("ops", "POST"+theAccounts, `{"name":"N1","firm":"NEW","broker":"VOICE"}`).want(200)
	g.do("ops", account, `{"bunched":true}`).want(422, "may_not_bunch")
	g.do("ops", firm, `{"may_bunch":true}`).want(200)
	g.do("ops", "GET"+theFirms+"/NEW", "").want(200, `"agreements":["BETA","GAMMA"]`, `"may_bunch":true`)
	g.do("ops", account, `{"bunched":true}`).want(200)
	g.do("ops", "GET"+theAccounts+"/N1", "").want(200, `"broker":"VOICE","bunched":true`)
	g.do("ops", "PUT /v1/accounts/N1/credit", `{"credit_limit":"unlimited"}`).want(200)

	g.do("ops", "POST"+theUsers, `{"name":"b","role":"broker","secret":"b-secret"}`).want(400, "add firm")
	g.do("ops", "POST"+theUsers, `{"name":"b","role":"broker","firm":"VOICE","secret":"b-secret"}`).want(200)
	g.do("ops", "POST"+theUsers, `{"name":"d","role":"desk","secret":"d-secret"}`).want(200)
	for _, user := range []string{"b", "d"} {
		g.do(user, postBlock, buying("XBT", 50, `"price":100`, `"account":"N1"`, `"other_account":"B1"`)).want(200, `"status":"traded"`)
	}
	g.do("ops", firm, `{"agreements":null,"lei":null,"entity":null,"us_person":false,"adviser":false,"may_bunch":false}`).want(200)
	g.do("ops", "GET"+theFirms+"/NEW", "").is(200, usual+"}")
	g.do("ops", "DELETE"+theAccounts+"/N1", "").want(200)
}
