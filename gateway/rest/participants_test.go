package rest

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"strings"
	"sync"
	"testing"
)

const (
	theFirms    = " /v1/participants/firms"
	theAccounts = " /v1/participants/accounts"
	theUsers    = " /v1/participants/users"
)

var participantAccess = map[string]permission{
	"GET /v1/participants/firms":              {"/v1/participants/firms", "", "ops", false},
	"POST /v1/participants/firms":             {"/v1/participants/firms", `{"name":"NEW"}`, "ops", false},
	"GET /v1/participants/firms/{name}":       {"/v1/participants/firms/ALPHA", "", "ops", false},
	"PATCH /v1/participants/firms/{name}":     {"/v1/participants/firms/ALPHA", `{"group":"G"}`, "ops", false},
	"GET /v1/participants/accounts":           {"/v1/participants/accounts", "", "ops", false},
	"POST /v1/participants/accounts":          {"/v1/participants/accounts", `{"name":"NEW","firm":"BETA"}`, "ops", false},
	"GET /v1/participants/accounts/{name}":    {"/v1/participants/accounts/A1", "", "ops", true},
	"PATCH /v1/participants/accounts/{name}":  {"/v1/participants/accounts/A1", `{"cti":1}`, "ops", true},
	"DELETE /v1/participants/accounts/{name}": {"/v1/participants/accounts/NEW", "", "ops", false},
	"GET /v1/participants/users":              {"/v1/participants/users", "", "ops", false},
	"POST /v1/participants/users":             {"/v1/participants/users", `{"name":"new","role":"viewer","secret":"s"}`, "ops", false},
	"GET /v1/participants/users/{name}":       {"/v1/participants/users/alpha", "", "ops", false},
	"PATCH /v1/participants/users/{name}":     {"/v1/participants/users/alpha", `{"good_till":false}`, "ops", false},
	"DELETE /v1/participants/users/{name}":    {"/v1/participants/users/new", "", "ops", false},
	"GET /v1/accounts/{name}/standing":        {"/v1/accounts/A1/standing", "", everyReader, true},
	"DELETE /v1/accounts/{name}/guarantee":    {"/v1/accounts/A1/guarantee", "", "ops clearer", true},
	"PUT /v1/accounts/{name}/guarantee":       {"/v1/accounts/A1/guarantee", "", "ops clearer", true},
	"PUT /v1/accounts/{name}/allowances":      {"/v1/accounts/A1/allowances", `{"XBT":"unlimited"}`, "ops", true},
	"DELETE /v1/accounts/{name}/allowances":   {"/v1/accounts/A1/allowances", "", "ops", true},
	"PUT /v1/accounts/{name}/restriction":     {"/v1/accounts/A1/restriction", `{"closing_only":false,"why":"a test"}`, "ops", true},
}

// The tests of standbys, outsiders and a stopped venue cover these routes too.
func init() { maps.Copy(access, participantAccess) }

// operate sends a request as the operator, and wants it to succeed.
func (g *gateway) operate(route, body string) response {
	g.t.Helper()
	return g.do("ops", route, body).want(200)
}

// hire adds a user with the secret that do sends for it.
func (g *gateway) hire(name, role, firm string) {
	g.t.Helper()
	g.operate("POST"+theUsers, fmt.Sprintf(`{"name":%q,"role":%q,"firm":%q,"secret":"%[1]s-secret"}`, name, role, firm))
}

func TestANewFirmTradesOnceItHasAnAccountCreditAndAUser(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("ops", "POST"+theFirms, `{"name":" Ze\u0301ta/1 "}`).is(200, `{"name":"Zéta/1","orders_cancelled":0}`)
	g.do("ops", "GET"+theFirms+"/Z%C3%A9ta%2F1", "").is(200, `{"name":"Zéta/1","eligible":true,"venue_agreement":true,"suspended":false}`)
	g.operate("POST"+theAccounts, `{"name":"Z1","firm":"Zéta/1"}`)
	g.do("ops", "GET"+theAccounts+"/Z1", "").
		is(200, `{"name":"Z1","firm":"Zéta/1","owner":"Z1","controller":"Z1","cti":4,"origin":"customer","suspended":false,"revoked":false}`)
	g.operate("POST"+theUsers, fmt.Sprintf(`{"name":"zoe","role":"trader","firm":"Zéta/1","secret_sha256":"%x"}`, sha256.Sum256([]byte("zoe-secret"))))
	g.do("zoe", post, order("z", "buy", "10", 1)).want(422, "no_credit")
	g.operate("PUT /v1/accounts/Z1/credit", `{"credit_limit":100}`)
	g.do("zoe", post, order("z", "buy", "10", 1)).want(200)
	g.do("alpha", post, order("a", "sell", "10", 1)).want(200, `"status":"filled"`)
}

