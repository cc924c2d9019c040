package main_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/node/nodetest"
)

// rulesFile makes each pair of edits to testdata/rules.toml, and sets a time zone in which the venue's day outlasts the test.
func rulesFile(t *testing.T, edits ...string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/rules.toml")
	check(t, err)
	return writeFile(t, "venue.toml", fmt.Sprintf("venue.time_zone = %q\n%s", nodetest.NoonZone(), strings.NewReplacer(edits...).Replace(string(text))))
}

var wallTime = regexp.MustCompile(`2[01]\d\d-\S+Z`)

// shows is prints, with T for each time but the venue file's.
func (sh shell) shows(user, line string, lines ...string) {
	sh.t.Helper()
	r, want := sh.run(user, line), strings.Join(lines, "\n")+"\n"
	if r.stdout = wallTime.ReplaceAllString(r.stdout, "T"); r != (result{stdout: want}) {
		sh.t.Errorf("ctl %s ended with status %d:\n%s%s\nwant:\n%s", line, r.status, r.stdout, r.stderr, want)
	}
}

func TestCtlTradesCrossesSpreadsAndDatedOrders(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, rulesFile(t), t.TempDir()))
	sh.prints("desk", "cross XBT 5@100 --side buy --account A1 --with A2 --id x --other-id y", "x XBT open: filled 0, open 5", "y XBT waiting: filled 0, open 5")
	sh.prints("desk", "buy XBT 1@90 --account A2 --id d --tif gtd --expires 2200-01-01T01:00:00+01:00", "d XBT open: filled 0, open 1")
	sh.prints("desk", "orders --account A2",
		"ID  SYMBOL  SIDE  PRICE  OPEN  FILLED  STATUS   STOP  DISPLAY  EXPIRES",
		"y   XBT     sell  100    5     0       waiting",
		"d   XBT     buy   90     1     0       open                    2200-01-01T00:00:00Z")
	sh.run("desk", "cross XBT 5@100 --side buy --account A1 --with A1").wantFailure(t, "same_owner")

	sh.prints("ops", "position-limits OIL --reportable 2 --why review", "position limits of OIL: reportable 2; orders cancelled: 0")
	sh.prints("beta", "sell OIL-FG 2@-3 --id s", "s OIL-FG open: filled 0, open 2")
	sh.prints("alpha", "buy OIL-FG 2@-3 --id b",
		"b OIL-FG filled: filled 2, open 0", "  trade 1: 2@-3", "    buy OIL-F trade 2: 2@50", "    sell OIL-G trade 3: 2@53")
	fills := sh.follow("alpha", "fills")
	fills.next(`-1 \S+ A1 b buy OIL-FG trade 1: 2@-3, open 0$`, `-2 \S+ A1 b buy OIL-F trade 2: 2@50, leg of trade 1$`)
	fills.interrupt()
	sh.prints("ops", "large-positions",
		"CONTROLLER  IN     NET  LEVEL",
		"Ann         OIL-F  2    reportable",
		"Ann         OIL-G  -2   reportable",
		"Cy          OIL-F  -2   reportable",
		"Cy          OIL-G  2    reportable")
	sh.prints("beta", "contracts",
		"SYMBOL  PRODUCT  TICK  LOT  STATE                            EXPIRES               LEGS",
		"XBT     XBT      0.5   1    open",
		"OIL-F   OIL      1     1    open until 2200-01-01T00:00:00Z  2200-01-01T00:00:00Z",
		"OIL-G   OIL      1     1    open until 2200-02-01T00:00:00Z  2200-02-01T00:00:00Z",
		"OIL-FG  OIL      1     1    open until 2200-01-01T00:00:00Z  2200-01-01T00:00:00Z  OIL-F, OIL-G")
}

