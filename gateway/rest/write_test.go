package rest

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
)

func key(text string) string { return "Idempotency-Key: " + text }

// take sends an order that never rests, so that only its key can stop it from running twice.
func (g *gateway) take(text string) response {
	return g.do("beta", post, order("take", "sell", "10", 1, `"tif":"ioc"`), key(text))
}

func startWithBid(t *testing.T, data string, settings ...string) *gateway {
	t.Helper()
	g := start(t, data, settings...)
	g.do("alpha", post, order("bid", "buy", "10", 100)).want(200)
	return g
}

func (g *gateway) wantTaken(lots int) {
	g.t.Helper()
	g.wantBids(fmt.Sprintf(`{"price":"10","qty":"%d"}`, 100-lots))
}

func TestConcurrentRepeatsTakeEffectOnceAndShareOneAnswer(t *testing.T) {
	t.Parallel()
	g := startWithBid(t, t.TempDir())
	for round := 1; round <= 20; round++ {
		var repeats sync.WaitGroup
		for range 8 {
			repeats.Go(func() {
				g.take(fmt.Sprint(round)).want(200, fmt.Sprintf(`"fills":[{"trade":%d,"price":"10","qty":"1"}]`, round))
			})
		}
		repeats.Wait()
	}
	g.wantTaken(20)
}

func TestWritesWithoutAKeyEachTakeEffect(t *testing.T) {
	t.Parallel()
	g := startWithBid(t, "")
	g.take("").want(200, `"trade":1`)
	g.take("").want(200, `"trade":2`)
}

func TestAKeyIsBoundToItsContentButNotToItsSpelling(t *testing.T) {
	t.Parallel()
	g := startWithBid(t, "")
	first := g.take("k").want(200)
	g.do("beta", post, `{ "tif":"ioc", "qty":1, "price":10, "side":"sell", "id":"take", "symbol":"XBT" }`, key("k")).is(200, first.body)
	g.do("beta", post, order("take", "sell", "10", 2, `"tif":"ioc"`), key("k")).want(422, `"reason":"idempotency_key_reused"`)
	g.do("beta", "DELETE /v1/orders/take", "", key("k")).want(422, `"reason":"idempotency_key_reused"`)
	g.take("k").is(200, first.body)
	g.wantTaken(1)

	g.do("ops", "PUT /v1/accounts/A1/credit", `{"credit_limit":5000}`, key("k")).want(200)
	g.do("ops", "PUT /v1/accounts/B1/credit", `{"credit_limit":5000}`, key("k")).want(422, `"reason":"idempotency_key_reused"`)
}

func TestTwoRoutesNeverShareAnAnswer(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("alpha", protectA1, `{"product":"XBT"}`, key("k")).want(200)
	g.do("alpha", protectA1+"/reset", `{"product":"XBT"}`, key("k")).want(422, "idempotency_key_reused")
	g.do("ops", "PUT /v1/firms/ALPHA/kill", "", key("k")).want(200)
	g.do("ops", "PUT /v1/accounts/ALPHA/kill", "", key("k")).want(422, "idempotency_key_reused")
	g.do("ops", "DELETE /v1/firms/ALPHA/kill", "", key("k")).want(422, "idempotency_key_reused")
}

func TestKeysBelongToTheirUser(t *testing.T) {
	t.Parallel()
	g := startWithBid(t, "")
	g.take("k").want(200, `"trade":1`)
	g.do("small", post, order("take", "sell", "10", 1, `"tif":"ioc"`), key("k")).want(200, `"trade":2`)
}

func TestAMalformedRequestDoesNotUseUpItsKey(t *testing.T) {
	t.Parallel()
	g := startWithBid(t, "")
	g.do("beta", post, `{"id":"take"}`, key("k")).want(400)
	g.do("beta", post, `{"id":"take","side":"sell","price":10,"qty":1}`, key("k")).want(400, "symbol is needed")
	g.take("k").want(200)
	g.take(strings.Repeat("k", maxKeyBytes)).want(200)
	g.take(strings.Repeat("k", maxKeyBytes+1)).want(400, "255 bytes")
}

