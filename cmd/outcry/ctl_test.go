package main_test

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/testcert"
)

// A shell runs ctl against one address, which the test itself serves.
type shell struct {
	t   *testing.T
	url string
}

func shellOf(t *testing.T, s *server) shell { return shell{t, "http://" + s.addr["http"]} }

var shellWord = regexp.MustCompile(`"[^"]*"|\S+`)

// command splits line at the spaces outside double quotes.
func (sh shell) command(user, line string) *exec.Cmd {
	args := []string{"ctl"}
	for _, word := range shellWord.FindAllString(line, -1) {
		args = append(args, strings.Trim(word, `"`))
	}
	cmd := command(sh.t, args...)
	cmd.Env = []string{"OUTCRY_URL=" + sh.url}
	if user != "" {
		cmd.Env = append(cmd.Env, "OUTCRY_SECRET="+user+"-test-secret")
	}
	return cmd
}

func (sh shell) run(user, line string) result {
	sh.t.Helper()
	return finish(sh.t, sh.command(user, line))
}

// prints checks for success and the whole of standard output.
func (sh shell) prints(user, line string, lines ...string) {
	sh.t.Helper()
	if r, want := sh.run(user, line), strings.Join(lines, "\n")+"\n"; r != (result{stdout: want}) {
		sh.t.Errorf("ctl %s ended with status %d:\n%s%s\nwant:\n%s", line, r.status, r.stdout, r.stderr, want)
	}
}

func TestCtlEntersChangesAndCancelsOrders(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, venueFile(t), t.TempDir()))
	sh.prints("beta", "sell XBT 2@100.5 --id s --post-only", "s XBT open: filled 0, open 2")
	sh.prints("alpha", "buy XBT 10@101 --id a/b --display 4 --tif gtc --cti 1 --origin house", "a/b XBT open: filled 2, open 8", "  trade 1: 2@100.5")
	sh.prints("alpha", "amend a/b --qty 9", "a/b XBT open: filled 2, open 7")
	sh.prints("alpha", "replace a/b --price -1.5 --qty 6", "a/b XBT open: filled 2, open 6")
	sh.prints("alpha", "reduce a/b 1", "a/b XBT open: filled 2, open 5")
	sh.prints("alpha", "sell XBT 1@market --stop -2 --id stop", "stop XBT waiting: filled 0, open 1")
	sh.prints("alpha", "sell XBT 1@-3 --stop=-2.5 --id limit", "limit XBT waiting: filled 0, open 1")
	sh.prints("beta", "sell XBT 9@-1.5 --tif fok --id f", "f XBT cancelled (unfilled): filled 0, open 0")
	sh.prints("alpha", "orders",
		"ID     SYMBOL  SIDE  PRICE   OPEN  FILLED  STATUS   STOP  DISPLAY  EXPIRES",
		"a/b    XBT     buy   -1.5    5     2       open           4",
		"stop   XBT     sell  market  1     0       waiting  -2",
		"limit  XBT     sell  -3      1     0       waiting  -2.5")
	wantText(t, sh.run("alpha", "orders --limit 1").stderr, "there are more orders")
	sh.prints("beta", "book XBT", "state open", "reference 100.5", "QTY  BID   ASK  QTY", "4    -1.5")
	sh.prints("ops", "cancel a/b --account A1", "a/b XBT cancelled (requested): filled 2, open 0")
	sh.prints("alpha", "cancel-all --side buy", "orders cancelled: 0")
	sh.prints("alpha", "cancel-all --product XBT --json", `{"orders_cancelled":2}`)
	sh.prints("beta", "contracts", "SYMBOL  PRODUCT  TICK  LOT  STATE  EXPIRES  LEGS", "XBT     XBT      0.5   1    open")
	sh.prints("ops", "accounts", "A1", "B1")
	if first, second := sh.run("alpha", "buy XBT 1@1"), sh.run("alpha", "buy XBT 1@1"); !strings.HasPrefix(first.stdout, "ctl-") || second.status != 0 {
		t.Errorf("orders without ids gave %v and %v", first, second)
	}
}

