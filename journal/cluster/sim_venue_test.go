package cluster

import (
	"bytes"
	"cmp"
	"errors"
	"iter"
	"syscall"
	"time"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

// This file takes a node's venue from standby to leader and back, as internal/node does.

const venueFile = `
venue = {on_restart = "keep"}
limits = {orders = 4096, levels = 16, contracts = 1, accounts = 4, positions = 4}
journal = {segment_size = "16KiB"}
tuning = {spin_for = "0s"}
products = [{symbol = "X", tick = "1"}]
firms = [{name = "A"}, {name = "B"}, {name = "C"}, {name = "D"}]
accounts = [
	{name = "A", firm = "A", credit_limit = "unlimited"}, {name = "B", firm = "B", credit_limit = "unlimited"},
	{name = "C", firm = "C", credit_limit = "unlimited"}, {name = "D", firm = "D", credit_limit = "unlimited"},
]
users = [
	{name = "a", role = "trader", firm = "A", secret = "the-secret-of-user-a"},
	{name = "b", role = "trader", firm = "B", secret = "the-secret-of-user-b"},
	{name = "c", role = "trader", firm = "C", secret = "the-secret-of-user-c"},
	{name = "d", role = "trader", firm = "D", secret = "the-secret-of-user-d"},
]
`

const checkpointEvery = 800 // commands

var opening = time.Date(2026, time.March, 2, 15, 0, 0, 0, time.UTC)

func (n *node) clock() msg.Time {
	return msg.Time(opening.Add(time.Duration(n.world.now)*tickEvery/stepsPerTick - n.behind).UnixNano())
}

func (n *node) restore(sinks ...sequencer.Sink) (im *appliance.Image, l *ledger, err error) {
	im, err = appliance.Restore(n.dir, func() appliance.Derived {
		l = &ledger{node: n}
		return appliance.Derived{Directory: new(directory.Directory), Parts: []appliance.Part{l}, Sinks: sinks}
	}, func(err error) { n.world.failf("node %d has a bad snapshot: %v", n.number, err) })
	return im, l, err
}

func (n *node) standBy() (err error) {
	n.closeVenue()
	if n.image, n.ledger, err = n.restore(n.reply); err != nil {
		return err
	}
	if n.kept = n.image.Checkpoint(); n.image.Restored != 0 {
		n.world.note("start from a snapshot", n.number, n.image.Restored)
	}
	return nil
}

func (n *node) closeVenue() {
	if t := n.term; t != nil {
		t.stop()
		t.over = true
		_ = t.venue.Close() // it repeats why the term ended
	} else if n.image != nil {
		must(n.world.t, n.image.Close())
	}
	n.term, n.image = nil, nil
}

func (n *node) stepVenue() error {
	w, s := n.world, n.status
	if c := n.image.Checkpoint(); c != n.kept && w.oneIn(20) {
		n.kept = c
		if err := n.keep(c); err != nil && !isDiskFault(err) || n.disk.Down() {
			return err
		}
	}
	switch t := n.term; {
	case t != nil:
		if _, going := t.resume(); going {
			return nil
		}
		if !errors.Is(t.err, ErrNotLeader) {
			return t.err
		}
		w.note("deposed", n.number)
		return n.standBy()
	case s.Leading && s.Settled && n.image.Index == s.Committed:
		n.beginTerm(s.Term)
	case w.oneIn(3):
		return n.image.Advance(w.t.Context(), s.Committed)
	}
	return nil
}

func isDiskFault(err error) bool {
	return errors.Is(err, syscall.EIO) || errors.Is(err, syscall.ENOSPC)
}

// keep takes a snapshot on a second copy of the venue, and archives what it covers.
func (n *node) keep(c msg.Checkpoint) (err error) {
	w := n.world
	im, _, err := n.restore()
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, im.Close()) }()
	if err := im.AdvanceToCheckpoint(w.t.Context(), c); err != nil || im.Index == im.Restored {
		return err
	}
	if err := im.Snapshot(); err != nil {
		return err
	}
	w.note("snapshot", n.number, im.Index, im.Hash())
	return journal.Archive(w.t.Context(), n.dir, im.Index)
}