func TestAChangeKeepsTheFieldsThatItDoesNotNameAndNullRestoresADefault(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	const account, user = theAccounts + "/B1", theUsers + "/desk"
	g.operate("PATCH"+account, `{"owner":"Bea","max_order_value":12.50,"max_open_orders":"7","origin":"house","prime_broker":"ALPHA"}`)
	g.operate("PATCH"+account, `{"cti":1,"clearing_firm":null,"settlement_agent":"CLEARER"}`)
	g.do("ops", "GET"+account, "").is(200, `{"name":"B1","firm":"BETA","owner":"Bea","controller":"B1","settlement_agent":"CLEARER","prime_broker":"ALPHA",`+
		`"max_order_value":"12.5","max_open_orders":7,"cti":1,"origin":"house","suspended":false,"revoked":false}`)
	g.operate("PATCH"+account, `{"controller":null,"max_order_value":null,"max_open_orders":null,"cti":null,"origin":null,"prime_broker":null}`)
	g.do("ops", "GET"+account, "").
		is(200, `{"name":"B1","firm":"BETA","owner":"Bea","controller":"Bea","settlement_agent":"CLEARER","cti":4,"origin":"customer","suspended":false,"revoked":false}`)

	g.operate("PATCH"+user, `{"accounts":["SMALL"],"sources":["127.0.0.1","10.1.0.0/16","fd00::/8"],"binary_login":"desk","binary_password":"pw"}`)
	g.operate("PATCH"+user, `{"message_rate":50,"cancel_on_disconnect":false,"good_till":false}`)
	g.do("ops", "GET"+user, "").is(200, `{"name":"desk","role":"trader","firm":"ALPHA","accounts":["SMALL"],"binary_login":"DESK",`+
		`"sources":["127.0.0.1/32","10.1.0.0/16","fd00::/8"],"message_rate":50,"cancel_on_disconnect":false,"good_till":false,"suspended":false,"revoked":false}`)
	g.do("desk", "GET /v1/accounts/A1", "").want(403)
	if g.server.Directory.LogIn("desk", "PW") == nil {
		t.Error("the new binary password is refused")
	}
	g.operate("PATCH"+user, `{"accounts":null,"sources":null,"binary_login":null,"message_rate":null,"cancel_on_disconnect":null,"good_till":null}`)
	g.do("ops", "GET"+user, "").is(200, `{"name":"desk","role":"trader","firm":"ALPHA","cancel_on_disconnect":true,"good_till":true,"suspended":false,"revoked":false}`)
	g.do("desk", "GET /v1/accounts/A1", "").want(200)
}

