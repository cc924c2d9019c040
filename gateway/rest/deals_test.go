package rest

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

const (
	postRFQ   = "POST /v1/rfqs"
	postBlock = "POST /v1/blocks"
	getEvents = "GET /v1/stream/events?after=start"
	toThree   = `"to":["BETA","GAMMA","DELTA"]`
)

func startDealing(t *testing.T, data string) *gateway {
	t.Helper()
	text, err := os.ReadFile("testdata/deals.toml")
	check(t, err)
	return prepare(t, data, string(text)).serve()
}

// buying is a deal of one leg.
func buying(symbol string, qty int, more ...string) string {
	return fmt.Sprintf(`{"legs":[{"symbol":%q,"side":"buy","qty":%d}],%s}`, symbol, qty, strings.Join(more, ","))
}

var anyMoment = regexp.MustCompile(`"\d{4}-\d\d-\d\dT[^"]+Z"`)

// untimed writes every time in the body as T.
func (r response) untimed() response {
	r.body = anyMoment.ReplaceAllString(r.body, "T")
	return r
}

func TestARequestIsQuotedAcceptedAndAffirmed(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	g.do("omega", post, order("bid", "buy", "99", 3)).want(200)
	alpha, beta := g.listen("alpha", getEvents), g.listen("beta", getEvents)
	const head = `{"rfq":1,"deal":1,"form":"core","own":true,"firm":"ALPHA","account":"A1","asked":3,"required":true,"until":T`
	g.do("alpha", postRFQ, `{"account":"A1","legs":[{"symbol":"XBT","side":"buy","qty":"5"}],`+toThree+`}`).untimed().is(200, head+`,"status":"open"}`)
	g.do("beta", "POST /v1/rfqs/1/quotes", `{"account":"B1","price":"101.5"}`).is(200, `{"rfq":1,"deal":1,"quote":1,"status":"quoted"}`)
	g.do("beta", "POST /v1/rfqs/1/affirm", `{"quote":1}`).want(422, "not_accepted")
	g.do("alpha", "POST /v1/rfqs/1/accept", `{"quote":"1"}`).untimed().is(200, `{"rfq":1,"deal":1,"quote":1,"status":"accepted","until":T}`)
	g.do("alpha", "GET /v1/rfqs", "").untimed().is(200, `{"rfqs":[`+head+`,"legs":[{"symbol":"XBT","side":"buy","qty":"5"}],`+
		`"quotes":[{"quote":1,"firm":"BETA","side":"sell","price":"101.5","until":T,"status":"accepted"}]}]}`)
	const sold = `{"trade":1,"price":"101.5","qty":"5","time":T,"account":"B1","symbol":"XBT","side":"sell","kind":"quote","deal":1,"counterparty":"ALPHA"}`
	g.do("beta", "POST /v1/rfqs/1/affirm", `{"quote":1}`).untimed().is(200, `{"rfq":1,"deal":1,"quote":1,"status":"traded","fills":[`+sold+`]}`)
	g.do("beta", "POST /v1/rfqs/1/affirm", `{"quote":1}`).want(422, "unknown_deal")
	g.do("alpha", "GET /v1/rfqs/1", "").want(404, "unknown_deal")
	g.do("alpha", "GET /v1/accounts/A1", "").want(200, `"symbol":"XBT","net":"5"`)

	alpha.want("id: ")
	alpha.want("event: deal ", `"own":true`)
	alpha.want("event: deal_news", `{"deal":1,"news":"quoted","own":true,"quote":1,"firm":"BETA","side":"sell","price":"101.5",`+
		`"books":[{"symbol":"XBT","bid_price":"99","bid_qty":"3"}],"time":T}`)
	alpha.want(`"news":"accepted"`)
	alpha.want("event: fill", `"account":"A1"`, `"counterparty":"BETA"`)
	alpha.want(`"news":"traded"`)
	beta.want("id: ")
	beta.want("event: deal ", `"own":false,"firm":"ALPHA","asked":3`)
	for _, user := range []string{"beta", "copy"} {
		fills := g.listen(user, getFills+"?after=start")
		fills.want("id: ")
		fills.want("event: fill", sold)
	}
}