// A term is a spell of leading. It runs the production sequencer from a coroutine, which gives
// way to the world whenever a commit waits. Each round awaits all that it has submitted, so
// the pace of the pinned goroutine never decides what an entry holds.
type term struct {
	node   *node
	number uint64
	venue  *appliance.Appliance
	orders []order
	reads  []int // for each, how many orders had been shown when it was asked

	resume     func() (struct{}, bool)
	stop       func()
	yield      func(struct{}) bool
	busy, over bool
	err        error

	entries [][]byte // appended and not yet committed
}

var errHalted = errors.New("the process has ended")

func (n *node) beginTerm(number uint64) {
	t := &term{node: n, number: number, busy: true}
	var log sequencer.Log = t
	if n.replica == nil {
		log = n.journal
	}
	t.venue = appliance.Host{File: n.world.file}.Start(n.image, log)
	t.resume, t.stop = iter.Pull(func(yield func(struct{}) bool) {
		t.yield = yield
		t.err = t.serve()
	})
	n.term = t
}

func (t *term) idle() bool { return !t.busy && len(t.orders)+len(t.reads) == 0 }

func (t *term) serve() error {
	n := t.node
	if n.clock() < n.ledger.time {
		n.world.note("leader whose clock is behind", n.number)
	}
	start := msg.Commands{Time: n.clock()}
	start.Restart(msg.Party{}).CancelOrders = msg.BoolFalse
	start.Tick(msg.Party{})
	ticket, err := t.venue.Submit(&start, tuning.Now())
	if err == nil {
		err = t.venue.Await(ticket)
	}
	if err == nil {
		err = t.venue.Load()
	}
	for err == nil {
		if t.busy = false; !t.yield(struct{}{}) {
			return errHalted
		}
		if n.replica != nil && (!n.status.Leading || n.status.Term != t.number) {
			return ErrNotLeader
		}
		t.busy = true
		err = t.round()
	}
	return err
}

// round runs the orders and reads that have queued up, under one commit.
func (t *term) round() error {
	w, orders, reads := t.node.world, t.orders, t.reads
	t.orders, t.reads = nil, nil
	commands := msg.Commands{Time: t.node.clock()}
	for _, o := range orders {
		o.write(&commands, w.flaw)
	}
	if len(orders) > 0 && w.oneIn(3) {
		for range w.random.IntN(60) { // an entry can be torn only if it spans sectors
			commands.Tick(msg.Party{})
		}
	}
	if seq := uint64(t.venue.Seq()); len(orders) > 0 && seq >= t.node.image.Checkpoint().After+checkpointEvery {
		commands.Checkpoint(msg.Party{}).After = seq
	}
	var ticket sequencer.Ticket
	var err error
	if commands.Count > 0 {
		ticket, err = t.venue.Submit(&commands, tuning.Now())
	}
	if err != nil || len(reads) == 0 {
		return cmp.Or(err, t.venue.Await(ticket))
	}
	var seen int
	if err := t.venue.Query(func(v *venue.Venue) { seen = ordersIn(v) }); err != nil {
		return err
	}
	t.node.checkRead(seen, reads[len(reads)-1])
	return nil
}

// Append and Commit are a Lease's.
func (t *term) Append(_ journal.Term, _ journal.Kind, parts ...[]byte) (journal.Index, error) {
	t.entries = append(t.entries, bytes.Join(parts, nil))
	return 0, nil
}

func (t *term) Commit() (err error) {
	n, entries, answered := t.node, t.entries, false
	t.entries = nil
	if n.world.flaw == readsUnconfirmed && len(entries) == 0 {
		return nil
	}
	n.inbox = append(n.inbox, func(r *replica) error {
		r.commit(t.number, entries, func(result error) { answered, err = true, result })
		answered = answered || n.world.flaw == repliesBeforeMajority && len(entries) > 0
		return nil
	})
	for !answered {
		if !t.yield(struct{}{}) {
			return errHalted
		}
	}
	return err
}