func TestABadDefinitionIsRefusedWithItsCauseAndChangesNothing(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.operate("PATCH"+theUsers+"/beta", `{"binary_login":"BETA","binary_password":"pw","suspended":true}`)
	everyone := func() string {
		return g.operate("GET"+theFirms, "").body + g.operate("GET"+theAccounts, "").body + g.operate("GET"+theUsers, "").body
	}
	before := everyone()
	const firm, account, user = "PATCH" + theFirms + "/ALPHA", "PATCH" + theAccounts + "/A1", "PATCH" + theUsers + "/alpha"
	for _, c := range []struct {
		route, body string
		status      int
		cause       string
	}{
		{firm, `[]`, 400, "must be a JSON object"},
		{firm, `{"group":`, 400, "not valid JSON"},
		{firm, `{"group":"G"`, 400, "the body "},
		{firm, `{"group":"G"} {}`, 400, "goes on after"},
		{firm, `{"group":"G","group":"H"}`, 400, "twice"},
		{firm, `{}`, 400, "no field"},
		{firm + "?suspended=true", `{"group":"G"}`, 400, "in the URL"},
		{firm, `{"name":"OMEGA"}`, 400, "is not one of group, eligible"},
		{firm, `{"group":""}`, 400, "group is empty"},
		{firm, `{"suspended":"yes"}`, 400, "suspended must be true or false"},
		{"PATCH" + theFirms + "/OMEGA", `{"group":"G"}`, 404, "unknown_firm"},
		{"DELETE" + theFirms + "/ALPHA", "", 405, "GET or PATCH"},
		{"POST" + theFirms, `{}`, 400, "name is needed"},
		{"POST" + theFirms, `{"name":7}`, 400, "name must be text"},
		{"POST" + theFirms, `{"name":"a\u0007b"}`, 400, "control character"},
		{"POST" + theFirms, `{"name":"` + strings.Repeat("x", 65) + `"}`, 400, "the limit is 64"},
		{"POST" + theFirms, `{"name":"ALPHA"}`, 422, "name_taken"},
		{"POST" + theAccounts, `{"name":"N"}`, 400, "firm is needed"},
		{account, `{"cti":2,"firm":"OMEGA"}`, 422, "unknown_firm"},
		{account, `{"firm":"BETA"}`, 422, "account_listed"},
		{account, `{"settlement_agent":"RIVAL"}`, 400, "not both"},
		{account, `{"cti":5}`, 400, "from 1 to 4"},
		{account, `{"origin":"default"}`, 400, "one of customer, house"},
		{account, `{"max_open_orders":0}`, 400, "max_open_orders must be"},
		{account, `{"max_order_value":0}`, 400, "max_order_value must be"},
		{account, `{"max_order_value":1e900000000}`, 400, "max_order_value must be"},
		{"POST" + theUsers, `{"name":"n","secret":"hidden"}`, 400, "role is needed"},
		{"POST" + theUsers, `{"name":"n","role":"viewer"}`, 400, "add secret or secret_sha256"},
		{"POST" + theUsers, `{"name":"n","role":"agent","secret":"hidden"}`, 400, "add firm"},
		{"POST" + theUsers, `{"name":"n","role":"prime_broker","secret":"hidden"}`, 400, "add firm"},
		{user, `{"role":"disabled"}`, 400, "role must be one of trader"},
		{user, `{"role":"viewer"}`, 400, "only a trader's accounts"},
		{user, `{"firm":"BETA"}`, 400, "list only accounts of the user's firm"},
		{user, `{"accounts":[]}`, 400, "a list of 1 to"},
		{user, `{"accounts":["A1","A1"]}`, 400, "twice"},
		{user, `{"accounts":["Z9"]}`, 422, "unknown_account"},
		{user, `{"sources":["here"]}`, 400, "not an address"},
		{user, `{"secret":"beta-secret"}`, 422, "secret_taken"},
		{user, `{"secret":"hidden "}`, 400, "secret must not"},
		{user, `{"secret":null}`, 400, "has no secret"},
		{user, `{"secret_sha256":"hidden"}`, 400, "64 hexadecimal digits"},
		{user, fmt.Sprintf(`{"secret_sha256":"%x"}`, sha256.Sum256(nil)), 400, "hash of empty text"},
		{user, `{"secret":"hidden","secret_sha256":"hidden"}`, 400, "keep one"},
		{user, `{"binary_login":"beta","binary_password":"hidden"}`, 422, "login_taken"},
		{user, `{"binary_login":"alpha"}`, 400, "add binary_password"},
		{user, `{"binary_password":"hidden"}`, 400, "add binary_login"},
		{user, `{"binary_login":"alpha","binary_password":"hidden-too-long"}`, 400, "1 to 10 ASCII"},
		{"DELETE" + theUsers + "/nobody", "", 404, "unknown_user"},
	} {
		if r := g.do("ops", c.route, c.body).want(c.status, c.cause); strings.Contains(r.body, "hidden") {
			t.Errorf("%s repeats a secret", r.body)
		}
	}
	if after := everyone(); after != before || strings.Contains(after, "secret") || strings.Contains(after, "password") {
		t.Errorf("the lists went from\n%s\nto\n%s", before, after)
	}
}

func TestAccountsOfOneOwnerDoNotTradeWithEachOther(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.operate("PATCH"+theAccounts+"/B1", `{"owner":"A1","controller":"SMALL"}`)
	g.do("alpha", post, order("a", "buy", "10", 1)).want(200)
	g.do("beta", post, order("b", "sell", "10", 1)).want(200, `"cause":"self_trade"`)
	if accounts := &g.server.Directory.Accounts; accounts.ByName("B1").Controller != accounts.ByName("SMALL").Controller {
		t.Error("one controller has two numbers")
	}
	g.operate("PATCH"+theAccounts+"/B1", `{"owner":"Bea"}`)
	g.do("beta", post, order("b", "sell", "10", 1)).want(200, `"status":"filled"`)
}

func TestSuspensionCancelsOrdersAndBlocksNewOnesUntilItEnds(t *testing.T) {
	t.Parallel()
	for path, status := range map[string]int{theFirms + "/ALPHA": 422, theAccounts + "/A1": 422, theUsers + "/alpha": 401} {
		g := start(t, "")
		g.do("alpha", post, order("a", "buy", "10", 1)).want(200)
		g.operate("PATCH"+path, `{"suspended":true}`).want(200, `"orders_cancelled":1`)
		g.operate("GET"+path, "").want(200, `"suspended":true`)
		g.do("alpha", post, order("a", "buy", "10", 1)).want(status)
		g.operate("PATCH"+path, `{"suspended":false}`)
		g.do("alpha", post, order("a", "buy", "10", 1)).want(200)
	}
}

