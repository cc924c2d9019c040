package rest

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

func TestTheConsoleIsServedUnderAStrictPolicyEvenByAStandby(t *testing.T) {
	t.Parallel()
	for _, g := range []*gateway{start(t, ""), startInCluster(t, true)} {
		page := g.do("", "GET /", "").want(200, "<!doctype html>")
		if policy := page.header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none';") || strings.Contains(policy, "unsafe") {
			t.Errorf("the policy is %q", policy)
		}
		script := g.do("", "GET /console/main.js", "").want(200)
		if kind := script.header.Get("Content-Type"); kind != "text/javascript; charset=utf-8" {
			t.Errorf("a module's type is %q", kind)
		}
		g.do("", "GET /console/main.js", "", "If-None-Match: "+script.header.Get("ETag")).is(304, "")
		g.do("", "GET /console/main.js", "", "If-None-Match: "+page.header.Get("ETag")).want(200)
		for _, name := range []string{"absent.js", ".", "..%2Fconsole.go"} {
			g.do("", "GET /console/"+name, "").want(404, "not_found")
		}
	}
}

func TestAUserLearnsWhoItIsAndAnOperatorWhoIsThere(t *testing.T) {
	t.Parallel()
	g := start(t, "", "sessions.message_rate = 500")
	g.do("alpha", "GET /v1/me", "").timeless().is(200, `{"user":"alpha","role":"trader","firm":"ALPHA","message_rate":500,"venue":"Outcry","currency":"USD","time":T}`)
	g.do("stranger", "GET /v1/me", "").want(401)
	list := g.do("ops", "GET /v1/sessions", "").want(200,
		`[{"user":"alpha","role":"trader","firm":"ALPHA","channel":"http","from":"127.0.0.1","since":"`, `{"user":"ops","role":"operator","channel":"http"`)
	if n := strings.Count(list.body, `"user"`); n != 2 {
		t.Errorf("%d sessions in %s", n, list.body)
	}
}

func TestAScreenHasTheDepthAndTheLatestTrades(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.trade(keptPrints + 7)
	g.do("alpha", post, order("iceberg", "buy", "11", 50, `"display":"5"`)).want(200)
	g.do("beta", post, order("hit", "sell", "11", 2)).want(200)
	screen := g.do("viewer", "GET /v1/screen/XBT", "").timeless().want(200,
		`{"bids":[{"price":"11","qty":"3"}],"asks":[],"state":"open","reference_price":"11",`+
			`"trades":[{"trade":58,"price":"11","qty":"2","time":T,"aggressor":"sell","kind":"book"},{"trade":57,"price":"10",`,
		`{"trade":9,"price":"10","qty":"1","time":T,"aggressor":"sell","kind":"book"}]}`)
	if n := strings.Count(screen.body, `"trade"`); n != keptPrints {
		t.Errorf("the screen has %d trades", n)
	}
	g.do("viewer", "GET /v1/bars/XBT?width=5m", "").want(200, `"high":"11"`, `"close":"11"`)
	g.do("viewer", "GET /v1/bars/EUR%2FUSD", "").is(200, `{"bars":[]}`)
	g.do("viewer", "GET /v1/bars/XBT?width=2s", "").want(400, "1s, 15s or 5m")
	g.do("viewer", "GET /v1/screen/XTB", "").want(404, "unknown_symbol")
}

func TestScreensShareOneReadingWhileItLasts(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	first := g.do("viewer", "GET /v1/screen/XBT", "").want(200)
	found, _ := g.server.frames.Load(frameKey{contract: 1})
	age := func(by time.Duration) {
		f := found.(*frame)
		f.mu.Lock()
		defer f.mu.Unlock()
		f.readAt = time.Now().Add(-by)
	}
	age(-time.Hour)
	g.trade(1)
	g.do("beta", "GET /v1/screen/XBT", "").is(200, first.body)
	age(frameLasts)
	g.do("beta", "GET /v1/screen/XBT", "").want(200, `"trade":1`)
}

func TestBarsSumUpOnlyTheBooksTradesAndTheTapeShowsRevisions(t *testing.T) {
	const second = msg.Time(time.Second)
	var c contractPrints
	for i, e := range []msg.Traded{
		{Time: 30 * second, Price: 5, Qty: 1}, {Time: 30*second + 1, Price: 9, Qty: 2}, {Time: 30*second + 2, Price: 99, Qty: 9, TradeKind: msg.TradeKindBlock},
		{Time: 31*second - 1, Price: -3, Qty: 3, TradeKind: msg.TradeKindWorkUp}, {Time: 31 * second, Price: 4, Qty: math.MaxInt64},
	} {
		e.Trade = msg.TradeID(i + 1)
		c.add(&e)
	}
	if got, want := c.bars[0].all(), []bar{{30 * second, 31 * second, 5, 9, -3, -3, 6}, {31 * second, 32 * second, 4, 4, 4, 4, math.MaxInt64}}; !slices.Equal(got, want) {
		t.Errorf("bars of a second are %v", got)
	}
	if got, want := c.bars[1].all(), []bar{{30 * second, 45 * second, 5, 9, -3, 4, math.MaxInt64}}; !slices.Equal(got, want) {
		t.Errorf("bars of 15 seconds are %v", got)
	}
	c.revise(&msg.TradeRevised{Trade: 1, Undone: msg.BoolTrue})
	c.revise(&msg.TradeRevised{Trade: 2, Price: 7})
	if p := c.trades.all(); !p[0].undone || p[0].price != 5 || !p[1].adjusted || p[1].price != 7 || p[2].undone || p[2].adjusted {
		t.Errorf("the tape is %v", p)
	}
}