func TestEveryOtherStepOfARequest(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	g.do("alpha", postRFQ, buying("GAS", 5, toThree, `"two_way":true`)).want(200, `"two_way":true`)
	g.do("beta", "POST /v1/deals/1/quotes", `{"price":0,"side":"buy"}`).is(200, `{"deal":1,"quote":1,"status":"quoted"}`)
	g.do("beta", "POST /v1/deals/1/quotes", `{"price":2}`).want(200, `"quote":101`)
	g.do("beta", "POST /v1/deals/1/quotes", `{"price":2.25}`).want(422, "off_tick", "0.5")
	g.do("beta", "GET /v1/deals/1", "").want(200, `"side":"buy","price":"0"`, `"side":"sell","price":"2"`)
	g.do("beta", "POST /v1/deals/1/withdraw", `{"quote":1}`).want(200, `"withdrawn"`)
	g.do("alpha", "POST /v1/deals/1/accept", `{"quote":1}`).want(422, "unknown_quote")
	g.do("beta", "POST /v1/deals/1/withdraw", "").want(200)
	g.do("alpha", "GET /v1/deals/1", "").want(200, `"quotes":[]`)
	g.do("gamma", "POST /v1/deals/1/pass", "").is(200, `{"deal":1,"status":"passed"}`)
	g.do("gamma", "GET /v1/deals", "").is(200, `{"deals":[]}`)
	g.do("beta", "DELETE /v1/deals/1", "").want(403)
	g.do("alpha", "POST /v1/deals/1/target", `{"price":"-1.5"}`).want(200)
	g.do("alpha", "POST /v1/deals/1/refresh", "{}").want(200)
	g.do("alpha", "DELETE /v1/rfqs/1", "").is(200, `{"rfq":1,"deal":1,"status":"cancelled"}`)
	delta := g.listen("delta", getEvents)
	for _, part := range []string{"id: ", "event: deal ", `"news":"target","own":false,"firm":"DELTA","price":"-1.5"`, `"news":"refresh"`, `"news":"ended"`} {
		delta.want(part)
	}
}

func TestARequestsFormFollowsFromItsFields(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	for body, want := range map[string]string{
		packageOf(3): `"form":"core"`,
		packageOf(4): `"form":"portfolio"`,
		buying("GAS", 1, toThree, `"form":"Portfolio"`):               `"form":"portfolio"`,
		buying("GAS", 1, toThree, `"anonymous":true`):                 `"form":"firm"`,
		buying("GAS", 1, toThree, `"ends_in":"2562047h"`):             `"form":"firm"`,
		buying("GAS", 1, toThree, `"ends_at":"2200-01-01T00:00:00Z"`): `"until":"2200-01-01T00:00:00Z"`,
		buying("XBT", 1, `"to":"BETA"`, `"exemption":"future"`):       `"required":false,"exemption":"future"`,
		buying("XBT", 500, `"to":["BETA"]`, `"block":true`, `"id":7`): `"id":"7","asked":1,"required":true,"block":true`,
	} {
		g.do("alpha", postRFQ, body, loosely).want(200, want)
	}
	g.do("viewer", "GET /v1/products", "").want(200, `"required":true,"block_size":"1000","block_delay":"12h0m0s"`)
	g.do("alpha", "GET /v1/respondents", "").is(200, `{"respondents":[{"firm":"SISTER","group":"AS","affiliated":true},{"firm":"BETA","affiliated":false},`+
		`{"firm":"GAMMA","affiliated":false},{"firm":"DELTA","affiliated":false},{"firm":"OMEGA","affiliated":false}]}`)
}

// packageOf is a request whose legs have every custom term, and are as long in JSON as any can be.
func packageOf(legs int) string {
	leg := `{"symbol":"GAS","side":"sell","qty":"1","price":"2.5","start_date":"2030-01-02","end_date":"2031-01-02","terms":"` + strings.Repeat(`\u003c`, 64) + `"}`
	return `{"to":["BETA"],"legs":[` + strings.Join(slices.Repeat([]string{leg}, legs), ",\n"+strings.Repeat(" ", 200)) + `]}`
}

