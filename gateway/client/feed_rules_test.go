package client_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/feedtest"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// A ruledFeed is a venue under feedtest's rules, with its subscribers and room for more.
type ruledFeed struct {
	*feedtest.Venue
	t        *testing.T
	relays   []*feedtest.Relay
	watchers []*feedWatcher
}

func startRuledFeed(t *testing.T, subscribers int) *ruledFeed {
	f, file := &ruledFeed{t: t}, feedtest.File()
	for i := range subscribers {
		f.relays = append(f.relays, feedtest.NewRelay(t, uint64(i), 0))
		file.Feed.SendTo = append(file.Feed.SendTo, f.relays[i].Feed)
	}
	f.Venue = feedtest.Start(t, file, t.TempDir())
	f.must(f.Rule())
	return f
}

func (f *ruledFeed) must(err error) {
	f.t.Helper()
	feedtest.Must(f.t, err)
}

// join adds a subscriber. The notice spares it the wait for a heartbeat.
func (f *ruledFeed) join(by feedRecovery) *feedWatcher {
	f.t.Helper()
	w := watchFeedThrough(f.t, f.relays[len(f.watchers)], f.Venue, by)
	f.watchers = append(f.watchers, w)
	f.must(f.Send(func(b *msg.Commands) { b.Announce(feedtest.Self).Why = msg.TextOf("welcome") }))
	w.catchUp(f.Venue)
	return w
}

// A standing is all that the public may know of a contract.
type standing struct {
	State       string
	Until       int64
	WorkUpPrice msg.Price
	Collecting  bool
	Prices      client.FeedPrices
	Depth       [2][]string
}

func (f *ruledFeed) standingAtVenue(id msg.ContractID) (s standing) {
	product := min(msg.ProductID(id), feedtest.OILProduct)
	f.must(f.Venue.Venue.Query(func(v *venue.Venue) {
		state, p := v.Contract(id)
		s = standing{State: state.State.String(), Until: int64(state.Until), WorkUpPrice: state.Price, Collecting: state.Collecting == msg.BoolTrue}
		s.Prices = client.FeedPrices{
			Opening:    decimal.NullDecimal{Decimal: p.Opening.Exact(), Valid: p.Known&msg.KnownOpening != 0},
			Settlement: decimal.NullDecimal{Decimal: p.Settlement.Exact(), Valid: p.Known&msg.KnownSettlement != 0},
			Rate:       decimal.NullDecimal{Decimal: v.Product(product).Rate.Exact(), Valid: v.Product(product).RateAt != 0},
			Reference:  p.Reference, HasReference: p.Known&msg.KnownReference != 0, Band: p.Band.Exact(), BandRelative: p.BandRelative == msg.BoolTrue,
			LowLimit: p.LowLimit, HighLimit: p.HighLimit, LowCalm: p.LowCalm, HighCalm: p.HighCalm,
		}
		for i, side := range []msg.Side{msg.SideBuy, msg.SideSell} {
			for _, l := range v.Depth(make([]venue.Level, 0, 1000), id, side) {
				s.Depth[i] = append(s.Depth[i], fmt.Sprintf("%d@%d", l.Qty, l.Price))
			}
		}
	}))
	return s
}

func (w *feedWatcher) standing(symbol string) standing {
	depth, _ := w.Depth(symbol, 0)
	c := depth.Contract
	s := standing{State: c.State.String(), WorkUpPrice: c.WorkUpPrice, Collecting: c.Collecting}
	if !c.Until.IsZero() {
		s.Until = c.Until.UnixNano()
	}
	s.Prices, _ = w.Prices(symbol)
	for i, levels := range [][]client.FeedLevel{depth.Bids, depth.Offers} {
		for _, l := range levels {
			s.Depth[i] = append(s.Depth[i], fmt.Sprintf("%d@%d", l.Qty, l.Price))
		}
	}
	return s
}

// agree holds every subscriber to the venue's own account of each contract, and to the first one's queues.
func (f *ruledFeed) agree(when string) {
	f.t.Helper()
	for i, w := range f.watchers {
		w.catchUp(f.Venue)
		for at, symbol := range []string{"XBT", "GOLD", "OIL-NEAR", "OIL-FAR", "OIL-SPREAD"} {
			if diff := cmp.Diff(f.standingAtVenue(msg.ContractID(at+1)), w.standing(symbol)); diff != "" {
				f.t.Fatalf("%s, subscriber %d, %s (-venue +subscriber)\n%s", when, i, symbol, diff)
			}
			first, _ := f.watchers[0].Orders(symbol, 0)
			if got, _ := w.Orders(symbol, 0); !slices.Equal(got.Bids, first.Bids) || !slices.Equal(got.Offers, first.Offers) {
				f.t.Fatalf("%s, subscriber %d has %+v, and the first %+v", when, i, got, first)
			}
		}
	}
}

