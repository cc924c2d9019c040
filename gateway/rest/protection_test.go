package rest

import "testing"

const (
	protectA1      = "POST /v1/accounts/A1/protections"
	getProtections = "GET /v1/accounts/A1/protections"
)

func TestATrippedProtectionRefusesQuotesUntilItIsReset(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	const xbt = `"product":"XBT","window":"1h0m0s","max_qty":"3","max_delta":"0","max_fills":0`
	g.do("alpha", protectA1, `{"product":"XBT","window":"1h","max_qty":3}`).is(200, `{`+xbt+`}`)
	g.do("alpha", protectA1, `{"product":"EUR","window":"500ms","max_delta":"4000","max_fills":7}`).want(200)
	g.do("alpha", postQuotes, quotes(pair("XBT", "9", 5, "11", 5))).want(200)
	g.do("beta", post, order("hit", "sell", "9", 3)).want(200)
	g.do("clearer", getProtections, "").is(200, `{"protections":[{`+xbt+`,"tripped":true},`+
		`{"product":"EUR","window":"500ms","max_qty":"0","max_delta":"4000","max_fills":7,"tripped":false}]}`)
	g.wantSamples(map[string]float64{`outcry_arena_used{arena="protections"}`: 2})
	g.do("alpha", postQuotes, quotes(pair("XBT", "9", 5, "11", 5))).want(200, `"reason":"protection"`, `"sides_refused":2`)
	g.do("alpha", protectA1+"/reset", `{"product":"XBT"}`).is(200, `{"product":"XBT","tripped":false}`)
	g.do("alpha", postQuotes, quotes(pair("XBT", "9", 5, "11", 5))).want(200, `"sides_refused":0`)
	g.do("alpha", protectA1, `{"product":"EUR"}`).want(200)
	g.do("alpha", getProtections, "").is(200, `{"protections":[{`+xbt+`,"tripped":false}]}`)
}

func TestBadLimitsSetNoProtection(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	for body, reason := range map[string]string{
		`{"product":"XTB","window":"1s"}`: "unknown_product", `{"product":"EUR","window":"1s","max_qty":1500}`: "off_lot",
		`{"product":"XBT","max_qty":1}`: "bad_protection", `{"product":"XBT","window":"1s","max_delta":-1}`: "bad_protection",
	} {
		g.do("alpha", protectA1, body).want(422, reason)
	}
	for _, rest := range []string{`"window":5`, `"maxqty":1`, `"max_qty":""`, `"max_qty":"x"`, `"max_fills":-1`, `"max_fills":4294967296`} {
		g.do("alpha", protectA1, `{"product":"XBT",`+rest+`}`).want(400, "malformed")
	}
	g.do("alpha", protectA1+"/reset", `{}`).want(400, "product is missing")
	g.do("alpha", protectA1+"/reset", `{"product":"XTB"}`).want(422, "unknown_product")
	g.do("alpha", getProtections, "").is(200, `{"protections":[]}`)
}
