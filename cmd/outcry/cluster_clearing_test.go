package main_test

import (
	"strings"
	"testing"
)

func TestANewLeaderHasTheSameStatementsAndRunsNoCycleAgain(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 3, "clearing.confirmations = 10")
	c.tables = "[[products]]\nsymbol = \"OIL\"\ntick = \"1\"\nclearing = \"cleared\"\n"
	for _, firm := range []string{"ALPHA", "BETA"} {
		c.tables += strings.ReplaceAll("[[accounts]]\nname = \"FIRM-H\"\nfirm = \"FIRM\"\nclearing_firm = \"FIRM\"\norigin = \"house\"\ncredit_limit = \"unlimited\"\n", "FIRM", firm)
	}
	c.write()
	c.start(c.ids()...)
	c.settle()
	deposit := request{"ops", "POST /v1/clearing/deposit", `{"member": "ALPHA", "origin": "house", "amount": "500"}`, "deposit"}
	statements := request{user: "ops", route: "GET /v1/clearing/statements/one?format=csv"}
	c.send(request{"alpha", "POST /v1/orders", `{"id": "b", "account": "ALPHA-H", "symbol": "OIL", "side": "buy", "price": 100, "qty": 2}`, "buy"})
	c.send(request{"beta", "POST /v1/orders", `{"id": "s", "account": "BETA-H", "symbol": "OIL", "side": "sell", "price": 100, "qty": 2}`, "sell"})
	c.send(request{"ops", "POST /v1/clearing/price", `{"symbol": "OIL", "price": 103}`, "price"})
	deposited := c.send(deposit)
	c.send(request{"ops", "POST /v1/clearing/cycle", `{"name": "one"}`, "first"})
	issued := c.send(statements)
	wantText(t, issued, ",ALPHA,house,total_collateral,,,,,506.00,")

	c.killLeader()
	wantText(t, c.send(request{"ops", "POST /v1/clearing/cycle", `{"name": "one"}`, "second"}), `"repeated":true`)
	if again, reissued := c.send(deposit), c.send(statements); again != deposited || reissued != issued {
		t.Errorf("the new leader answers %s and\n%s\nnot %s and\n%s", again, reissued, deposited, issued)
	}
	wantText(t, c.send(request{user: "ops", route: "GET /v1/clearing/collateral"}), `"collateral":"506.00"`)
	wantText(t, c.send(request{user: "ops", route: "GET /v1/clearing/cycles"}), `"journal":"agrees"`)
}
