package sequencer

import (
	"runtime"

	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/tuning"
)

// A matcher is the pinned goroutine's own state.
type matcher struct {
	*Sequencer
	venue     *venue.Venue
	spaceAt   uint64 // the position in the event ring of venue.Out.Space
	discarded []byte
}

func (m *matcher) run(pinned func(), ready chan<- struct{}) {
	// The goroutine ends still locked, so its thread, and any affinity, ends with it.
	runtime.LockOSThread()
	defer close(m.exited)
	if pinned != nil {
		pinned()
	}
	out := &m.venue.Out
	out.Space, out.Used, out.Refill = nil, 0, m.refill
	m.discarded = make([]byte, maxFrameBytes)
	close(ready)

	for position := uint64(0); ; {
		b := m.commands.at(position)
		if b.end.Load() <= position {
			m.patience.idle(m.work, func() bool { return b.end.Load() > position || m.Err() != nil })
		}
		if m.Err() != nil {
			return
		}
		b.began = tuning.Now()
		if b.query != nil {
			b.query(m.venue)
			b.query = nil
		}
		for command := range m.commands.run(position).All() {
			if err := m.venue.Apply(command); err != nil {
				m.fail(err)
				return
			}
		}
		if m.Err() != nil {
			return // events may have been discarded
		}
		b.ended, b.eventsEnd = tuning.Now(), m.spaceAt+uint64(out.Used)
		position = b.end.Load()
		m.matched.Store(position)
		m.progress.Ring()
	}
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
		m.stalledAt.Store(m.spaceAt)
		m.progress.Ring()
		m.patience.idle(m.work, func() bool { return free() >= need || m.Err() != nil })
	}
	if m.Err() != nil {
		out.Space = m.discarded
		return
	}
	start := int(m.spaceAt % eventRingBytes)
	out.Space = m.events[start:min(start+free(), max(eventRingBytes, start+need))]
}
