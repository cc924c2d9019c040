package cluster

import (
	"hash/crc32"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/journal"
)

// A record is all that any node has ever shown. Nothing may contradict it afterwards.
type record struct {
	orders map[order]msg.Accepted
	shown  [clientCount]msg.RequestID
	reads  int

	entries map[entryKey]entrySum
	leaders map[uint64]raftID // by term
	trading uint64            // the cluster that has led
}

// Two clusters can be founded at once, so an index alone does not name an entry.
type entryKey struct {
	cluster uint64
	index   journal.Index
}

type entrySum struct {
	term journal.Term
	kind journal.Kind
	data uint32
}

func sumOf(e journal.Entry) entrySum { return entrySum{e.Term, e.Kind, crc32.ChecksumIEEE(e.Data)} }

func newRecord() record {
	return record{orders: map[order]msg.Accepted{}, entries: map[entryKey]entrySum{}, leaders: map[uint64]raftID{}}
}

// A ledger checks the events of one copy of the venue. Snapshots carry it.
type ledger struct {
	node     *node
	accepted [clientCount]msg.RequestID
	time     msg.Time
}

func (l *ledger) State(c *snap.Codec) {
	snap.Int(c, &l.time)
	for i := range l.accepted {
		snap.Int(c, &l.accepted[i])
	}
}

func (l *ledger) Take(events msg.EventRun) {
	if l.node.foreign {
		return
	}
	for e := range events.All() {
		switch m := e.Message(); m.Template() {
		case msg.AcceptedID:
			l.accept(int(e.To().User-1), *m.Accepted())
		case msg.RefusedID:
			l.node.world.failf("node %d refused a command: %+v", l.node.number, *m.Refused())
		}
	}
}

func (l *ledger) accept(client int, a msg.Accepted) {
	w, number, o := l.node.world, l.node.number, order{client, a.Request}
	switch before, known := w.record.orders[o]; {
	case a.Request <= l.accepted[client]:
		w.failf("node %d applied order %v twice", number, o)
	case a.Request > l.accepted[client]+1:
		w.failf("node %d has lost acknowledged orders: it applied %v after request %d", number, o, l.accepted[client])
	case known && before != a:
		w.failf("node %d has lost acknowledged orders: it shows %+v in place of %+v", number, a, before)
	case a.Time < l.time:
		w.failf("venue time ran backwards on node %d, from %d to %d", number, l.time, a.Time)
	}
	l.accepted[client], l.time = a.Request, a.Time
	w.record.orders[o], w.record.shown[client] = a, max(w.record.shown[client], a.Request)
}

func (n *node) checkRead(seen, shownBefore int) {
	w := n.world
	w.record.reads++
	if seen < shownBefore {
		w.failf("node %d answered a stale read: %d orders, after %d had been shown", n.number, seen, shownBefore)
	}
}

// checkStatus adopts a status, after reading from the journal what it newly calls committed.
func (n *node) checkStatus(s Status) (err error) {
	w, before := n.world, n.status
	if s.Committed < before.Committed {
		w.failf("node %d took back committed entries, from %d to %d", n.number, before.Committed, s.Committed)
	}
	if s.Leading {
		n.checkLeader(s.Term)
	}
	n.status, n.held = s, max(n.held, s.Committed)
	from := before.Committed + 1
	if n.checked == nil && s.Committed > 0 {
		from = min(journal.Index(n.replica.savedAt)+1, s.Committed) // checkEnd reads the rest again
		n.checked, err = journal.OpenReader(n.dir, from)
	}
	for ; from <= s.Committed && err == nil; from++ {
		var e journal.Entry
		if e, err = n.checked.Next(); err == nil {
			n.checkEntry(e)
		}
	}
	return err
}

func (n *node) checkLeader(term uint64) {
	w, r := n.world, &n.world.record
	switch was, known := r.leaders[term]; {
	case r.trading != 0 && r.trading != n.state.Cluster:
		w.failf("node %d leads a second cluster", n.number)
	case known && was != n.state.ID:
		w.failf("nodes %d and %d both lead term %d", numberOf(was), n.number, term)
	case !known && len(r.leaders) > 0:
		w.note("election", n.number, term)
	}
	r.trading, r.leaders[term] = n.state.Cluster, n.state.ID
}

func (n *node) checkEntry(e journal.Entry) {
	w, key, sum := n.world, entryKey{n.state.Cluster, e.Index}, sumOf(e)
	if before, known := w.record.entries[key]; known && before != sum {
		w.failf("committed entry %d differs on node %d: %+v in place of %+v", e.Index, n.number, sum, before)
	}
	w.record.entries[key] = sum
}

// checkEnd compares each node's running venue, and a replay of its whole journal, with the leader's venue.
func (w *world) checkEnd() {
	want := w.leader().image.Hash()
	w.note("end", want)
	for _, n := range w.nodes {
		for i, c := range w.clients {
			if got := n.ledger.accepted[i]; got < c.acknowledged || got != w.record.shown[i] {
				w.failf("node %d has lost acknowledged orders: it has %d of client %d's %d", n.number, got, i, w.record.shown[i])
			}
		}
		if _, err := journal.Read(n.dir, func(e journal.Entry) error { n.checkEntry(e); return nil }); err != nil {
			w.failf("node %d: %v", n.number, err)
		}
		replayed, err := appliance.Replay(n.dir, appliance.ToTheEnd, (&ledger{node: n}).Take, nil)
		if got := n.image.Hash(); err != nil || got != want || replayed.Hash != want {
			w.failf("node %d ends with hash %v and replays to %v (error %v), but the leader has %v", n.number, got, replayed.Hash, err, want)
		}
	}
}
