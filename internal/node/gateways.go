package node

import (
	"context"
	"net"

	"github.com/outcry/outcry/gateway/binary"
	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/config"
)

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
		(&rest.Server{
			Venue: n.Venue.Sequencer, Directory: n.Venue.Directory, Memory: n.rest, Streams: n.streams, Market: n.market, Gate: n.gate, Log: n.log,
		}).Serve(ctx, l)
		return nil
	})
}

func (n *Node) bindBinary() error {
	return n.listen(config.ListenerBinary, n.file.Listen.Binary, &n.Addresses.Binary, func(ctx context.Context, l net.Listener) error {
		(&binary.Server{Venue: n.Venue.Sequencer, Directory: n.Venue.Directory, Streams: n.streams, Gate: n.gate, Log: n.log}).Serve(ctx, l)
		return nil
	})
}
