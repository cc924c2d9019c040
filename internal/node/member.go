package node

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/journal/cluster"
)

// A member is a node's part in a cluster. It is the rest.Cluster of its gateway.
type member struct {
	*Node
	id        config.NodeID
	raft      *cluster.Member
	users     *directory.Directory // the venue file's, for a standby's routes
	startedAt msg.Time
	vetted    bool // the venue file has been held against the cluster's journal

	seq      atomic.Uint64        // while it is a standby
	leading  atomic.Pointer[term] // while it leads
	news     atomic.Pointer[news] // the leader's latest
	handOver chan cluster.Number
	turning  sync.WaitGroup // a standby's servers
}

// news is what a leader tells the standbys outside the log.
type news struct {
	Version     int // of the schema; only nodes of one version can compare marks
	Seq         sequencer.Seq
	Marks       []mark
	Snapshot    journal.Index
	SnapshotSeq sequencer.Seq
}

// Join opens a data directory as one node of the venue file's cluster. Run must follow.
func Join(file *config.File, id config.NodeID, data string, log *slog.Logger) (*Node, error) {
	own := file.Node(id)
	if own == nil {
		return nil, fmt.Errorf("the venue file has no [[nodes]] with id %d", id)
	}
	users, err := appliance.Names(file)
	if err != nil {
		return nil, err
	}
	n, err := open(file, data, log.With("node", id), nil)
	if err != nil {
		return nil, err
	}
	n.member = &member{Node: n, id: id, users: users, startedAt: msg.Now(), handOver: make(chan cluster.Number, 1)}
	if err = n.bind(own.Listen); err == nil {
		err = n.member.start(own.Peer)
	}
	if err != nil {
		return nil, cmp.Or(err, n.close())
	}
	n.source = follower.Raft{Member: n.member.raft}
	n.addChores()
	n.announce("peer", own.Peer)
	return n, nil
}

func (m *member) start(address string) error {
	l, err := net.Listen("tcp", address)
	if err != nil {
		return fmt.Errorf("[[nodes]] peer: %w", err)
	}
	peers := map[cluster.Number]string{}
	for _, n := range m.file.Nodes {
		peers[cluster.Number(n.ID)] = n.Peer
	}
	m.raft, err = cluster.Start(cluster.Config{
		Dir: m.data, Journal: m.journal, Self: cluster.Number(m.id), Peers: peers, Listener: l,
		Secret: m.file.Venue.ClusterKey[:], Certificate: m.gate.Certificate(config.ListenerPeer), Log: m.log,
		Gossip: m.hear, Supply: m.supply,
	})
	return err
}

func (m *member) hear(text []byte) {
	n := new(news)
	if json.Unmarshal(text, n) != nil {
		return
	}
	m.news.Store(n)
	for i := 0; i < len(n.Marks) && n.Version == msg.Version; i++ {
		m.auditor.told(n.Marks[i])
	}
}

func (m *member) tell(ctx context.Context) error {
	clock := time.NewTicker(pollEvery)
	defer clock.Stop()
	for {
		n := news{Version: msg.Version, Seq: m.Seq()}
		n.Marks, _ = m.auditor.recent()
		n.Snapshot, n.SnapshotSeq = m.keeper.newest()
		text, _ := json.Marshal(n) // plain numbers
		m.raft.Gossip(text)
		select {
		case <-ctx.Done():
			return nil
		case <-clock.C:
		}
	}
}

// run goes from standby to leader and back, until ctx ends or something fails.
func (m *member) run(ctx context.Context) (err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	var watching sync.WaitGroup
	var differs error
	watching.Go(func() {
		select {
		case <-ctx.Done():
		case <-m.raft.Failed(): // Stop says why
		case differs = <-m.auditor.differs:
		}
		cancel(differs)
	})
	for err == nil && ctx.Err() == nil {
		var s *stack
		var elected uint64
		if s, elected, err = m.standBy(ctx); err == nil {
			err = m.lead(ctx, s, elected)
		}
	}
	cancel(nil)
	watching.Wait()
	m.turning.Wait()
	if errors.Is(err, context.Canceled) {
		err = nil
	}
	return cmp.Or(m.raft.Stop(), differs, err)
}

