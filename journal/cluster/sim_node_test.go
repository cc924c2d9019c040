package cluster

import (
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/internal/disk"
	"github.com/outcry/outcry/journal/internal/simdisk"
)

var (
	quiet      = slog.New(slog.DiscardHandler)
	errCrashed = errors.New("a kill or a power cut")
)

// A node is one machine. It does for its replica what a Member does.
type node struct {
	world   *world
	number  Number
	dir     string
	disk    *simdisk.Disk
	frozen  int           // how many freezes hold it
	shunned int           // while it is not 0, no order reaches it
	behind  time.Duration // its clock

	state     state         // as last seen, even while the node is down
	held      journal.Index // the most that this directory has called committed
	foreign   bool          // its directory is from another world, so its orders are not compared
	stoppedBy error
	onStop    func(*node) // called when it stops by itself

	process
}

// A process is what a node loses when it stops. Its replica is nil while it serves alone.
type process struct {
	journal *journal.Journal
	replica *replica
	inbox   []func(*replica) error
	status  Status
	checked *journal.Reader // at the entry after status.Committed

	image  *appliance.Image
	ledger *ledger
	term   *term
	kept   msg.Checkpoint // the last that a snapshot was tried for
}

func newNode(w *world, number Number) *node {
	n := &node{world: w, number: number, dir: filepath.Join(simdisk.TempDir(w.t), "data")}
	n.mount()
	w.t.Cleanup(func() {
		n.halt()
		n.disk.Unmount()
	})
	return n
}

func (n *node) mount() {
	var err error
	n.disk, err = simdisk.Mount(n.dir, n.world.random.Uint64())
	must(n.world.t, err)
}

// replaceDir stops the node and gives it a copy of a directory, or an empty one for "".
func (n *node) replaceDir(from string) {
	n.halt()
	n.disk.Unmount()
	must(n.world.t, os.RemoveAll(n.dir))
	if from != "" {
		must(n.world.t, os.CopyFS(n.dir, os.DirFS(from)))
	}
	n.mount()
	n.state, n.held = state{}, 0
}

// A hastyDisk says that entries are synced when they are not.
type hastyDisk struct{ *simdisk.Disk }

func (hastyDisk) SyncMapped(*os.File, []byte, int, int) error { return nil }

func (n *node) up() bool { return n.journal != nil }

func (n *node) open() (err error) {
	w := n.world
	if w.flaw == skipsSyncs {
		disk.Mount(n.dir, hastyDisk{n.disk}) // the simdisk's Unmount undoes it
	}
	n.stoppedBy = nil
	if n.journal, err = appliance.OpenJournal(w.file, n.dir); err != nil {
		return err
	}
	found := n.journal.Recovered()
	if found.Torn != nil {
		w.note("torn tail", n.number)
	}
	if found.Last < n.held {
		w.failf("node %d has lost committed entries: it had %d, and recovered %d", n.number, n.held, found.Last)
	}
	return n.standBy()
}

func (n *node) start() {
	if n.up() {
		return
	}
	n.world.note("start", n.number)
	n.attempt(func() (err error) {
		if err := n.open(); err != nil {
			return err
		}
		var all []Number
		for _, other := range n.world.nodes {
			all = append(all, other.number)
		}
		r, err := newReplica(n.dir, n.journal, n.number, all, quiet, n.send)
		if err == nil {
			n.replica = r
		}
		return err
	})
}

// serveAlone trades for a while with no cluster, and stops.
func (n *node) serveAlone() {
	w := n.world
	must(w.t, n.open())
	must(w.t, n.image.Advance(w.t.Context(), n.journal.Recovered().Last))
	n.beginTerm(0)
	w.trade()
	w.run(w.random.IntN(400))
	n.halt()
}

func (n *node) send(to Number, f frame) {
	if !n.disk.Down() {
		n.world.network.send(link{n.number, to}, f)
	}
}

// attempt stops the node if some of its work fails, or a crash strikes in the middle of it.
func (n *node) attempt(work func() error) {
	if err := work(); err != nil || n.disk.Down() {
		if n.stoppedBy = err; n.disk.Down() {
			n.stoppedBy = errCrashed
		}
		if n.halt(); n.onStop != nil {
			n.onStop(n)
		}
	}
}

func (n *node) step() {
	if !n.up() || n.frozen > 0 {
		return
	}
	n.attempt(func() error {
		if n.replica != nil {
			if err := n.stepReplica(); err != nil || n.disk.Down() {
				return err
			}
		}
		return n.stepVenue()
	})
}

func (n *node) stepReplica() error {
	w := n.world
	if (w.now+int(n.number))%stepsPerTick == 0 {
		if err := n.turn((*replica).tick); err != nil {
			return err
		}
	}
	for len(n.inbox) > 0 && !n.disk.Down() {
		batch := n.inbox[:1+w.random.IntN(len(n.inbox))]
		n.inbox = n.inbox[len(batch):]
		if err := n.turn(batch...); err != nil {
			return err
		}
	}
	return nil
}

// turn is one round of Member.run.
func (n *node) turn(batch ...func(*replica) error) error {
	r := n.replica
	last, lastTerm := r.storage.last, r.storage.lastTerm
	err := r.guard(func() error {
		for _, do := range batch {
			if err := do(r); err != nil {
				return err
			}
		}
		return r.advance()
	})
	if err != nil || n.disk.Down() {
		return err
	}
	if r.storage.lastTerm != lastTerm {
		if now, _ := r.storage.Term(last); now != lastTerm { // 0 if the entry is gone
			n.world.note("truncated tail", n.number, last)
		}
	}
	n.state = r.state
	return n.checkStatus(r.status())
}

// crash kills the process or cuts the power, even of a node that is down.
func (n *node) crash(f simdisk.Fault) {
	n.disk.Strike(f)
	n.attempt(func() error { return nil })
}

// halt ends the process. Closing cannot help a disk that has crashed, so errors mean nothing here.
func (n *node) halt() {
	w, r := n.world, n.replica
	n.closeVenue()
	if n.checked != nil {
		_ = n.checked.Close()
	}
	if r != nil {
		r.close()
	}
	if n.journal != nil {
		_ = n.journal.Close()
	}
	n.process = process{}
	boot := n.disk.Boot()
	must(w.t, n.disk.Restart())
	if r != nil && n.disk.Boot() == boot { // a machine without power closes no connections
		for _, other := range r.nodes {
			w.network.hangUp(link{n.number, other})
		}
	}
}
