package rest

import (
	"strings"
	"testing"
)

const postCancel = "POST /v1/mass-cancel"

// startWithOrders rests a bid, an offer and a EUR/USD bid for A1, and a bid each for SMALL and B1.
func startWithOrders(t *testing.T) *gateway {
	t.Helper()
	g := start(t, "")
	g.do("alpha", post, order("bid", "buy", "9", 1)).want(200)
	g.do("alpha", post, order("ask", "sell", "11", 2)).want(200)
	g.do("alpha", post, strings.Replace(order("euro", "buy", "1", 2000), "XBT", "EUR/USD", 1)).want(200)
	g.do("small", post, order("bid", "buy", "8", 1)).want(200)
	g.do("beta", post, order("bid", "buy", "7", 1)).want(200)
	return g
}

func TestAMassCancelCountsWhatFitsAllItsFilters(t *testing.T) {
	t.Parallel()
	for filter, count := range map[string]string{
		`{}`: "4", `{"account":"A1"}`: "3", `{"product":"EUR"}`: "1", `{"symbol":"XBT"}`: "3", `{"side":"sell"}`: "1",
		`{"account":"A1","symbol":"XBT","side":"buy"}`: "1", `{"product":"EUR","symbol":"XBT"}`: "0",
	} {
		g := startWithOrders(t)
		g.do("desk", postCancel, filter).is(200, `{"orders_cancelled":`+count+`}`)
		g.do("beta", "GET /v1/orders/bid", "").want(200)
		g.stop()
	}
}

func TestATypoNeverWidensAMassCancel(t *testing.T) {
	t.Parallel()
	g := startWithOrders(t)
	for filter, reason := range map[string]string{
		`{"account":"A2"}`: "unknown_account", `{"symbol":"XTB"}`: "unknown_symbol", `{"product":"EUR/USD"}`: "unknown_product", `{"product":" "}`: "unknown_product",
	} {
		g.do("desk", postCancel, filter).want(422, reason)
	}
	for _, filter := range []string{
		``, `null`, `{"acount":"A1"}`, `{"Side":"buy"}`, `{"id":"bid"}`, `{"side":"by"}`, `{"side":""}`, `{"symbol":null}`, `{"account":" "}`, `{"symbol":"\u200b"}`,
	} {
		g.do("desk", postCancel, filter).want(400, "malformed")
	}
	g.do("desk", postCancel+"?symbol=XBT", `{}`).want(400, "in the URL")
	g.do("ops", postCancel, `{}`).want(400, "account is needed")
	g.do("desk", postCancel, `{}`).is(200, `{"orders_cancelled":4}`)
}
