package main_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	january  = "FUT-XBT-USD-F27" // its last trading day is Friday the 29th
	february = "FUT-XBT-USD-G27"
	febCall  = "OPT-XBT-USD-G27-C60000" // it expires on Friday the 22nd
)

// A rehearsal is testdata/clearing.toml, served on a clock that the test moves.
type rehearsal struct {
	shell
	*server
	data string
}

func rehearse(t *testing.T, data string) *rehearsal {
	t.Helper()
	s := launch(t, command(t, "serve", "--config", "testdata/clearing.toml", "--data", data, "--rehearse", "2027-01-19T09:00:00-06:00"))
	return &rehearsal{shellOf(t, s), s, data}
}

// do runs lines of "USER COMMAND", which must succeed, and returns what the last one printed.
func (r *rehearsal) do(lines ...string) (stdout string) {
	r.t.Helper()
	for _, line := range lines {
		user, rest, _ := strings.Cut(line, " ")
		done := r.run(user, rest)
		if done.status != 0 {
			r.t.Fatalf("%s: %s%s\n%s", line, done.stdout, done.stderr, r.log())
		}
		stdout = done.stdout
	}
	return stdout
}

// at moves the clock to a time in Chicago, given as "01-19 17:30".
func (r *rehearsal) at(when string) {
	r.t.Helper()
	r.do("ops clock 2027-" + strings.Replace(when, " ", "T", 1) + ":00-06:00")
}

func (r *rehearsal) settles(symbol, price string) {
	r.t.Helper()
	r.do("ops settlement-price " + symbol + " --price " + price + " --why test")
}

