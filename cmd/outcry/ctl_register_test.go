package main_test

import (
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"
)

func registerFile(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("../../internal/register/testdata/venue.toml")
	check(t, err)
	return writeFile(t, "venue.toml", "listen.http = \"127.0.0.1:0\"\nlimits = { orders = 1000, levels = 1000, accounts = 16, positions = 64 }\n"+string(text))
}

// lists is shows for a table, whose columns are as wide as its times happen to be.
func (sh shell) lists(user, line string, lines ...string) (stderr string) {
	sh.t.Helper()
	r, want := sh.run(user, line), strings.Join(lines, "\n")+"\n"
	if got := regexp.MustCompile(` {2,}`).ReplaceAllString(wallTime.ReplaceAllString(r.stdout, "T"), "|"); got != want || r.status != 0 {
		sh.t.Errorf("ctl %s ended with status %d:\n%s%s\nwant:\n%s", line, r.status, got, r.stderr, want)
	}
	return r.stderr
}

func TestCtlRevisesTradesAndListsThePastAcrossACrash(t *testing.T) {
	t.Parallel()
	config, data := registerFile(t), t.TempDir()
	s := serve(t, config, data)
	sh := shellOf(t, s)
	sh.prints("beta", "sell XBT 12@100 --id s", "s XBT open: filled 0, open 12")
	sh.prints("alpha", "buy XBT 10@100 --id p --account POOL", "p XBT filled: filled 10, open 0", "  trade 1: 10@100")
	sh.prints("alpha", "trade allocate 1 A1=6 A2=4", "allocate of trade 1: done", "  trade 2: A1 buy XBT 6@100, allocation", "  trade 3: A2 buy XBT 4@100, allocation")
	sh.prints("beta", `trade review 3 --why "not mine"`, "review of trade 3: requested")
	sh.run("beta", "trade bust 3 --why w").wantFailure(t, "not_permitted")
	sh.prints("ops", "trade void 3 --why fault --key k", "void of trade 3: done")
	s.kill()

	sh = shellOf(t, serve(t, config, data))
	sh.prints("ops", "trade void 3 --why fault --key k", "void of trade 3: done")
	sh.run("ops", "trade void 3 --why fault").wantFailure(t, "stale_trade")
	const header = "TRADE|TIME|ACCOUNT|ID|SYMBOL|SIDE|PRICE|QTY|KIND|STATUS|NOTES"
	first, second, third := "1|T|B1|s|XBT|sell|100|10|book|allocated|allocate", "2|T|B1|s|XBT|sell|100|6|allocation|standing|from trade 1",
		"3|T|B1|s|XBT|sell|100|4|allocation|voided|from trade 1, review: not mine, void for system_error: fault"
	wantText(t, sh.lists("beta", "trades --limit 2", header, first, second), "--after 5")
	sh.lists("beta", "trades --after 5", header, third)
	sh.lists("beta", "trades --limit 2 --newest --all", header, third, second, header, first)
	sh.lists("ops", "reviews", "ASKED|TRADE|ACCOUNT|SYMBOL|SIDE|PRICE|QTY|OUTCOME|WHY", "T|3|B1|XBT|sell|100|4|void|not mine")
	sh.lists("beta", "history --id s", "ORDER|TIME|ACCOUNT|ID|SYMBOL|SIDE|PRICE|QTY|FILLED|OPEN|STATUS", "1|T|B1|s|XBT|sell|100|12|10|2|open")
	sh.lists("beta", "history 1", "order 1: B1 s sell XBT 12@100, open", "TIME|EVENT|PRICE|QTY|FILLED|OPEN|NOTE", "T|accepted|100|0|12", "T|filled|100|10|10|2|trade 1")
	sh.lists("prime", "confirmations", "swap SEF2: A1 buys XBT 6@100, standing", "|executed|T, on Test SEF, allocation, trade 2",
		"|product|XBT, UPI QZXBT, USD, contract size 1", "|principal|PRIME", "|counterparty|anonymous", "|clearing|cleared, clearing firm CLEARER",
		"|reported|by the counterparty, to Alpine Repository", "|notes|from trade 1")
}

func TestTheVenueUnderstandsEveryExampleOfARevision(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, registerFile(t), t.TempDir()))
	for revision, user := range map[string]string{
		"review": "alpha", "bust": "ops", "void": "ops", "adjust": "ops", "broker-cancel": "prime", "reject": "clearer", "resubmit": "alpha", "correct": "ops", "allocate": "alpha",
	} {
		example := regexp.MustCompile(`(?m)^ +outcry ctl (trade ` + revision + ` .*)$`).FindStringSubmatch(sh.run("", "trade "+revision+" --help").stdout)
		sh.run(user, example[1]).wantFailure(t, "unknown_trade")
	}
}

func TestARevisionTakesEffectOnceAcrossAFailover(t *testing.T) {
	c := startCluster(t, 3)
	c.send(keyed("s", "sell", "100", 2))
	c.send(keyed("b", "buy", "100", 2))
	void := request{"ops", "POST /v1/trades/1/void", `{"why":"fault"}`, "key"}
	answer, trades := c.send(void), c.send(request{user: "ops", route: "GET /v1/confirmations"})
	c.killLeader()
	if again := c.send(void); again != answer {
		t.Errorf("the answer was %s, and is now %s", answer, again)
	}
	if now := c.send(request{user: "ops", route: "GET /v1/confirmations"}); now != trades || !strings.Contains(now, `"voided"`) {
		t.Errorf("the confirmations were %s, and are now %s", trades, now)
	}
	var status int
	void.key = "another"
	if c.await("a refusal", func() bool { status, answer = c.offer(void); return status != 0 }); status != http.StatusUnprocessableEntity {
		t.Errorf("a second void: %d %s", status, answer)
	}
}