func TestTheLargestPortfolioTradesWholeAndIsBrokenDown(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	g.do("alpha", postRFQ, packageOf(401)).want(422, "bad_legs", "401 legs; the limit is 400")
	g.do("alpha", postRFQ, packageOf(1000)).want(413)
	g.do("alpha", postRFQ, packageOf(400)).want(200)
	g.do("beta", "POST /v1/rfqs/1/quotes", `{"price":"-0.123"}`).want(200)
	g.do("alpha", "POST /v1/rfqs/1/accept", `{"quote":1}`).want(200)
	fills := g.do("beta", "POST /v1/rfqs/1/affirm", `{"quote":1}`).want(200, `"leg":400,"leg_count":400,"package_price":"-0.123","start_date":"2030-01-02","end_date":"2031-01-02"`)
	if n := strings.Count(fills.body, `"trade":`); n != 400 {
		t.Errorf("%d fills", n)
	}
	parts := func(first string) string { return `{"parts":[` + first + strings.Repeat(",1", 399) + `]}` }
	g.do("gamma", "POST /v1/rfqs/1/breakdown", parts("-399.123")).want(422, "unknown_deal")
	g.do("alpha", "POST /v1/rfqs/1/breakdown", parts("-399")).want(422, "parts_do_not_add_up")
	g.do("alpha", "POST /v1/rfqs/1/breakdown", parts("-399.123")).want(200, `"parts":["-399.123","1",`)
	beta := g.listen("beta", getFills+"?after=start")
	for range 401 {
		beta.want("id: ")
	}
	beta.want("event: breakdown", `{"deal":1,"trade":1,"account":"B1","parts":["-399.123","1",`)
}

func TestBadDealsAreRefusedWithTheirCause(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	legs := func(second string) string {
		return `{"to":["BETA"],"legs":[{"symbol":"GAS","side":"buy","qty":1},{` + second + `}]}`
	}
	const sell = `"symbol":"GAS","side":"sell","qty":1`
	for _, c := range []struct {
		route, body string
		status      int
		part        string
	}{
		{postRFQ, buying("XBT", 1, `"to":["BETA","GAMMA","SISTER","BARRED","BETA"]`), 422, "too_few_respondents"},
		{postRFQ, buying("GAS", 1, `"to":[]`), 422, "too_few_respondents"},
		{postRFQ, buying("GAS", 1, `"to":["BETA"`+strings.Repeat(`,"BETA"`, 100)+`]`), 422, "too_many_respondents"},
		{postRFQ, buying("GAS", 1, `"to":["BTEA"]`), 422, `to: there is no firm \"BTEA\"`},
		{postRFQ, buying("GAS", 1, `"to":[["BETA"]]`), 400, "to has entry 1"},
		{postRFQ, buying("GAS", 1, toThree, `"account":"B1"`), 403, "not_permitted"},
		{postRFQ, buying("NONE", 1, toThree, `"account":"B1"`), 403, "not_permitted"},
		{postRFQ, buying("GAS", 1, toThree, `"account":"NONE"`), 422, "unknown_account"},
		{postRFQ, buying("GAS", 1, toThree, `"account":""`), 400, "account is empty"},
		{postRFQ, buying("GAS", 1, toThree, `"anonymus":true`), 400, "is not one of"},
		{postRFQ, buying("GAS", 1, toThree, `"anonymous":true`, `"form":"core"`), 400, "only for the form firm"},
		{postRFQ, buying("GAS", 1, toThree, `"ends_at":"1960-01-01T00:00:00Z"`), 422, "already_expired"},
		{postRFQ, buying("GAS", 1, toThree, `"ends_at":"noon"`), 400, "RFC 3339"},
		{postRFQ, buying("GAS", 0, toThree), 422, "qty"},
		{postRFQ, `{` + toThree + `}`, 400, "legs is missing"},
		{postRFQ, `{"legs":[],` + toThree + `}`, 422, "bad_legs"},
		{postRFQ, `{"legs":{}}`, 400, "array of objects"},
		{postRFQ, `{"legs":[{` + sell + `,"price":1}]}`, 400, "a lone leg"},
		{postRFQ, legs(sell + `,"qty":2`), 400, "twice"},
		{postRFQ, legs(`"symbol":"GAS","side":"sell"`), 400, "legs[1]: qty is missing"},
		{postRFQ, legs(`"symbol":"GAS","side":"up","qty":1`), 400, "legs[1]: side must be buy or sell"},
		{postRFQ, legs(`"symbol":"GAZ","side":"s","qty":1`), 422, `legs[1]: there is no contract \"GAZ\"`},
		{postRFQ, legs(sell + `.5`), 422, "legs[1]: qty 1.5 is not a multiple of the lot 1"},
		{postRFQ, legs(sell + `,"price":"0.1"`), 422, "legs[1]: price 0.1 is not a multiple of the tick 0.5"},
		{postRFQ, legs(sell + `,"start_date":"2030-02-30"`), 400, "start_date must be a date"},
		{postRFQ, legs(sell + `,"start_date":"2030-02-02","end_date":"2030-02-01"`), 400, "before start_date"},
		{postRFQ, legs(sell + `,"terms":"a\nb"`), 400, "control character"},
		{postBlock, buying("XBT", 50, `"to":"BETA"`), 400, "price is missing"},
		{postBlock, buying("XBT", 50, `"price":100`, toThree), 400, "the one firm"},
		{postBlock, buying("XBT", 50, `"price":100`, `"other_account":"NONE"`), 422, "other_account: there is no account"},
		{postBlock, buying("XBT", 50, `"price":100`, `"other_account":"B1"`), 403, "not_permitted"},
		{postBlock, buying("XBT", 9, `"price":100`, `"to":"BETA"`), 422, "XBT: a leg is worth 900; the block size is 1,000"},
		{postBlock, buying("XBT", 50, `"price":100`, `"to":"BETA"`, `"agreed_at":"2020-01-01T00:00:00Z"`), 422, "too_late"},
		{"POST /v1/arranged-trades", buying("XBT", 1, `"price":100`, `"to":"BETA"`), 422, `"required"`},
		{"POST /v1/rfqs/x/quotes", `{"price":1}`, 400, "not the number of a deal"},
		{"GET /v1/deals/0", "", 400, "not the number of a deal"},
		{"POST /v1/rfqs/1/quotes", ``, 400, "price is missing"},
		{"POST /v1/rfqs/1/quotes", `{"price":"1.0000000000000000001"}`, 400, "at most 18 digits"},
		{"POST /v1/rfqs/1/withdraw", `{"quote":0}`, 400, "quote must be"},
		{"POST /v1/rfqs/1/pass", `{"account":"NONE"}`, 422, "unknown_account"},
		{"POST /v1/rfqs/1/affirm", `{}`, 400, "quote is missing"},
		{"POST /v1/rfqs/1/breakdown", `{"parts":[1,null]}`, 400, "parts has entry 2"},
	} {
		g.do("alpha", c.route, c.body).want(c.status, c.part)
	}
	g.do("ops", "GET /v1/deals", "").is(200, `{"deals":[]}`)
}

