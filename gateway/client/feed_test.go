package client_test

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/feedtest"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// A feedWatcher is a subscriber with the ids of the trades that it has reported.
type feedWatcher struct {
	*client.Subscriber
	t      *testing.T
	trades []client.TradeID
	heard  []string // states, and kinds of trade
}

func watchFeed(t *testing.T, c client.SubscriberConfig) *feedWatcher {
	t.Helper()
	w := &feedWatcher{t: t}
	c.OnState = func(c client.FeedContract) { w.heard = append(w.heard, c.Symbol+" "+c.State.String()) }
	c.OnTrade = func(trade client.FeedTrade) {
		w.trades, w.heard = append(w.trades, trade.ID), append(w.heard, trade.Contract.Symbol+" trade "+trade.Kind.String())
	}
	w.Subscriber = subscribe(t, c)
	return w
}

func subscribe(t *testing.T, c client.SubscriberConfig) *client.Subscriber {
	t.Helper()
	c.Timeout = feedtest.Patience // a busy machine is no reason to give anything up
	s, err := client.Subscribe(c)
	feedtest.Must(t, err)
	t.Cleanup(s.Close)
	return s
}

type feedRecovery struct{ requests, snapshot bool }

func watchFeedThrough(t *testing.T, relay *feedtest.Relay, v *feedtest.Venue, by feedRecovery) *feedWatcher {
	t.Helper()
	c := client.SubscriberConfig{Listen: "127.0.0.1:0", Login: feedtest.Login, Password: feedtest.Password}
	if by.requests {
		c.Requests = []string{relay.Requests.String()}
	}
	if by.snapshot {
		c.Snapshots = []string{v.Addresses.FeedSnapshot}
	}
	w := watchFeed(t, c)
	relay.Join(w.Addr(), v)
	return w
}

func (w *feedWatcher) wait(ready func(client.FeedStatus) bool) error {
	ctx, cancel := context.WithTimeout(w.t.Context(), feedtest.Patience)
	defer cancel()
	return w.Wait(ctx, ready)
}

func (w *feedWatcher) catchUp(v *feedtest.Venue) {
	w.t.Helper()
	session, public := v.Today()
	if err := w.wait(func(s client.FeedStatus) bool {
		return s.InSync && s.Session == session && s.Next == uint64(len(public)+1)
	}); err != nil {
		w.t.Fatalf("%v: at %+v, short of %d in %s", err, w.Status(), len(public)+1, session)
	}
}

func (w *feedWatcher) wantEveryTrade(count client.TradeID) {
	w.t.Helper()
	for i, id := range w.trades {
		if id != client.TradeID(i+1) {
			w.t.Fatalf("trade %d was reported in place of %d", id, i+1)
		}
	}
	if client.TradeID(len(w.trades)) != count || count == 0 {
		w.t.Errorf("%d trades were reported, of %d", len(w.trades), count)
	}
}

func lastFeedTrade(v *feedtest.Venue) (id client.TradeID) {
	_, public := v.Today()
	for _, m := range public {
		if m.Template() == msg.TradedID {
			id = m.Traded().Trade
		}
	}
	return id
}