func TestSubscribersJoiningInEveryStateHaveTheVenuesBookStateAndPrices(t *testing.T) {
	t.Parallel()
	buy, sell, in := feedtest.Buy, feedtest.Sell, feedtest.In
	const gold, near = feedtest.GOLD, feedtest.Near
	type step func(*ruledFeed) error
	enter := func(orders ...msg.NewOrder) step { return func(f *ruledFeed) error { return f.Enter(orders...) } }
	pass := func(f *ruledFeed) error { return f.Pass(feedtest.Span) }
	stages := []struct {
		name, symbol string
		want         client.FeedState
		steps        []step
	}{
		{"with prices", "GOLD", client.FeedOpen, []step{func(f *ruledFeed) error { return f.Send(setGoldPrices) }}},
		{"in a work-up", "XBT", client.FeedWorkUp, []step{enter(buy(1, 40), sell(1, 60), sell(5, 50), sell(9, 50), buy(2, 50), buy(1, 51))}},
		{"in a continuing one", "XBT", client.FeedContinuing, []step{pass, enter(buy(4, 50))}},
		{"after it", "XBT", client.FeedOpen, []step{pass, pass}},
		{"the next day", "XBT", client.FeedOpen, []step{(*ruledFeed).NewDay}},
		{"in a cross", "GOLD", client.FeedOpen, []step{func(f *ruledFeed) error { return f.Cross(gold, msg.SideBuy, 5, 100) }, enter(in(gold, sell(2, 100)))}},
		{"in a halt", "GOLD", client.FeedHalted, []step{pass, enter(in(gold, sell(1, 200)), in(gold, buy(9, 200)), in(gold, buy(3, 190)), in(gold, sell(1, 180)))}},
		{"after it", "GOLD", client.FeedOpen, []step{pass}},
		{"before the open", "OIL-NEAR", client.FeedPreOpen, []step{
			func(f *ruledFeed) error { return f.PreOpen(feedtest.OILProduct) }, enter(in(near, buy(5, 71)), in(near, sell(2, 70))),
		}},
		{"after a spread", "OIL-SPREAD", client.FeedOpen, []step{pass, enter(in(feedtest.Spread, buy(3, -2)), in(feedtest.Spread, sell(1, -2)))}},
		{"after the expiry", "OIL-NEAR", client.FeedExpired, []step{func(f *ruledFeed) error { return f.Pass(1000 * feedtest.Span) }}},
	}
	f := startRuledFeed(t, len(stages)+2)
	live := f.join(feedRecovery{requests: true})
	for _, stage := range stages {
		for _, step := range stage.steps {
			f.must(step(f))
		}
		late := f.join(feedRecovery{requests: true, snapshot: true})
		f.agree(stage.name)
		if got, _ := late.Depth(stage.symbol, 1); got.Contract.State != stage.want || late.Status().Snapshots != 1 {
			t.Fatalf("%s: %s is %v, want %v; status %+v", stage.name, stage.symbol, got.Contract.State, stage.want, late.Status())
		}
	}
	f.join(feedRecovery{requests: true})
	f.agree("from number 1")
	live.Close()
	live.wantEveryTrade(lastFeedTrade(f.Venue))
}

// setGoldPrices opens GOLD at 100 ticks.
func setGoldPrices(b *msg.Commands) {
	why := msg.TextOf("a test")
	*b.SetPrice(feedtest.Self) = msg.SetPrice{Contract: feedtest.GOLD, PriceKind: msg.PriceKindOpening, Value: msg.Decimal{Mantissa: 50}, Why: why}
	*b.SetReferenceRate(feedtest.Self) = msg.SetReferenceRate{Product: feedtest.GOLDProduct, Value: msg.Decimal{Mantissa: 4975, Exponent: -2}}
	*b.SetPriceLimits(feedtest.Self) = msg.SetPriceLimits{
		Product: feedtest.GOLDProduct, Band: msg.Decimal{Mantissa: 2}, BandRelative: msg.BoolTrue, DailyLimit: msg.Decimal{Mantissa: 75}, Why: why,
	}
}

