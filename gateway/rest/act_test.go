package rest

import (
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

const (
	haltXBT        = "POST /v1/products/XBT/halt"
	priceLimitsXBT = "PATCH /v1/products/XBT/price-limits"
	hoursXBT       = "PATCH /v1/products/XBT/hours"
	limitsOIL      = "PATCH /v1/products/OIL/position-limits"
	getNotices     = "GET /v1/notices"
)

// acts are valid in any order but for the resumption, each with a place for its why.
var acts = [][2]string{
	{haltXBT, `{%s"pause":"1h"}`},
	{"POST /v1/products/XBT/resume", `{%s}`},
	{priceLimitsXBT, `{%s"price_band":"10%%"}`},
	{limitsOIL, `{%s"accountability":500}`},
	{hoursXBT, `{%s"settlement_window":"16:15-16:30","holidays":["2199-12-24"]}`},
	{"PUT /v1/contracts/XBT/opening-price", `{%s"price":"101.25"}`},
	{"PUT /v1/contracts/XBT/settlement-price", `{%s"price":"99.0625"}`},
	{"POST /v1/notices", `{%s"product":"XBT"}`},
}

func because(body, why string) string {
	if why != "" {
		why = `"why":"` + why + `",`
	}
	return strings.Replace(fmt.Sprintf(body, why), ",}", "}", 1)
}

func TestEveryActTakesEffectOnceAndIsPublishedAndLoggedOnce(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	var log strings.Builder
	g := prepareRules(t, data)
	g.server.Log = slog.New(slog.NewTextHandler(&log, nil))
	g.serve().nextDay()
	g.do("alpha", post, order("b", "buy", "99", 1)).want(200)
	var answers []string
	for _, act := range acts {
		answers = append(answers, g.do("ops", act[0], because(act[1], "für\\\" Sie"), key(act[0])).want(200).body)
	}
	g.do("ops", "PUT /v1/accounts/B1/restriction", `{"closing_only":true,"why":"unpaid"}`).want(200)
	g.do("ops", "PUT /v1/products/XBT/reference-rate", `{"rate":1}`).want(200)
	notices := g.do("viewer", getNotices, "").want(200)
	for _, act := range strings.Fields("halt resume price_limits hours announcement") {
		notices.timeless().want(200, `{"time":T,"act":"`+act+`","product":"XBT","why":"für\" Sie"}`)
	}
	notices.want(200, `"act":"settlement_price","product":"XBT","symbol":"XBT"`, `"act":"position_limits","product":"OIL"`, `"act":"restriction","why":"unpaid"`)
	repeat := func(g *gateway) {
		for i, act := range acts {
			g.do("ops", act[0], because(act[1], "für\\\" Sie"), key(act[0])).is(200, answers[i])
		}
		g.do("viewer", getNotices, "").is(200, notices.body)
		g.wantSamples(map[string]float64{`outcry_notices_total{act="halt"}`: 1})
	}
	repeat(g)
	g.stop()
	if text := log.String(); strings.Count(text, "operator's act") != len(acts)+1 || !strings.Contains(text, `user=ops route="POST /v1/products/XBT/halt" pause=1h why="für\" Sie" orders_cancelled=1`) {
		t.Errorf("the log is:\n%s", text)
	}
	g = prepareRules(t, data).serve()
	repeat(g)
	repeat(g.fromSnapshot(data))
}

func TestAReasonIsNeededAndIsNeverCut(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	for _, act := range acts {
		g.do("ops", act[0], because(act[1], "")).want(422, "no_why")
		g.do("ops", act[0], because(act[1], " ")).want(400, "why is empty")
		g.do("ops", act[0], because(act[1], strings.Repeat("é", 100)+"!")).want(400, "201 bytes long; the limit is 200")
		g.do("ops", act[0], because(act[1], `a\u001b[2Jb`)).want(400, "control character U+001B")
		g.do("ops", act[0], because(act[1], `a\u0000b`)).want(400, "control character U+0000")
		unknown := strings.NewReplacer("XBT", "XTB", "OIL", "OLI")
		g.do("ops", unknown.Replace(act[0]), unknown.Replace(because(act[1], "w"))).want(422, `"reason":"unknown_`)
	}
	g.do("viewer", getNotices, "").is(200, `{"notices":[]}`)
	longest := strings.Repeat("é", 100)
	g.do("ops", "POST /v1/notices", `{"why":"`+longest+`"}`).is(200, `{"why":"`+longest+`"}`)
}

func TestAHaltLastsForItsPauseOrUntilItIsLifted(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	buy := orderIn("SWAP", "b", "buy", "1", 1)
	g.do("alpha", post, buy).want(200)
	g.do("ops", "POST /v1/products/SWAP/halt", `{"why":"w","pause":"1h"}`).is(200, `{"product":"SWAP","orders_cancelled":1,"halted":true,"pause":"1h0m0s"}`)
	g.do("alpha", post, buy).want(422, `"reason":"halted"`, "until 2")
	g.ahead(2 * time.Hour)
	g.do("alpha", post, buy).want(200)
	g.do("ops", "POST /v1/products/SWAP/resume", `{"why":"w"}`).want(422, "not_halted")
	g.do("ops", "POST /v1/products/SWAP/halt", `{"why":"w"}`).is(200, `{"product":"SWAP","orders_cancelled":1,"halted":true}`)
	g.ahead(1000 * time.Hour)
	g.do("viewer", "GET /v1/book/SWAP", "").is(200, `{"bids":[],"asks":[],"state":"halted"}`)
	g.do("ops", "POST /v1/products/SWAP/resume", `{"why":"w"}`).is(200, `{"product":"SWAP","orders_cancelled":0,"halted":false}`)
	g.do("alpha", post, buy).want(200)
	for _, pause := range []string{"0", "-1s", "5", "25h", "9999999h"} {
		g.do("ops", haltXBT, `{"why":"w","pause":"`+pause+`"}`).want(400, "up to 24h")
	}
}

func TestPriceLimitsChangeOnlyWhatIsNamed(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	g.do("alpha", post, order("far", "buy", "80", 1)).want(200)
	g.do("ops", priceLimitsXBT, `{"why":"w","price_band":5}`).is(200, `{"product":"XBT","orders_cancelled":0,"price_band":"5"}`)
	g.do("ops", priceLimitsXBT, `{"why":"w","daily_limit":"12.5%"}`).is(200, `{"product":"XBT","orders_cancelled":1,"price_band":"5","daily_limit":"12.5%"}`)
	g.do("viewer", "GET /v1/book/XBT", "").want(200, `"price_band":"5","low_limit":"87.5","high_limit":"112.5"`)
	g.do("alpha", post, order("b", "buy", "106", 1)).want(422, `"reason":"price_band"`, "106", "105")
	g.do("ops", priceLimitsXBT, `{"why":"w","price_band":"none"}`).is(200, `{"product":"XBT","orders_cancelled":0,"daily_limit":"12.5%"}`)
	g.do("ops", priceLimitsXBT, `{"why":"w","daily_limit":null}`).is(200, `{"product":"XBT","orders_cancelled":0}`)
	for _, band := range []string{`0`, `"-5"`, `"%"`, `"5%%"`, `""`, `{}`, `[1,2]`, `"1e40"`, `"0.00000000000000001%"`} {
		g.do("ops", priceLimitsXBT, `{"why":"w","price_band":`+band+`}`).want(400, "price_band")
	}
	g.do("ops", priceLimitsXBT, `{"why":"w"}`).want(400, "nothing to change")
	g.do("ops", priceLimitsXBT, `{"why":"w","band":5}`).want(400, "is not one of")
	g.do("ops", priceLimitsXBT, `{"why":null,"price_band":5}`).want(400, "why must be text")
}

func TestConcurrentChangesOfDifferentFieldsAreAllKept(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	for size := 100; size <= 1000; size += 100 {
		var changes sync.WaitGroup
		for _, name := range positionFields {
			changes.Go(func() { g.do("ops", limitsOIL, fmt.Sprintf(`{"why":"w",%q:%d}`, name, size)).want(200) })
		}
		changes.Wait()
		g.do("viewer", "GET /v1/products", "").
			want(200, fmt.Sprintf(`"position_limit":"%[1]d","primary_limit":"%[1]d","reportable":"%[1]d","accountability":"%[1]d"`, size))
	}
}

func TestPositionsAreLimitedAlertedAndListedByController(t *testing.T) {
	t.Parallel()
	var log strings.Builder
	g := prepareRules(t, "")
	g.server.Log = slog.New(slog.NewTextHandler(&log, nil))
	g.serve().do("ops", limitsOIL, `{"why":"w","accountability":"60","position_limit":"100"}`).
		is(200, `{"product":"OIL","orders_cancelled":0,"position_limit":"100","reportable":"50","accountability":"60"}`)
	g.do("ops", limitsOIL, `{"why":"w","reportable":55}`).want(422, "off_lot", "10")
	g.do("ops", limitsOIL, `{"why":"w","reportable":-10}`).want(400, "negative")
	g.do("beta", post, orderIn("OIL-F", "s", "sell", "50", 60)).want(200)
	g.do("desk", post, orderIn("OIL-F", "b", "buy", "50", 30, `"account":"A1"`)).want(200)
	g.do("desk", post, orderIn("OIL-F", "b", "buy", "50", 30, `"account":"A2"`)).want(200)
	g.do("alpha", post, orderIn("OIL-G", "b", "buy", "50", 50)).want(422, `"reason":"position_limit"`, "110", "100")
	g.do("ops", "GET /v1/large-positions", "").is(200, `{"positions":[`+
		`{"controller":"Dee","product":"OIL","net":"-60","level":"accountable"},{"controller":"Dee","product":"OIL","symbol":"OIL-F","net":"-60","level":"reportable"},`+
		`{"controller":"Desk","product":"OIL","net":"60","level":"accountable"},{"controller":"Desk","product":"OIL","symbol":"OIL-F","net":"60","level":"reportable"}]}`)
	g.do("ops", "GET /v1/large-positions?limit=3", "").want(200, `"truncated":true`)
	g.wantSamples(map[string]float64{`outcry_position_alerts_total{level="reportable"}`: 2, `outcry_position_alerts_total{level="accountable"}`: 2})
	g.stop()
	if text := log.String(); strings.Count(text, "position alert") != 4 || !strings.Contains(text, "reached=reportable controller=Desk account=A2 product=OIL symbol=OIL-F net=60 threshold=50") {
		t.Errorf("the log is:\n%s", text)
	}
}

func TestNewHoursTakeEffectAtOnce(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	g.do("alpha", post, order("b", "buy", "99", 1)).want(200)
	later := strings.ToLower(time.Now().UTC().AddDate(0, 0, 3).Format("Mon"))
	g.do("ops", hoursXBT, `{"why":"w","hours":"09:00-17:00","days":["`+later+`"]}`).
		is(200, `{"product":"XBT","hours":"09:00-17:00","time_zone":"UTC","days":["`+later+`"]}`)
	g.do("viewer", "GET /v1/book/XBT", "").want(200, `{"bids":[],"asks":[],"state":"closed","until":"`, `T09:00:00Z"`)
	g.do("alpha", post, order("b", "buy", "99", 1)).want(422, `"reason":"closed"`)
	g.do("viewer", "GET /v1/products", "").want(200, `"hours":"09:00-17:00"`)
	g.do("ops", hoursXBT, `{"why":"w","hours":null}`).is(200, `{"product":"XBT"}`)
	g.do("alpha", post, order("b", "buy", "99", 1)).want(200)
}

func TestHoursChangeOnlyWhatIsNamed(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	for _, step := range [][2]string{
		{`"pre_open":"08:30"`, "pre_open: has no effect"},
		{`"calendar":"new-york"`, "calendar: has no effect"},
		{`"hours":"9:00-17:00","time_zone":"Asia/Tokyo"`, `"hours":"09:00-17:00","time_zone":"Asia/Tokyo","days":["mon","tue","wed","thu","fri"]}`},
		{`"hours":"10:00-17:00","days":"sat,sun"`, `"hours":"10:00-17:00","time_zone":"Asia/Tokyo","days":["sat","sun"]}`},
		{`"pre_open":"08:30","settlement_window":"16:15-16:30"`, `"hours":"10:00-17:00","pre_open":"08:30","settlement_window":"16:15-16:30"`},
		{`"hours":"10:00-13:00"`, "settlement_window: 16:15-16:30 must lie within the hours"},
		{`"hours":"08:00-17:00"`, "pre_open: must lie between"},
		{`"hours":"9-5"`, "hours: write a start and an end"},
		{`"time_zone":"Local"`, "time_zone: "},
		{`"days":["funday"]`, "days: "},
		{`"calendar":"mars"`, "calendar: "},
		{`"calendar":"` + strings.Repeat("new-york+", 9) + `new-york"`, "calendar: "},
		{`"holidays":["2199-02-30"]`, "holidays: "},
		{`"calendar":"new-york","holidays":["2199-12-31","2199-12-24"]`, `"days":["sat","sun"],"calendar":"new-york","holidays":["2199-12-24","2199-12-31"]}`},
		{`"pre_open":"none","holidays":[]`, `"hours":"10:00-17:00","settlement_window":"16:15-16:30","time_zone":"Asia/Tokyo","days":["sat","sun"],"calendar":"new-york"}`},
	} {
		status := 400
		if strings.HasPrefix(step[1], `"`) {
			status = 200
		}
		g.do("ops", hoursXBT, `{"why":"w",`+step[0]+`}`).want(status, step[1])
	}
}

func TestFixedPricesAndNoticesReachTheBooksThatTheyConcern(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	l := g.listen("viewer", "GET /v1/stream/book/OIL-G")
	l.skipTo("event: depth")
	g.do("ops", "PUT /v1/contracts/OIL-F/settlement-price", `{"why":"near","price":"-0.0001"}`).
		is(200, `{"symbol":"OIL-F","kind":"settlement","price":"-0.0001","orders_cancelled":0}`)
	g.do("ops", "POST /v1/notices", `{"why":"coins","product":"XBT"}`).want(200)
	g.do("ops", "POST /v1/notices", `{"why":"oil","product":"OIL"}`).want(200)
	g.do("ops", "POST /v1/notices", `{"why":"all"}`).want(200)
	l.want(`event: notice data: {"time":T,"act":"announcement","product":"OIL","why":"oil"}$`)
	l.want(`event: notice data: {"time":T,"act":"announcement","why":"all"}$`)
	g.do("ops", "PUT /v1/contracts/OIL-G/opening-price", `{"why":"far","price":"60.25"}`).want(200)
	l.skipTo(`event: prices data: {"opening_price":"60.25","reference_price":"60","time":T}`)
	g.do("viewer", "GET /v1/book/OIL-F", "").want(200, `"settlement_price":"-0.0001"`)
	g.do("ops", "PUT /v1/contracts/OIL-F/settlement-price", `{"why":"w","price":"1.00001"}`).want(422, "bad_price")
	g.do("ops", "PUT /v1/contracts/OIL-F/opening-price", `{"why":"w","price":"1.0000000000000000001"}`).want(400, "18 digits")
	g.do("ops", "PUT /v1/contracts/OIL-F/opening-price", `{"why":"w"}`).want(400, "price is missing")
}

func TestOnlyTheLatestOfTodaysNoticesAreKept(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	for i := range maxNotices + 1 {
		var b msg.Commands
		b.Announce(msg.Party{User: g.server.Directory.Users.ByName("ops").User}).Why = msg.TextOf(fmt.Sprint(i))
		check(t, g.venue.Do(&b))
	}
	g.do("viewer", getNotices, "").timeless().want(200, `{"notices":[{"time":T,"act":"announcement","why":"1"},`, `"why":"1000"}],"truncated":true}`)
	g.nextDay()
	g.do("viewer", getNotices, "").is(200, `{"notices":[]}`)
}

func TestAnExchangeRateLetsCreditBeMeasuredUntilItExpires(t *testing.T) {
	t.Parallel()
	g := startRules(t)
	buy := orderIn("NOW", "b", "buy", "100", 8, `"account":"SMALL"`)
	g.do("desk", post, buy).want(422, "no_exchange_rate")
	expiry := func() string {
		text, _ := calendar.RateExpires(msg.Now(), time.UTC).MarshalText()
		return string(text)
	}
	before := expiry()
	set := g.do("ops", "PUT /v1/exchange-rates/eur", `{"rate":"1.25"}`).want(200)
	if !strings.Contains(set.body, before) { // midnight has passed meanwhile
		set.want(200, expiry())
	}
	g.do("viewer", "GET /v1/exchange-rates", "").timeless().is(200, `{"rates":[{"currency":"EUR","rate":"1.25","base":"USD","expires":T}]}`)
	g.do("desk", post, buy).want(200)
	g.do("ops", "PUT /v1/exchange-rates/EUR", `{"rate":"1.26"}`).want(200, `"orders_cancelled":1`)
	g.do("desk", post, buy).want(422, "would use 1,008 of credit")
	g.ahead(10 * 24 * time.Hour)
	g.do("desk", post, buy).want(422, "no_exchange_rate")
	g.do("ops", "PUT /v1/exchange-rates/EUROS", `{"rate":1}`).want(400, "3 or 4 letters")
	g.do("ops", "PUT /v1/exchange-rates/USD", `{"rate":1}`).want(400, "base currency")
	g.do("ops", "PUT /v1/exchange-rates/EUR", `{"rate":0}`).want(400, "above zero")
}
