package node

import (
	"context"
	"net"

	"github.com/outcry/outcry/gateway/fix"
	"github.com/outcry/outcry/internal/config"
)

func (n *Node) bindFIX() error {
	return n.listen(config.ListenerFIX, n.file.Listen.FIX, &n.Addresses.FIX, func(ctx context.Context, l net.Listener) error {
		return (&fix.Server{Venue: n.Venue.Sequencer, Directory: n.Venue.Directory, Ledger: n.fix, Market: n.market, Gate: n.gate, Log: n.log}).Serve(ctx, l)
	})
}
