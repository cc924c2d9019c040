package sequencer

import (
	"math"
	"runtime"

	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/tuning"
)

// A matcher runs the venue. It belongs to whoever has set Sequencer.matching: the
// pinned goroutine or, under Config.Lend, a releaser.
type matcher struct {
	*Sequencer
	venue     *venue.Venue
	spaceAt   uint64 // the position in the event ring of venue.Out.Space
	offset    int    // and its place in events
	discarded []byte
	lent      bool // a releaser has it
}

// lendCells is the most work that a releaser does itself: about 70 orders, which take less time than waking a thread.
const lendCells = 32

// rewindBytes spares most batches a look at the releaser's position.
const rewindBytes = 1 << 10

// run is the pinned goroutine.
func (m *matcher) run(pinned func(), ready chan<- struct{}) {
	// The goroutine ends still locked, so its thread, and any affinity, ends with it.
	runtime.LockOSThread()
	defer close(m.exited)
	if pinned != nil {
		pinned()
	}
	close(ready)
	needed := func() bool {
		position := m.matched.Load()
		return m.commands.has(position) && position < m.wanted.Load() && !m.matching.Load() || m.Err() != nil
	}
	for m.Err() == nil {
		if m.patience.idle(m.work, needed); m.matching.CompareAndSwap(false, true) {
			m.match(math.MaxUint64)
			m.matching.Store(false)
		}
	}
}

// match runs the batches that have been published, up to a position.
func (m *matcher) match(until uint64) {
	for position := m.matched.Load(); position < until && m.commands.has(position) && m.Err() == nil; {
		b := m.commands.at(position)
		m.rewind()
		b.began = tuning.Now()
		if b.query != nil {
			b.query(m.venue)
			b.query = nil
		}
		for command := range m.commands.run(position).All() {
			prefetch(&command[0], &m.events[m.offset+m.venue.Out.Used])
			if err := m.venue.Apply(command); err != nil {
				m.fail(err)
				return
			}
		}
		if m.Err() != nil {
			return // events may have been discarded
		}
		b.ended, b.eventsEnd = tuning.Now(), m.spaceAt+uint64(m.venue.Out.Used)
		position = b.end.Load()
		m.matched.Store(position)
		m.progress.Ring()
	}
}

// borrow has the releaser do a little matching, if the pinned goroutine is idle, and asks that for the rest of t.
func (m *matcher) borrow(t Ticket) {
	claimed := m.claimed.Load()
	if claimed-m.matched.Load() <= lendCells && m.matching.CompareAndSwap(false, true) {
		m.lent = true
		m.match(claimed)
		m.lent = false
		m.matching.Store(false)
	}
	if m.matched.Load() < max(uint64(t), m.wanted.Load()) {
		m.want(uint64(t))
	}
}

// want asks the pinned goroutine to go at least as far as a position.
func (s *Sequencer) want(position uint64) {
	for was := s.wanted.Load(); was < position && !s.wanted.CompareAndSwap(was, position); {
		was = s.wanted.Load()
	}
	s.work.Ring()
}

// refill gives the venue the next free stretch of the event ring. As in the
// command ring, a frame that starts before the end runs on into spare bytes.
//
// A full ring is the one thing that the pinned goroutine waits for. It asks for
// a release in mid-batch, so a sweep of any length loses no event.
func (m *matcher) refill(need int) {
	out := &m.venue.Out
	m.spaceAt += uint64(out.Used)
	out.Used = 0
	free := func() int { return int(m.delivered.Load() + eventRingBytes - m.spaceAt) }
	// After a failure spaceAt counts discarded events, which a release under way must not be offered.
	if free() < need && m.Err() == nil {
		if m.stalledAt.Store(m.spaceAt); m.lent {
			m.releaseMatched()
		}
		m.progress.Ring()
		m.patience.idle(m.work, func() bool { return free() >= need || m.Err() != nil })
	}
	if m.Err() != nil {
		out.Space = m.discarded
		return
	}
	m.offset = m.offsetOf(m.spaceAt)
	out.Space = m.events[m.offset:min(m.offset+free(), max(eventRingBytes, m.offset+need))]
}

// rewind goes back to the start of the event ring if that is empty, so that a venue
// which keeps up writes to the same few cache lines and pages, and not through them all.
func (m *matcher) rewind() {
	out := &m.venue.Out
	if at := m.spaceAt + uint64(out.Used); m.offset+out.Used >= rewindBytes && m.delivered.Load() == at {
		m.origin.Store(at)
		m.spaceAt, m.offset, out.Space, out.Used = at, 0, m.events[:eventRingBytes], 0
	}
}
