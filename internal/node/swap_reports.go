package node

import (
	"context"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/swapdata"
)

// swapReports is a node's part in reporting to the repository. Both are nil unless the venue file names one.
type swapReports struct {
	sender *swapdata.Sender
	queue  *swapdata.Queue
}

func (n *Node) addSwapReports() {
	if n.swaps.sender != nil {
		n.swaps.queue = swapdata.NewQueue(n.data, n.follower(follower.OnDisk))
		n.always("the queue of swap reports", n.swaps.queue.Run)
	}
}

func (t *term) addSwapReports() {
	if t.swaps.sender != nil {
		t.whileLeading("sending swap reports", func(ctx context.Context) error { return t.swaps.sender.Run(ctx, t.swaps.queue, t.venue.Sequencer) })
	}
}
