package node_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/internal/tape"
	"github.com/outcry/outcry/journal"
)

// The fixture is a data directory in version 1 of every format, which every later release
// must open. Its last two days are farDay and the next, so the real date does not matter.
const (
	fixturePath = "testdata/v1"
	// These many requests fill a page of a binary stream, and of a FIX session's reports.
	fixtureRefusals, fixtureStatuses = 320, 260
)

var fixtureKeys = []struct {
	httpCall
	answer string
}{
	{
		httpCall{"ann", "POST /v1/mass-quote", `{"account":"A2","quotes":[{"symbol":"GAS","bid_price":"2","bid_qty":"5","ask_price":"3","ask_qty":"900"}]}`, "quote"},
		`200 {"quotes":[{"symbol":"GAS","bid":{"id":"quote:2:bid","order":9,"status":"open","filled":"0","open":"5","fills":[]},` +
			`"ask":{"id":"quote:2:ask","status":"refused","open":"0","reason":"credit_limit","message":"would use 2,710 of credit; the limit is 1,000","fills":[]}}],"sides_refused":1}`,
	},
	{
		httpCall{"bob", "POST /v1/orders", `{"id":"gas","symbol":"GAS","side":"sell","qty":"1","price":"2"}`, "order"},
		`200 {"id":"gas","order":10,"symbol":"GAS","status":"filled","filled":"1","open":"0","fills":[{"trade":5,"price":"2","qty":"1"}]}`,
	},
	{
		httpCall{"ops", "PUT /v1/accounts/A2/credit", `{"credit_limit":"500"}`, "credit"},
		`200 {"account":"A2","credit_limit":"500","orders_cancelled":0}`,
	},
	{
		httpCall{"ann", "POST /v1/orders", oilOrder("A1", "odd", "buy", "1", "0.001"), "refusal"},
		`422 {"reason":"off_tick","message":"a price is not a multiple of the tick, 0.01"}`,
	},
}

// templates returns the kinds of command in the journal, with those inside calls.
func (d dataDir) templates() map[msg.Template]bool {
	present := map[msg.Template]bool{}
	reader := sequencer.Reader{Each: func(_ sequencer.Seq, c msg.Command) error {
		m := c.Message()
		if present[m.Template()] = true; m.Template() == msg.CallID {
			present[msg.Message(m.CallNote()).Template()], present[msg.Message(m.CallCommand()).Template()] = true, true
		}
		return nil
	}}
	_, err := journal.Read(d.path, reader.Entry)
	d.must(err)
	return present
}

func TestAVersion1JournalReplaysToTheSameTrades(t *testing.T) {
	t.Parallel()
	d := dataDir{t, fixturePath}
	var out strings.Builder
	trades := tape.New(&out)
	_, err := appliance.Replay(d.path, appliance.ToTheEnd, trades.Take, nil)
	d.must(err)
	d.must(trades.Flush())
	d.same("the trades", timeless(strings.Fields(out.String())[1:]), []string{
		"1,TIMEZ,OIL-JAN,50,2,first,ice,buy", "2,TIMEZ,OIL-JAN,50,1,first,ice,buy",
		"3,TIMEZ,OIL-JAN,50,1,a,ice,buy", "4,TIMEZ,OIL-JAN,50,1,a,ice,buy",
		"5,TIMEZ,GAS,2,1,quote:2:bid,gas,sell", "6,TIMEZ,ORE,50,1,x,y,sell",
		"7,TIMEZ,ORE,51,10,,,", "8,TIMEZ,ORE,,1,,,", "9,TIMEZ,ORE,,2,,,", "10,TIMEZ,ORE,59,1,,,",
		"11,TIMEZ,OIL-JAN,50,1,a,last,sell",
	})
	d.same("kinds of command, and whether some are archived", []any{len(d.templates()), len(d.files("journal/*.zst")) > 0}, []any{55, true})
}

func TestAVersion1DirectoryIsServedAsItWasLeft(t *testing.T) {
	t.Parallel()
	for name, without := range map[string][]string{"from its snapshot": nil, "by full replay": {"snapshots", "streams"}} {
		t.Run(name, func(t *testing.T) {
			d := dataDir{t, fixturePath}.copyFor(t, without...)
			file, err := os.ReadFile(filepath.Join(d.path, "venue.toml"))
			d.must(err)
			n := d.serve(string(file))
			if (n.began() > 0) != (without == nil) {
				t.Fatalf("it began at command %d:\n%s", n.began(), n.Log())
			}
			n.hasTheFixturesMarket()
			n.hasTheFixturesRules()
			n.hasTheFixturesSessions()
			n.tradesOnFromTheFixture()
		})
	}
}

