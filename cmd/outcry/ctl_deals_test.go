package main_test

import (
	"regexp"
	"strings"
	"testing"
)

var moment = regexp.MustCompile(`\d{4}-\d\d-\d\dT\S+Z`)

// says is prints with every time as T.
func (sh shell) says(user, line string, lines ...string) {
	sh.t.Helper()
	if r, want := sh.run(user, line), strings.Join(lines, "\n")+"\n"; r.status != 0 || moment.ReplaceAllString(r.stdout, "T") != want {
		sh.t.Errorf("ctl %s ended with status %d:\n%s%s\nwant:\n%s", line, r.status, r.stdout, r.stderr, want)
	}
}

func TestCtlTradesDealsAcrossACrash(t *testing.T) {
	t.Parallel()
	config, data := venueFile(t), t.TempDir()
	s := serve(t, config, data)
	sh := shellOf(t, s)
	events := sh.follow("beta", "events")
	sh.prints("alpha", "respondents", "FIRM  GROUP", "BETA")
	sh.says("alpha", "rfq buy XBT 5 sell XBT 2@99 end_date=2031-01-02 --to BETA --two-way", "deal 1: open, core, for A1, firms asked 1, two-way, until T")
	sh.prints("beta", "deal quote 1 --price -0.125", "deal 1: quoted, quote 1")
	sh.prints("alpha", "deal target 1 --price -1", "deal 1: target")
	sh.says("alpha", "deal accept 1 1", "deal 1: accepted, quote 1, until T")
	sh.says("beta", "deals", "deal 1: core, from ALPHA, firms asked 1, two-way, until T", "  buy XBT 5", "  sell XBT 2@99, to 2031-01-02",
		"  quote 1, BETA sells at -0.125, until T, awaiting affirmation")
	traded := []string{
		"deal 1: traded, quote 1",
		"  B1 - sell XBT trade 1: 5, quote, deal 1, with ALPHA, package at -0.125",
		"  B1 - buy XBT trade 2: 2@99, quote, deal 1, with ALPHA, package at -0.125, to 2031-01-02",
	}
	sh.prints("beta", "deal affirm 1 1 --key k", traded...)
	events.next(`^\d{8}-1 \S+Z deal 1: core, from ALPHA`, "^  buy XBT 5$", "^  sell", "deal 1: quoted, quote 1, BETA sells at -0.125$", "deal 1: target, BETA at -1$",
		"deal 1: accepted", "B1 - sell XBT trade 1: 5,", "trade 2: 2@99", "deal 1: traded")
	events.interrupt()
	sh.run("ops", "snapshot")
	s.kill()

	sh = shellOf(t, serve(t, config, data))
	sh.prints("beta", "deal affirm 1 1 --key k", traded...)
	sh.prints("alpha", "deal breakdown 1 --parts -1,0.875", "deal 1: broken down as -1, 0.875")
	sh.says("alpha", "arrange buy XBT 1@100.5 --to BETA", "deal 2: open, arranged, for A1, at 100.5, until T")
	sh.prints("beta", "deal affirm 2", "deal 2: traded", "  B1 - sell XBT trade 3: 1@100.5, arranged, deal 2, with ALPHA")
	sh.prints("beta", "indicate sell XBT 50@102", "deal 3: open, indication, for B1")
	sh.prints("alpha", "indications", "DEAL  SYMBOL  SIDE  QTY  PRICE", "3     XBT     sell  50   102")
	legs := writeFile(t, "legs.csv", "side,symbol,qty\n"+strings.Repeat("buy,XBT,1\n", 400))
	sh.prints("alpha", "rfq --indication 3 --legs "+legs, "deal 4: open, portfolio, for A1, firms asked 1, of indication 3")
	sh.prints("alpha", "deal refresh 4", "deal 4: refresh")
	sh.prints("beta", "deal withdraw 4", "deal 4: withdrawn")
	sh.prints("beta", "deal pass 4", "deal 4: passed")
	sh.prints("alpha", "deal cancel 4", "deal 4: cancelled")
	sh.prints("alpha", "deals", "no open deals")
	for line, cause := range map[string]string{
		"rfq --to BETA":                 "give either",
		"rfq buy XBT --to BETA":         "is not a leg",
		"rfq buy XBT 1 colour=red":      "out of place",
		"rfq buy XBT 1":                 "too_few_respondents",
		"block buy XBT 1@100 --to BETA": "no_blocks",
		"deals 4":                       "unknown_deal",
	} {
		sh.run("alpha", line).wantFailure(t, cause)
	}
}

// dealingCommands have examples that need other firms, or a deal under way.
var dealingCommands = []string{"rfq", "block", "arrange", "deal"}

func TestTheVenueUnderstandsEveryExampleOfADeal(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, venueFile(t), t.TempDir()))
	commands := regexp.MustCompile(`(?m)^  ctl ((?:`+strings.Join(dealingCommands, "|")+`)(?: [a-z]+)?) `).FindAllStringSubmatch(sh.run("", "--help").stdout, -1)
	if len(commands) < len(dealingCommands) {
		t.Fatalf("the help lists only %q", commands)
	}
	understood := regexp.MustCompile(`^$|unknown_(deal|firm|symbol)|no_blocks|not_permitted|portfolio.csv: no such file`)
	for _, name := range commands {
		examples := regexp.MustCompile(`(?m)^ +outcry ctl (.*)$`).FindAllStringSubmatch(sh.run("", name[1]+" --help").stdout, -1)
		if examples == nil {
			t.Errorf("%s has no example", name[1])
		}
		for _, example := range examples {
			if r := sh.run("alpha", example[1]); !understood.MatchString(r.stderr) {
				t.Errorf("ctl %s: %s", example[1], r.stderr)
			}
		}
	}
}