func TestCtlQuotesProtectsAndKills(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, venueFile(t), t.TempDir()))
	sh.prints("alpha", "protect XBT --window 1h --max-qty 2 --max-fills 9", "XBT: window 1h0m0s, max qty 2, max fills 9")
	sh.prints("alpha", "quote XBT 5@-1 5@1", "XBT bid open: filled 0, open 5", "XBT ask open: filled 0, open 5")
	sh.prints("beta", "buy XBT 2@market --id b", "b XBT filled: filled 2, open 0", "  trade 1: 2@1")
	refused := sh.run("alpha", "quote XBT 5@-1 0")
	refused.wantFailure(t, "XBT bid: protection: ")
	wantText(t, refused.stdout, "XBT bid refused", "XBT ask pulled")
	sh.prints("ops", "kill --firm ALPHA", "the kill switch of ALPHA is on; orders cancelled: 0")
	sh.prints("ops", "credit A1 750", "A1 has credit limit 750; orders cancelled: 0")
	sh.prints("alpha", "account",
		"account      A1",
		"credit       limit 750, held 0, used 2",
		"kill switch  on, by operator",
		"position     XBT: net -2, open to buy 0, open to sell 0",
		"protection   XBT: window 1h0m0s, max qty 2, max fills 9, tripped")
	wantText(t, sh.run("alpha", "account --json").stdout, `"credit_limit":"750"`, `"killed":true`, `"tripped":true`)
	sh.run("alpha", "kill-reset --account A1").wantFailure(t, "not_permitted")
	sh.prints("ops", "kill-reset --firm ALPHA", "the kill switch of ALPHA is off")
	sh.prints("alpha", "protect-reset XBT", "the protection in XBT is reset")
	sh.prints("alpha", "protect XBT --window 0", "XBT: no limits")
	sh.prints("alpha", "quote XBT 5@-1 0", "XBT bid open: filled 0, open 5", "XBT ask pulled: filled 0, open 0")
	sh.prints("alpha", "kill --account A1", "the kill switch of A1 is on; orders cancelled: 1")
}

func TestCtlFailsWithTheCauseAndChangesNothing(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, venueFile(t), t.TempDir()))
	sh.prints("alpha", "buy XBT 1@1 --id b", "b XBT open: filled 0, open 1")
	if r := sh.run("alpha", "buy XBT 1@1.25 --json"); r != (result{stderr: "outcry: off_tick: a price is not a multiple of the tick, 0.5\n", status: 1}) {
		t.Errorf("a refusal gave %+v", r)
	}
	for _, line := range []string{"cancel b --account A1", "cancel-all --account A1", "kill --firm ALPHA", "orders --account A1", "account --account A1"} {
		sh.run("beta", line).wantFailure(t, "not_permitted")
	}
	sh.run("alpha", "cancel-all --symbol XTB").wantFailure(t, "unknown_symbol")
	sh.run("alpha", "book XTB --watch").wantFailure(t, "unknown_symbol")
	sh.run("alpha", "quote XBT 5@1").wantFailure(t, "SYMBOL BID ASK")
	sh.run("ops", "orders").wantFailure(t, "--account")
	sh.run("nobody", "status").wantFailure(t, "unauthorized")
	sh.run("", "status").wantFailure(t, "OUTCRY_SECRET")
	for line, cause := range map[string]string{
		`cancel-all --symbol ""`: "--symbol is empty", `buy XBT 1@1 --account ""`: "--account is empty", `buy "" 1@1`: "<symbol> is empty",
		`buy XBT 1@1 --stop --post-only`: "expected a price", `buy XBT 10`: "QTY@PRICE", `kill`: "--account", `kill --account A1 --firm ALPHA`: "together",
	} {
		if r := sh.run("alpha", line); r.status != 2 || !strings.Contains(r.stderr, cause) {
			t.Errorf("ctl %s gave %+v, want status 2 and %q", line, r, cause)
		}
	}
	sh.prints("alpha", "cancel-all", "orders cancelled: 1")
}

func TestCtlTakesASecretFromAFileAndTrustsOnlyTheCertificateGiven(t *testing.T) {
	t.Parallel()
	certificate := testcert.New(t)
	s := serve(t, venueFile(t, certificate.Setting), t.TempDir())
	sh, ca := shell{t, "https://" + s.addr["http"]}, " --ca "+certificate.Path
	sh.prints("alpha", "accounts --secret-file "+writeFile(t, "secret", "beta-test-secret\r\n")+ca, "B1")
	sh.prints("alpha", "accounts --secret beta-test-secret"+ca, "B1")
	sh.run("alpha", "accounts").wantFailure(t, "certificate", "--ca")
	sh.run("alpha", "accounts --ca "+testcert.New(t).Path).wantFailure(t, "certificate")
	sh.run("alpha", "accounts --url http://"+s.addr["http"]+ca).wantFailure(t, "does not use TLS")
	sh.run("alpha", "accounts --retry 0 --url http://"+s.addr["http"]).wantFailure(t, "http or https")
}

// A follower is a ctl that runs until it is interrupted.
type follower struct {
	t     *testing.T
	cmd   *exec.Cmd
	lines *bufio.Scanner
}

func (sh shell) follow(user, line string) follower {
	cmd := sh.command(user, line)
	out, err := cmd.StdoutPipe()
	check(sh.t, cmp.Or(err, cmd.Start()))
	return follower{sh.t, cmd, bufio.NewScanner(out)}
}

