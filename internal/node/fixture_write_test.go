package node_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

var writeFixture = flag.Bool("write-fixture", false, "replace "+fixturePath+"; never once a release has written that version")

// TestWriteTheFixture trades for two days, and takes a snapshot shortly before the end.
func TestWriteTheFixture(t *testing.T) {
	if !*writeFixture {
		t.Skip("needs -write-fixture")
	}
	file := loneFile(`journal.segment_size = "16KiB"`) + "[[accounts]]\nname = \"A3\"\nfirm = \"Alpha\"\n" + fixtureRulesFile
	n := newDataDir(t).serve(file)
	n.beginDay(farDay)
	n.kimsSession(soup.Place{}, everyRequest())
	n.ask("ann", "POST /v1/orders", oilOrder("A1", "first", "buy", "3", "50"))
	n.stop()

	n = n.serve(file)
	n.beginDay(farDay + 1)
	n.fillPages()
	fay := fixPeer{user: "fay"}
	fay.logOn(n)
	requests := []string{"35=D|11=a|55=OIL-JAN|54=1|38=5|40=2|44=50", "35=G|11=b|41=a|55=OIL-JAN|54=1|38=6|40=2|44=50", "35=D|11=short"}
	fay.exchange(slices.Concat(requests, slices.Repeat([]string{"35=H|55=OIL-JAN|54=1|11=b"}, fixtureStatuses))...)
	n.ask("ann", "POST /v1/accounts/A2/protections", `{"product":"GAS","window":"2000000h","max_fills":2}`)
	for _, k := range fixtureKeys {
		n.same("the answer to "+k.key, n.try(k.httpCall), k.answer)
	}
	n.ask("ops", "PUT /v1/accounts/A3/kill", "")
	ticket, err := n.Venue.Submit(everyRule(), tuning.Now())
	n.must(err)
	n.must(n.Venue.Await(ticket))
	var handOver msg.Commands
	handOver.HandOver(msg.Party{}).Time = msg.Now()
	n.must(n.Venue.Do(&handOver))
	n.snapshot()
	n.eventually("the older segments are archived", func() bool { return len(n.files("journal/*.seg")) <= 2 })
	n.ask("bob", "POST /v1/orders", oilOrder("B1", "last", "sell", "1", "50"))
	fay.logOut()
	n.stop()

	for _, at := range n.snapshots()[1:] {
		n.must(os.Remove(journal.SnapshotPath(n.path, at)))
	}
	present := n.templates()
	for template := range msg.AcceptedID {
		if template.String() != fmt.Sprint("template ", uint16(template)) && !present[template] {
			t.Fatalf("the fixture would have no %v", template)
		}
	}
	n.must(os.RemoveAll(fixturePath))
	for _, kept := range []string{"journal", "snapshots", "streams"} { // the rest is rebuilt from these
		n.must(os.CopyFS(filepath.Join(fixturePath, kept), os.DirFS(filepath.Join(n.path, kept))))
	}
	n.must(os.WriteFile(filepath.Join(fixturePath, "venue.toml"), []byte(file), 0o600))
}

// everyRequest leaves B1 with an iceberg of 5 at 50, an offer of 4 at 51, and a stop.
func everyRequest() *msg.Commands {
	const b1, oil = 3, 1
	var b msg.Commands
	var none msg.Party
	order := func(request msg.RequestID, id string, qty msg.Lots, price msg.Price) *msg.NewOrder {
		m := b.NewOrder(none)
		*m = msg.NewOrder{Request: request, Account: b1, Contract: oil, ClientID: msg.ClientIDOf(id), Side: msg.SideSell, Qty: qty, Price: price}
		return m
	}
	*b.SetProtection(none) = msg.SetProtection{Request: 1, Account: b1, Product: 1, Window: 1, MaxFills: 9}
	*b.ResetProtection(none) = msg.ResetProtection{Request: 2, Account: b1, Product: 1}
	*b.MassQuote(none, []msg.MassQuotePair{{Contract: oil, AskPrice: 9000, AskQty: 1}}) = msg.MassQuote{Request: 3, Account: b1}
	*b.MassCancel(none) = msg.MassCancel{Request: 4, Account: b1}
	*b.KillSwitch(none) = msg.KillSwitch{Request: 5, Account: b1, Reset: msg.BoolTrue}
	order(6, "ice", 5, 5000).Display = 2
	order(7, "plain", 5, 5100)
	*b.ChangeOrder(none) = msg.ChangeOrder{Request: 8, Account: b1, ClientID: msg.ClientIDOf("plain"), Change: msg.ChangeReduce, Qty: 1}
	stop := order(9, "stop", 1, 0)
	stop.OrderType, stop.StopPrice = msg.OrderTypeStop, 4000
	*b.CancelOrder(none) = msg.CancelOrder{Request: 10, Account: b1, ClientID: msg.ClientIDOf("none")}
	return &b
}

// fillPages has kim's stream reach the day's file.
func (n *loneNode) fillPages() {
	var b msg.Commands
	for i := range msg.RequestID(fixtureRefusals) {
		*b.CancelOrder(msg.Party{}) = msg.CancelOrder{Request: 11 + i, Account: 3, ClientID: msg.ClientIDOf("none")}
	}
	n.kimsSession(soup.Place{}, &b)
}
