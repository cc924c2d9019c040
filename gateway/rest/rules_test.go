package rest

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/tuning"
)

// prepareRules is prepare for testdata/rules.toml.
func prepareRules(t *testing.T, data string) *gateway {
	t.Helper()
	text, err := os.ReadFile("testdata/rules.toml")
	check(t, err)
	return prepare(t, data, string(text))
}

func startRules(t *testing.T) *gateway { return prepareRules(t, "").serve() }

// ahead moves the venue's clock to some way past the wall's.
func (g *gateway) ahead(d time.Duration) {
	g.t.Helper()
	b := msg.Commands{Time: msg.Now() + msg.Time(d)}
	b.Tick(msg.Party{})
	ticket, err := g.venue.Submit(&b, tuning.Now())
	check(g.t, err)
	check(g.t, g.venue.Await(ticket))
}

// fromSnapshot restarts on the same data, with a Memory that has been saved and loaded in place of the replayed one.
func (g *gateway) fromSnapshot(data string) *gateway {
	g.t.Helper()
	g.stop()
	var saved bytes.Buffer
	check(g.t, snap.Save(&saved, g.server.Memory.State))
	next := prepareRules(g.t, data)
	next.server.Memory = NewMemory(100)
	check(g.t, snap.Load(&saved, next.server.Memory.State))
	return next.serve()
}

func orderIn(symbol, id, side, price string, qty int, more ...string) string {
	return strings.Replace(order(id, side, price, qty, more...), "XBT", symbol, 1)
}

var wallTime = regexp.MustCompile(`"2[01]\d\d-[^"]+Z"`)

// timeless writes T for each time but the venue file's.
func (r response) timeless() response {
	r.body = wallTime.ReplaceAllString(r.body, "T")
	return r
}

func TestAGoodTillDateOrderRestsUntilItExpires(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	expires := fmt.Sprintf(`"tif":"gtd","expires":%q`, time.Now().Add(time.Hour).Format(time.RFC3339))
	g.do("alpha", post, order("b", "buy", "99", 1, expires)).want(200, `"status":"open"`)
	g.do("alpha", post, orderIn("QUICK", "q", "buy", "99", 1, expires)).want(422, `"reason":"tif_not_allowed"`)
	g.do("alpha", post, order("old", "buy", "99", 1, `"tif":"gtd","expires":"2001-01-01T00:00:00Z"`)).want(422, "already_expired", "2001-01-01")
	for _, terms := range []string{`"tif":"gtd"`, `"tif":"gtd","expires":"soon"`, `"tif":"gtc","expires":"2200-01-01T00:00:00Z"`} {
		g.do("alpha", post, order("bad", "buy", "99", 1, terms)).want(400, "expires")
	}
	g.ahead(30 * time.Minute)
	g.do("alpha", "GET /v1/orders/b", "").timeless().want(200, `"price":"99","expires":T}`)
	g.ahead(time.Hour)
	g.do("alpha", "GET /v1/orders/b", "").want(404)
}

func TestASpreadsFillsCarryTheirLegs(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	g := prepareRules(t, data).serve()
	fills := g.listen("alpha", getFills)
	fills.want("id: ")
	g.do("beta", post, orderIn("OIL-FG", "s1", "sell", "-3", 10)).want(200)
	g.do("beta", post, orderIn("OIL-FG", "s2", "sell", "-2", 10)).want(200)
	const answer = `{"id":"b","order":3,"symbol":"OIL-FG","status":"filled","filled":"20","open":"0","fills":[` +
		`{"trade":1,"price":"-3","qty":"10","legs":[{"trade":2,"price":"50","qty":"10","symbol":"OIL-F","side":"buy"},{"trade":3,"price":"53","qty":"10","symbol":"OIL-G","side":"sell"}]},` +
		`{"trade":4,"price":"-2","qty":"10","legs":[{"trade":5,"price":"50","qty":"10","symbol":"OIL-F","side":"buy"},{"trade":6,"price":"52","qty":"10","symbol":"OIL-G","side":"sell"}]}]}`
	buy := orderIn("OIL-FG", "b", "buy", "-2", 20)
	g.do("alpha", post, buy, key("k")).is(200, answer)
	fills.want(`-1 event: fill data: {"trade":1,`)
	fills.want(`-2 event: leg data: {"trade":2,"price":"50","qty":"10","symbol":"OIL-F","side":"buy","time":T,"account":"A1","id":"b","order":3,"spread_trade":1}$`)
	fills.want(`-3 event: leg data: {"trade":3,`)
	g.fromSnapshot(data).do("alpha", post, buy, key("k")).is(200, answer)
}