func TestTheDeskAndABrokerEnterDealsForOthers(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	const arrange = "POST /v1/arranged-trades"
	g.do("voice", arrange, buying("GAS", 2, `"price":3`, `"account":"A1"`, `"other_account":"G1"`)).want(403)
	g.do("voice", arrange, buying("GAS", 2, `"price":3`, `"account":"A1"`, `"other_account":"B1"`)).
		want(200, `"status":"traded"`, `"account":"A1","symbol":"GAS","side":"buy","kind":"arranged"`, `"account":"B1","symbol":"GAS","side":"sell"`)
	g.do("voice", arrange, buying("GAS", 2, `"price":3`, `"account":"A1"`, `"to":"GAMMA"`)).want(200, `{"deal":2,"form":"arranged"`)
	g.do("gamma", "GET /v1/deals", "").want(200, `"own":false,"firm":"ALPHA","price":"3"`)
	g.do("gamma", "GET /v1/rfqs", "").is(200, `{"rfqs":[]}`)
	g.do("gamma", "POST /v1/deals/2/affirm", `{"id":"mine"}`).want(200, `"account":"G1","id":"mine"`)
	wantTold(t, g.story("voice"), `"account":"A1","symbol":"GAS"`, `"account":"B1","symbol":"GAS"`, `"deal":2,"news":"traded"`)
	wantUntold(t, "voice", g.story("voice"), "G1")

	g.do("desk", postRFQ, buying("GAS", 1, toThree)).want(400, "account is needed")
	g.do("desk", postRFQ, buying("GAS", 1, toThree, `"account":"A1"`)).want(200, `"rfq":3`)
	g.do("desk", "POST /v1/rfqs/3/quotes", `{"account":"D1","price":4}`).want(200, `"quote":3`)
	g.do("desk", "POST /v1/rfqs/3/accept", `{"quote":3}`).want(200)
	g.do("desk", "POST /v1/rfqs/3/affirm", `{"quote":3}`).want(200, `"account":"D1"`)
	g.do("desk", post, order("d", "buy", "1", 1, `"account":"O1"`)).want(200)
	g.do("alpha", "GET /v1/accounts/A1", "").want(200, `"symbol":"GAS","net":"5"`)
}

