package cluster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"log/slog"
	"slices"

	"go.etcd.io/raft/v3"
	pb "go.etcd.io/raft/v3/raftpb"
	"google.golang.org/protobuf/proto"

	"github.com/outcry/outcry/journal"
)

// Times, in ticks. An election starts after between one and two electionTicks of silence.
const (
	heartbeatTicks = 2
	electionTicks  = 20
	// saveTicks bounds how much of the log a restart reads again for changes of membership.
	saveTicks = 250
)

// ErrNotLeader ends a Lease. What it had appended may yet be committed by the next leader, or not.
var ErrNotLeader = errors.New("this node is no longer the leader")

// A frame is one message between nodes. Its first byte is its kind.
type frame []byte

const (
	helloFrame byte = iota + 1
	raftFrame
	gossipFrame
)

// A replica is one node's part in the protocol. After each call, or batch of calls,
// its owner must call advance. Any error is final: the replica must not be used again.
type replica struct {
	dir    string
	number Number
	nodes  []Number // all that are configured, this one included, in order
	log    *slog.Logger
	send   func(to Number, f frame) // may lose, delay or repeat

	state   state
	storage storage
	raw     *raft.RawNode // nil until bound to a cluster

	ticks      int
	peers      map[Number]*peer
	savedAt    uint64 // the Applied that is on disk
	changing   bool   // a change of membership is proposed and not yet applied
	campaignAt int    // a tick, or 0
	minorityAt int    // the last tick at which too few were in touch to found a cluster

	leading   uint64 // the term that this node leads, or 0
	termStart uint64 // the index of its first entry
	waiters   []waiter
	reads     uint64
}

// A waiter is a commit, or a read, that has not been answered.
type waiter struct {
	index uint64 // to be committed; 0 until the entries are in the journal
	read  uint64 // not 0 while a majority has yet to confirm the read
	done  func(error)
}

func newReplica(dir string, j *journal.Journal, number Number, nodes []Number, log *slog.Logger, send func(Number, frame)) (*replica, error) {
	r := &replica{dir: dir, number: number, nodes: slices.Sorted(slices.Values(nodes)), log: log, send: send, peers: map[Number]*peer{}}
	found := j.Recovered()
	r.storage = storage{dir: dir, journal: j, state: &r.state, last: uint64(found.Last), lastTerm: raftTerm(found.LastTerm)}
	var err error
	switch r.state, err = loadState(dir); {
	case err != nil:
		return nil, err
	case r.state.ID == 0:
		return r, r.meetOrigin()
	case numberOf(r.state.ID) != number:
		return nil, fmt.Errorf("%s belongs to node %d, not node %d; each node needs a data directory of its own", dir, numberOf(r.state.ID), number)
	case r.state.Applied > r.storage.last:
		return nil, fmt.Errorf("the journal in %s ends at entry %d, but this node had entry %d: %s", dir, r.storage.last, r.state.Applied, startEmpty)
	case r.state.Cluster == 0:
		return r, r.undoFounding()
	}
	// The last process may have died before its save was durable, and Raft will act on what it says.
	if err := r.save(); err != nil {
		return nil, err
	}
	return r, r.guard(r.startRaft)
}

func (r *replica) startRaft() (err error) {
	r.raw, err = raft.NewRawNode(&raft.Config{
		ID: r.state.ID, Storage: &r.storage, Applied: r.state.Applied, Logger: raftLogger{r.log},
		ElectionTick: electionTicks, HeartbeatTick: heartbeatTicks,
		MaxSizePerMsg: 1 << 20, MaxCommittedSizePerReady: 4 << 20, MaxInflightMsgs: 128, MaxInflightBytes: 16 << 20,
		CheckQuorum: true, PreVote: true, DisableProposalForwarding: true, StepDownOnRemoval: true,
	})
	if err == nil && slices.Equal(r.state.Voters, []raftID{r.state.ID}) {
		err = r.raw.Campaign() // a founder has nobody to wait for
	}
	return err
}

// guard turns Raft's panics, which is how it reports a journal that it cannot read, into errors.
func (r *replica) guard(step func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("raft cannot go on: %v", cause)
		}
	}()
	return step()
}

func (r *replica) tick() error {
	r.ticks++
	r.greet()
	if r.raw == nil {
		return r.considerFounding()
	}
	r.raw.Tick()
	if r.ticks == r.campaignAt {
		if s := r.raw.BasicStatus(); s.Lead == raft.None && s.RaftState == raft.StateFollower {
			_ = r.raw.Campaign() // a learner cannot, and need not
		}
	}
	if r.ticks%saveTicks == 0 && r.state.Applied != r.savedAt {
		if err := r.save(); err != nil {
			return err
		}
	}
	r.reconcile()
	return nil
}

func (r *replica) save() error {
	r.savedAt = r.state.Applied
	return r.state.save(r.dir)
}

// receive takes a hello or a Raft message from a node that has proved who it is.
func (r *replica) receive(from Number, f frame) error {
	if f[0] == helloFrame {
		return r.hear(from, f[1:])
	}
	m := new(pb.Message)
	if readable := f[0] == raftFrame && proto.Unmarshal(f[1:], m) == nil; !readable || r.raw == nil || m.GetTo() != r.state.ID {
		return nil // most likely meant for an earlier data directory of this node
	}
	if m.GetType() == pb.MsgHeartbeat && m.GetCommit() > r.storage.last {
		return fmt.Errorf("the journal in %s ends at entry %d, but this node has acknowledged entry %d, so it is an old copy: %s",
			r.dir, r.storage.last, m.GetCommit(), startEmpty)
	}
	_ = r.raw.Step(m) // it refuses only answers from former members
	return nil
}

