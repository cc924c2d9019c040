package rest

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

const postQuotes = "POST /v1/mass-quote"

func pair(symbol, bid string, bidQty int, ask string, askQty int) string {
	return fmt.Sprintf(`{"symbol":%q,"bid_price":%q,"bid_qty":%d,"ask_price":%q,"ask_qty":%d}`, symbol, bid, bidQty, ask, askQty)
}

func quotes(pairs ...string) string { return `{"quotes":[` + strings.Join(pairs, ",") + `]}` }

func TestAMassQuoteIsAnsweredSideBySide(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("beta", post, order("s", "sell", "9", 2)).want(200)
	g.do("alpha", postQuotes, quotes(pair("XBT", "9", 5, "11", 5), pair("EUR/USD", "1.1", 1000, "1.2", 0))).is(200, `{"quotes":[{"symbol":"XBT",`+
		`"bid":{"id":"quote:1:bid","order":2,"status":"open","filled":"2","open":"3","fills":[{"trade":1,"price":"9","qty":"2"}]},`+
		`"ask":{"id":"quote:1:ask","order":3,"status":"open","filled":"0","open":"5","fills":[]}},{"symbol":"EUR/USD",`+
		`"bid":{"id":"quote:2:bid","status":"refused","open":"0","reason":"min_qty","message":"the size is below the contract's minimum, 2000","fills":[]},`+
		`"ask":{"id":"quote:2:ask","status":"pulled","open":"0","fills":[]}}],"sides_refused":1}`)
	g.do("alpha", postQuotes, quotes(pair("XBT", "9", 3, "11", 4))).
		want(200, `bid","status":"unchanged","open":"3"`, `ask","order":3,"status":"open","filled":"0","open":"4"`)
	g.do("alpha", postQuotes, quotes(`{"symbol":"XBT","bid_price":"-1.5","bid_qty":1}`)).
		want(200, `bid","order":4,"status":"open","filled":"0","open":"1"`, `ask","status":"pulled"`)
	g.wantBids(`{"price":"-1.5","qty":"1"}`)
	g.do("alpha", postQuotes, quotes(pair("XBT", "9", 1, "9", 1))).want(200, `"reason":"crossed_quote"`, `"sides_refused":2`)
	g.wantBids("")
}

// Two accounts' quotes on one side of a contract have the same id.
func TestAMassQuotesAnswerTellsNothingOfAnotherFirmsQuotes(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("beta", postQuotes, quotes(pair("XBT", "8", 9, "10", 9))).want(200)
	g.do("alpha", postQuotes, quotes(pair("XBT", "7", 1, "12", 1))).want(200)
	g.do("alpha", postQuotes, quotes(pair("XBT", "10", 2, "12", 1))).
		want(200, `"status":"filled","filled":"2","open":"0"`, `"ask":{"id":"quote:1:ask","status":"unchanged","open":"1","fills":[]}`)
}

func TestAMassQuotesOptionsReachTheVenue(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("alpha", post, order("own", "sell", "10", 1)).want(200)
	with := func(option string) string { return `{` + option + `"quotes":[` + pair("XBT", "10", 1, "0", 0) + `]}` }
	g.do("beta", postQuotes, with(`"post_only":true,`)).want(200, `"reason":"post_only"`)
	g.do("alpha", postQuotes, with(``)).want(200, `"status":"cancelled"`, `"cause":"self_trade"`)
	g.do("alpha", postQuotes, with(`"self_trade":"cancel_resting",`)).want(200, `"status":"open"`)
	g.do("desk", postQuotes, with(``)).want(400, "account is needed")
	g.do("desk", postQuotes, with(`"account":"Z9",`)).want(422, "unknown_account")
}

