package main_test

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/node/nodetest"
)

// tapFeed fails the test if two messages are ever sent under one number. The function that it returns stops it, and counts the numbers.
func tapFeed(t *testing.T, address string) (stop func() int) {
	conn, err := net.ListenPacket("udp", address)
	check(t, err)
	sent := map[mold.Seq][]byte{}
	var listening sync.WaitGroup
	listening.Go(func() {
		for buffer := make([]byte, 1<<16); ; {
			n, _, err := conn.ReadFrom(buffer)
			if err != nil {
				return
			}
			packet, err := mold.Parse(buffer[:n])
			if err != nil {
				t.Error(err)
				return
			}
			for seq, m := range packet.Messages() {
				if before, used := sent[seq]; used && !bytes.Equal(before, m) {
					t.Errorf("number %d was sent as %x and as %x", seq, before, m)
				}
				sent[seq] = slices.Clone(m)
			}
		}
	})
	stop = func() int { _ = conn.Close(); listening.Wait(); return len(sent) }
	t.Cleanup(func() { stop() })
	return stop
}

type subscriber struct {
	*client.Subscriber
	trades []client.TradeID
}

func (c *cluster) subscribe(config client.SubscriberConfig) *subscriber {
	s := new(subscriber)
	config.Login, config.Password, config.Timeout = "maker", nodetest.Password, patience
	config.OnTrade = func(trade client.FeedTrade) { s.trades = append(s.trades, trade.ID) }
	var err error
	s.Subscriber, err = client.Subscribe(config)
	check(c.t, err)
	c.t.Cleanup(s.Close)
	return s
}

// book is the subscriber's depth, written as HTTP gives it.
func (s *subscriber) book() string {
	depth, _ := s.Depth("XBT", 0)
	side := func(levels []client.FeedLevel) string {
		var texts []string
		for _, l := range levels {
			texts = append(texts, fmt.Sprintf(`{"price":%q,"qty":%q}`, depth.Contract.FormatPrice(l.Price), depth.Contract.FormatQty(l.Qty)))
		}
		return strings.Join(texts, ",")
	}
	return fmt.Sprintf(`{"bids":[%s],"asks":[%s]}`, side(depth.Bids), side(depth.Offers))
}

func TestFeedSubscribersEndWithTheVenuesBookAndNoNumberIsSkippedOrReused(t *testing.T) {
	t.Parallel()
	c := newCluster(t, 3, keepOrders, "journal.snapshot_every = 200")
	tapped, early, fromOne, late := c.host.Address(1), c.host.Address(2), c.host.Address(3), c.host.Address(4)
	c.settings = append(c.settings, fmt.Sprintf("feed.send_to = [%q, %q, %q, %q]", tapped, early, fromOne, late))
	c.write()
	stopTap, requests := tapFeed(t, tapped), c.addresses("feed_requests")
	subscribers := map[string]*subscriber{"early": c.subscribe(client.SubscriberConfig{Listen: early, Requests: requests})}
	c.start(c.ids()...)
	c.settle()
	c.send(keyed("deep", "buy", "90", 7))
	c.send(keyed("high", "sell", "110", 8))
	l := startLoad(c)
	l.rush.Store(true)
	l.awaitOrders(50)
	c.start(c.killLeader())
	c.settle()

	frozen, _ := c.leader()
	frozen.freeze()
	l.rush.Store(false)
	subscribers["from number 1"] = c.subscribe(client.SubscriberConfig{Listen: fromOne, Requests: requests})
	subscribers["from a snapshot"] = c.subscribe(client.SubscriberConfig{Listen: late, Requests: requests, Snapshots: c.addresses("feed_snapshot")})
	wait := func(name string, ready func(client.FeedStatus) bool) {
		ctx, cancel := context.WithTimeout(c.ctx, patience)
		defer cancel()
		if err := subscribers[name].Wait(ctx, func(s client.FeedStatus) bool { return s.InSync && ready(s) }); err != nil {
			t.Fatalf("%s: %v, at %+v with %s", name, err, subscribers[name].Status(), subscribers[name].book())
		}
	}
	for name := range subscribers {
		wait(name, func(client.FeedStatus) bool { return true })
	}
	l.awaitOrders(5)
	c.thaw(frozen)
	c.elect(frozen.id)
	l.awaitOrders(5)
	l.finish()

	c.send(keyed("last", "buy", "80", 1)) // so that no earlier book can pass for the final one
	want, trades := c.book(), 0
	for _, call := range l.calls {
		trades = max(trades, call.trade)
	}
	for name, s := range subscribers {
		wait(name, func(client.FeedStatus) bool { return s.book() == want })
		s.Close()
		if skips := name == "from a snapshot"; !skips && len(s.trades) != trades {
			t.Errorf("%s: %d trades were reported, of %d", name, len(s.trades), trades)
		}
		for i, id := range s.trades {
			if want := client.TradeID(trades - len(s.trades) + i + 1); id != want {
				t.Fatalf("%s: trade %d was reported in place of %d", name, id, want)
			}
		}
	}
	if stopTap() == 0 {
		t.Error("the tap heard nothing")
	}
}