// lose notes that a node's connection has closed. If that was the leader, its
// process has most likely died, and waiting out the election timer is time lost.
// The others campaign one after another, so as not to split the vote. If only the
// connection broke, those who still hear the leader refuse, and nothing changes.
func (r *replica) lose(n Number) {
	if r.raw == nil || n == r.number || numberOf(r.raw.BasicStatus().Lead) != n {
		return
	}
	_ = r.raw.ForgetLeader()
	const ticksApart = 4
	rest := slices.DeleteFunc(slices.Clone(r.nodes), func(other Number) bool { return other == n })
	r.campaignAt = r.ticks + 2 + ticksApart*slices.Index(rest, r.number)
}

// commit proposes entries and calls done once they are committed. With none, it
// calls done once a majority has confirmed that this node still leads.
func (r *replica) commit(term uint64, entries [][]byte, done func(error)) {
	if r.raw == nil {
		done(ErrNotLeader)
		return
	}
	if s := r.raw.BasicStatus(); s.RaftState != raft.StateLeader || s.GetTerm() != term {
		done(ErrNotLeader)
		return
	}
	w := waiter{done: done}
	for _, data := range entries {
		if r.raw.Propose(data) != nil { // it is handing over
			done(ErrNotLeader)
			return
		}
	}
	if len(entries) == 0 {
		r.reads++
		w.read = r.reads
		r.raw.ReadIndex(binary.LittleEndian.AppendUint64(nil, w.read))
	}
	r.waiters = append(r.waiters, w)
}

// advance does the work that Raft has ready: journal, send, apply, answer.
func (r *replica) advance() error {
	for r.raw != nil && r.raw.HasReady() {
		ready := r.raw.Ready()
		r.noteRole()
		hard := ready.HardState
		voted := !raft.IsEmptyHardState(hard) && (hard.GetTerm() != r.state.Term || hard.GetVote() != r.state.Vote)
		// A leader may write its own disk while the others write theirs. Raft does
		// not count it towards the majority until Advance.
		early := r.leading != 0 && !voted
		if early {
			r.transmit(ready.Messages)
		}
		if voted {
			r.state.Term, r.state.Vote = hard.GetTerm(), hard.GetVote()
			if err := r.save(); err != nil {
				return err
			}
		}
		if len(ready.Entries) > 0 {
			if err := r.storage.append(ready.Entries); err != nil {
				return err
			}
		}
		if !early {
			r.transmit(ready.Messages)
		}
		if err := r.apply(ready.CommittedEntries); err != nil {
			return err
		}
		r.answer(ready.ReadStates)
		r.raw.Advance(ready)
	}
	return nil
}

// noteRole fails the waiters of a term that this node no longer leads.
func (r *replica) noteRole() {
	var leading uint64
	if s := r.raw.BasicStatus(); s.RaftState == raft.StateLeader {
		leading = s.GetTerm()
	}
	if leading != r.leading {
		r.failWaiters(ErrNotLeader)
		r.leading, r.termStart, r.changing = leading, 0, false
	}
}

func (r *replica) failWaiters(why error) {
	for _, w := range r.waiters {
		w.done(why)
	}
	r.waiters = nil
}

func (r *replica) transmit(messages []*pb.Message) {
	for _, m := range messages {
		if f, err := (proto.MarshalOptions{}).MarshalAppend([]byte{raftFrame}, m); err == nil {
			r.send(numberOf(m.GetTo()), f)
		}
	}
}

// apply acts on changes of membership. The other entries are for whoever follows the journal.
func (r *replica) apply(committed []*pb.Entry) error {
	for _, e := range committed {
		r.state.Applied = e.GetIndex()
		if r.termStart == 0 && e.GetTerm() == r.leading {
			r.termStart = e.GetIndex()
		}
		// A history restored from a backup may hold the changes of an earlier cluster.
		if e.GetType() != pb.EntryConfChange || e.GetIndex() <= uint64(r.state.Origin.Last) {
			continue
		}
		change := new(pb.ConfChange)
		if err := proto.Unmarshal(e.Data, change); err != nil {
			return fmt.Errorf("entry %d: %w", e.GetIndex(), err)
		}
		members := r.raw.ApplyConfChange(change)
		r.state.Voters, r.state.Learners, r.changing = members.Voters, members.Learners, false
		r.log.Info("cluster membership", "voters", numbers(members.Voters), "catching_up", numbers(members.Learners))
		if err := r.save(); err != nil {
			return err
		}
	}
	return nil
}

func (r *replica) answer(confirmed []raft.ReadState) {
	r.waiters = slices.DeleteFunc(r.waiters, func(w waiter) bool {
		done := w.read == 0 && w.index != 0 && w.index <= r.state.Applied ||
			slices.ContainsFunc(confirmed, func(s raft.ReadState) bool { return binary.LittleEndian.Uint64(s.RequestCtx) == w.read })
		if done {
			w.done(nil)
		}
		return done
	})
	for i := range r.waiters {
		if w := &r.waiters[i]; w.index == 0 {
			w.index = r.storage.last // what it proposed is in the journal by now, at or before this
		}
	}
}

func (r *replica) close() { r.storage.closeReaders(len(r.storage.readers)) }
