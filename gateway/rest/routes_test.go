package rest

import (
	"strings"
	"testing"
)

// One user of each role, all entitled to account A1 as far as their role goes.
const (
	everyReader = "alpha ops clearer copy"
	everyRole   = everyReader + " viewer"
)

// A permission is a valid request for a route, made while A1 has an order "live", and who may make it.
type permission struct {
	path, body string
	users      string // "" if no secret is needed
	private    bool   // it shows or changes A1's business
}

var access = map[string]permission{
	"POST /v1/orders":                            {"/v1/orders", `{"action":"amend","account":"A1","id":"live","qty":"7"}`, "alpha", true},
	"GET /v1/orders/{name}":                      {"/v1/orders/live?account=A1", "", everyReader, true},
	"DELETE /v1/orders/{name}":                   {"/v1/orders/live?account=A1", "", "alpha ops clearer", true},
	"POST /v1/mass-quote":                        {"/v1/mass-quote", `{"account":"A1","quotes":[{"symbol":"XBT","bid_price":9,"bid_qty":1}]}`, "alpha", true},
	"POST /v1/mass-cancel":                       {"/v1/mass-cancel", `{"account":"A1"}`, "alpha ops clearer", true},
	"GET /v1/accounts":                           {"/v1/accounts", "", everyReader, false},
	"GET /v1/accounts/{name}":                    {"/v1/accounts/A1", "", everyReader, true},
	"GET /v1/accounts/{name}/orders":             {"/v1/accounts/A1/orders", "", everyReader, true},
	"PUT /v1/accounts/{name}/credit":             {"/v1/accounts/A1/credit", `{"credit_limit":"5000"}`, "ops clearer", true},
	"GET /v1/accounts/{name}/kill":               {"/v1/accounts/A1/kill", "", everyReader, true},
	"PUT /v1/accounts/{name}/kill":               {"/v1/accounts/A1/kill", "", "alpha ops clearer", true},
	"DELETE /v1/accounts/{name}/kill":            {"/v1/accounts/A1/kill", "", "alpha ops clearer", true},
	"PUT /v1/firms/{name}/kill":                  {"/v1/firms/ALPHA/kill", "", "alpha ops clearer", false},
	"DELETE /v1/firms/{name}/kill":               {"/v1/firms/ALPHA/kill", "", "alpha ops clearer", false},
	"GET /v1/accounts/{name}/protections":        {"/v1/accounts/A1/protections", "", everyReader, true},
	"POST /v1/accounts/{name}/protections":       {"/v1/accounts/A1/protections", `{"product":"XBT","window":"1s","max_qty":5}`, "alpha", true},
	"POST /v1/accounts/{name}/protections/reset": {"/v1/accounts/A1/protections/reset", `{"product":"XBT"}`, "alpha", true},
	"GET /v1/stream/book/{name}":                 {"/v1/stream/book/XBT", "", everyRole, false},
	"GET /v1/stream/fills":                       {"/v1/stream/fills", "", everyReader, false},
	"GET /v1/stream/events":                      {"/v1/stream/events", "", everyReader, false},
	"GET /v1/contracts":                          {"/v1/contracts", "", everyRole, false},
	"GET /v1/book/{name}":                        {"/v1/book/XBT", "", everyRole, false},
	"POST /v1/crosses":                           {"/v1/crosses", `{"symbol":"XBT","side":"buy","price":20,"qty":1,"account":"A1","id":"x","other_account":"SMALL","other_id":"y"}`, "desk", true},
	"GET /v1/products":                           {"/v1/products", "", everyRole, false},
	"GET /v1/notices":                            {"/v1/notices", "", everyRole, false},
	"GET /v1/exchange-rates":                     {"/v1/exchange-rates", "", everyRole, false},
	"GET /v1/large-positions":                    {"/v1/large-positions", "", "ops", false},
	"POST /v1/notices":                           {"/v1/notices", `{"why":"w"}`, "ops", false},
	"POST /v1/products/{name}/halt":              {"/v1/products/EUR/halt", `{"why":"w"}`, "ops", false},
	"POST /v1/products/{name}/resume":            {"/v1/products/EUR/resume", `{"why":"w"}`, "ops", false},
	"PATCH /v1/products/{name}/price-limits":     {"/v1/products/EUR/price-limits", `{"why":"w","price_band":1}`, "ops", false},
	"PATCH /v1/products/{name}/position-limits":  {"/v1/products/EUR/position-limits", `{"why":"w","reportable":1000}`, "ops", false},
	"PATCH /v1/products/{name}/hours":            {"/v1/products/EUR/hours", `{"why":"w","hours":"09:00-17:00"}`, "ops", false},
	"PUT /v1/products/{name}/reference-rate":     {"/v1/products/EUR/reference-rate", `{"rate":1}`, "ops", false},
	"PUT /v1/exchange-rates/{name}":              {"/v1/exchange-rates/EUR", `{"rate":1}`, "ops", false},
	"PUT /v1/contracts/{name}/opening-price":     {"/v1/contracts/XBT/opening-price", `{"why":"w","price":10}`, "ops", false},
	"PUT /v1/contracts/{name}/settlement-price":  {"/v1/contracts/XBT/settlement-price", `{"why":"w","price":10}`, "ops", false},
	"POST /v1/snapshot":                          {"/v1/snapshot", "", "ops", false},
	"POST /v1/cluster/handover":                  {"/v1/cluster/handover", "", "ops", false},
	"GET /v1/cluster":                            {"/v1/cluster", "", everyRole, false},
	"GET /v1/status":                             {"/v1/status", "", everyRole, false},
	"GET /metrics":                               {"/metrics", "", everyRole, false},
	"GET /healthz":                               {"/healthz", "", "", false},
}

