package rest

import "testing"

func TestTheBookIsBestFirstAndHidesReserves(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.wantBids("")
	for _, body := range []string{
		order("1", "buy", "-1.5", 1), order("2", "buy", "9.50", 2), order("3", "buy", "9.5", 3),
		order("4", "sell", "12", 50, `"display":"4"`), order("5", "sell", "11", 5), order("6", "buy", "20", 6, `"stop":"19"`),
	} {
		g.do("alpha", post, body).want(200)
	}
	g.do("beta", "GET /v1/book/XBT?depth=2", "").
		is(200, `{"bids":[{"price":"9.5","qty":"5"},{"price":"-1.5","qty":"1"}],"asks":[{"price":"11","qty":"5"},{"price":"12","qty":"4"}],"state":"open"}`)
	g.do("beta", "GET /v1/book/XBT?depth=1", "").is(200, `{"bids":[{"price":"9.5","qty":"5"}],"asks":[{"price":"11","qty":"5"}],"truncated":true,"state":"open"}`)
	g.do("beta", "GET /v1/book/EUR%2FUSD", "").is(200, `{"bids":[],"asks":[],"state":"open"}`)
	g.do("beta", "GET /v1/book/xbt", "").want(404, `"reason":"unknown_symbol"`)
	for _, depth := range []string{"", "0", "-1", "10001", "1.5", "99999999999999999999"} {
		g.do("beta", "GET /v1/book/XBT?depth="+depth, "").want(400, "from 1 to 10000")
	}
}

func TestContractsAreListedWithTheirSteps(t *testing.T) {
	t.Parallel()
	start(t, "").do("viewer", "GET /v1/contracts", "").
		is(200, `{"contracts":[{"symbol":"XBT","product":"XBT","tick":"0.01","lot":"1","state":"open"},{"symbol":"EUR/USD","product":"EUR","tick":"0.0001","lot":"1000","state":"open"}]}`)
}
