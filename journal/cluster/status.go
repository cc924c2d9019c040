package cluster

import (
	"slices"

	"github.com/outcry/outcry/journal"
)

// Status is what one node knows of its cluster.
type Status struct {
	Leader Number // 0 if none is known
	Term   uint64 // Raft's, which is one more than an entry's journal.Term
	// Leading is set while this node leads with enough voters to trade.
	Leading bool
	// Settled is set while nothing in this node's journal awaits a majority.
	Settled bool
	// Committed is how far this node's journal may be applied. It is never taken back.
	Committed journal.Index
}

func (r *replica) status() Status {
	if r.raw == nil {
		return Status{}
	}
	s := r.raw.BasicStatus()
	return Status{
		Leader: numberOf(s.Lead), Term: s.GetTerm(),
		Leading:   r.leading == s.GetTerm() && r.termStart != 0 && len(r.state.Voters) >= r.majority(),
		Settled:   r.state.Applied == r.storage.last,
		Committed: journal.Index(r.state.Applied),
	}
}

// A NodeStatus is one configured node as this one sees it.
type NodeStatus struct {
	Number    Number
	Reachable bool
	Voter     bool
	Behind    uint64 // entries; known only to the leader
}

func (r *replica) nodeStatuses() (all []NodeStatus) {
	for _, n := range r.nodes {
		s := NodeStatus{Number: n, Reachable: n == r.number || r.heard(n) != nil}
		id := r.state.ID
		if p := r.peers[n]; p != nil {
			id = p.ID
		} else if n != r.number {
			id = 0
			if at := slices.IndexFunc(r.state.Voters, func(id raftID) bool { return numberOf(id) == n }); at >= 0 {
				id = r.state.Voters[at]
			}
		}
		if s.Voter = slices.Contains(r.state.Voters, id); r.leading != 0 {
			s.Behind = r.state.Applied - min(r.state.Applied, r.progress(id).Match)
		}
		all = append(all, s)
	}
	return all
}
