package client_test

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/node/nodetest"
)

func wantErrorSaying(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want an error that says %q", err, text)
	}
}

func wantErrorIs(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Errorf("got %v, want %v", err, want)
	}
}

func second[T any](_ T, err error) error { return err }

func TestContractsAndAccountsAreFoundByNameAndConvertExactly(t *testing.T) {
	t.Parallel()
	d := dialDesk(t, as("ann", nodetest.Start(t, plainVenue).Addresses.Binary))
	gas := must(d.Contract("GAS"))
	got := fmt.Sprintln(len(d.Contracts()), d.Accounts(), must(d.Account("A2")).ID, gas.ID, gas.ProductName,
		must(gas.ParsePrice("-2.345")), must(gas.ParseQty("0.3")), gas.FormatPrice(469), gas.FormatQty(30))
	if want := "2 [{1 A1 1} {2 A2 1}] 2 2 GAS -469 3 2.345 3\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
	wantErrorSaying(t, second(gas.ParsePrice("2.341")), "price of GAS: 2.341 is not a multiple of the step 0.005")
	wantErrorSaying(t, second(gas.ParseQty("many")), "size of GAS")
	wantErrorSaying(t, second(d.Contract("gas")), `no contract "gas"`)
	wantErrorSaying(t, second(d.Account("B1")), `no account "B1"`)
}

func TestEveryFieldOfAnOrderReachesTheVenueAndComesBack(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	ann, bob := openDesk(t, as("ann", n.Addresses.Binary)), openDesk(t, as("bob", n.Addresses.Binary))
	id := strings.Repeat("é", 18)
	must(bob.Place(client.Order{
		Account: b1, Contract: oilJan, ID: id, Side: book.Sell, Price: 49, Qty: 9, Type: book.StopLimit,
		TIF: client.GTC, Display: 4, StopPrice: 50, PostOnly: true, CTI: 2, Origin: client.House,
	}))
	report := client.Report{Request: 1, Order: 1, Account: b1, Contract: oilJan, ID: client.ID([]byte(id)), Side: book.Sell}
	check := func(want client.Event) {
		t.Helper()
		stamped := cmp.Comparer(func(a, b time.Time) bool { return a.Year() > 2000 || b.Year() > 2000 })
		if diff := cmp.Diff(want, bob.event(), cmp.FilterValues(func(a, b time.Time) bool { return !a.Equal(b) }, stamped)); diff != "" {
			t.Fatal(diff)
		}
	}
	check(&client.Accepted{Report: report, Price: 49, StopPrice: 50, Qty: 9, Display: 4, Type: book.StopLimit, TIF: client.GTC, PostOnly: true})

	ann.buy("print", 1, 50)
	must(ann.Place(client.Order{Account: a2, Contract: oilJan, ID: "hit", Side: book.Sell, Qty: 1, Type: book.Market}))
	report.Request = 0
	check(&client.Triggered{Report: report})
	ann.buy("lift", 3, 49)
	check(&client.Filled{Report: report, Trade: 2, Price: 49, Qty: 3, Open: 6, Filled: 3, CTI: 2, Origin: client.House, Principal: 2})
	report.Request = must(bob.Reduce(b1, id, 1))
	check(&client.Changed{Report: report, Price: 49, Open: 5, Filled: 3, KeptPlace: true})
	report.Request = must(bob.Cancel(b1, id))
	check(&client.Cancelled{Report: report, Price: 49, Qty: 5, Filled: 3})
}

func TestAmendCountsFillsAndReplaceDoesNot(t *testing.T) {
	t.Parallel()
	d := openDesk(t, as("ann", nodetest.Start(t, plainVenue).Addresses.Binary))
	d.buy("x", 10, 50)
	must(d.Place(client.Order{Account: a2, Contract: oilJan, ID: "y", Side: book.Sell, Qty: 2, Price: 50}))
	d.until("filled x")
	must(d.Amend(a1, "x", 50, 7))
	must(d.Replace(a1, "x", 51, 7))
	must(d.Place(client.Order{Account: a1, Contract: oilJan, ID: "z", Side: book.Sell, Qty: 1, Price: 51, SelfTrade: book.CancelResting}))
	d.expect("#3 changed x 5@50 kept=true", "#4 changed x 7@51 kept=false", "#5 accepted z 1@51", "#0 cancelled x self_trade")
}

