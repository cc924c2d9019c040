package client_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"os"

	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/feedtest"
)

func ExampleSubscribe() {
	venue, sendTo, stop := startFeedExample()
	defer stop()

	trades := make(chan client.FeedTrade, 16)
	feed, err := client.Subscribe(client.SubscriberConfig{
		Listen:    sendTo,                                 // or a multicast group, such as "239.1.1.1:9000"
		Requests:  []string{venue.Addresses.FeedRequests}, // one for each node of a cluster
		Snapshots: []string{venue.Addresses.FeedSnapshot},
		Login:     "ALICE",
		Password:  "OPENSESAME",
		OnTrade:   func(t client.FeedTrade) { trades <- t },
	})
	if err != nil {
		panic(err)
	}
	defer feed.Close()
	if err := feed.Wait(context.Background(), func(s client.FeedStatus) bool { return s.InSync }); err != nil {
		panic(err)
	}

	// Somebody lifts part of the offer.
	if err := venue.Enter(feedtest.Buy(2, 10_025)); err != nil {
		panic(err)
	}
	t := <-trades
	fmt.Println(t.Contract.Symbol, "traded", t.Contract.FormatQty(t.Qty), "at", t.Contract.FormatPrice(t.Price))

	xbt, _ := feed.Depth("XBT", 5)
	for _, l := range xbt.Offers {
		fmt.Println("offer", xbt.Contract.FormatQty(l.Qty), "at", xbt.Contract.FormatPrice(l.Price))
	}
	for _, l := range xbt.Bids {
		fmt.Println("bid", xbt.Contract.FormatQty(l.Qty), "at", xbt.Contract.FormatPrice(l.Price))
	}
	// Output:
	// XBT traded 2 at 100.25
	// offer 3 at 100.25
	// bid 7 at 99.5
}

// startFeedExample stands in for a venue that has been trading for a while.
func startFeedExample() (venue *feedtest.Venue, sendTo string, stop func()) {
	check := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	data, err := os.MkdirTemp("", "outcry-example-")
	check(err)
	free, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	check(err)
	address := feedtest.AddrOf(free)
	venue, err = feedtest.Open(feedtest.File(address), data)
	check(err)
	check(errors.Join(venue.Enter(feedtest.Buy(3, 9_950), feedtest.Buy(4, 9_950), feedtest.Sell(5, 10_025)), free.Close()))
	return venue, address.String(), func() { check(errors.Join(venue.Stop(), os.RemoveAll(data))) }
}
