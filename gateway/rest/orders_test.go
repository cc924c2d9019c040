package rest

import (
	"fmt"
	"net/url"
	"strings"
	"sync"
	"testing"
)

func TestAnOrderIsAnsweredWithItsStateAndFills(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("beta", post, order("s1", "sell", "100.25", 2)).is(200, `{"id":"s1","order":1,"symbol":"XBT","status":"open","filled":"0","open":"2","fills":[]}`)
	g.do("beta", post, `{"symbol":"XBT","id":2,"side":"S","price":100.50,"qty":1,"post_only":true,"stop":null}`, loosely).want(200, `"id":"2"`)
	r := g.do("alpha", post, order("b", "buy", "101", 10, `"display":"4"`))
	r.is(200, `{"id":"b","order":3,"symbol":"XBT","status":"open","filled":"3","open":"7","fills":[{"trade":1,"price":"100.25","qty":"2"},{"trade":2,"price":"100.5","qty":"1"}]}`)
	if kind := r.header.Get("Content-Type"); kind != "application/json" {
		t.Errorf("Content-Type is %q", kind)
	}
	g.do("alpha", "GET /v1/orders/b", "").is(200, `{"id":"b","order":3,"symbol":"XBT","status":"open","filled":"3","open":"7","side":"buy","price":"101","display":"4"}`)
	g.do("alpha", post, `{"action":"amend","id":"b","qty":"9"}`).want(200, `"filled":"3","open":"6"`)
	g.do("alpha", post, `{"action":"reduce","id":"b","qty":"1"}`).want(200, `"filled":"3","open":"5"`)
	g.do("alpha", "DELETE /v1/orders/b?account=A1", "").is(200, `{"id":"b","order":3,"symbol":"XBT","status":"cancelled","filled":"3","open":"0","cause":"requested","fills":[]}`)
	g.do("alpha", "GET /v1/orders/b", "").want(404, `"reason":"unknown_order"`)
	g.do("alpha", "DELETE /v1/orders/b", "").want(422, `"reason":"unknown_order"`)
}

func TestAnAnswerTellsOnlyOfTheOrderThatWasNamed(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("beta", post, order("ask", "sell", "10", 9)).want(200)
	g.do("small", post, order("stop", "buy", "market", 2, `"stop":"10"`)).want(200, `"status":"waiting"`)
	g.do("small", "GET /v1/orders/stop", "").want(200, `"status":"waiting"`, `"price":"market","stop":"10"`)
	g.do("alpha", post, order("bid", "buy", "9", 1)).want(200)
	g.do("alpha", post, `{"action":"replace","id":"bid","price":"10"}`).
		want(200, `"id":"bid"`, `"status":"filled","filled":"1","open":"0","fills":[{"trade":1,"price":"10","qty":"1"}]}`)
	g.do("alpha", post, order("fok", "buy", "10", 7, `"tif":"fok"`)).want(200, `"status":"cancelled","filled":"0","open":"0","cause":"unfilled"`)
	g.do("beta", post, order("wash", "buy", "10", 1)).want(200, `"id":"wash"`, `"cause":"self_trade"`)
	g.do("beta", post, order("wash", "buy", "10", 1, `"self_trade":"cancel_resting"`)).want(200, `"id":"wash"`, `"status":"open"`)
}

func TestARefusalNamesItsRuleAndFigure(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	euros := func(price string, qty int) string {
		return strings.Replace(order("e", "buy", price, qty), "XBT", "EUR/USD", 1)
	}
	for body, want := range map[string][]string{
		euros("1.00005", 2000):                      {`"reason":"off_tick"`, ` 0.0001"`},
		euros("1", 2500):                            {`"reason":"off_lot"`, ` 1000"`},
		euros("1", 1000):                            {`"reason":"min_qty"`, ` 2000"`},
		euros("1", 10_000):                          {`"reason":"max_order_qty"`, ` 9000"`},
		euros("0.4", 2000):                          {`"reason":"min_price"`, ` 0.5"`},
		euros("2", 7000):                            {`"reason":"max_order_value"`, "worth 14,000; the limit is 12,000.5"},
		euros("1e30", 2000):                         {`"reason":"out_of_range"`},
		order("e", "buy", "1", 0):                   {`"reason":"bad_qty"`},
		order("e", "buy", "1", 1, `"account":"Z9"`): {`"reason":"unknown_account"`},
		`{"symbol":"Z","id":"e","side":"b","price":1,"qty":1}`: {`"reason":"unknown_symbol"`},
	} {
		g.do("alpha", post, body).want(422, want...)
	}
}

func TestAnyIDCanBeNamedInAPath(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	ids := []string{"a/b", "/", ".", "..", "../x", "a//b", "100%", "%2F", "a+b", "a b", "a?b#c", `q"\`, "größe", "注文", strings.Repeat("x", 36)}
	for i, id := range ids {
		g.do("alpha", post, order(id, "buy", "10", i+1)).want(200)
	}
	for i, id := range ids {
		path := "/v1/orders/" + url.PathEscape(id)
		g.do("alpha", "GET "+path, "").want(200, fmt.Sprintf(`{"id":%q,"order":%d,`, id, i+1))
		g.do("alpha", "DELETE "+path, "").want(200, fmt.Sprintf(`{"id":%q,"order":%d,`, id, i+1))
	}
	g.wantBids("")
	for _, name := range []string{"%zz", "%ff", "a%00", strings.Repeat("x", 37)} {
		g.do("alpha", "GET /v1/orders/"+name, "").want(400, "malformed")
		g.do("alpha", "DELETE /v1/orders/"+name, "").want(400, "malformed")
	}
}

// fasthttp reads each request of a connection into the buffers of the one before.
func TestALaterRequestNeverChangesAnEarlierOrderOrAnswer(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	var connections sync.WaitGroup
	for c := range 4 {
		connections.Go(func() {
			var writes, reads []string
			id := func(i int) string { return fmt.Sprintf("c%d-%02d", c, i) }
			for i := range 40 {
				writes = append(writes, wire("alpha", post, order(id(i), "buy", fmt.Sprint(10+i), 50+i), "Idempotency-Key: "+id(i)))
				reads = append(reads, wire("alpha", "GET /v1/orders/"+id(i), ""))
			}
			first := g.send(writes...)
			for i, r := range g.send(reads...) {
				r.want(200, id(i), fmt.Sprintf(`"open":"%d","side":"buy","price":"%d"`, 50+i, 10+i))
			}
			for i, r := range g.send(writes...) {
				r.is(200, first[i].want(200, id(i)).body)
			}
		})
	}
	connections.Wait()
}

func TestAnOrderIsFoundUnderTheNamesItWasSentWith(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("desk", post, order(" padded ", "buy", "10", 1, `"account":"A1 "`)).want(200, `"id":"padded"`)
	g.do("desk", "GET /v1/orders/%20padded%20?account=A1%20", "").want(200, `"id":"padded"`)
	g.do("desk", "DELETE /v1/orders/%20padded%20?account=A1%20", "").want(200, `"id":"padded"`)
}