func (n *loneNode) hasTheFixturesMarket() {
	for _, k := range fixtureKeys {
		n.same("the answer to "+k.key, n.try(k.httpCall), k.answer)
	}
	for path, parts := range map[string][]string{
		"book/OIL-JAN":     {`"bids":[{"price":"50","qty":"3"}],"asks":[{"price":"51","qty":"4"}]`},
		"book/GAS":         {`"bids":[{"price":"2","qty":"4"}],"asks":[]`},
		"accounts/A1":      {`"symbol":"OIL-JAN","net":"6","open_buy":"3","open_sell":"0"`},
		"accounts/A2":      {`"credit_limit":"500","credit_held":"8","credit_used":"2"`, `"symbol":"GAS","net":"1","open_buy":"4"`},
		"accounts/B1":      {`"symbol":"OIL-JAN","net":"-6","open_buy":"0","open_sell":"5"`, `"symbol":"GAS","net":"-1"`},
		"accounts/A3/kill": {`"by":["operator"]`},
	} {
		n.mentions(n.ask("ops", "GET /v1/"+path, ""), parts...)
	}
}

// outline names each message with the request that it answers, so that it outlasts new fields.
func outline(messages []msg.Message) string {
	var words []string
	for _, m := range messages {
		switch {
		case m.Template() == msg.FilledID:
			words = append(words, fmt.Sprint("trade", m.Filled().Trade))
		case m.Answers() != nil:
			words = append(words, fmt.Sprintf("%v%d", m.Template(), *m.Answers()))
		case m.Template() == msg.SessionOpenedID:
			words = append(words, fmt.Sprint("opened", m.SessionOpened().LastRequest))
		}
	}
	return strings.Join(words, " ")
}

func (n *loneNode) hasTheFixturesSessions() {
	yesterday := n.kimsSession(soup.Place{Session: "22000101", Next: 1}, new(msg.Commands))
	n.same("yesterday's session", outline(yesterday),
		"opened0 Done1 Done2 Accepted0 Done3 Cancelled0 Done4 Done5 Accepted6 Accepted7 Changed8 Accepted9 Refused10 trade1 trade2")
	var next msg.Commands
	next.CancelOrder(msg.Party{}).Request = 1000
	want := "opened10"
	for i := range fixtureRefusals {
		want += fmt.Sprint(" Refused", 11+i)
	}
	today := n.kimsSession(soup.Place{Session: "22000102", Next: 1}, &next)
	n.same("today's session", outline(today), want+" trade3 trade4 opened330 Refused1000")
	n.same("the messages of both days", []int{len(yesterday), len(today)}, []int{27, 350})

	// fay has sent a log-on, three requests, the statuses, two test requests and a log-out.
	fay := fixPeer{user: "fay", sent: 7 + fixtureStatuses}
	n.mentions(strings.Join(fay.logOn(n), ""), "|35=A|", "|34=275|")
	kinds := regexp.MustCompile(`\|150=(.)\|`).FindAllStringSubmatch(strings.Join(fay.resend(), ""), -1)
	var resent string
	for _, kind := range kinds {
		resent += kind[1]
	}
	n.same("the ExecTypes resent", resent, "0FF5"+strings.Repeat("I", fixtureStatuses)+"F")
	n.mentions(strings.Join(fay.exchange("35=F|11=c|41=b|55=OIL-JAN|54=1"), ""), "|150=4|", "|41=b|", "|14=3|", "|6=50|")
	fay.logOut()
}

// tradesOnFromTheFixture shows what no query does: a protection's window, and a stop's trigger.
func (n *loneNode) tradesOnFromTheFixture() {
	n.mentions(n.ask("bob", "POST /v1/orders", `{"id":"gas","symbol":"GAS","side":"sell","qty":"1","price":"2"}`), `"trade":12`)
	n.mentions(n.ask("ann", "GET /v1/accounts/A2/protections", ""), `"tripped":true`)
	n.ask("ann", "POST /v1/orders", oilOrder("A1", "low", "buy", "2", "40"))
	n.ask("bob", "POST /v1/orders", oilOrder("B1", "fall", "sell", "1", "40"))
	n.mentions(n.ask("ann", "GET /v1/accounts/A1", ""), `"net":"8","open_buy":"0"`)
	n.beginDay(farDay + 2)
}
