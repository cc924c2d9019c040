package node

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sync"

	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
)

// Nodes that apply one journal must agree. They compare two things: a checksum of
// every event, at each of the venue's ticks, which costs a running venue no pause;
// and the hash of the whole state, at each snapshot.

// A mark is a digest at a place that every node can name.
type mark struct {
	place
	Digest uint64
}

// A place is a tick, counted from a checkpoint, or else the end of a journal entry.
type place struct {
	Checkpoint, Tick uint64
	Entry            journal.Index
}

func stateMark(at journal.Index, h venue.Hash) mark {
	return mark{place{Entry: at}, binary.LittleEndian.Uint64(h[:])}
}

// keptMarks is how many recent marks of each kind, and of each side, are remembered.
const keptMarks = 64

// An auditor compares this node's marks with the leader's, whichever comes first.
type auditor struct {
	differs chan error

	mu           sync.Mutex
	ours, theirs marks
	agreed       uint64
}

type marks struct{ ticks, states []mark }

func (m *marks) like(one mark) *[]mark {
	if one.Entry != 0 {
		return &m.states
	}
	return &m.ticks
}

func newAuditor() *auditor { return &auditor{differs: make(chan error, 1)} }

func (a *auditor) own(m mark)  { a.note(m, &a.ours, &a.theirs) }
func (a *auditor) told(m mark) { a.note(m, &a.theirs, &a.ours) }

func (a *auditor) note(m mark, into, against *marks) {
	a.mu.Lock()
	defer a.mu.Unlock()
	list, others := into.like(m), *against.like(m)
	if slices.Contains(*list, m) {
		return
	}
	*list = append((*list)[max(0, len(*list)+1-keptMarks):], m)
	switch at := slices.IndexFunc(others, func(other mark) bool { return other.place == m.place }); {
	case at < 0:
	case others[at] == m:
		a.agreed++
	default:
		select {
		case a.differs <- m.mismatch():
		default:
		}
	}
}

func (p place) mismatch() error {
	what := fmt.Sprintf("its events since command %d differ", p.Checkpoint)
	if p.Entry != 0 {
		what = fmt.Sprintf("its state hash at journal entry %d differs", p.Entry)
	}
	return fmt.Errorf("this node has stopped because %s from the leader's; compare the two with `outcry journal diff` and `outcry replay`, and check that they run the same release", what)
}

// recent returns the marks for a leader to tell, and how many this node has found to agree.
func (a *auditor) recent() (latest []mark, agreed uint64) {
	const ticksTold, statesTold = 8, 2
	a.mu.Lock()
	defer a.mu.Unlock()
	o := &a.ours
	return slices.Concat(o.ticks[max(0, len(o.ticks)-ticksTold):], o.states[max(0, len(o.states)-statesTold):]), a.agreed
}
