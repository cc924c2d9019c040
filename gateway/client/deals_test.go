package client_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/feedtest"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
)

const alphaFirm, betaFirm client.FirmID = 1, 2

// nextOf skips to the next event of one type.
func nextOf[E client.Event](d *desk) E {
	d.t.Helper()
	for {
		switch e := d.event().(type) {
		case *client.Refused:
			d.t.Fatal(d.Explain(e))
		case E:
			return e
		}
	}
}

// wantEvent ignores the fields that the venue's clock fills.
func wantEvent[E any](t *testing.T, got, want *E, clocked ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(*want, append(clocked, "Time")...)); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

func TestAPortfolioOfTheMostLegsTradesAndIsBrokenDown(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	ann, bob := openDesk(t, as("ann", n.Addresses.Binary)), openDesk(t, as("bob", n.Addresses.Binary))
	custom := client.Leg{
		Contract: oilJan, Side: book.Sell, Qty: 7, Price: new(book.Price(7100)), Terms: "ACT/360",
		Start: time.Date(2040, 1, 2, 0, 0, 0, 0, time.UTC), End: time.Date(2045, 3, 4, 0, 0, 0, 0, time.UTC),
	}
	legs := append([]client.Leg{custom}, slices.Repeat([]client.Leg{{Contract: oilJan, Side: book.Buy, Qty: 1}}, msg.MaxLegs-1)...)
	must(ann.OpenDeal(client.Deal{
		Form: client.PortfolioRequest, Account: a1, ID: "compact", Legs: legs, Exemption: client.WithFuture, TwoWay: true,
		To: slices.Repeat([]client.FirmID{betaFirm}, msg.MaxRespondents),
	}))
	deal, price := nextOf[*client.Done](ann).Deal, decimal.RequireFromString("-12.3456")
	wantEvent(t, nextOf[*client.DealOpened](bob), &client.DealOpened{
		Deal: deal, Form: client.PortfolioRequest, Firm: alphaFirm, Legs: legs, Asked: 1, Exemption: client.WithFuture, TwoWay: true,
	})

	must(bob.StepDeal(client.Step{Deal: deal, Action: client.GiveQuote, Account: b1, ID: "q", Price: price, Side: new(book.Sell)}))
	quote := nextOf[*client.Done](bob).Quote
	wantEvent(t, nextOf[*client.DealNews](ann), &client.DealNews{
		Deal: deal, News: client.QuoteGiven, Own: true, ID: msg.ClientIDOf("compact"), Firm: betaFirm, Quote: quote, Price: price, Side: new(book.Sell),
	})
	must(ann.StepDeal(client.Step{Deal: deal, Action: client.AcceptQuote, Quote: quote}))
	if e := nextOf[*client.DealNews](bob); e.News != client.QuoteAccepted || e.Until.Sub(e.Time).Round(time.Second) != time.Minute {
		t.Fatalf("the respondent heard %+v", e)
	}
	must(bob.StepDeal(client.Step{Deal: deal, Action: client.Affirm, Quote: quote}))
	wantEvent(t, nextOf[*client.Booked](bob), &client.Booked{
		Trade: 1, Kind: client.QuoteTrade, Deal: deal, Account: b1, ID: msg.ClientIDOf("q"), Leg: custom,
		Legs: msg.MaxLegs, PackagePrice: price, Principal: betaFirm, Counterparty: alphaFirm,
	}, "PublishAt")
	for i := 1; i < msg.MaxLegs; i++ {
		if e := nextOf[*client.Booked](bob); e.LegIndex != i || e.Price != nil || e.Side != book.Buy {
			t.Fatalf("leg %d is %+v", i, e)
		}
	}

	parts := append([]decimal.Decimal{price}, make([]decimal.Decimal, msg.MaxLegs-1)...)
	must(bob.BreakDown(deal, parts))
	wantEvent(t, nextOf[*client.BrokenDown](ann), &client.BrokenDown{Deal: deal, Trade: 1, Account: a1, Parts: parts})
}

func TestABlockIsReportedAffirmedAndRevised(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, strings.Replace(plainVenue, `product = "OIL"`, "product = \"OIL\"\nblock_size = \"7000\"", 1))
	ann, bob := openDesk(t, as("ann", n.Addresses.Binary)), openDesk(t, as("bob", n.Addresses.Binary))
	block := client.Deal{
		Form: client.Block, Account: a1, Legs: []client.Leg{{Contract: oilJan, Side: book.Buy, Qty: 99}}, To: []client.FirmID{betaFirm},
		Price: decimal.NewFromInt(70), AgreedAt: time.Now().Add(-time.Minute),
	}
	must(ann.OpenDeal(block))
	ann.expect("#1 refused below_block_size")
	block.Legs[0].Qty = 100
	must(ann.OpenDeal(block))
	wantEvent(t, nextOf[*client.DealOpened](bob), &client.DealOpened{
		Deal: 1, Form: client.Block, Firm: alphaFirm, Legs: block.Legs, Asked: 1, AsBlock: true,
		Price: block.Price, AgreedAt: block.AgreedAt, Until: block.AgreedAt.Add(10*time.Minute + 1),
	})
	must(bob.StepDeal(client.Step{Deal: 1, Action: client.Affirm, Account: b1}))
	if e := nextOf[*client.Booked](ann); e.Kind != client.BlockTrade || *e.Price != 7000 || e.PublishAt.Sub(e.Time) != 15*time.Minute {
		t.Fatalf("the block is %+v", e)
	}

	var b msg.Commands
	*b.Revise(msg.Party{}, []msg.ReviseTrade{{Trade: 1, Contract: oilJan, Qty: 100, Price: 7000, Priced: msg.BoolTrue, BuyAccount: a1, SellAccount: b1}}, nil) = msg.Revise{
		ReadAt: msg.Now(), Deal: 1, Revision: msg.RevisionAdjust, Price: 6900, Why: msg.TextOf("a slip"),
	}
	feedtest.Must(t, n.Venue.Do(&b))
	wantEvent(t, nextOf[*client.Revised](bob), &client.Revised{
		Trade: 1, Revision: msg.RevisionAdjust, Why: "a slip", Account: b1, Contract: oilJan, Side: book.Sell, Qty: 100, Price: new(book.Price(6900)),
	})
}