func TestCtlOperatesAMarketAndItsActsSurviveACrash(t *testing.T) {
	t.Parallel()
	config, data := rulesFile(t), t.TempDir()
	s := serve(t, config, data)
	sh := shellOf(t, s)
	sh.prints("ops", "opening-price XBT --price 100 --why listing", "the opening price of XBT is fixed at 100; orders cancelled: 0")
	sh.prints("ops", "settlement-price OIL-F --price -0.125 --why glut", "the settlement price of OIL-F is fixed at -0.125; orders cancelled: 0")
	sh.prints("ops", "price-limits XBT --price-band 5 --daily-limit 30% --why wild", "price limits of XBT: band 5, daily limit 30%; orders cancelled: 0")
	sh.prints("ops", "reference-rate XBT --rate 99.75", "the reference rate of XBT is 99.75")
	sh.shows("ops", "exchange-rate EUR --rate 1.08", "1 EUR is 1.08 USD until T; orders cancelled: 0")
	sh.prints("alpha", "buy XBT 1@99 --id b", "b XBT open: filled 0, open 1")
	watch := sh.follow("beta", "book XBT --watch")
	watch.next("^state open$", "^opening 100, ", "^QTY", "^1 +99$")
	sh.prints("ops", `halt XBT --why "index outage"`, "XBT is halted until it is resumed; orders cancelled: 1")
	watch.skipTo("Z halt XBT: index outage$")
	watch.interrupt()
	wantText(t, sh.run("ops", "snapshot").stdout, "holds the venue")
	later := strings.ToLower(time.Now().UTC().AddDate(0, 0, 3).Format("Mon"))
	hours := "09:00-17:00, pre-open 08:30, UTC, " + later
	sh.prints("ops", "hours OIL --hours 09:00-17:00 --pre-open 08:30 --time-zone UTC --days "+later+" --why trial", "hours of OIL: "+hours)
	sh.prints("ops", "announce \"read \u202ethis\"", `announced: read \u202ethis`)
	sh.run("alpha", "resume XBT --why mine").wantFailure(t, "not_permitted")
	sh.run("ops", "announce "+strings.Repeat("x", 201)).wantFailure(t, "the limit is 200")

	s.kill()
	sh = shellOf(t, serve(t, config, data))
	sh.shows("beta", "notices",
		"T opening_price XBT: listing", "T settlement_price OIL-F: glut", "T price_limits XBT: wild", "T halt XBT: index outage", "T hours OIL: trial",
		`T announcement: read \u202ethis`)
	sh.prints("beta", "book XBT",
		"state halted, collecting orders",
		"opening 100, reference 100, band 5, low limit 70, high limit 130, halts below 75.5, halts above 124.5",
		"QTY  BID  ASK  QTY")
	sh.shows("beta", "exchange-rates", "1 EUR is 1.08 USD until T")
	sh.shows("beta", "products",
		"product         XBT, USD, halted",
		"contracts       XBT",
		"orders          day gtc gtd",
		"cross exposure  24h0m0s",
		"halts           25% for 2m0s, reopening by auction",
		"price limits    band 5, daily limit 30%",
		"reference rate  99.75 at T",
		"",
		"product    OIL, USD",
		"contracts  OIL-F OIL-G OIL-FG, primary OIL-F",
		"hours      "+hours,
		"orders     day gtc gtd")
	sh.run("alpha", "buy OIL-F 1@50").wantFailure(t, "closed")
	sh.prints("alpha", "buy XBT 1@99 --id b", "b XBT open: filled 0, open 1")
	wantText(t, sh.run("alpha", "orders").stdout, "open, hidden")
	sh.prints("ops", "resume XBT --why mended", "the halt of XBT is lifted")
	wantText(t, sh.run("beta", "book XBT").stdout, "state open\n", "\n1    99\n")
}

func TestNoticesAndAnActsAnswerSurviveAFailover(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders)
	halt := request{"ops", "POST /v1/products/XBT/halt", `{"why":"drill"}`, "halt"}
	c.send(keyed("b", "buy", "99", 1))
	first := c.send(halt)
	leader, _ := c.leader()
	leader.kill()
	if again := c.send(halt); again != first {
		t.Errorf("the answer was %s, and is now %s", first, again)
	}
	notices := c.send(request{user: "alpha", route: "GET /v1/notices"})
	if strings.Count(notices, `"act":"halt","product":"XBT","why":"drill"`) != 1 {
		t.Errorf("the notices are %s", notices)
	}
	wantText(t, c.send(request{user: "alpha", route: getBook}), `"state":"halted"`)
}