func TestASubscriberFollowsRandomOrdersThroughEveryRule(t *testing.T) {
	t.Parallel()
	const rounds = 300
	f, r := startRuledFeed(t, 4), rand.New(rand.NewPCG(1, 0))
	live := f.join(feedRecovery{requests: true})
	for round := range uint64(rounds) {
		f.must(f.Churn(round, r.IntN(40)))
		switch r.IntN(20) {
		case 0:
			f.must(f.PreOpen(msg.ProductID(1 + r.IntN(2))))
		case 6:
			f.agree("before midnight")
			f.must(f.NewDay())
		case 1, 2, 3, 4, 5:
			f.must(f.Cross(msg.ContractID(1+r.IntN(2)), msg.Side(1+r.IntN(2)), 5, msg.Price(r.IntN(9)-4)))
		default:
			f.must(f.Pass(feedtest.Span / 2))
		}
		if round%(rounds/3) == rounds/6 {
			f.join(feedRecovery{requests: true, snapshot: true})
		}
		f.agree(fmt.Sprint("round ", round))
	}
	live.Close()
	for _, hard := range []string{"XBT work_up", "XBT continuing", "XBT pre_open", "GOLD halted", "XBT trade work_up", "GOLD trade auction"} {
		if !slices.Contains(live.heard, hard) {
			t.Errorf("the flow never reached %s", hard)
		}
	}
}

func TestCallbacksGiveStatesTradesAndNoticesInTheFeedsOrder(t *testing.T) {
	t.Parallel()
	f := startRuledFeed(t, 1)
	var got []string
	var start time.Time
	w := &feedWatcher{t: t}
	w.Subscriber = subscribe(t, client.SubscriberConfig{
		Listen: "127.0.0.1:0", Snapshots: []string{f.Addresses.FeedSnapshot}, Login: feedtest.Login, Password: feedtest.Password,
		Requests: []string{f.relays[0].Requests.String()},
		OnState: func(c client.FeedContract) {
			line := fmt.Sprint(c.Symbol, " ", c.State)
			if c.State == client.FeedWorkUp || c.State == client.FeedHalted {
				line += fmt.Sprintf(" at %d for %v, collecting %t", c.WorkUpPrice, c.Until.Sub(start), c.Collecting)
			}
			got = append(got, line)
		},
		OnTrade: func(e client.FeedTrade) {
			got = append(got, fmt.Sprintf("%s %v %d@%d shown=%t aggressor=%t", e.Contract.Symbol, e.Kind, e.Qty, e.Price, e.Ref != 0, e.HasAggressor))
		},
		OnNotice: func(n client.FeedNotice) {
			got = append(got, fmt.Sprintf("%v %s/%s: %s", n.Act, n.Product, n.Symbol, n.Why))
		},
	})
	f.relays[0].Join(w.Addr(), f.Venue)
	f.must(f.Pass(time.Hour)) // from here on, the venue's clock stands still
	start = time.Unix(0, int64(f.Clock()))
	w.catchUp(f.Venue)

	buy, sell, in := feedtest.Buy, feedtest.Sell, feedtest.In
	f.must(f.Enter(sell(3, 50), buy(1, 50), buy(2, 50)))
	f.must(f.Send(func(b *msg.Commands) {
		*b.SetPrice(feedtest.Self) = msg.SetPrice{Contract: feedtest.Near, Value: msg.Decimal{Mantissa: 70}, Why: msg.TextOf("new listing")}
	}))
	f.must(f.Enter(in(feedtest.Spread, sell(1, -2)), in(feedtest.Spread, buy(1, -2))))
	f.must(f.Send(func(b *msg.Commands) {
		*b.SetHalt(feedtest.Self) = msg.SetHalt{Product: feedtest.GOLDProduct, Pause: msg.Duration(time.Minute), Why: msg.TextOf("a storm")}
	}))
	f.must(f.Enter(in(feedtest.GOLD, sell(1, 9)), in(feedtest.GOLD, buy(1, 9))))
	f.must(f.Pass(time.Minute))
	w.catchUp(f.Venue)
	spread, _ := w.Depth("OIL-SPREAD", 1)
	w.Close()
	if diff := cmp.Diff([]string{
		"XBT open", "GOLD open", "OIL-NEAR open", "OIL-FAR open", "OIL-SPREAD open",
		"XBT book 1@50 shown=true aggressor=true",
		"XBT work_up at 50 for 10m0s, collecting false",
		"XBT work_up 2@50 shown=false aggressor=true",
		"opening_price OIL/OIL-NEAR: new listing",
		"OIL-SPREAD book 1@-2 shown=true aggressor=true",
		"OIL-NEAR leg 1@70 shown=false aggressor=true",
		"OIL-FAR leg 1@72 shown=false aggressor=true",
		"GOLD halted at 0 for 1m0s, collecting true",
		"halt GOLD/: a storm",
		"GOLD open",
		"GOLD auction 1@9 shown=false aggressor=false",
	}, got); diff != "" {
		t.Error(diff)
	}
	if c := spread.Contract; c.Near != feedtest.Near || c.Far != feedtest.Far || !c.Expires.After(start) {
		t.Errorf("the spread is %+v", c)
	}
}
