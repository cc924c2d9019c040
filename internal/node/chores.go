package node

import (
	"context"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/register"
)

// A chore is long-lived work off the hot path. It returns when its context ends. Trading
// outlives its failure, which is logged, and the chore is begun again after a pause.
type chore struct {
	name string
	run  func(context.Context) error
}

// The pause after a chore's failure doubles between these.
const shortestPause, longestPause = 100 * time.Millisecond, 30 * time.Second

// addChores sets up what runs for the node's whole life, as leader or standby. The journal is open, and no term has begun.
func (n *Node) addChores() {
	if n.file.Register.Enabled {
		// It shows nothing that an answer has not, and is built again if a power cut leaves it ahead.
		n.register = register.New(n.data, n.follower(follower.Acknowledged), n.log)
		n.always("the register", n.register.Run)
	}
	n.addSwapReports()
	n.addClearing()
}

// addChores sets up what runs only while this node trades. It may use t.venue until its context ends.
func (t *term) addChores() {
	t.addSwapReports()
	t.addClearing()
}

// always adds a chore for the node's whole life.
func (n *Node) always(name string, run func(context.Context) error) {
	n.chores = append(n.chores, chore{name, run})
}

// whileLeading adds a chore for this term.
func (t *term) whileLeading(name string, run func(context.Context) error) {
	t.services = append(t.services, func(ctx context.Context) error {
		t.persist(ctx, chore{name, run})
		return nil
	})
}

// follower returns a new follower of this node's journal, for one consumer.
func (n *Node) follower(safety follower.Safety) *follower.Follower {
	return follower.New(n.data, n.source, safety)
}

func (n *Node) startChores(ctx context.Context, running *sync.WaitGroup) {
	for _, c := range n.chores {
		running.Go(func() { n.persist(ctx, c) })
	}
}

func (n *Node) persist(ctx context.Context, c chore) {
	for pause := shortestPause; ; pause = min(2*pause, longestPause) {
		began := time.Now()
		err := c.run(ctx)
		if err == nil || ctx.Err() != nil {
			return
		}
		if time.Since(began) > longestPause {
			pause = shortestPause
		}
		n.log.Error(c.name+" has failed; trading goes on, and it will be tried again", "cause", err, "in", pause)
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
	}
}