// lead trades until this node is deposed, asked to hand over, or stopped, which hands over too.
func (m *member) lead(ctx context.Context, s *stack, elected uint64) error {
	// A hand-over that this process did not live through was followed by a stop of the whole cluster.
	resume, planned := (*appliance.Appliance).Resume, s.HandedOver() > m.startedAt
	if planned {
		resume = (*appliance.Appliance).TakeOver
	}
	t, err := m.beginTerm(s, m.raft.Lease(elected), resume)
	if err != nil {
		return unlessDeposed(err)
	}
	m.log.Info("leading", "term", elected, "commands", t.venue.Seq(), "planned", planned)
	serving, end := context.WithCancel(ctx)
	defer end()
	var successor cluster.Number
	t.services = append(t.services, m.tell, func(ctx context.Context) error {
		defer end()
		for {
			status, changed := m.raft.Watch()
			if !status.Leading || status.Term != elected {
				return nil
			}
			select {
			case <-ctx.Done():
				return nil
			case successor = <-m.handOver:
				return nil
			case <-changed:
			}
		}
	}, func(context.Context) error {
		// Limits that this start has loaded have memory not yet committed.
		if s.Seq() == 0 {
			_ = t.venue.Warm() // a failure ends the term
		}
		return nil
	})
	m.leading.Store(t)
	err = t.serve(serving)
	if err == nil && m.raft.Status().Leading {
		m.abdicate(t, elected, cmp.Or(successor, m.raft.Successor(0)))
	}
	err = cmp.Or(t.venue.Close(), err)
	m.seq.Store(uint64(t.venue.Seq()))
	m.leading.Store(nil)
	m.log.Info("no longer leading", "term", elected, "commands", t.venue.Seq())
	return unlessDeposed(err)
}

func unlessDeposed(err error) error {
	if errors.Is(err, cluster.ErrNotLeader) {
		return nil
	}
	return err
}

// abdicate marks the journal, so that the next leader keeps the orders, and waits for that leader.
// If none comes, this node is elected again and finds the mark itself.
func (m *member) abdicate(t *term, elected uint64, to cluster.Number) {
	var commands msg.Commands
	commands.HandOver(msg.Party{}).Time = msg.Now()
	if to == 0 || t.venue.Do(&commands) != nil {
		return
	}
	m.log.Info("handing over", "to", to)
	m.raft.HandOver(to)
	patience, done := context.WithTimeout(context.Background(), time.Second)
	defer done()
	_ = poll(patience, func() bool { s := m.raft.Status(); return s.Term != elected && s.Leader != 0 })
}

// Seq returns the number of the last command that this node has applied.
func (m *member) Seq() sequencer.Seq {
	if t := m.leading.Load(); t != nil {
		return t.venue.Seq()
	}
	return sequencer.Seq(m.seq.Load())
}

// Leader returns the HTTP address of the leader, if that is known to be another node.
func (m *member) Leader() string {
	if n := m.file.Node(config.NodeID(m.raft.Status().Leader)); n != nil && n.ID != m.id {
		return n.HTTP
	}
	return ""
}

// Report describes the cluster as this node sees it.
func (m *member) Report() rest.ClusterReport {
	status := m.raft.Status()
	r := rest.ClusterReport{Node: uint8(m.id), Term: status.Term}
	_, r.ChecksAgreed = m.auditor.recent()
	for _, n := range m.raft.Nodes() {
		r.Nodes = append(r.Nodes, rest.NodeReport{
			ID: uint8(n.Number), HTTP: m.file.Node(config.NodeID(n.Number)).HTTP,
			Leader: n.Number == status.Leader, Reachable: n.Reachable, Voter: n.Voter, Behind: n.Behind,
		})
	}
	return r
}

// HandOver begins a planned change of leader, to the best node if to is 0, and returns that node's HTTP address.
func (m *member) HandOver(to uint8) (string, error) {
	chosen := m.raft.Successor(cluster.Number(to))
	switch {
	case to == uint8(m.id):
		return "", fmt.Errorf("node %d is the leader already", to)
	case chosen == 0 && to != 0:
		return "", fmt.Errorf("node %d is not in the cluster, is out of touch, or is still catching up", to)
	case chosen == 0:
		return "", errors.New("no other node is ready to lead")
	}
	select {
	case m.handOver <- chosen:
		return m.file.Node(config.NodeID(chosen)).HTTP, nil
	default:
		return "", errors.New("a hand-over is under way")
	}
}
