package cluster

import (
	"cmp"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"slices"

	"go.etcd.io/raft/v3"
	pb "go.etcd.io/raft/v3/raftpb"
	"go.etcd.io/raft/v3/tracker"
	"google.golang.org/protobuf/proto"
)

// A cluster begins as one founder, which then proposes the others as members, so
// only one history can ever be in it. Each data directory binds itself to one
// cluster for good, and a leader trades only with a majority of the configured
// nodes as voters, so two clusters founded at once cannot both trade.

const (
	helloTicks = 5
	// heardTicks is how long a hello counts as news.
	heardTicks = 4 * helloTicks
	// foundingTicks is how long a majority waits for the rest, one of which may hold the history.
	foundingTicks = 150
	// caughtUpEntries is how close a learner must be to become a voter.
	caughtUpEntries = 64
)

// A hello is what each node keeps telling the others.
type hello struct {
	ID      raftID `json:"id"`
	Cluster uint64 `json:"cluster"`
	Origin  origin `json:"origin"`
}

type peer struct {
	hello
	heardAt int
}

func numbers(ids []raftID) (list []int) {
	for _, id := range ids {
		list = append(list, int(numberOf(id)))
	}
	slices.Sort(list)
	return list
}

func (r *replica) majority() int { return len(r.nodes)/2 + 1 }

// heard returns a node's hello if it is recent, or nil.
func (r *replica) heard(n Number) *hello {
	if p := r.peers[n]; p != nil && r.ticks-p.heardAt <= heardTicks {
		return &p.hello
	}
	return nil
}

// meetOrigin readies a directory that is in no cluster yet. Nothing is saved until it founds or joins one.
func (r *replica) meetOrigin() error {
	r.state.ID = randomID()&^0xff | raftID(r.number)
	for i := r.storage.last; i > 0; i-- {
		e, err := r.storage.entry(i)
		if err != nil {
			return err
		}
		r.state.Origin = origin{r.storage.journal.Recovered().Last, crc32.ChecksumIEEE(e.Data)}
		r.state.Term, r.state.Applied = r.storage.lastTerm, r.storage.last
		if len(e.Data) > 0 { // a backup may end with leaders' empty entries, which are all alike
			break
		}
	}
	return nil
}

func (r *replica) greet() {
	if r.ticks%helloTicks != 1 {
		return
	}
	text, _ := json.Marshal(hello{r.state.ID, r.state.Cluster, r.state.Origin}) // plain numbers
	for _, n := range r.nodes {
		if n != r.number {
			r.send(n, append(frame{helloFrame}, text...))
		}
	}
}

func (r *replica) hear(from Number, text []byte) error {
	p := &peer{heardAt: r.ticks}
	if valid := json.Unmarshal(text, &p.hello) == nil && numberOf(p.ID) == from; !valid {
		return nil
	}
	r.peers[from] = p
	switch {
	case p.Cluster == 0 || p.Cluster == r.state.Cluster:
		return nil
	case r.state.Cluster != 0:
		strangers := 0
		for _, n := range r.nodes {
			if h := r.heard(n); h != nil && h.Cluster == p.Cluster {
				strangers++
			}
		}
		if strangers >= r.majority() {
			return fmt.Errorf("most nodes belong to another cluster than %s does, with a different history; nothing was changed. If theirs is the right one, %s", r.dir, startEmpty)
		}
		return nil
	case r.state.Origin != origin{} && r.state.Origin != p.Origin:
		return fmt.Errorf("%s holds a history that the running cluster did not start from; nothing was changed. To use this history, start every other node on an empty directory. Otherwise %s", r.dir, startEmpty)
	}
	r.state.Cluster, r.state.Origin = p.Cluster, p.Origin
	r.log.Info("joining the cluster", "through_node", from)
	if err := r.save(); err != nil {
		return err
	}
	return r.startRaft()
}