// wantVenuesFeedBooks closes the watchers and ends the day, which makes the venue
// read out its real books order by order, and compares.
func wantVenuesFeedBooks(t *testing.T, v *feedtest.Venue, watchers ...*feedWatcher) {
	t.Helper()
	for _, w := range watchers {
		w.catchUp(v)
		w.Close()
	}
	feedtest.Must(t, v.NewDay())
	_, opening := v.Today()
	total := 0
	for id, symbol := range map[msg.ContractID]string{feedtest.XBT: "XBT", feedtest.GOLD: "GOLD"} {
		for _, side := range []msg.Side{msg.SideBuy, msg.SideSell} {
			var want []client.FeedOrder
			for _, m := range opening {
				if m.Template() == msg.OrderShownID && m.OrderShown().Contract == id && m.OrderShown().Side == side {
					want = append(want, client.FeedOrder{Ref: client.FeedRef(m.OrderShown().Ref), Price: m.OrderShown().Price, Qty: m.OrderShown().Qty})
				}
			}
			total += len(want)
			depth := make([]venue.Level, 0, len(want)+1)
			feedtest.Must(t, v.Venue.Query(func(v *venue.Venue) { depth = v.Depth(depth, id, side) }))
			for i, w := range watchers {
				orders, _ := w.Orders(symbol, 0)
				levels, _ := w.Depth(symbol, 0)
				gotOrders, gotLevels := orders.Bids, levels.Bids
				if side == msg.SideSell {
					gotOrders, gotLevels = orders.Offers, levels.Offers
				}
				if diff := cmp.Diff(want, gotOrders); diff != "" {
					t.Errorf("subscriber %d, %s %v (-venue +subscriber)\n%s", i, symbol, side, diff)
				}
				if !slices.EqualFunc(depth, gotLevels, func(a venue.Level, b client.FeedLevel) bool { return a.Price == b.Price && a.Qty == b.Qty }) {
					t.Errorf("subscriber %d, %s %v: depth %v, want %v", i, symbol, side, gotLevels, depth)
				}
			}
		}
	}
	if total < 10 {
		t.Errorf("the venue ends with %d orders, which proves little", total)
	}
}

func TestSubscribersThatLosePacketsOrJoinLateEndWithTheVenuesBook(t *testing.T) {
	var relays []*feedtest.Relay
	file := feedtest.File()
	for seed := range uint64(4) {
		relays = append(relays, feedtest.NewRelay(t, seed, 5))
		file.Feed.SendTo = append(file.Feed.SendTo, relays[seed].Feed)
	}
	v := feedtest.Start(t, file, t.TempDir())
	lossy := watchFeedThrough(t, relays[0], v, feedRecovery{requests: true})
	snapshotsOnly := watchFeedThrough(t, relays[1], v, feedRecovery{snapshot: true})
	feedtest.Must(t, v.Churn(1, 10_000))
	late := watchFeedThrough(t, relays[2], v, feedRecovery{requests: true, snapshot: true})
	lateFromOne := watchFeedThrough(t, relays[3], v, feedRecovery{requests: true})
	feedtest.Must(t, v.Churn(2, 10_000))
	trades := lastFeedTrade(v)
	wantVenuesFeedBooks(t, v, lossy, snapshotsOnly, late, lateFromOne)
	lossy.wantEveryTrade(trades)
	lateFromOne.wantEveryTrade(trades)
	for _, hard := range []msg.Template{msg.TriggeredID, msg.ChangedID, msg.CancelledID, msg.DoneID} {
		if !v.Seen(hard) {
			t.Errorf("the flow never reached %v", hard)
		}
	}
	if relays[0].Lost.Load() == 0 || lossy.Status().Requests == 0 || late.Status().Snapshots != 1 {
		t.Errorf("%d packets were lost; lossy %+v; late %+v", relays[0].Lost.Load(), lossy.Status(), late.Status())
	}
}

func TestSubscribersEndWithTheVenuesBookOnTheNasdaqFlow(t *testing.T) {
	rows := feedtest.OpenNasdaq(t)
	bad, good := feedtest.NewRelay(t, 1, 5), feedtest.NewRelay(t, 2, 0)
	v := feedtest.Start(t, feedtest.File(bad.Feed, good.Feed), t.TempDir())
	lossy := watchFeedThrough(t, bad, v, feedRecovery{requests: true})
	var late *feedWatcher
	feedtest.Must(t, v.Replay(rows, func(row int) {
		if row == 150_000 {
			late = watchFeedThrough(t, good, v, feedRecovery{requests: true, snapshot: true})
		}
	}))
	wantVenuesFeedBooks(t, v, lossy, late)
	lossy.wantEveryTrade(7_759)
	if bad.Lost.Load() == 0 || late.Status().Snapshots == 0 {
		t.Errorf("%d packets were lost; late %+v", bad.Lost.Load(), late.Status())
	}
}