func TestAWorkUpHidesItsOrdersAndShowsItsStateAndTrades(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	g.do("beta", post, orderIn("SWAP", "s", "sell", "2.5", 10)).want(200)
	l := g.listen("viewer", "GET /v1/stream/book/SWAP")
	l.skipTo(`event: depth data: {"bids":[],"asks":[{"price":"2.5","qty":"10"}]}`)
	g.do("alpha", post, orderIn("SWAP", "b", "buy", "2.5", 4)).want(200, `"status":"filled"`)
	l.want("event: trade", `"kind":"book"`)
	l.skipTo(`event: state data: {"state":"work_up","until":`)
	l.skipTo(`event: depth data: {"bids":[],"asks":[]}`)
	g.do("viewer", "GET /v1/book/SWAP", "").timeless().
		is(200, `{"bids":[],"asks":[],"state":"work_up","until":T,"workup_price":"2.5","reference_price":"2.5"}`)

	g.do("desk", post, orderIn("SWAP", "late", "buy", "3", 5, `"account":"A2"`)).
		is(200, `{"id":"late","order":3,"symbol":"SWAP","status":"open","filled":"0","open":"5","fills":[]}`)
	g.do("desk", post, `{"action":"reduce","account":"A2","id":"late","qty":1}`).want(200, `"status":"open","filled":"0","open":"4"`)
	g.do("desk", "GET /v1/orders/late?account=A2", "").
		is(200, `{"id":"late","order":3,"symbol":"SWAP","status":"open","filled":"0","open":"4","side":"buy","price":"3","hidden":true}`)
	g.do("alpha", post, orderIn("SWAP", "more", "buy", "2.5", 2)).want(200, `"status":"filled"`, `"fills":[{"trade":2,"price":"2.5","qty":"2"}]`)
	l.want(`event: trade data: {"trade":2,"price":"2.5","qty":"2","time":T,"aggressor":"buy","kind":"work_up"}$`)
	g.ahead(90 * time.Minute)
	l.want(`event: trade data: {"trade":3,"price":"2.5","qty":"4"`)
	l.want(`event: state data: {"state":"open","time":T}$`)
}

func TestATradeHaltsAProductAndAnAuctionReopensIt(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	l := g.listen("viewer", watchXBT)
	l.want(`event: state data: {"state":"open"}$`)
	l.want(`event: prices data: {"opening_price":"100","reference_price":"100","low_calm":"75.5","high_calm":"124.5"}$`)
	g.do("beta", post, order("s", "sell", "125", 1)).want(200)
	g.do("alpha", post, order("b", "buy", "125", 3)).want(200, `"status":"cancelled","filled":"1","open":"0","cause":"halt"`)
	l.skipTo(`event: state data: {"state":"halted","until":`)
	g.wantSamples(map[string]float64{"outcry_products_halted": 1, "outcry_halts_today": 1})

	g.do("alpha", post, order("m", "buy", "market", 1)).want(422, "not_in_auction")
	g.do("alpha", post, order("b", "buy", "126", 2)).want(200, `"status":"open"`)
	g.do("beta", post, order("s", "sell", "124", 2)).want(200, `"status":"open","filled":"0","open":"2"`)
	g.do("viewer", "GET /v1/book/XBT", "").timeless().want(200, `{"bids":[],"asks":[],"state":"halted","until":T,"collecting":true`)
	g.do("alpha", "GET /v1/accounts/A1/orders", "").want(200, `"status":"open"`, `"hidden":true`)
	g.ahead(2 * time.Hour)
	l.skipTo(`event: trade data: {"trade":2,"price":"125","qty":"2","time":T,"kind":"auction"}`)
	g.wantSamples(map[string]float64{"outcry_products_halted": 0, "outcry_halts_today": 1})
}

func TestContractsAndProductsGiveTheirRules(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	g.do("viewer", "GET /v1/contracts", "").want(200,
		`{"symbol":"OIL-G","product":"OIL","tick":"1","lot":"10","state":"open","until":"2200-02-01T00:00:00Z","opening_price":"52","reference_price":"52","expires":"2200-02-01T00:00:00Z"}`,
		`"expires":"2200-01-01T00:00:00Z","near":"OIL-F","far":"OIL-G"}`)
	g.do("ops", "PUT /v1/products/OIL/reference-rate", `{"rate":-49.125}`).is(200, `{"product":"OIL","rate":"-49.125"}`)
	g.do("viewer", "GET /v1/products", "").timeless().is(200, `{"products":[`+
		`{"product":"XBT","symbols":["XBT"],"currency":"USD","good_till":["gtc","gtd"],"cross_exposure":"1h0m0s",`+
		`"halts":[{"move":"25%","pause":"1h0m0s"}],"reopen_auction":true,"halted":false},`+
		`{"product":"QUICK","symbols":["QUICK"],"currency":"USD","good_till":[],"cross_exposure":"1ns","halted":false},`+
		`{"product":"NOW","symbols":["NOW"],"currency":"EUR","good_till":["gtc","gtd"],"halted":false},`+
		`{"product":"SWAP","symbols":["SWAP"],"currency":"USD","good_till":["gtc","gtd"],"workup":"1h0m0s","halted":false},`+
		`{"product":"OIL","symbols":["OIL-F","OIL-G","OIL-FG"],"primary":"OIL-F","currency":"USD","good_till":["gtc","gtd"],"halted":false,`+
		`"position_limit":"1000","reportable":"50","reference_rate":"-49.125","reference_rate_time":T}]}`)
}