// next checks that the next lines match patterns.
func (f follower) next(patterns ...string) {
	f.t.Helper()
	for _, pattern := range patterns {
		if f.lines.Scan(); !regexp.MustCompile(pattern).MatchString(f.lines.Text()) {
			f.t.Fatalf("got the line %q, want %s", f.lines.Text(), pattern)
		}
	}
}

// skipTo reads up to a line that matches pattern.
func (f follower) skipTo(pattern string) {
	f.t.Helper()
	for !regexp.MustCompile(pattern).MatchString(f.lines.Text()) {
		if !f.lines.Scan() {
			f.t.Fatalf("no line matches %s", pattern)
		}
	}
}

func (f follower) interrupt() {
	f.t.Helper()
	check(f.t, cmp.Or(f.cmd.Process.Signal(os.Interrupt), f.cmd.Wait()))
}

func TestCtlAppendsAWatchedBookUntilInterrupted(t *testing.T) {
	t.Parallel()
	s := serve(t, venueFile(t), t.TempDir())
	s.call(t, "alpha", postOrder, order("bid", "buy", "99", 5))
	text, lines := shellOf(t, s).follow("beta", "book XBT --watch"), shellOf(t, s).follow("beta", "book XBT --watch --json")
	text.next("^state open$", "^QTY +BID", "^5 +99$")
	lines.next(`^{"event":"state"`, `^{"event":"prices"`, `^{"event":"depth","data":{"bids":\[{"price":"99","qty":"5"}`)
	s.call(t, "beta", postOrder, order("hit", "sell", "99", 2))
	text.next("Z trade 1: 2@99, aggressor sell$", "^QTY", "^3 +99$")
	lines.next(`^{"event":"trade","data":{"trade":1,`)
	text.interrupt()
	lines.interrupt()
}

func TestCtlFollowsFillsAcrossACrashWithoutLossOrRepeat(t *testing.T) {
	t.Parallel()
	config, data := venueFile(t), t.TempDir()
	s := serve(t, config, data)
	front := newRelay(t, s)
	tradeOnce(t, s)
	fills := shell{t, front.URL}.follow("alpha", "fills --retry 1h")
	fills.next(`^\d{8}-1 \S+Z A1 ask sell XBT trade 1: 2@100.5, open 0$`)
	s.kill()
	s = serve(t, config, data)
	tradeOnce(t, s)
	front.to.Store(s)
	fills.next("trade 2: ")
	tradeOnce(t, s)
	fills.next("trade 3: ")
	fills.interrupt()

	impatient := shellOf(t, s).follow("alpha", "fills --retry 0")
	impatient.next("trade ")
	s.stop(t)
	if _ = impatient.cmd.Wait(); impatient.cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("a stream that cannot be resumed ended with %v", impatient.cmd.ProcessState)
	}
}

func TestEveryCtlCommandHasAnExampleThatWorks(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, rulesFile(t, "OIL", "EUR"), t.TempDir()))
	listed := regexp.MustCompile(`(?m)^  ctl (\S+)`).FindAllStringSubmatch(sh.run("", "--help").stdout, -1)
	if len(listed) == 0 {
		t.Fatal("the help lists no command")
	}
	users := map[string]string{"cross": "desk"}
	for name := range strings.FieldsSeq(`credit snapshot halt resume price-limits position-limits hours
		opening-price settlement-price reference-rate exchange-rate announce large-positions reviews
		list show add change suspend reinstate revoke new-secret guarantee allow restrict`) {
		users[name] = "ops"
	}
	for _, name := range listed {
		if name[1] == "revoke" || name[1] == "new-secret" {
			wantText(t, sh.run("ops", "add user gail role=viewer").stdout, "gail")
		}
		example := regexp.MustCompile(`(?m)^ +outcry ctl (` + name[1] + `( .*)?)$`).FindStringSubmatch(sh.run("", name[1]+" --help").stdout)
		switch {
		case example == nil:
			t.Errorf("%s has no example", name[1])
		case name[1] == "cluster" || name[1] == "handover":
			finish(t, sh.command("ops", example[1])).wantFailure(t, "no_cluster")
		case name[1] == "trade": // TestTheVenueUnderstandsEveryExampleOfARevision runs them
		case name[1] == "clearing" || name[1] == "clock": // they need a rehearsal, as in clearing_test.go
		case slices.Contains(dealingCommands, name[1]): // TestTheVenueUnderstandsEveryExampleOfADeal runs them
		case name[1] != "fills" && name[1] != "events": // which never end
			cmd := sh.command(cmp.Or(users[name[1]], "alpha"), example[1])
			cmd.Stdout = io.Discard
			if r := finish(t, cmd); r.status != 0 {
				t.Errorf("ctl %s: %s", example[1], r.stderr)
			}
		}
	}
}