// totals checks each statement of a cycle for its variation, premium, fees, other entries, collateral, margin and call.
func (r *rehearsal) totals(cycle string, want map[string]string) {
	r.t.Helper()
	rows, err := csv.NewReader(strings.NewReader(r.do("ops clearing statement " + cycle))).ReadAll()
	check(r.t, err)
	got := map[string]string{}
	for _, row := range rows {
		switch ledger := row[2] + " " + row[3]; strings.TrimPrefix(row[4], "total_") {
		case row[4]:
		case "variation", "premium", "fees", "other", "collateral", "initial_margin", "call":
			got[ledger] = strings.TrimSpace(got[ledger] + " " + strings.TrimSuffix(row[9], ".00"))
		}
	}
	for ledger, figures := range got {
		if figures == "0 0 0 0 0 0 0" {
			delete(got, ledger)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		r.t.Fatalf("the statements of %s (-want +got):\n%s", cycle, diff)
	}
}

// The figures were worked out from the rules, apart from the code. Margin is 20%; fees are 2 a future and 1 an option.
func TestAFuturesLastFortnightFromTradeToDelivery(t *testing.T) {
	t.Parallel()
	r := rehearse(t, t.TempDir())
	r.do("ops clearing deposit 500000 --member MA --origin customer", "ops clearing deposit 500000 --member MB --origin house",
		"ops clearing deposit 30000 --member MD --origin house", "ops clearing reserve 1000",
		"ops clearing guaranty MA digital --deposit 6000", "ops clearing guaranty MB digital --deposit 4000", "ops clearing guaranty MD digital --deposit 5000")

	// Tuesday. A1 buys 3 from B1. B1 buys 2 from D1 and gives them up to A1. A third trade is busted. A1 buys 2 calls from B1.
	r.do("b sell "+january+" 3@60000", "fund buy "+january+" 3@60000 --account A1", "d sell "+january+" 2@60100", "b buy "+january+" 2@60100",
		"b sell "+january+" 1@70000", "fund buy "+january+" 1@70000 --account A1", "ops trade bust 3 --why test",
		"b sell "+febCall+" 2@1500", "fund buy "+febCall+" 2@1500 --account A1", "mb clearing give-up 2 --to A1", "ma clearing take 1")
	r.run("fund", "buy "+january+" 1@50000 --account N1").wantFailure(t, "not_approved")
	wantText(t, r.do("fund --json account --account A1"), `"symbol":"`+january+`","net":"5"`) // the venue's limits count the give-up
	r.settles(january, "60500")
	r.settles(february, "61000")
	r.settles(febCall, "1800")
	r.at("01-19 17:30")
	r.totals("2027-01-19-daily", map[string]string{
		"MA customer": "2300 -3000 -12 0 499288 60500 0", // 3 x 500 + 2 x 400; 5 x 60,500 x 20%
		"MB house":    "-1500 3000 -8 0 501492 64300 0",  // 3 x 12,100 + 2 x (1,800 + 12,200)
		"MD house":    "-800 0 -4 0 29196 24200 0",
	})
	wantText(t, r.do("mb clearing statement --format trades"), ",buy,2,60100,b,d,MD,book,given_up\n", ",sell,1,70000,b,fund,MA,book,bust\n", ",call,60000,sell,2,1500,")

	// Wednesday. The price leaps by 24,500, and MD is called for more than it has.
	r.at("01-20 12:00")
	r.settles(january, "85000")
	r.at("01-20 17:30")
	r.totals("latest", map[string]string{
		"MA customer": "122500 0 0 0 621788 85000 0", "MB house": "-73500 0 0 0 427992 79000 0", "MD house": "-49000 0 0 0 -19804 34000 53804",
	})

	// Thursday. MD misses its payment and is declared in default. B1 takes its short at 86,000.
	r.at("01-21 09:30")
	wantText(t, r.do("md clearing misses"), "2027-01-21  payment   warning", "53804.00 of the house call")
	r.do("d buy "+february+" 1@100", "fund buy "+february+" 1@100 --account N1")
	wantText(t, r.do(`ops --json clearing default MD --why "no payment"`), `"orders_cancelled":2`)
	r.run("d", "buy "+february+" 1@100").wantFailure(t, "in_default")
	r.run("fund", "buy "+february+" 1@100 --account N1").wantFailure(t, "in_default")
	r.do("ops clearing transfer D1 "+january+" 2 --to B1 --price 86000 --instruction auction", "mb clearing take 2", "ops clearing cycle auction")
	wantText(t, r.do("ops --json clearing cycle auction"), `"repeated":true`)
	r.totals("latest", map[string]string{"MA customer": "0 0 0 0 621788 85000 0", "MB house": "2000 0 0 0 429992 113000 0", "MD house": "-2000 0 0 0 -21804 0 21804"})
	// Its deposit, the reserve and the others' deposits meet 16,000. The other 5,804 is assessed 6 to 4.
	wantText(t, r.do("ops --json clearing waterfall MD"), `"stage":"covered"`, `"loss":"21804.00"`, `{"layer":"reserve_fund","amount":"1000.00"}`)

	// The node is killed as the day's cycle falls due, and pays nobody twice.
	moved := make(chan struct{})
	go func() {
		defer close(moved)
		_, _, _ = r.try(request{user: "ops", route: "PUT /v1/clock", body: `{"time": "2027-01-21T17:30:00-06:00"}`})
	}()
	r.kill()
	<-moved
	r = rehearse(t, r.data)
	r.at("01-21 17:30")
	r.totals("2027-01-21-daily", map[string]string{
		"MA house": "0 0 0 -3482.40 -3482.40 0 3482.40", "MA customer": "0 0 0 0 621788 85000 0", "MB house": "0 0 0 -2321.60 427670.40 113000 0",
	})
	r.do("ops clearing deposit 3482.40 --member MA --origin house")

	// Friday, T-5. Margin is the full value. One call is abandoned, and the other becomes a future at 60,000.
	r.at("01-22 16:29")
	r.do("fund clearing abandon A1 " + febCall + " 1")
	r.at("01-22 17:30")
	r.run("fund", "clearing abandon A1 "+febCall+" 0").wantFailure(t, "final settlement")
	r.totals("2027-01-22-daily", map[string]string{"MA customer": "1000 0 0 0 622788 437200 0", "MB house": "-1000 0 0 0 426670.40 437200 10529.60"})
	wantText(t, r.do("fund --json account --account A1"), `"symbol":"`+february+`","net":"1"`)
	r.do("ops clearing deposit 10529.60 --member MB --origin house")

	// The depository opens at T-2, and B1 delivers 5 at the final price of 84,000.
	r.run("mb", "clearing coins B1 "+january+" 5").wantFailure(t, "the depository opens on 2027-01-27")
	r.at("01-29 09:00")
	r.do("mb clearing coins B1 "+january+" 5", "mb clearing notice B1 "+january)
	r.settles(january, "84000")
	r.at("01-29 20:45")
	r.totals("2027-01-29-daily", map[string]string{"MA customer": "-5000 0 0 0 617788 432200 0", "MB house": "5000 0 0 0 442200 432200 0"})
	r.prints("fund", "clearing deliveries",
		"DELIVERY  NOTICE  STATUS  MEMBER  ACCOUNT  SYMBOL           SIDE  QTY  COINS  PRICE  AMOUNT     DUE         PAID   DELIVERED",
		"1         final   open    MA      A1       FUT-XBT-USD-F27  buy   5    5      84000  420000.00  2027-02-01  false  false")
	r.at("02-01 11:00")
	r.run("mb", "clearing paid 1").wantFailure(t, "not_permitted")
	wantText(t, r.do("ma clearing paid 1", "mb clearing delivered 1"), "settled")
	r.at("02-02 17:30")
	r.totals("2027-02-01-daily", map[string]string{"MA customer": "0 0 0 0 617788 432200 0", "MB house": "0 0 0 0 442200 432200 0"})
	r.totals("2027-02-02-daily", map[string]string{"MA customer": "0 0 0 0 617788 12200 0", "MB house": "0 0 0 0 442200 12200 0"})
	r.prints("ma", "clearing misses", "no misses")
	r.prints("mb", "clearing misses", "no misses")
	r.prints("ma", "clearing positions", "MEMBER  ORIGIN    ACCOUNT  SYMBOL           QTY  SINCE", "MA      customer  A1       FUT-XBT-USD-G27  1    2027-01-22")

	r.checkThatEachSeesOnlyItsOwn()
	r.checkThatReplayAgrees()
}

func (r *rehearsal) checkThatEachSeesOnlyItsOwn() {
	for _, line := range []string{"statement 2027-01-19-daily", "statement auction --format html", "collateral", "fund", "deliveries", "positions"} {
		if own := r.do("ma clearing " + line); !regexp.MustCompile(`\bMA\b`).MatchString(own) || regexp.MustCompile(`\b(MB|B1)\b`).MatchString(own) {
			r.t.Errorf("clearing %s shows MA:\n%s", line, own)
		}
	}
	r.run("ma", "clearing statement --member MB").wantFailure(r.t, "not_permitted")
	r.run("fund", "clearing statement").wantFailure(r.t, "not_permitted")
}

func (r *rehearsal) checkThatReplayAgrees() {
	t, cycles := r.t, r.do("ops clearing cycles")
	if strings.Count(cycles, "agrees") != 12 || strings.Count(cycles, "\n") != 13 {
		t.Errorf("the journal should record 11 daily cycles and one other:\n%s", cycles)
	}
	all := func(r *rehearsal) (text string) {
		for i, row := range strings.Split(strings.TrimSpace(cycles), "\n")[1:] {
			header, rows, _ := strings.Cut(r.call(t, "ops", "GET /v1/clearing/statements/"+strings.Fields(row)[1]+"?format=csv", ""), "\n")
			if i == 0 {
				text = header + "\n"
			}
			text += rows + "\n"
		}
		return text
	}
	live := all(r)
	r.stop(t)
	if diff := cmp.Diff(live, outcry(t, "clearing", "statement", "all", "--data", r.data).stdout); diff != "" {
		t.Errorf("replay differs (-live +replay):\n%s", diff)
	}
	for name, spoil := range map[string]func(dir string) error{
		"its checkpoint": func(string) error { return nil },
		"nothing":        os.RemoveAll,
		"a lost archive": func(dir string) error { return os.Remove(filepath.Join(dir, "cycle-000002.zip")) },
		"a bad file":     func(dir string) error { return os.Truncate(filepath.Join(dir, "checkpoint"), 500) },
	} {
		check(t, spoil(filepath.Join(r.data, "clearing")))
		again := rehearse(t, r.data)
		if diff := cmp.Diff(live, all(again)); diff != "" {
			t.Errorf("started from %s, the house differs:\n%s", name, diff)
		}
		if again.stop(t); strings.Contains(again.log(), "settlement cycle") == (name == "its checkpoint") || strings.Contains(again.log(), "ERROR") {
			t.Errorf("started from %s, the log is:\n%s", name, again.log())
		}
	}
	finish(t, command(t, "serve", "--config", "testdata/clearing.toml", "--data", r.data)).wantFailure(t, "holds a rehearsal")
}

func TestTradesAreSentInFromFilesAndRateSwapsAreSubmitted(t *testing.T) {
	t.Parallel()
	r := rehearse(t, t.TempDir())
	ours := writeFile(t, "ours.csv", "\ufeffExport of 19 January\r\nTrade ID;Trade Date;Account;Contract;B/S;Quantity;Price;Counterparty\r\n"+
		"X1;19.01.2027;A1;DEC-XBT-USD-G27;B;10;60.000,5;MB\r\nX2;19.01.2027;A1;DEC-XBT-USD-G27;S;4;60.001;MB\r\n")
	wantText(t, r.do("ma clearing send "+ours), "X1  unmatched", "MB has sent no side")
	const theirs = "id,account,symbol,side,qty,price,opposite\nX1,B1,DEC-XBT-USD-G27,sell,10,60000.5,MA\nX2,B1,DEC-XBT-USD-G27,buy,5,60001,MA\n"
	wantText(t, r.call(t, "mb", "POST /v1/clearing/send", theirs), `"id":"X1","status":"matched","trade":"C1"`, `"why":"qty 5 against 4"`)
	wantText(t, r.do("ma clearing unmatched"), "rejected", "qty 4 against 5")
	r.run("ma", "clearing send "+ours).wantFailure(t, "1 of 2 sides", "ours.csv line 4: qty 4 against 5")
	r.do("mb clearing send " + writeFile(t, "theirs.csv", strings.Replace(theirs, "buy,5", "buy,4", 1)))
	wantText(t, r.do("b --json account --account B1"), `"symbol":"DEC-XBT-USD-G27","net":"-6"`)
	r.run("mb", "clearing send "+writeFile(t, "bad.csv", theirs+"X3,B1,DEC-XBT-USD-G27,buy,5,1,\n")).wantFailure(t, "bad.csv line 4, column opposite")

	deposit := request{user: "ops", route: "POST /v1/clearing/deposit", body: `{"member": "MA", "origin": "house", "amount": 10.5}`, key: "once"}
	for range 2 {
		_, answer, err := r.try(deposit)
		check(t, err)
		wantText(t, answer, `"collateral":"10.50"`)
	}

	const swap = "IRS-USD-SOFR-10Y"
	r.do("b sell "+swap+" 2000@3.5", "fund buy "+swap+" 1000@3.5 --account A1", "fund buy "+swap+" 1000@3.5 --account A1")
	wantText(t, r.do("ma clearing accept 1"), "submitted")
	wantText(t, r.do("mb clearing accept 1"), "accepted")
	wantText(t, r.do("mb trade reject 2 --why limit", "ma clearing submissions"), "accepted", "reject")
	r.run("ma", "clearing accept 2").wantFailure(t, "no longer stands")
	r.run("md", "clearing accept 1").wantFailure(t, "unknown_trade")
}

func TestOnlyARehearsalsClockMovesAndOnlyForward(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	s := serve(t, venueFile(t), data)
	shellOf(t, s).run("ops", "clock 2030-01-01T00:00:00Z").wantFailure(t, "not_a_rehearsal")
	shellOf(t, s).run("ops", "clearing cycles").wantFailure(t, "no_clearing")
	s.stop(t)
	finish(t, command(t, "serve", "--config", venueFile(t), "--data", data, "--rehearse", "2030-01-01T00:00:00Z")).wantFailure(t, "is not a rehearsal's")
	rehearse(t, t.TempDir()).run("ops", "clock 2027-01-18T00:00:00Z").wantFailure(t, "moves only forward")
}
