package cluster

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/cryptotest"

	"github.com/outcry/outcry/internal/config"
)

// Simulated time goes in steps.
const (
	stepsPerTick = 4
	// patienceSteps is five simulated minutes, after which what has not happened never will.
	patienceSteps = 60_000
)

// A world is a cluster with its disks, network and clients. One goroutine runs at a time, and
// every choice comes from the seed. Left alone it has no faults, so plain tests use it too.
type world struct {
	t      *testing.T
	random *rand.Rand
	file   *config.File
	flaw   flaw
	now    int
	agenda map[int][]func() // by step

	nodes   []*node // node 1 first
	network network
	clients [clientCount]client
	resting bool // the clients ask nothing new
	record  record

	trace   hash.Hash
	verbose bool
	reached map[string]int
	failure error // the first broken promise
}

// A flaw is a fault that the simulator plants in its own wiring, to show that its checks work.
type flaw int

const (
	skipsSyncs flaw = iota + 1
	repliesBeforeMajority
	readsUnconfirmed
	forgetsRequestNumbers
)

// newWorld returns nodes that are empty and not yet started.
func newWorld(t *testing.T, seed uint64, size int) *world {
	cryptotest.SetGlobalRandom(t, seed) // Raft's time-outs and the nodes' ids
	file, err := config.Parse("venue.toml", strings.NewReader(venueFile))
	must(t, err)
	w := &world{
		t: t, random: rand.New(rand.NewPCG(seed, 2)), file: file, agenda: map[int][]func(){},
		record: newRecord(), trace: sha256.New(), reached: map[string]int{},
	}
	w.network = network{world: w, cuts: map[link]int{}}
	w.configure(size)
	return w
}

// configure changes the list of nodes, which each reads when it next starts.
func (w *world) configure(size int) {
	for len(w.nodes) < size {
		w.nodes = append(w.nodes, newNode(w, Number(len(w.nodes)+1)))
	}
	for _, n := range w.nodes[size:] {
		n.halt()
	}
	w.nodes = w.nodes[:size]
}

func (w *world) node(n Number) *node { return w.nodes[n-1] }

func (w *world) start(numbers ...Number) {
	for _, n := range numbers {
		w.node(n).start()
	}
}

func (w *world) startAll() {
	for _, n := range w.nodes {
		n.start()
	}
}

func (w *world) oneIn(n int) bool { return w.random.IntN(n) == 0 }

func (w *world) anyNode() *node { return w.nodes[w.random.IntN(len(w.nodes))] }

// leader returns the node that leads the latest term, or nil.
func (w *world) leader() (found *node) {
	for _, n := range w.nodes {
		if n.status.Leading && (found == nil || n.status.Term > found.status.Term) {
			found = n
		}
	}
	return found
}

func (w *world) after(steps int, do func()) {
	at := w.now + max(steps, 1)
	w.agenda[at] = append(w.agenda[at], do)
}

// note counts something that a run should reach, and adds it to the trace.
func (w *world) note(what string, details ...any) {
	w.reached[what]++
	fmt.Fprintln(w.trace, w.now, what, details)
	if w.verbose {
		w.t.Log(w.now, what, details)
	}
}

// failf does not unwind, since it is called from inside the code under test.
func (w *world) failf(format string, args ...any) {
	if w.failure == nil {
		w.failure = fmt.Errorf("step %d: %s", w.now, fmt.Sprintf(format, args...))
	}
}

func (w *world) step() {
	w.now++
	for _, do := range w.agenda[w.now] {
		do()
	}
	delete(w.agenda, w.now)
	w.stepClients()
	for _, n := range w.nodes {
		n.step()
	}
}

func (w *world) run(steps int) {
	for end := w.now + steps; w.now < end && w.failure == nil; {
		w.step()
	}
}

func (w *world) runUntil(what string, done func() bool) {
	for end := w.now + patienceSteps; w.failure == nil && !done(); w.step() {
		if w.now == end {
			w.failf("waited in vain until %s\n%s", what, w.describe())
		}
	}
}

// await is runUntil for a plain test, which ends at a broken promise.
func (w *world) await(what string, done func() bool) {
	w.t.Helper()
	w.runUntil(what, done)
	must(w.t, w.failure)
}

func (w *world) describe() string {
	var b strings.Builder
	for _, n := range w.nodes {
		fmt.Fprintf(&b, "node %d: %+v %+v, last stopped by: %v\n", n.number, n.status, n.state, n.stoppedBy)
	}
	return b.String()
}

// whole reports that every node knows all the present directories, and no others, as the voters.
func (w *world) whole() bool {
	return !slices.ContainsFunc(w.nodes, func(n *node) bool {
		return len(n.state.Voters) != len(w.nodes) ||
			slices.ContainsFunc(w.nodes, func(other *node) bool { return !slices.Contains(n.state.Voters, other.state.ID) })
	})
}

// trade runs until each client has had more orders acknowledged, and a read has been answered.
func (w *world) trade() {
	before, reads := w.record.shown, w.record.reads
	w.runUntil("the venue trades", func() bool {
		for i, c := range w.clients {
			if c.acknowledged < before[i]+window {
				return false
			}
		}
		return w.record.reads > reads
	})
}

// conclude requires a cluster that is left in peace to trade, and all its nodes to end alike.
func (w *world) conclude() error {
	w.runUntil("every node votes", w.whole)
	w.trade()
	w.resting = true
	w.runUntil("every node has applied everything", func() bool {
		leader := w.leader()
		return leader != nil && leader.term != nil && leader.term.idle() &&
			!slices.ContainsFunc(w.clients[:], func(c client) bool { return c.acknowledged < c.wanted }) &&
			!slices.ContainsFunc(w.nodes, func(n *node) bool {
				return n.image == nil || !n.status.Settled || n.status.Committed != leader.status.Committed ||
					n != leader && n.image.Index != n.status.Committed
			})
	})
	if w.failure == nil {
		w.checkEnd()
	}
	w.resting = false
	return w.failure
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