func TestKeyedDealsGetTheirFirstAnswerAfterARestart(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	run := func(g *gateway) (answers []string) {
		for i, w := range [][3]string{
			{"alpha", postRFQ, `{"to":"BETA","legs":[{"symbol":"GAS","side":"buy","qty":1},{"symbol":"OIL","side":"sell","qty":2}]}`},
			{"beta", "POST /v1/rfqs/1/quotes", `{"price":7}`},
			{"alpha", "POST /v1/rfqs/1/accept", `{"quote":1}`},
			{"beta", "POST /v1/rfqs/1/affirm", `{"quote":1}`},
			{"beta", "POST /v1/rfqs/1/breakdown", `{"parts":[8,-1]}`},
			{"desk", postBlock, buying("XBT", 50, `"price":100`, `"account":"A1"`, `"other_account":"B1"`)},
			{"alpha", "POST /v1/indications", `{"symbol":"GAS","side":"buy","qty":1}`},
			{"alpha", "DELETE /v1/deals/3", ""},
			{"ops", "POST /v1/participants/firms", `{"name":"NEW","agreements":["BETA"]}`},
		} {
			answers = append(answers, g.do(w[0], w[1], w[2], fmt.Sprint("Idempotency-Key: ", i)).want(200).body)
		}
		return append(answers,
			g.do("alpha", postRFQ, buying("NONE", 1, toThree), "Idempotency-Key: bad").want(422).body,
			g.do("alpha", "GET /v1/accounts/A1", "").want(200, `"symbol":"GAS","net":"1"`, `"symbol":"XBT","net":"50"`).body)
	}
	g := startDealing(t, data)
	first := run(g)
	g.do("alpha", postRFQ, buying("GAS", 1, toThree), "Idempotency-Key: 0").want(422, "idempotency_key_reused")
	g.stop()

	g = startDealing(t, data)
	if again := run(g); !slices.Equal(first, again) {
		t.Errorf("after a restart:\n%q\nwant\n%q", again, first)
	}
}

func TestAPackagesLegsAndTheirUndoingAreStreamed(t *testing.T) {
	t.Parallel()
	g := startDealing(t, "")
	gas := g.listen("viewer", "GET /v1/stream/book/GAS")
	for _, name := range []string{"state", "prices", "depth"} {
		gas.want("event: " + name)
	}
	g.do("desk", "POST /v1/arranged-trades", `{"account":"A1","other_account":"B1","price":1,`+
		`"legs":[{"symbol":"GAS","side":"buy","qty":2},{"symbol":"OIL","side":"sell","qty":3}]}`).want(200)
	gas.want(`event: trade data: {"trade":1,"qty":"2","time":T,"kind":"arranged"}`)

	names := g.server.Directory
	trade := func(id msg.TradeID, symbol string, qty msg.Lots, buyer, seller string) msg.ReviseTrade {
		return msg.ReviseTrade{
			Trade: id, Qty: qty, Contract: names.Contracts.ByName(symbol).Contract, BuyAccount: g.server.accountID(buyer), SellAccount: g.server.accountID(seller),
			ExecutedAt: msg.Now(), TradeKind: msg.TradeKindArranged, Reporter: msg.SideBuy, Public: msg.BoolTrue,
		}
	}
	var void msg.Commands
	operator := msg.Party{User: names.Users.ByName("ops").User, Channel: msg.ChannelHTTP}
	*void.Revise(operator, []msg.ReviseTrade{trade(1, "GAS", 2, "A1", "B1"), trade(2, "OIL", 3, "B1", "A1")}, nil) = msg.Revise{
		ReadAt: msg.Now(), Deal: 1, Revision: msg.RevisionVoid, Ground: msg.GroundSystemError, Why: msg.TextOf("a fault"),
	}
	check(t, g.server.Venue.Do(&void))
	told := g.story("beta")
	wantTold(t, told, `event: revised data: {"trade":1,"qty":"2","time":T,"account":"B1","symbol":"GAS","side":"sell","revision":"void","undone":true`)
	if wantUntold(t, "beta", told+g.story("gamma"), "A1"); !t.Failed() {
		gas.want(`event: trade_revised data: {"trade":1,"undone":true,"time":T}`)
	}
}