func TestSubscriberRepairsWhatItMissedOverARestart(t *testing.T) {
	for name, policy := range map[string]config.OnRestart{"cancel": config.RestartCancel, "keep": config.RestartKeep} {
		t.Run(name, func(t *testing.T) {
			relay, data := feedtest.NewRelay(t, 1, 0), t.TempDir()
			file := feedtest.File(relay.Feed)
			file.Venue.OnRestart = policy
			v := feedtest.Start(t, file, data)
			w := watchFeedThrough(t, relay, v, feedRecovery{requests: true})
			feedtest.Must(t, v.Churn(1, 500))
			w.catchUp(v)
			relay.Cut.Store(true)
			feedtest.Must(t, v.Churn(2, 500))
			feedtest.Must(t, v.Stop())

			v = feedtest.Start(t, file, data)
			relay.Join(w.Addr(), v)
			relay.Cut.Store(false)
			feedtest.Must(t, v.Churn(3, 500))
			trades := lastFeedTrade(v)
			wantVenuesFeedBooks(t, v, w)
			w.wantEveryTrade(trades)
		})
	}
}

func TestSubscriberFinishesOneDayAndFollowsTheNext(t *testing.T) {
	whole, cut := feedtest.NewRelay(t, 1, 0), feedtest.NewRelay(t, 2, 5)
	v := feedtest.Start(t, feedtest.File(whole.Feed, cut.Feed), t.TempDir())
	watchers := []*feedWatcher{watchFeedThrough(t, whole, v, feedRecovery{requests: true}), watchFeedThrough(t, cut, v, feedRecovery{requests: true})}
	feedtest.Must(t, v.Churn(1, 500))
	watchers[0].catchUp(v)
	watchers[1].catchUp(v)
	cut.Cut.Store(true)
	feedtest.Must(t, v.Churn(2, 500))
	feedtest.Must(t, v.NewDay())
	watchers[0].catchUp(v)
	cut.Cut.Store(false)
	feedtest.Must(t, v.Churn(3, 500))
	trades := lastFeedTrade(v)
	wantVenuesFeedBooks(t, v, watchers...)
	watchers[0].wantEveryTrade(trades)
	watchers[1].wantEveryTrade(trades)
}

func TestSubscribersHearTheirOwnMulticastGroup(t *testing.T) {
	cards, err := net.Interfaces()
	feedtest.Must(t, err)
	loopback := cards[slices.IndexFunc(cards, func(i net.Interface) bool { return i.Flags&net.FlagLoopback != 0 })].Name
	// A first member picks the port, and keeps it while two venues use it for different groups.
	first, err := client.Subscribe(client.SubscriberConfig{Listen: "239.255.77.1:0", Interface: loopback, Requests: []string{feedtest.AddrOf(feedtest.Listen(t)).String()}})
	feedtest.Must(t, err)
	defer first.Close()
	venues := map[*feedtest.Venue]*feedWatcher{}
	for _, address := range []string{"239.255.77.2", "239.255.77.3"} {
		group := netip.AddrPortFrom(netip.MustParseAddr(address), first.Addr().Port())
		file := feedtest.File(group)
		file.Feed.Interface, file.Feed.TTL = loopback, 0
		v := feedtest.Start(t, file, t.TempDir())
		venues[v] = watchFeed(t, client.SubscriberConfig{Listen: group.String(), Interface: loopback, Requests: []string{v.Addresses.FeedRequests}})
	}
	seed := uint64(0)
	for v := range venues {
		seed++
		feedtest.Must(t, v.Churn(seed, 500))
	}
	for v, w := range venues {
		wantVenuesFeedBooks(t, v, w)
	}
	if status := first.Status(); status.Session != "" {
		t.Errorf("a member of another group heard %+v", status)
	}
}