func TestAValidRequestSucceedsForEachRoleThatMayMakeIt(t *testing.T) {
	t.Parallel()
	g := startInCluster(t, false)
	for _, route := range routes {
		a, listed := access[route.method+" "+route.path]
		if !listed {
			continue
		}
		for user := range strings.FieldsSeq(a.users) {
			g.do("ops", "DELETE /v1/firms/ALPHA/kill", "").want(200)
			g.do("alpha", post, order("live", "buy", "10", 5)) // refused if it is still there
			g.do(user, route.method+" "+a.path, a.body).want(200)
		}
	}
}

func TestOutsidersCanNeitherSeeNorTouchAnOrder(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("alpha", post, order("live", "buy", "10", 5)).want(200)
	account := g.do("alpha", "GET /v1/accounts/A1", "").want(200).body

	// Another firm's trader, a colleague narrowed to another account, another clearing firm, and another firm's drop copy.
	for _, user := range []string{"beta", "small", "rival", "betacopy"} {
		// The answer must not even tell whether the order exists.
		refuse := func(route, body string) {
			absent := strings.NewReplacer("live", "absent")
			g.do(user, absent.Replace(route), absent.Replace(body)).is(403, g.do(user, route, body).want(403, "not_permitted").body)
		}
		for route, a := range access {
			if method, _, _ := strings.Cut(route, " "); a.private {
				refuse(method+" "+a.path, a.body)
			}
		}
		for _, action := range []string{"cancel", "reduce", "amend", "replace"} {
			refuse(post, `{"account":"A1","id":"live","qty":"1","action":"`+action+`"}`)
		}
		refuse(post, order("live", "buy", "10", 1, `"account":"A1"`))
		refuse(post, order("live", "buy", "10.001", 1, `"account":"A1"`))
		refuse(postQuotes, `{"account":"A1","quotes":[{"symbol":"XBT","bid_price":"9.001","bid_qty":1}]}`)
		refuse(protectA1, `{"product":"EUR","window":"1s","max_qty":1}`)
		if user != "small" { // whose firm it is
			refuse("PUT /v1/firms/ALPHA/kill", "")
			refuse("DELETE /v1/firms/ALPHA/kill", "")
		}
		if list := g.do(user, "GET /v1/accounts", "").want(200).body; strings.Contains(list, "A1") {
			t.Errorf("%s sees %s", user, list)
		}
	}
	for _, user := range []string{"beta", "small"} {
		g.do(user, postCancel, `{}`).is(200, `{"orders_cancelled":0}`)
	}
	g.do("small", "PUT /v1/firms/ALPHA/kill", "").want(200, `"orders_cancelled":0`)
	g.do("alpha", "GET /v1/accounts/A1/kill", "").want(200, `"killed":false`)
	g.do("alpha", "GET /v1/accounts/A1/protections", "").is(200, `{"protections":[]}`)
	g.do("beta", "GET /v1/orders/live", "").want(404, "unknown_order")
	g.do("beta", "DELETE /v1/orders/live", "").want(422, "unknown_order")

	g.do("alpha", "GET /v1/accounts/A1", "").is(200, account)
	g.wantBids(`{"price":"10","qty":"5"}`)
}

func TestOnlyABearerSecretAuthenticates(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	for value, status := range map[string]int{
		"bearer  ops-secret": 200, "Bearer OPS-SECRET": 401, "Bearer ops-secre": 401, "Bearer": 401, "Basic ops-secret": 401, "ops-secret": 401,
	} {
		g.do("", "GET /v1/status", "", "Authorization: "+value).want(status)
	}
}

func TestUnknownPathsAndMethodsAreToldApart(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	for _, path := range []string{"/v2/status", "/v1/orders/", "/v1/orders/a/b", "/v1/accounts//credit", "/healthz/../metrics"} {
		g.do("ops", "GET "+path, "").want(404, `"reason":"not_found"`)
	}
	if allow := g.do("alpha", "PUT /v1/orders/a", "").want(405, "method_not_allowed").header.Get("Allow"); allow != "GET, DELETE" {
		t.Errorf("Allow is %q", allow)
	}
	g.do("", "HEAD /healthz", "").is(200, "")
	g.do("", "HEAD /metrics", "").is(401, "")
}

func TestAStoppedVenueIsUnavailable(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	check(t, g.venue.Stop())
	for route, a := range access {
		if strings.HasPrefix(a.path, "/v1/cluster") { // a lone node has none, running or not
			continue
		}
		method, _, _ := strings.Cut(route, " ")
		if user, _, _ := strings.Cut(a.users, " "); route != "GET /v1/notices" && a.path != "/v1/accounts" { // which never ask the venue
			g.do(user, method+" "+a.path, a.body).want(503, `"reason":"unavailable"`)
		}
	}
}
