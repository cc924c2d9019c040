package node

import (
	"cmp"
	"context"
	"io"
	"sync"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
)

// A term is one spell of trading: a lone node's whole life, or a leader's time in office.
type term struct {
	*Node
	stack    *stack
	venue    *appliance.Appliance
	services []service
	sockets  []io.Closer // the term's own, in case it never serves

	checkpointing sync.Mutex
}

// A service runs until its context ends, and returns once it has stopped using the venue. An error stops the node.
type service func(context.Context) error

// beginTerm takes over a stack that is at the end of log, and journals the start.
func (n *Node) beginTerm(s *stack, log sequencer.Log, resume func(*appliance.Appliance) error) (*term, error) {
	t := &term{Node: n, stack: s, venue: n.host.Start(s.Image, log)}
	t.addChores()
	t.addGateways()
	// The feed comes first, so that the cancellations of a restart go out live.
	err := t.addFeed()
	if err == nil {
		err = resume(t.venue)
	}
	if err != nil {
		t.closeSockets()
		return nil, cmp.Or(err, t.venue.Close())
	}
	return t, nil
}

func (t *term) closeSockets() {
	for _, s := range t.sockets {
		_ = s.Close() // their services have usually closed them
	}
}

// serve returns once ctx has ended or something has failed, and every gateway has stopped. The venue is still open.
func (t *term) serve(ctx context.Context) (err error) {
	defer t.closeSockets()
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	defer running.Wait()
	defer cancel()
	running.Go(func() { t.venue.RunClock(ctx) })
	running.Go(func() { t.keeper.pace(ctx, t) })
	running.Go(func() { t.stack.market.Run(ctx, t.venue.Sequencer) })
	broken := make(chan error, len(t.services))
	for _, serve := range t.services {
		running.Go(func() {
			if err := serve(ctx); err != nil {
				broken <- err
			}
		})
	}
	select {
	case <-ctx.Done():
	case <-t.venue.Failed(): // closing the venue says why
	case err = <-t.stack.streams.Failed():
	case err = <-broken:
	}
	return err
}

// checkpoint journals a checkpoint, named by a number above that of any before it.
func (t *term) checkpoint() (msg.Checkpoint, error) {
	t.checkpointing.Lock()
	defer t.checkpointing.Unlock()
	var commands msg.Commands
	c := msg.Checkpoint{After: uint64(t.venue.Seq())}
	*commands.Checkpoint(msg.Party{}) = c
	return c, t.venue.Do(&commands)
}