func TestARefusalCarriesItsFigures(t *testing.T) {
	t.Parallel()
	d := openDesk(t, as("ann", nodetest.Start(t, plainVenue).Addresses.Binary))
	must(d.Place(client.Order{Account: a2, Contract: oilJan, ID: "big", Qty: 21, Price: 5000}))
	e := d.event().(*client.Refused)
	if got, want := fmt.Sprint(e.Answers(), e.ID, e.Reason, e.Wanted, e.Limit), "1 big credit_limit 1050 1000"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	wantText(t, d.Explain(e), "would use 1,050 of credit; the limit is 1,000")
}

func TestQuotesProtectionMassCancelAndTheKillSwitch(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	d, bob := openDesk(t, as("ann", n.Addresses.Binary)), openDesk(t, as("bob", n.Addresses.Binary))
	product := must(d.Contract("OIL-JAN")).Product
	quote := client.MassQuote{Account: a1, Quotes: []client.Quote{{Contract: oilJan, BidPrice: 49, BidQty: 5, AskPrice: 51, AskQty: 6}}}
	bid, ask := "#0 accepted quote:1:bid 5@49", "#0 accepted quote:1:ask 6@51"

	must(d.SetProtection(client.Protection{Account: a1, Product: product, Window: time.Hour, MaxQty: 2}))
	must(d.Quote(quote))
	d.expect("#1 done cancelled=0 refused=0", bid, ask, "#2 done cancelled=0 refused=0")
	bob.sell("s", 2, 49)
	d.expect("filled quote:1:bid 2@49", "tripped qty", "#0 cancelled quote:1:bid protection", "#0 cancelled quote:1:ask protection")
	must(d.Quote(quote))
	d.expect("#0 refused protection", "#0 refused protection", "#3 done cancelled=0 refused=2")
	must(d.ResetProtection(a1, product))
	must(d.Quote(quote))
	d.expect("#4 done cancelled=0 refused=0", bid, ask, "#5 done cancelled=0 refused=0")

	must(d.CancelAll(client.Filter{Side: new(book.Side(255))}))
	must(d.CancelAll(client.Filter{Side: new(book.Buy)}))
	d.expect("#6 refused bad_message", "#0 cancelled quote:1:bid mass_cancel", "#7 done cancelled=1 refused=0")
	must(d.Kill(client.Scope{}))
	d.buy("x", 1, 40)
	must(d.ResetKill(client.Scope{}))
	d.buy("x", 1, 40)
	d.expect("#0 cancelled quote:1:ask kill_switch", "#8 done cancelled=1 refused=0", "#9 refused kill_switch",
		"#10 done cancelled=0 refused=0", "#11 accepted x 1@40")
}

func TestWhatCannotBeEncodedUsesNoNumber(t *testing.T) {
	t.Parallel()
	d := openDesk(t, as("ann", nodetest.Start(t, plainVenue).Addresses.Binary))
	for _, id := range []string{"", strings.Repeat("x", 37), "x\x00", "x\ny", "\xff"} {
		wantErrorSaying(t, second(d.Place(client.Order{ID: id})), "order id")
		wantErrorSaying(t, second(d.Cancel(a1, id)), "order id")
		wantErrorSaying(t, second(d.Reduce(a1, id, 1)), "order id")
	}
	wantErrorSaying(t, second(d.Quote(client.MassQuote{Quotes: make([]client.Quote, 2000)})), "not 2000")
	d.buy("x", 1, 50)
	d.expect("#1 accepted x 1@50")
}

func TestDialTriesEachAddressAndSaysWhyNoneServed(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	dead, other := serveLoopback(t, func(net.Conn) {}), serveLoopback(t, func(net.Conn) {})
	if e := dialDesk(t, as("ann", dead, n.Addresses.Binary)).event().(*client.Connected); e.Address != n.Addresses.Binary || e.Session != n.Session() {
		t.Errorf("got %+v", e)
	}
	err := second(client.Dial(bounded(t), as("ann", dead, other)))
	wantErrorSaying(t, err, dead)
	wantErrorSaying(t, err, other)
	wantErrorIs(t, second(client.Dial(bounded(t), as("eve", n.Addresses.Binary))), client.ErrRefused)
	wantErrorSaying(t, second(client.Dial(bounded(t), as("ann"))), "no address")
	wantErrorSaying(t, second(client.Dial(bounded(t), as("annabel", dead))), `"annabel"`)
}

