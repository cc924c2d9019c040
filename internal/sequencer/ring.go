package sequencer

import (
	"fmt"
	"sync/atomic"

	"github.com/outcry/outcry/internal/arena"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/tuning"
)

const (
	// MaxBatchBytes is the most that one Submit can take.
	MaxBatchBytes = 128 << 10

	cellBytes      = 256
	ringCells      = 8192
	eventRingBytes = 16 << 20
	maxFrameBytes  = 64 << 10
)

// A commandRing holds batches, each in one or more cells. A batch that starts near
// the end runs on into spare bytes instead of wrapping, so it is always in one piece.
type commandRing struct {
	bytes   []byte
	batches []batch // by first cell
}

func newCommandRing() commandRing {
	r := commandRing{arena.Collected(ringCells*cellBytes + MaxBatchBytes), make([]batch, ringCells)}
	clear(r.batches) // faults the pages in
	return r
}

// A batch describes one Submit or Query. It is one cache line.
type batch struct {
	// end is the position after the batch's last cell. Storing it publishes the
	// batch: a value left from an earlier lap is never beyond the batch's start.
	end          atomic.Uint64
	bytes, count uint32
	query        func(*venue.Venue)
	sent         tuning.Nanos

	// Set by the pinned goroutine.
	began, ended tuning.Nanos
	eventsEnd    uint64
	_            [8]byte
}

func (r *commandRing) at(position uint64) *batch { return &r.batches[position%ringCells] }

// has reports whether the batch at a position has been published.
func (r *commandRing) has(position uint64) bool { return r.at(position).end.Load() > position }

func (r *commandRing) run(position uint64) msg.CommandRun {
	return r.bytes[position%ringCells*cellBytes:][:r.at(position).bytes]
}

// A Ticket is a place in the order of commands.
type Ticket uint64

// Submit copies valid commands into the ring, to run with nothing in between and
// be journaled all or none. Their latency is counted from sent. It takes no lock
// unless the ring is full, and then waits for room.
//
// Nothing is released until someone awaits the ticket, or a later one.
func (s *Sequencer) Submit(commands *msg.Commands, sent tuning.Nanos) (Ticket, error) {
	if len(commands.Run) > MaxBatchBytes {
		return 0, fmt.Errorf("a batch of %d bytes is over the limit of %d", len(commands.Run), MaxBatchBytes)
	}
	return s.publish(commands.Run, commands.Count, sent, nil)
}

func (s *Sequencer) publish(run msg.CommandRun, count int, sent tuning.Nanos, query func(*venue.Venue)) (Ticket, error) {
	cells := uint64(max(1, (len(run)+cellBytes-1)/cellBytes))
	for {
		if err := s.Err(); err != nil {
			return 0, err
		}
		start := s.claimed.Load()
		end := start + cells
		if end > s.released.Load()+ringCells {
			if err := s.Await(Ticket(end - ringCells)); err != nil {
				return 0, err
			}
		} else if s.claimed.CompareAndSwap(start, end) {
			b := s.commands.at(start)
			b.bytes, b.count, b.query, b.sent = uint32(len(run)), uint32(count), query, sent
			copy(s.commands.run(start), run)
			if b.end.Store(end); start < s.wanted.Load() || end > s.matched.Load()+lendCells {
				s.want(end)
			}
			return Ticket(end), nil
		}
	}
}