func TestWhatIsRevokedMustBeAddedAgain(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	for _, c := range []struct{ kind, name, again string }{
		{theAccounts, "B1", `{"name":"B1","firm":"BETA"}`},
		{theUsers, "beta", `{"name":"beta","role":"trader","firm":"BETA","secret":"other-secret"}`},
	} {
		path := c.kind + "/" + c.name
		g.do("beta", post, order("b", "buy", "10", 1)).want(200)
		g.operate("DELETE"+path, "").want(200, `"orders_cancelled":1`)
		g.operate("GET"+path, "").want(200, `"revoked":true`)
		g.do("ops", "PATCH"+path, `{"suspended":false}`).want(422, `"reason":"revoked"`)
		g.operate("POST"+c.kind, c.again)
	}
	g.do("beta", "GET /v1/status", "").want(401)
	g.do("other", post, order("b", "buy", "10", 1)).want(200)
}

func TestTheLastOperatorCannotBeShutOut(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	const ops = theUsers + "/ops"
	g.hire("deputy", "operator", "ALPHA")
	g.operate("PATCH"+theUsers+"/deputy", `{"suspended":true}`)
	g.do("ops", "DELETE"+ops, "").want(422, "last_operator")
	for _, body := range []string{`{"suspended":true}`, `{"role":"viewer"}`, `{"sources":["10.1.0.0/16"]}`} {
		g.do("ops", "PATCH"+ops, body).want(422, "last_operator")
	}
	g.operate("PATCH"+ops, `{"sources":["127.0.0.0/8"]}`)
	g.operate("PATCH"+theUsers+"/deputy", `{"suspended":false}`)
	g.operate("DELETE"+ops, "")
	g.do("deputy", "DELETE"+theUsers+"/deputy", "").want(422, "last_operator")
}

func TestConcurrentRequestsShareNoNumberAndLoseNoChange(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	const added = 16
	before := len(g.server.Directory.Users.All())
	changes := []string{`"cti":2`, `"origin":"house"`, `"max_open_orders":9`, `"owner":"O"`, `"controller":"C"`, `"prime_broker":"ALPHA"`, `"suspended":true`}
	var requests sync.WaitGroup
	for i := range added {
		requests.Go(func() { g.hire(fmt.Sprint("user", i), "viewer", "ALPHA") })
	}
	for _, change := range changes {
		requests.Go(func() { g.operate("PATCH"+theAccounts+"/B1", "{"+change+"}") })
	}
	requests.Wait()
	g.operate("GET"+theAccounts+"/B1", "").want(200, changes...)
	if got := len(g.server.Directory.Users.All()) - before; got != added {
		t.Errorf("%d users were added, want %d", got, added)
	}
}

func TestAResentDefinitionGetsItsFirstAnswerAndUndoesNothing(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	g := start(t, data)
	g.do("alpha", post, order("a", "buy", "10", 1)).want(200)
	send := func() {
		g.do("ops", "POST"+theUsers, `{"name":"new","role":"viewer","secret":"new-secret"}`, "Idempotency-Key: add").is(200, `{"name":"new","orders_cancelled":0}`)
		g.do("ops", "PATCH"+theUsers+"/alpha", `{"suspended":true}`, "Idempotency-Key: stop").is(200, `{"name":"alpha","orders_cancelled":1}`)
	}
	send()
	send()
	g.operate("DELETE"+theUsers+"/new", "")
	g.operate("PATCH"+theUsers+"/alpha", `{"suspended":false}`)
	g.stop()
	g = start(t, data)
	send()
	g.do("new", "GET /v1/status", "").want(401)
	g.do("alpha", "GET /v1/status", "").want(200)
	g.do("ops", "POST"+theUsers, `{"name":"new","role":"viewer","secret":"another"}`, "Idempotency-Key: add").want(422, "idempotency_key_reused")
}

func TestAnAccountPastTheLimitIsRefused(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	for n := len(g.server.Directory.Accounts.All()); n < 8; n++ {
		g.operate("POST"+theAccounts, fmt.Sprintf(`{"name":"N%d","firm":"BETA"}`, n))
	}
	g.do("ops", "POST"+theAccounts, `{"name":"OVER","firm":"BETA"}`).want(422, "accounts_full")
	g.do("ops", "GET"+theAccounts+"/OVER", "").want(404)
}