func TestAContextEndsOnlyTheCallThatItIsGivenTo(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	c := must(client.Dial(ctx, as("ann", nodetest.Start(t, plainVenue).Addresses.Binary)))
	defer c.Close()
	mute := serveLoopback(t, func(net.Conn) { cancel(); <-t.Context().Done() })
	wantErrorIs(t, second(client.Dial(ctx, as("ann", mute))), context.Canceled)
	wantErrorIs(t, second(c.Next(ctx)), context.Canceled)
	d := &desk{c, t, bounded(t)}
	d.buy("x", 1, 50)
	d.expect("connected 0", "#1 accepted x 1@50")
}

func TestTheClientSpeaksTLSAndChecksTheCertificate(t *testing.T) {
	t.Parallel()
	table, trust := nodetest.TLS(t)
	config := as("ann", nodetest.Start(t, plainVenue+table).Addresses.Binary)
	config.TLS = new(tls.Config)
	wantErrorSaying(t, second(client.Dial(bounded(t), config)), "certificate")
	config.TLS = trust
	d := openDesk(t, config)
	d.buy("x", 1, 50)
	d.expect("#1 accepted x 1@50")
}

func TestADropCopyHearsOfOthersOrdersAndCannotTrade(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	ann, bob := openDesk(t, as("ann", n.Addresses.Binary)), openDesk(t, as("bob", n.Addresses.Binary))
	ann.buy("b", 2, 50)
	ann.until("#1")
	config := as("copy", n.Addresses.Binary)
	config.From.Next = 1
	d := dialDesk(t, config)
	bob.sell("s", 2, 50)
	d.expect("#0 accepted b 2@50", "connected 0", "#0 accepted s 2@50", "filled s 2@50", "filled b 2@50")
	d.buy("x", 1, 50)
	d.expect("#1 refused not_permitted")
}

func TestCloseSendsWhatIsWaitingAndLogsOut(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	d, watcher := openDesk(t, as("ann", n.Addresses.Binary)), openDesk(t, as("copy", n.Addresses.Binary))
	d.buy("x", 1, 50)
	d.Close()
	watcher.expect("#0 accepted x 1@50", "#0 cancelled x disconnect")
	wantErrorIs(t, second(d.Cancel(a1, "x")), client.ErrClosed)
	wantErrorIs(t, d.finalError(), client.ErrClosed)
}

func TestManyGoroutinesMaySendWhileEventsPileUp(t *testing.T) {
	t.Parallel()
	const senders, each = 4, 5000 // more events than the client reads ahead
	config := as("ann", nodetest.Start(t, plainVenue).Addresses.Binary)
	config.MaxUnanswered = senders * each
	d := openDesk(t, config)
	var all sync.WaitGroup
	for range senders {
		all.Go(func() {
			for range each {
				must(d.Place(client.Order{Account: a1, Contract: oilJan, ID: "x", Qty: 1, Price: 1, TIF: client.IOC}))
			}
		})
	}
	all.Wait()
	for r := 1; r <= senders*each; r++ {
		d.expect(fmt.Sprintf("#%d accepted x 1@1", r), "#0 cancelled x unfilled")
	}
}

func TestAnOrderAndItsEventsAllocateNothing(t *testing.T) {
	const unregistered = "[register]\nenabled = false\n" // it allocates, on a thread of its own
	d := openDesk(t, as("ann", nodetest.Start(t, plainVenue+unregistered).Addresses.Binary))
	quote := client.MassQuote{Account: a1, Quotes: []client.Quote{{Contract: oilJan}}}
	// The count is the whole process's, the venue's included, and is rounded down.
	if count := testing.AllocsPerRun(500, func() {
		d.buy("x", 1, 50)
		must(d.Cancel(a1, "x"))
		for last := must(d.Quote(quote)); must(d.Next(d.ctx)).Answers() != last; {
			continue
		}
	}); count != 0 {
		t.Errorf("%v allocations for three requests", count)
	}
}
