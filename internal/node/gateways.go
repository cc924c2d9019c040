package node

import (
	"context"
	"net"

	"github.com/outcry/outcry/gateway/binary"
	"github.com/outcry/outcry/gateway/feed"
	"github.com/outcry/outcry/gateway/fix"
	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/config"
)

// on adds a service for a listener, if the node has it.
func (t *term) on(which config.Listener, serve func(context.Context, net.Listener) error) {
	if p := t.ports[which]; p != nil {
		t.services = append(t.services, func(ctx context.Context) error { return serve(ctx, p.lend()) })
	}
}

func infallible(serve func(context.Context, net.Listener)) func(context.Context, net.Listener) error {
	return func(ctx context.Context, l net.Listener) error {
		serve(ctx, l)
		return nil
	}
}

func (t *term) addGateways() {
	s, venue, names := t.stack, t.venue.Sequencer, t.venue.Directory
	http := &rest.Server{
		Venue: venue, Directory: names, Memory: s.rest, Streams: s.streams, Market: s.market, Gate: t.gate, Log: t.log,
		Reschedule: t.venue.Reschedule, Settings: t.file.Venue, Data: t.data, Register: t.register,
		Clerk: t.clerk, MoveClock: t.clockMover(), SwapReports: t.swaps.queue,
	}
	if t.member != nil {
		http.Cluster = t.member
	}
	t.on(config.ListenerHTTP, infallible(func(ctx context.Context, l net.Listener) {
		http.Snapshot = func() (rest.Snapshot, error) { return t.keeper.demand(ctx, t) }
		http.Serve(ctx, l)
	}))
	t.on(config.ListenerBinary, infallible((&binary.Server{Venue: venue, Directory: names, Streams: s.streams, Gate: t.gate, Log: t.log}).Serve))
	t.on(config.ListenerFIX, (&fix.Server{Venue: venue, Directory: names, Ledger: s.fix, Market: s.market, Gate: t.gate, Log: t.log}).Serve)
	t.on(config.ListenerFeedSnapshot, infallible((&feed.SnapshotServer{Directory: names, Streams: s.streams, Gate: t.gate, Log: t.log}).Serve))
}

func (t *term) addFeed() error {
	for _, to := range t.file.Feed.SendTo {
		p, err := feed.NewPublisher(t.stack.streams, to, t.file.Feed, t.log)
		if err != nil {
			return err
		}
		t.sockets, t.services = append(t.sockets, p), append(t.services, p.Run)
	}
	if t.requests == nil {
		return nil
	}
	// The server closes its socket when the term ends, so it gets a duplicate.
	file, err := t.requests.File()
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	conn, err := net.FilePacketConn(file)
	if err != nil {
		return err
	}
	t.sockets, t.services = append(t.sockets, conn), append(t.services, func(ctx context.Context) error {
		feed.Repeat(ctx, conn.(*net.UDPConn), t.stack.streams, t.gate)
		return nil
	})
	return nil
}
