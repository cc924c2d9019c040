package node

import (
	"context"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/house/clerk"
)

// addClearing runs the house on every node, so that a standby checks the leader's cycles and can take over at once.
func (n *Node) addClearing() {
	if n.file.House != nil {
		n.clerk = clerk.New(n.data, n.follower(follower.Acknowledged), n.log)
		n.always("the clearing house", n.clerk.Run)
	}
}

func (t *term) addClearing() {
	if t.clerk != nil {
		t.whileLeading("journaling for the clearing house", func(ctx context.Context) error { return t.clerk.Lead(ctx, t.venue.Sequencer) })
	}
}