func TestCreditListsOnlyTheAccountsInReach(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("small", post, order("b", "buy", "10", 5)).want(200)
	g.do("clearer", "PUT /v1/accounts/A1/kill", "").want(200)
	const a1 = `{"account":"A1","firm":"ALPHA","credit_limit":"unlimited","credit_held":"0","credit_used":"0","killed_by":["clearing_firm"]}`
	const small = `{"account":"SMALL","firm":"ALPHA","credit_limit":"1000","credit_held":"50","credit_used":"0","killed_by":[]}`
	g.do("clearer", "GET /v1/credit", "").is(200, `{"accounts":[`+a1+`,`+small+`]}`)
	g.do("ops", "GET /v1/credit?limit=1", "").is(200, `{"accounts":[`+a1+`],"truncated":true}`)
	g.do("ops", "GET /v1/credit?match=mal", "").is(200, `{"accounts":[`+small+`]}`)
	g.do("rival", "GET /v1/credit?match=alpha", "").is(200, `{"accounts":[]}`)
}

func TestTheMonitorSamplesBetweenCalls(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	g := prepare(t, data, venueText(t, `journal.segment_size = "4MiB"`))
	g.server.Data = data
	g.serve()
	// read pretends that the last call was a while ago, once the reading has been made.
	read := func(since time.Duration) (m monitorJSON) {
		g.server.monitor.mu.Lock()
		g.server.monitor.readAt = time.Now().Add(-since)
		g.server.monitor.mu.Unlock()
		check(t, json.Unmarshal([]byte(strings.ReplaceAll(g.do("ops", "GET /v1/monitor", "").want(200).body, `"time"`, `"at"`)), &m))
		return m
	}
	if m := read(time.Hour); len(m.Samples) != 0 || m.Disk.Journal < 4<<20 || m.Disk.Free == 0 || m.Disk.Free > m.Disk.Volume {
		t.Errorf("after a gap: %+v, disk %+v", m, m.Disk)
	}
	g.trade(3)
	g.do("alpha", post, order("rests", "buy", "9", 1)).want(200)
	m := read(time.Second)
	if len(m.Samples) != 1 || m.Trades != 3 || m.Arenas[0] != (arenaJSON{"orders", 1, 10_000}) {
		t.Fatalf("after three trades: %+v", m)
	}
	if s := m.Samples[0]; s.Trades != 3 || s.Commands < 7 || s.Latency.Match.Count != int64(s.Commands) || s.Latency.Total.P50 > s.Latency.Total.Max {
		t.Errorf("the sample is %+v", s)
	}
}

func TestAlertsComeNewestFirstAndAPositionsOnlyOnce(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("ops", "PATCH /v1/products/XBT/position-limits", `{"why":"w","accountability":2}`).want(200)
	g.do("alpha", protectA1, `{"product":"XBT","window":"1m","max_qty":2}`).want(200)
	g.do("alpha", postQuotes, `{"quotes":[{"symbol":"XBT","bid_price":9,"bid_qty":5}]}`).want(200)
	g.do("beta", post, order("hit", "sell", "9", 3)).want(200)
	for _, sides := range [][2]string{{"sell", "buy"}, {"buy", "sell"}} { // out of the level, and into it again
		g.do("alpha", post, order("a", sides[0], "9", 3)).want(200)
		g.do("beta", post, order("b", sides[1], "9", 3)).want(200)
	}
	g.do("ops", "POST /v1/products/XBT/halt", `{"why":"fire drill"}`).want(200)
	alerts := g.do("ops", "GET /v1/alerts", "").timeless().want(200,
		`{"alerts":[{"time":T,"kind":"halt","product":"XBT","message":"fire drill"},`,
		`{"time":T,"kind":"protection","account":"A1","product":"XBT","message":"its quotes were pulled at its limit on qty"}`,
		`{"time":T,"kind":"position","account":"B1","product":"XBT","message":"B1 holds -3 net, which is accountable from 2"}`)
	if n := strings.Count(alerts.body, `"account":"B1"`); n != 1 {
		t.Errorf("B1 has %d alerts in %s", n, alerts.body)
	}
}

func TestDealNewsReachesOnlyItsParties(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("alpha", "POST /v1/rfqs", `{"legs":[{"symbol":"XBT","side":"buy","qty":"5"}],"to":["BETA"]}`).want(200)
	g.do("alpha", "POST /v1/rfqs/1/target", `{"price":"9"}`).want(200)
	g.do("alpha", "DELETE /v1/rfqs/1", "").want(200)
	g.do("beta", "GET /v1/deal-news", "").timeless().is(200,
		`{"news":[{"deal":1,"news":"ended","own":false,"firm":"BETA","time":T},{"deal":1,"news":"target","own":false,"firm":"BETA","price":"9","time":T}]}`)
	g.do("alpha", "GET /v1/deal-news", "").want(200, `{"news":[{"deal":1,"news":"cancelled","own":true`)
	g.do("small", "GET /v1/deal-news", "").is(200, `{"news":[]}`)
}
