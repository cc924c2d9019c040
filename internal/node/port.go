package node

import (
	"context"
	"fmt"
	"net"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/gate"
)

// A port is a listener that stays bound while the node changes between standby
// and leader. A connection that arrives between two roles waits for the next.
type port struct {
	net.Listener
	arrivals chan net.Conn
	close    context.CancelFunc
}

func (n *Node) bind(addresses config.Listen) error {
	for _, l := range []struct {
		which   config.Listener
		address string
		bound   *string
	}{
		{config.ListenerHTTP, addresses.HTTP, &n.Addresses.HTTP},
		{config.ListenerBinary, addresses.Binary, &n.Addresses.Binary},
		{config.ListenerFIX, addresses.FIX, &n.Addresses.FIX},
		{config.ListenerFeedSnapshot, addresses.FeedSnapshot, &n.Addresses.FeedSnapshot},
	} {
		if l.address == "" {
			continue
		}
		listener, err := n.gate.Listen(l.which, l.address)
		if err != nil {
			return err
		}
		n.ports[l.which], *l.bound = newPort(listener), listener.Addr().String()
	}
	if addresses.FeedRequests != "" {
		conn, err := net.ListenPacket("udp", addresses.FeedRequests)
		if err != nil {
			return fmt.Errorf("[listen] feed_requests: %w", err)
		}
		n.requests, n.Addresses.FeedRequests = conn.(*net.UDPConn), conn.LocalAddr().String()
	}
	return nil
}

func newPort(l net.Listener) *port {
	ctx, cancel := context.WithCancel(context.Background())
	p := &port{Listener: l, arrivals: make(chan net.Conn), close: func() { cancel(); _ = l.Close() }}
	go gate.Accept(l, func(c net.Conn) {
		select {
		case p.arrivals <- c:
		case <-ctx.Done():
			_ = c.Close()
		}
	})
	return p
}

// lend returns the port as a listener that a server may close without unbinding it.
func (p *port) lend() net.Listener {
	ctx, cancel := context.WithCancel(context.Background())
	return &loan{p, ctx.Done(), cancel}
}

type loan struct {
	*port
	ended <-chan struct{}
	end   context.CancelFunc
}

func (l *loan) Close() error { l.end(); return nil }

func (l *loan) Accept() (net.Conn, error) {
	select {
	case c := <-l.arrivals:
		return c, nil
	case <-l.ended:
		return nil, net.ErrClosed
	}
}