func TestEveryKindOfAnswerIsRepeatedAfterARestart(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	g := startWithBid(t, data)
	writes := []string{
		wire("beta", post, order("take", "sell", "10", 1), key("fill")),
		wire("small", post, order("big", "buy", "9", 200), key("refusal")),
		wire("small", post, order("odd", "buy", "9.001", 1), key("off tick")),
		wire("beta", "DELETE /v1/orders/bid?account=A1", "", key("forbidden")),
		wire("clearer", putSmall, `{"credit_limit":"5000"}`, key("limit")), // under which "big" would pass
		wire("small", post, order("brief", "buy", "9", 5), key("rest")),
		wire("small", post, `{"action":"reduce","id":"brief","qty":1}`, key("reduce")),
		wire("small", "DELETE /v1/orders/brief", "", key("cancel")),
		wire("small", postQuotes, quotes(pair("XBT", "9", 900, "10", 1)), key("quote")),
		wire("small", postQuotes, quotes(pair("XBT", "9.001", 1, "12", 1)), key("off-tick quote")),
		wire("small", postQuotes, quotes(pair("XBT", "8", 1, "12", 1)), key("requote")),
		wire("small", postQuotes, quotes(pair("XBT", "8", 1, "13", 1)), key("half")),
		wire("small", postCancel, `{"side":"buy"}`, key("mass cancel")),
		wire("small", postCancel, `{"symbol":"Z"}`, key("typo")),
		wire("small", "POST /v1/accounts/SMALL/protections", `{"product":"XBT","window":"1s","max_fills":3}`, key("protect")),
		wire("small", "POST /v1/accounts/SMALL/protections/reset", `{"product":"XBT"}`, key("unprotect")),
		wire("small", "PUT /v1/accounts/SMALL/kill", "", key("kill")),
		wire("small", "DELETE /v1/firms/ALPHA/kill", "", key("revive")),
	}
	first := g.send(writes...)
	for range 2 {
		before := g.venue.Seq()
		for i, status := range []int{200, 422, 422, 403, 200, 200, 200, 200, 200, 422, 200, 200, 200, 422, 200, 200, 200, 200} {
			g.send(writes[i])[0].is(status, first[i].body)
		}
		if after := g.venue.Seq(); after != before {
			t.Errorf("the repeats journaled %d commands", after-before)
		}
		g.do("beta", post, order("other", "sell", "10", 1), key("fill")).want(422, "idempotency_key_reused")
		g.wantTaken(2)
		g.stop()
		g = start(t, data)
	}
}

func TestTheOldestKeyIsForgottenAtTheLimit(t *testing.T) {
	t.Parallel()
	const limit = "limits.idempotency_keys = 3"
	data := t.TempDir()
	g := startWithBid(t, data, limit)
	for _, text := range []string{"a", "b", "c", "", "a", "d"} {
		g.take(text).want(200)
	}
	g.take("b").want(200, `"trade":2`)
	g.take("a").want(200, `"trade":6`)
	g.stop()

	g = start(t, data, limit)
	g.take("c").want(200, `"trade":3`)
	g.take("a").want(200, `"trade":6`)
	g.take("b").want(200, `"trade":7`)
}

func TestAClientThatLostItsConnectionLearnsTheOutcomeByResending(t *testing.T) {
	t.Parallel()
	g := startWithBid(t, "")
	request, before := wire("beta", post, order("take", "sell", "10", 1), key("k")), g.venue.Seq()
	conn := g.dial()
	_, err := io.WriteString(conn, request)
	check(t, err)
	for g.venue.Seq() == before {
		runtime.Gosched()
	}
	check(t, conn.Close())
	g.send(request)[0].want(200, `"status":"filled"`, `"trade":1`)
	g.wantTaken(1)
}

func TestAKeyUsedAgainUnderALowerLimitAgesFromItsLatestUse(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	g := startWithBid(t, data, "limits.idempotency_keys = 1")
	for _, text := range []string{"a", "b", "a"} {
		g.take(text).want(200)
	}
	g.stop()

	g = start(t, data, "limits.idempotency_keys = 3")
	g.take("c").want(200)
	g.take("a").want(200, `"trade":3`)
}
