package follower

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

// linger is how long commands gather, unless someone awaits one. While they keep coming
// the follower runs on this timer, and the writer has nobody to wake.
const linger = 50 * time.Millisecond

// A Safety is what a command must be able to survive before a consumer gets it. The two differ only under ack = "memory".
type Safety bool

const (
	// OnDisk survives a power cut. It is for whatever leaves the venue for good.
	OnDisk Safety = false
	// Acknowledged is as safe as the sender's own answer. A power cut may leave the consumer with [ErrDiverged].
	Acknowledged Safety = true
)

// A Follower keeps one consumer up with a running node.
type Follower struct {
	data   string
	source Source
	safety Safety
	hurry  chan struct{}

	mu       sync.Mutex
	applied  sequencer.Seq
	awaited  int           // callers of Await
	progress chan struct{} // closed when applied changes
}

// New returns a follower of a data directory that this process is writing.
func New(data string, source Source, safety Safety) *Follower {
	return &Follower{data: data, source: source, safety: safety, hurry: make(chan struct{}, 1), progress: make(chan struct{})}
}

// Run gives c every command after a mark, on a thread of low priority, until ctx ends or
// something fails. It may then be called again. What c has taken since its last Flush is not flushed.
func (f *Follower) Run(ctx context.Context, after Mark, c Consumer) (err error) {
	defer f.publish(Mark{})
	tuning.InBackground(func() { err = f.follow(ctx, after, c) })
	return err
}

func (f *Follower) follow(ctx context.Context, after Mark, c Consumer) (err error) {
	r, err := newReplica(f.data, after, c, f.publish)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	for through, _ := f.reach(); err == nil; {
		if err = r.catchUp(ctx, through); err == nil {
			through, err = f.beyond(ctx, r.Index)
		}
	}
	return err
}

// reach also reports whether more is waiting for the disk.
func (f *Follower) reach() (through journal.Index, syncing bool) {
	acknowledged, onDisk := f.source.Reach()
	if f.safety == Acknowledged {
		return acknowledged, false
	}
	return onDisk, onDisk < acknowledged
}

// beyond waits until the journal may be read past an entry.
func (f *Follower) beyond(ctx context.Context, at journal.Index) (journal.Index, error) {
	if !f.isAwaited() {
		select {
		case <-ctx.Done():
		case <-f.hurry:
		case <-time.After(linger):
		}
	}
	var changed <-chan struct{}
	for ctx.Err() == nil {
		through, syncing := f.reach()
		switch {
		case through > at:
			return through, nil
		case syncing:
			time.Sleep(linger)
		case changed == nil:
			changed = f.source.Changed() // and look once more
		default:
			select {
			case <-ctx.Done():
			case <-changed:
			}
			changed = nil
		}
	}
	return 0, ctx.Err()
}

func (f *Follower) isAwaited() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.awaited > 0
}

func (f *Follower) publish(at Mark) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.applied = at.Seq
	close(f.progress)
	f.progress = make(chan struct{})
}

// Applied returns the last command that the consumer has flushed, or 0 if Run is not under way.
func (f *Follower) Applied() sequencer.Seq {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.applied
}

// Await returns once the consumer has flushed a command, or with ctx's error.
func (f *Follower) Await(ctx context.Context, seq sequencer.Seq) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.awaited++
	defer func() { f.awaited-- }()
	for f.applied < seq {
		if err := ctx.Err(); err != nil {
			return err
		}
		progress := f.progress
		f.mu.Unlock()
		select {
		case f.hurry <- struct{}{}:
		default:
		}
		select {
		case <-ctx.Done():
		case <-progress:
		}
		f.mu.Lock()
	}
	return nil
}
