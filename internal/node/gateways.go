package node

import (
	"context"
	"net"
	"time"

	"github.com/outcry/outcry/gateway/binary"
	"github.com/outcry/outcry/internal/config"
)

// drainTimeout is how long HTTP requests under way get to finish at a stop.
const drainTimeout = 3 * time.Second

// listen binds a TCP listener, unless its address is "", and adds serve to the services.
func (n *Node) listen(which config.Listener, address string, bound *string, serve func(context.Context, net.Listener) error) error {
	if address == "" {
		return nil
	}
	l, err := n.gate.Listen(which, address)
	if err != nil {
		return err
	}
	*bound, n.bound = l.Addr().String(), append(n.bound, l)
	n.services = append(n.services, func(ctx context.Context) error { return serve(ctx, l) })
	return nil
}

func (n *Node) bindHTTP() error {
	return n.listen(config.ListenerHTTP, n.file.Listen.HTTP, &n.Addresses.HTTP, func(ctx context.Context, l net.Listener) error {
		broken := make(chan error, 1)
		go func() { broken <- n.rest.Serve(l, n.Venue.Sequencer) }()
		select {
		case err := <-broken:
			return err
		case <-ctx.Done():
		}
		draining, done := context.WithTimeout(context.Background(), drainTimeout)
		defer done()
		if n.rest.Shutdown(draining) != nil {
			n.log.Warn("stopping with requests still under way")
		}
		return nil
	})
}

func (n *Node) bindBinary() error {
	return n.listen(config.ListenerBinary, n.file.Listen.Binary, &n.Addresses.Binary, func(ctx context.Context, l net.Listener) error {
		(&binary.Server{Venue: n.Venue.Sequencer, Directory: n.Venue.Directory, Streams: n.streams, Gate: n.gate, Log: n.log}).Serve(ctx, l)
		return nil
	})
}