func TestAnEntryThatCannotBeTranslatedRefusesTheWholeMassQuote(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("alpha", postQuotes, quotes(pair("XBT", "9", 5, "0", 0))).want(200)
	good := pair("XBT", "8", 1, "12", 1)
	g.do("alpha", postQuotes, quotes(good, pair("EUR/USD", "1", 2000, "1.00005", 2000))).
		is(422, `{"reason":"off_tick","message":"quotes[1].ask_price: a price is not a multiple of the tick, 0.0001; no quote was changed"}`)
	g.do("alpha", postQuotes, quotes(good, pair("EUR/USD", "1", 2500, "2", 2000))).want(422, "off_lot", "quotes[1].bid_qty")
	g.do("alpha", postQuotes, quotes(pair("XTB", "1", 1, "2", 1), good)).want(422, "unknown_symbol", "quotes[0].symbol")
	for _, body := range []string{quotes(), quotes(good, good), quotes(strings.Repeat(`{"symbol":"XBT"},`, 3000) + good)} {
		g.do("alpha", postQuotes, body).want(422, "bad_quotes")
	}
	for body, cause := range map[string]string{
		`{}`: "quotes is missing", `{"quotes":{}}`: "must be a JSON array", `{"quotes":[],"quotes":[]}`: "given twice", `{"quotes":[`: "not closed",
		`{"acount":"A1","quotes":[]}`: "is not one of", quotes(`1`): "must be a JSON object", quotes(`{}`): "symbol is missing",
		quotes(good, `{"symbol":"XBT","bid":1}`):                    "quotes[1]: ",
		quotes(`{"symbol":"XBT","bid_price":1}`):                    "bid_price needs bid_qty",
		quotes(`{"symbol":"XBT","ask_qty":1}`):                      "ask_qty needs ask_price",
		quotes(`{"symbol":"XBT","ask_qty":null}`):                   "ask_qty is empty",
		quotes(`{"symbol":"XBT","ask_price":"market","ask_qty":1}`): "not a decimal",
	} {
		g.do("alpha", postQuotes, body).want(400, cause)
	}
	g.wantBids(`{"price":"9","qty":"5"}`)
}

func TestALargeMassQuoteCountsAsSeveralKeys(t *testing.T) {
	t.Parallel()
	var products string
	var pairs []string
	for i := range 100 {
		products += fmt.Sprintf(`{ symbol = "C%d", tick = "1" },`, i)
		pairs = append(pairs, pair(fmt.Sprint("C", i), "1", 1, "2", 1))
	}
	text := strings.NewReplacer("products = [", "products = ["+products, "contracts = 4", "contracts = 102", "positions = 32", "positions = 128")
	g := prepare(t, "", text.Replace(venueText(t, "limits.idempotency_keys = 21"))).serve()
	g.do("alpha", post, order("bid", "buy", "10", 100)).want(200)
	g.take("old").want(200, `"trade":1`)
	first := g.do("alpha", postQuotes, quotes(pairs...), key("k")).want(200, `"order":202`, `"sides_refused":0`)
	g.do("alpha", postQuotes, quotes(pairs...), key("k")).is(200, first.body)
	g.take("old").want(200, `"trade":2`)
}

// FuzzParseMassQuote checks that what is accepted is JSON, and that no entry is lost.
func FuzzParseMassQuote(f *testing.F) {
	for _, seed := range []string{
		quotes(pair("A", "1", 1, "2", 1), `{"symbol":"B"}`), `{"account":"A","post_only":true,"quotes":[]}`, `{"quotes":[{},]}`, `{"quotes":[[]]}`, `{"":[]}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body string) {
		q, err := parseMassQuote([]byte(body))
		if err != nil {
			return
		}
		var whole struct{ Quotes []map[string]json.RawMessage }
		if err := json.Unmarshal([]byte(strings.TrimPrefix(body, "\uFEFF")), &whole); err != nil || len(whole.Quotes) != len(q.entries) {
			t.Fatalf("%q gave %d entries; decoding it whole gave %d and %v", body, len(q.entries), len(whole.Quotes), err)
		}
		for i, entry := range whole.Quotes {
			if _, sized := entry["bid_qty"]; len(entry) != len(q.content[i]) || !sized && q.entries[i].qty[0].Sign() != 0 {
				t.Fatalf("entry %d of %q was read as %q", i, body, q.content[i])
			}
		}
	})
}
