package cluster

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/outcry/outcry/journal"
)

const tickEvery = 20 * time.Millisecond

// Config describes one node and its cluster.
type Config struct {
	Dir string
	// Journal is Dir's, just opened with AckDisk. The Member is its only writer until Stop returns.
	Journal *journal.Journal

	Self     Number
	Peers    map[Number]string // every node's address, this one's included
	Listener net.Listener      // plain TCP; the Member closes it
	Secret   []byte            // the same on every node
	// Certificate turns TLS on, and then every node must have one. Peers know each
	// other by the secret, bound to the TLS session, so it need not be signed by anyone.
	Certificate *tls.Certificate
	Log         *slog.Logger

	// Gossip receives what the leader passed to Member.Gossip. It must not block.
	Gossip func(news []byte)
	// Supply writes what another node asks for with Member.Fetch.
	Supply func(w io.Writer) error
}

// A Member is a running node of a cluster. Its methods are safe from any goroutine.
type Member struct {
	config    Config
	transport *transport
	replica   *replica
	// Everything that touches the replica is a step, run by one goroutine.
	steps   chan func() error
	stopped context.Context
	stop    context.CancelCauseFunc
	running sync.WaitGroup

	mu      sync.Mutex
	status  Status
	changed chan struct{} // nil unless someone watches
}

var errStopped = errors.New("the cluster member has stopped")

// Start joins the cluster, or founds it with the other nodes.
func Start(c Config) (*Member, error) {
	m := &Member{config: c, steps: make(chan func() error, 256)}
	m.stopped, m.stop = context.WithCancelCause(context.Background())
	m.transport = newTransport(&m.config, m.receive, func(n Number) {
		m.do(func() error { m.replica.lose(n); return nil })
	})
	var err error
	if m.replica, err = newReplica(c.Dir, c.Journal, c.Self, slices.Collect(maps.Keys(c.Peers)), c.Log, m.transport.send); err != nil {
		m.stop(err)
		_ = c.Listener.Close()
		return nil, err
	}
	m.status = m.replica.status()
	m.running.Go(func() { m.transport.run(m.stopped) })
	m.running.Go(func() { m.stop(m.replica.guard(m.run)) })
	return m, nil
}

func (m *Member) run() error {
	clock := time.NewTicker(tickEvery)
	defer clock.Stop()
	for {
		var err error
		select {
		case <-m.stopped.Done():
			return nil
		case <-clock.C:
			err = m.replica.tick()
		case step := <-m.steps:
			// Whatever has queued up shares one sync.
			err = step()
			for more := len(m.steps); more > 0 && err == nil; more-- {
				err = (<-m.steps)()
			}
		}
		if err == nil {
			err = m.replica.advance()
		}
		if err != nil {
			return err
		}
		m.publish(m.replica.status())
	}
}

func (m *Member) do(step func() error) {
	select {
	case m.steps <- step:
	case <-m.stopped.Done():
	}
}

// ask runs a question on the replica's goroutine. A stopped Member answers with the zero value.
func ask[T any](m *Member, question func() T) (answer T) {
	answered := make(chan T, 1)
	m.do(func() error { answered <- question(); return nil })
	select {
	case answer = <-answered:
	case <-m.stopped.Done():
	}
	return answer
}

func (m *Member) receive(from Number, f frame) {
	if f[0] != gossipFrame {
		m.do(func() error { return m.replica.receive(from, f) })
	} else if s := m.Status(); s.Leader == from {
		m.config.Gossip(f[1:])
	}
}

func (m *Member) publish(s Status) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if s != m.status && m.changed != nil {
		close(m.changed)
		m.changed = nil
	}
	m.status = s
}

// Status returns the latest status.
func (m *Member) Status() Status {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.status
}

// Watch returns the latest status, and a channel that is closed when it changes.
func (m *Member) Watch() (Status, <-chan struct{}) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.changed == nil {
		m.changed = make(chan struct{})
	}
	return m.status, m.changed
}

// Nodes describes every configured node.
func (m *Member) Nodes() []NodeStatus { return ask(m, m.replica.nodeStatuses) }

// Successor returns the node that HandOver would choose, which is wanted unless
// that is 0. It returns 0 if that node is no voter or is out of touch.
func (m *Member) Successor(wanted Number) Number {
	return ask(m, func() Number { return numberOf(m.replica.successor(wanted)) })
}

// HandOver asks a voter to take the lead. It has happened, or failed, within an election time-out.
func (m *Member) HandOver(to Number) {
	m.do(func() error { m.replica.handOver(to); return nil })
}

// Gossip sends a few bytes to the other nodes, outside the log. They may be lost.
func (m *Member) Gossip(news []byte) {
	for n := range m.config.Peers {
		m.transport.send(n, append(frame{gossipFrame}, news...))
	}
}

// Fetch reads what another node's Supply writes.
func (m *Member) Fetch(ctx context.Context, from Number, read func(io.Reader) error) error {
	return m.transport.fetch(ctx, from, read)
}

// Failed is closed once the Member has stopped, by itself or by Stop.
func (m *Member) Failed() <-chan struct{} { return m.stopped.Done() }

// Stop leaves the cluster, and returns the failure that had already stopped the Member, if one had.
func (m *Member) Stop() error {
	m.stop(errStopped)
	m.running.Wait()
	defer m.replica.close()
	if err := context.Cause(m.stopped); !errors.Is(err, errStopped) {
		return err
	}
	if r := m.replica; r.state.Applied != r.savedAt {
		_ = r.save() // it only lets Committed say more
	}
	return nil
}

// A Lease appends to the cluster's journal for as long as this node leads in one
// term. It has a Journal's Append and Commit, and like one belongs to a goroutine at a time.
type Lease struct {
	member  *Member
	term    uint64
	entries [][]byte
	done    chan error
}

// Lease returns a lease on a term in which Status was Leading.
func (m *Member) Lease(term uint64) *Lease {
	return &Lease{member: m, term: term, done: make(chan error, 1)}
}

// Append keeps an entry, which must be of kind 1, for the next Commit. Raft gives it its
// term and index, so the term passed is ignored and the index returned is 0.
func (l *Lease) Append(_ journal.Term, kind journal.Kind, parts ...[]byte) (journal.Index, error) {
	data := bytes.Join(parts, nil)
	if kind != dataEntry || len(data) == 0 || len(data) > journal.MaxEntryBytes {
		return 0, fmt.Errorf("cluster: an entry must be of kind %d and hold from 1 to %d bytes", dataEntry, journal.MaxEntryBytes)
	}
	l.entries = append(l.entries, data)
	return 0, nil
}

// Commit returns once a majority has the appended entries on disk. With none
// appended, it returns once a majority has confirmed that this node still leads.
func (l *Lease) Commit() error {
	m, entries := l.member, l.entries
	l.entries = nil
	// A commit that the stop cut short may have left its answer in done.
	if err := context.Cause(m.stopped); err != nil {
		return err
	}
	m.do(func() error {
		m.replica.commit(l.term, entries, func(err error) { l.done <- err })
		return nil
	})
	select {
	case err := <-l.done:
		return err
	case <-m.stopped.Done():
		return context.Cause(m.stopped)
	}
}
