package node

import (
	"cmp"
	"context"
	"errors"
	"os"
	"sync"
	"time"

	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
)

// A keeper takes a snapshot at each checkpoint, and archives what it covers. It
// works on a second copy of the venue, loaded from the snapshot before and dropped
// afterwards, so trading never pauses and every snapshot is known to load.
type keeper struct {
	node *Node
	due  chan struct{}

	mu     sync.Mutex
	wanted msg.Checkpoint
	tried  msg.Checkpoint
	err    error // of the last try
	index  journal.Index
	seq    sequencer.Seq // of the newest snapshot, like index
}

// pollEvery is how often the node looks at what changes slowly. poll looks ten times as often.
const pollEvery = 100 * time.Millisecond

func newKeeper(n *Node) *keeper { return &keeper{node: n, due: make(chan struct{}, 1)} }

// want is told of each checkpoint once it is committed.
func (k *keeper) want(c msg.Checkpoint) {
	k.mu.Lock()
	k.wanted = c
	k.mu.Unlock()
	select {
	case k.due <- struct{}{}:
	default:
	}
}

func (k *keeper) found(at journal.Index, seq sequencer.Seq) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.index, k.seq = at, seq
}

func (k *keeper) newest() (journal.Index, sequencer.Seq) {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.index, k.seq
}

// warn reports a failure that trading can outlive: the journal still has everything.
func (k *keeper) warn(err error) {
	if err != nil && !errors.Is(err, context.Canceled) {
		k.node.log.Error("snapshots or archives have failed, so the next start will be slower", "cause", err)
	}
}

func (k *keeper) run(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-k.due:
		}
		k.mu.Lock()
		wanted := k.wanted
		k.mu.Unlock()
		err := k.take(ctx, wanted)
		k.mu.Lock()
		k.tried, k.err = wanted, err
		k.mu.Unlock()
		if at, _ := k.newest(); err == nil {
			err = k.tidy(ctx, at)
		}
		k.warn(err)
	}
}

func (k *keeper) take(ctx context.Context, c msg.Checkpoint) (err error) {
	s, err := k.node.restore(cold)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, s.Close()) }()
	if err := s.AdvanceToCheckpoint(ctx, c); err != nil || s.Index == s.Restored {
		return err
	}
	// Under ack = "memory" the disk is a little behind, and a snapshot must never be ahead of it.
	if err := poll(ctx, func() bool { return k.node.member != nil || k.node.journal.Synced() >= s.Index }); err != nil {
		return err
	}
	if k.node.member != nil {
		k.node.auditor.own(stateMark(s.Index, s.Hash()))
	}
	return k.save(s)
}

func (k *keeper) save(s *stack) error {
	began := time.Now()
	if err := s.Snapshot(); err != nil {
		return err
	}
	k.found(s.Index, s.Seq())
	k.node.log.Info("snapshot", "commands", s.Seq(), "file", journal.SnapshotPath(k.node.data, s.Index), "took", time.Since(began).Round(time.Millisecond))
	return nil
}

func (k *keeper) tidy(ctx context.Context, covered journal.Index) error {
	data, settings := k.node.data, k.node.file.Journal
	all, err := journal.Snapshots(data)
	for i := settings.KeepSnapshots; i > 0 && i < len(all) && err == nil; i++ {
		err = os.Remove(journal.SnapshotPath(data, all[i]))
	}
	if err == nil && settings.Archive {
		err = journal.Archive(ctx, data, covered)
	}
	return err
}

func poll(ctx context.Context, done func() bool) error {
	for !done() {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollEvery / 10):
		}
	}
	return nil
}

// pace has the leader journal a checkpoint every snapshot_every commands and
// each new day, so the newest snapshot never needs streams that have been let go.
func (k *keeper) pace(ctx context.Context, t *term) {
	clock := time.NewTicker(pollEvery)
	defer clock.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-clock.C:
		}
		_, covered := k.newest()
		since := int64(t.venue.Seq()) - int64(max(uint64(covered), t.stack.Checkpoint().After))
		if since >= k.node.file.Journal.SnapshotEvery || t.stack.DayChanged() {
			_, _ = t.checkpoint() // a failure ends the term
		}
	}
}

// demand takes a snapshot now, and returns once it is on disk.
func (k *keeper) demand(ctx context.Context, t *term) (s rest.Snapshot, _ error) {
	c, err := t.checkpoint()
	if err != nil {
		return s, err
	}
	waiting := poll(ctx, func() bool {
		k.mu.Lock()
		defer k.mu.Unlock()
		s, err = rest.Snapshot{Seq: k.seq, File: journal.SnapshotPath(k.node.data, k.index)}, k.err
		return k.tried.After >= c.After
	})
	return s, cmp.Or(waiting, err)
}
