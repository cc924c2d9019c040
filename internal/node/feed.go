package node

import (
	"context"
	"fmt"
	"net"

	"github.com/outcry/outcry/gateway/feed"
	"github.com/outcry/outcry/internal/config"
)

// bindFeed must come before Resume, so that the cancellations of a restart go out live.
func (n *Node) bindFeed() error {
	for _, to := range n.file.Feed.SendTo {
		p, err := feed.NewPublisher(n.streams, to, n.file.Feed, n.log)
		if err != nil {
			return err
		}
		n.bound, n.services = append(n.bound, p), append(n.services, p.Run)
	}
	if address := n.file.Listen.FeedRequests; address != "" {
		conn, err := net.ListenPacket("udp", address)
		if err != nil {
			return fmt.Errorf("[listen] feed_requests: %w", err)
		}
		n.Addresses.FeedRequests, n.bound = conn.LocalAddr().String(), append(n.bound, conn)
		n.services = append(n.services, func(ctx context.Context) error {
			feed.Repeat(ctx, conn.(*net.UDPConn), n.streams, n.gate)
			return nil
		})
	}
	return n.listen(config.ListenerFeedSnapshot, n.file.Listen.FeedSnapshot, &n.Addresses.FeedSnapshot, func(ctx context.Context, l net.Listener) error {
		(&feed.SnapshotServer{Directory: n.Venue.Directory, Streams: n.streams, Gate: n.gate, Log: n.log}).Serve(ctx, l)
		return nil
	})
}
