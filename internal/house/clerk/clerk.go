package clerk

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime/debug"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/house"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
)

// checkpointEvery bounds what a crash leaves to be replayed. A cycle and a stop bring a checkpoint too.
const checkpointEvery = 10 * time.Minute

// A Clerk keeps one node's clearing house up with its journal.
type Clerk struct {
	dir      string
	follower *follower.Follower
	log      *slog.Logger
	life     context.Context // ends as the node stops
	end      context.CancelFunc
	caughtUp chan struct{}

	mu    sync.RWMutex
	house *house.House // nil while it cannot be trusted

	// Only for the follower's goroutine.
	at, saved follower.Mark
	saveAt    time.Time
	failure   error
}

// New returns the clerk of a data directory that this process serves.
func New(data string, f *follower.Follower, log *slog.Logger) *Clerk {
	c := &Clerk{dir: filepath.Join(data, "clearing"), follower: f, log: log, caughtUp: make(chan struct{}, 1)}
	c.life, c.end = context.WithCancel(context.Background())
	return c
}

// Run follows the journal from the checkpoint until ctx ends or something fails. It may then be called again.
func (c *Clerk) Run(ctx context.Context) error {
	defer context.AfterFunc(ctx, c.end)()
	h, at, err := c.load()
	if err == nil {
		if err = c.follow(ctx, h, at); !errors.Is(err, follower.ErrDiverged) {
			return err
		}
	}
	if !errors.Is(err, errNoCheckpoint) {
		c.log.Warn("rebuilding the clearing house from the journal", "cause", err)
	}
	if err := os.RemoveAll(c.dir); err != nil {
		return err
	}
	return c.follow(ctx, house.New(), follower.Mark{})
}

func (c *Clerk) follow(ctx context.Context, h *house.House, from follower.Mark) error {
	h.Alarm = func(text string) { c.log.Error("clearing: " + text) }
	h.Issued = func(y statement.Cycle, statements []*statement.Statement) {
		c.failure, c.saveAt = cmp.Or(c.failure, c.archive(y, statements)), time.Time{}
		c.log.Info("settlement cycle", "name", y.Name, "statements", len(statements))
	}
	c.at, c.saved, c.saveAt, c.failure = from, from, time.Now().Add(checkpointEvery), nil
	c.use(h)
	defer c.use(nil)
	err := c.follower.Run(ctx, from, (*consumer)(c))
	if ctx.Err() != nil && c.failure == nil {
		if err := c.save(); err != nil {
			c.log.Warn("could not write the clearing house's checkpoint", "cause", err)
		}
	}
	return err
}

func (c *Clerk) use(h *house.House) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.house = h
}

type consumer Clerk

// Take turns a fault in the house into an error, since trading must outlive it.
func (c *consumer) Take(s *follower.Step) (err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	defer func() {
		if fault := recover(); fault != nil {
			c.failure = fmt.Errorf("at command %d: %v\n%s", s.Seq, fault, debug.Stack())
		}
		if err = c.failure; err != nil {
			c.house = nil
		}
	}()
	c.house.Apply(s.Command, s.Events)
	c.at = s.Mark()
	return nil
}

func (c *consumer) Flush(_ follower.Mark, caughtUp bool) error {
	if !caughtUp {
		return nil
	}
	select {
	case c.caughtUp <- struct{}{}:
	default:
	}
	if time.Now().Before(c.saveAt) {
		return nil
	}
	return (*Clerk)(c).save()
}

var errUnavailable = errors.New("the clearing house has not caught up with the journal; try again")

// Read calls read once the house has taken a command. read must not change it, or keep it.
func (c *Clerk) Read(ctx context.Context, through sequencer.Seq, read func(*house.House)) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(c.life, cancel)()
	if c.follower.Await(ctx, through) != nil {
		return errUnavailable
	}
	c.mu.RLock()
	defer c.mu.RUnlock()
	if c.house == nil || c.at.Seq < through {
		return errUnavailable
	}
	read(c.house)
	return nil
}

// Lead posts for the house whenever it has caught up, until ctx ends. Only the leader runs it.
func (c *Clerk) Lead(ctx context.Context, venue *sequencer.Sequencer) error {
	for {
		if err := c.post(ctx, venue, 0); err != nil && !errors.Is(err, errUnavailable) {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-c.caughtUp:
		}
	}
}

// Post journals all that the house has for the venue as of now.
func (c *Clerk) Post(ctx context.Context, venue *sequencer.Sequencer) error {
	return c.post(ctx, venue, venue.Seq())
}

func (c *Clerk) post(ctx context.Context, venue *sequencer.Sequencer, through sequencer.Seq) error {
	var commands msg.Commands
	outgoing := func(h *house.House) {
		commands.Reset()
		h.Outgoing(&commands)
	}
	if err := c.Read(ctx, through, outgoing); err != nil || commands.Count == 0 {
		return err
	}
	for sent := msg.CommandRun(nil); ; {
		// A house that is still replaying has much in its outbox that the journal holds further on.
		if err := c.Read(ctx, venue.Seq(), outgoing); err != nil || commands.Count == 0 {
			return err
		}
		if bytes.Equal(commands.Run, sent) {
			return errors.New("the venue has no room for positions that clearing has moved, so its limits do not count them; raise limits.positions")
		}
		sent = bytes.Clone(commands.Run)
		if err := venue.Do(&commands); err != nil {
			return err
		}
	}
}

// Replay runs a data directory's whole journal through a house. It writes nothing, and the directory may be in use.
func Replay(ctx context.Context, data string, h *house.House) error {
	return follower.Read(ctx, data, follower.Mark{}, follower.Each(func(s *follower.Step) error {
		h.Apply(s.Command, s.Events)
		return nil
	}))
}