func TestSubscriberTakesASnapshotOverTLSOrSaysWhyNot(t *testing.T) {
	relay := feedtest.NewRelay(t, 1, 0)
	file := feedtest.File(relay.Feed)
	trust := feedtest.Certify(t, file)
	v := feedtest.Start(t, file, t.TempDir())
	gold := feedtest.Sell(15, -3)
	gold.Contract = feedtest.GOLD
	feedtest.Must(t, v.Enter(gold, gold))
	subscribe := func(password string, settings *tls.Config) *feedWatcher {
		return watchFeed(t, client.SubscriberConfig{Listen: "127.0.0.1:0", Snapshots: []string{v.Addresses.FeedSnapshot}, Login: feedtest.Login, Password: password, TLS: settings})
	}
	never := func(client.FeedStatus) bool { return false }
	for want, w := range map[string]*feedWatcher{"log-in was refused": subscribe("GUESS", trust), "certificate": subscribe(feedtest.Password, &tls.Config{})} {
		if err := w.wait(never); !strings.Contains(err.Error(), want) || !errors.Is(w.Status().Trouble, err) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	w := subscribe(feedtest.Password, trust)
	relay.Join(w.Addr(), v)
	w.catchUp(v)
	got, _ := w.Orders("GOLD", 1)
	c := got.Contract
	if !got.InSync || !slices.Equal(got.Offers, []client.FeedOrder{{Ref: 1, Price: -3, Qty: book.Lots(15)}}) || c != w.Contracts()[1] {
		t.Errorf("got %+v", got)
	}
	if text := strings.Join([]string{c.State.String(), c.Tick().String(), c.Lot().String(), c.FormatPrice(-3), c.FormatQty(15)}, " "); text != "open 0.5 0.1 -1.5 1.5" {
		t.Error(text)
	}
	if _, listed := w.Depth("SILVER", 1); listed {
		t.Error("SILVER is listed")
	}
	if w.Close(); !errors.Is(w.wait(never), net.ErrClosed) || w.Status().InSync {
		t.Errorf("after Close: %+v", w.Status())
	}
}

func TestASubscriberFindsTheOneNodeThatAnswers(t *testing.T) {
	repaired, joined := feedtest.NewRelay(t, 1, 0), feedtest.NewRelay(t, 2, 0)
	v := feedtest.Start(t, feedtest.File(repaired.Feed, joined.Feed), t.TempDir())
	feedtest.Must(t, v.Churn(1, 500))
	deaf, standby := feedtest.AddrOf(feedtest.Listen(t)).String(), serveLoopback(t, func(net.Conn) {})
	frozen := serveLoopback(t, func(net.Conn) { <-t.Context().Done() })
	var asked atomic.Int64
	toVenue := &relay{target: v.Addresses.FeedSnapshot}
	electedLate := serveLoopback(t, func(conn net.Conn) {
		if asked.Add(1) > 2 {
			toVenue.carry(conn)
		}
	})
	byRequests := watchFeed(t, client.SubscriberConfig{Listen: "127.0.0.1:0", Requests: []string{deaf, v.Addresses.FeedRequests, deaf}})
	bySnapshot := watchFeed(t, client.SubscriberConfig{
		Listen: "127.0.0.1:0", Snapshots: []string{frozen, standby, electedLate}, Login: feedtest.Login, Password: feedtest.Password,
	})
	repaired.Join(byRequests.Addr(), v)
	joined.Join(bySnapshot.Addr(), v)
	wantVenuesFeedBooks(t, v, byRequests, bySnapshot)
}

func TestSubscribeNamesWhatIsWrongWithItsSettings(t *testing.T) {
	const here = "127.0.0.1:0"
	for want, c := range map[string]client.SubscriberConfig{
		"no Listen address":            {},
		"in Requests or Snapshots":     {Listen: here},
		"a Login of 1 to 6 bytes":      {Listen: here, Snapshots: []string{here}, Login: "TOOLONG"},
		"cannot be negative":           {Listen: here, Requests: []string{here}, Buffer: -1},
		"Snapshots: address 127.0.0.1": {Listen: here, Snapshots: []string{here, "127.0.0.1"}, Login: "A"},
		"re-request server 127.0.0.1":  {Listen: here, Requests: []string{"127.0.0.1"}},
		`interface "no-such-card"`:     {Listen: "239.255.77.1:0", Interface: "no-such-card", Requests: []string{here}},
	} {
		if _, err := client.Subscribe(c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