// considerFounding founds the cluster if no node is in one and this node has the
// longest history, or the lowest number among equals.
func (r *replica) considerFounding() error {
	present, outranked := 1, false
	for _, n := range r.nodes {
		if h := r.heard(n); h != nil {
			present++
			outranked = outranked || cmp.Or(cmp.Compare(h.Origin.Last, r.state.Origin.Last), cmp.Compare(r.number, n)) > 0
		}
	}
	if present < r.majority() {
		r.minorityAt = r.ticks
	}
	if outranked || present < len(r.nodes) && r.ticks < r.minorityAt+foundingTicks {
		return nil
	}
	// The first change of membership is committed by decree, as Raft's own bootstrap does it.
	data, err := proto.Marshal(&pb.ConfChange{Type: pb.ConfChangeAddNode.Enum(), NodeId: new(r.state.ID)})
	if err != nil {
		return err
	}
	// Saving the origin first lets a restart tell this entry from the history.
	if err := r.save(); err != nil {
		return err
	}
	term := r.state.Term + 1
	if err := r.storage.append([]*pb.Entry{{Index: new(r.storage.last + 1), Term: &term, Type: pb.EntryConfChange.Enum(), Data: data}}); err != nil {
		return err
	}
	r.state.Cluster, r.state.Term, r.state.Applied, r.state.Voters = randomID(), term, r.storage.last, []raftID{r.state.ID}
	r.log.Info("founding the cluster", "entries", r.state.Origin.Last)
	if err := r.save(); err != nil {
		return err
	}
	return r.startRaft()
}

// undoFounding drops the entry of a founding that a crash cut short, which no other node has seen.
func (r *replica) undoFounding() error {
	s := &r.storage
	if s.last > r.state.Applied+1 {
		return fmt.Errorf("the journal in %s is newer than the file %q beside it: %s", r.dir, stateName, startEmpty)
	}
	s.last, s.lastTerm = r.state.Applied, r.state.Term
	return s.journal.Truncate(r.state.Origin.Last)
}

// reconcile has a leader move the membership one step towards the configured nodes.
func (r *replica) reconcile() {
	if r.leading == 0 || r.termStart == 0 || r.changing {
		return
	}
	if kind, id := r.nextChange(); id != 0 {
		// Raft drops a proposal while handing over. The next tick tries again.
		r.changing = r.raw.ProposeConfChange(&pb.ConfChange{Type: kind.Enum(), NodeId: &id}) == nil
	}
}

func (r *replica) nextChange() (pb.ConfChangeType, raftID) {
	members := slices.Concat(r.state.Voters, r.state.Learners)
	for _, n := range r.nodes {
		h := r.heard(n)
		switch {
		case h == nil || h.Cluster != r.state.Cluster || slices.Contains(r.state.Voters, h.ID):
			continue
		case !slices.Contains(members, h.ID):
			return pb.ConfChangeAddLearnerNode, h.ID
		case r.progress(h.ID).Match == 0 || r.progress(h.ID).Match+caughtUpEntries < r.state.Applied:
			continue
		}
		// The node's earlier self goes first, or the majority would need one vote more.
		if at := slices.IndexFunc(members, func(id raftID) bool { return numberOf(id) == n && id != h.ID }); at >= 0 {
			return pb.ConfChangeRemoveNode, members[at]
		}
		return pb.ConfChangeAddNode, h.ID
	}
	for _, id := range members {
		if !slices.Contains(r.nodes, numberOf(id)) {
			return pb.ConfChangeRemoveNode, id
		}
	}
	return 0, 0
}

func (r *replica) progress(id raftID) (found tracker.Progress) {
	r.raw.WithProgress(func(member uint64, _ raft.ProgressType, p tracker.Progress) {
		if member == id {
			found = p
		}
	})
	return found
}

// successor returns the voter to hand over to: the one asked for, or else the furthest along. It is 0 if none is in touch.
func (r *replica) successor(wanted Number) (best raftID) {
	for _, id := range r.state.Voters {
		h := r.heard(numberOf(id))
		if h != nil && h.ID == id && (wanted == 0 || wanted == numberOf(id)) && (best == 0 || r.progress(id).Match > r.progress(best).Match) {
			best = id
		}
	}
	return best
}

func (r *replica) handOver(to Number) {
	if id := r.successor(to); id != 0 && r.leading != 0 {
		r.raw.TransferLeader(id)
	}
}