func TestADealThatTheProtocolCannotCarryIsNotSent(t *testing.T) {
	t.Parallel()
	ann := openDesk(t, as("ann", nodetest.Start(t, plainVenue).Addresses.Binary))
	for want, d := range map[string]client.Deal{
		"not 401 and 0":         {Legs: make([]client.Leg, 401)},
		"not 0 and 101":         {To: make([]client.FirmID, 101)},
		"18 significant digits": {Price: decimal.RequireFromString("1.0000000000000000001")},
		"exponent 2000000000":   {Price: decimal.New(1, 2e9)},
		"the terms":             {Legs: []client.Leg{{Terms: strings.Repeat("x", 65)}}},
		"control characters":    {ID: "a\n"},
		"outside the years":     {EndsAt: time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC)},
	} {
		if r, err := ann.OpenDeal(d); r != 0 || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got request %d and %v, want an error with %q", r, err, want)
		}
	}
}

func TestFirmsAndContractsAreKnownAsSoonAsTheyAreListed(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	ann := openDesk(t, as("ann", n.Addresses.Binary))
	wantText(t, fmt.Sprint(ann.Firms()), "[{1 Alpha false} {2 Beta true} {3 Clearco true}]")
	var b msg.Commands
	*b.DefineFirm(msg.Party{}) = msg.DefineFirm{Firm: 4, Name: msg.NameOf("New")}
	*b.DefineFirm(msg.Party{}) = msg.DefineFirm{Firm: betaFirm, Name: msg.NameOf("Beta"), Suspended: msg.BoolTrue}
	one := msg.Decimal{Mantissa: 1}
	*b.DefineContract(msg.Party{}) = msg.DefineContract{Contract: 3, Symbol: msg.NameOf("OIL-FEB"), Tick: one, Lot: one, ContractSize: one}
	feedtest.Must(t, n.Venue.Do(&b))
	wantText(t, nextOf[*client.Listed](ann).Contract.Symbol, "OIL-FEB")
	wantText(t, fmt.Sprint(ann.Firms()), "[{1 Alpha false} {2 Beta false} {3 Clearco true} {4 New true}]")
	if _, err := ann.Firm("new"); err == nil {
		t.Error("found a firm that there is not")
	}
}

func TestASubscriberHearsOfDealsThatLeaveBookAndPricesAlone(t *testing.T) {
	t.Parallel()
	f := startRuledFeed(t, 2)
	var got []string
	w := &feedWatcher{t: t}
	w.Subscriber = subscribe(t, client.SubscriberConfig{
		Listen: "127.0.0.1:0", Requests: []string{f.relays[0].Requests.String()},
		OnTrade: func(e client.FeedTrade) {
			got = append(got, fmt.Sprintf("%d: %v %d@%d unpriced=%t", e.ID, e.Kind, e.Qty, e.Price, e.Unpriced))
		},
		OnRevision: func(e client.FeedRevision) {
			got = append(got, fmt.Sprintf("%d in %s undone=%t", e.Trade, e.Contract.Symbol, e.Undone))
		},
		OnIndication: func(e client.FeedIndication) {
			got = append(got, fmt.Sprintf("buy=%t %d@%d", e.Side == book.Buy, e.Qty, *e.Price))
		},
	})
	f.relays[0].Join(w.Addr(), f.Venue)
	f.watchers = append(f.watchers, w)
	leg := msg.OpenDealLeg{Contract: feedtest.GOLD, Side: msg.SideBuy, Qty: 30}
	f.must(f.Enter(feedtest.In(feedtest.GOLD, feedtest.Sell(5, 100)), feedtest.In(feedtest.GOLD, feedtest.Buy(1, 100))))
	f.must(f.Deal(msg.FormArranged, 60, leg))
	f.must(f.Deal(msg.FormArranged, 1, leg, leg))
	f.must(f.Void(2, 0, leg))
	leg.Price, leg.Priced = 90, msg.BoolTrue
	f.must(f.Deal(msg.FormIndication, 0, leg))
	late := f.join(feedRecovery{requests: true, snapshot: true})
	f.agree("after the deals")
	if shown := late.Indications(); len(shown) != 1 || shown[0].Deal != 3 || shown[0].Contract.Symbol != "GOLD" {
		t.Errorf("the snapshot has the indications %+v", shown)
	}
	f.must(f.Send(func(b *msg.Commands) { *b.StepDeal(feedtest.Self) = msg.StepDeal{Deal: 3, DealStep: msg.StepCancel} }))
	f.agree("after the cancel")
	w.Close()
	if diff := cmp.Diff([]string{
		"1: book 1@100 unpriced=false", "2: arranged 30@120 unpriced=false", "3: arranged 30@0 unpriced=true", "4: arranged 30@0 unpriced=true",
		"2 in GOLD undone=true", "buy=true 30@90", "buy=true 0@90",
	}, got); diff != "" || len(late.Indications()) != 0 {
		t.Error(diff, late.Indications())
	}
}
