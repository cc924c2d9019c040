package sequencer

import (
	"fmt"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

// A releaser is the state of the durability gate.
type releaser struct {
	log       Log
	sink      Sink
	journaled uint64 // a position in the command ring
	last      Seq    // of the last command journaled
	header    entryHeader
	parts     [][]byte // of the entry being built; the first is header
}

// Await returns once every command up to t is durable and its events have been
// through the Sink. After an error it is unknown whether they will be found in
// the journal, and nothing more is ever acknowledged.
func (s *Sequencer) Await(t Ticket) error {
	if s.released.Load() >= uint64(t) {
		return nil
	}
	s.turn.Lock()
	defer s.turn.Unlock()
	for s.released.Load() < uint64(t) {
		if s.releasing {
			s.turnEnded.Wait()
			continue
		}
		if err := s.Err(); err != nil {
			return err
		}
		s.releasing = true
		s.turn.Unlock()
		s.release(t)
		s.turn.Lock()
		s.releasing = false
		s.turnEnded.Broadcast()
	}
	return nil
}

// release waits for the pinned goroutine to pass t, or to run out of room for
// events, and then releases everything that it has done.
func (s *Sequencer) release(t Ticket) {
	if s.lends {
		s.matcher.borrow(t)
	}
	delivered := s.delivered.Load()
	s.patience.briefly(s.progress, func() bool {
		return s.matched.Load() >= uint64(t) || s.stalledAt.Load() > delivered || s.Err() != nil
	})
	if s.Err() == nil {
		s.releaseMatched()
	}
}

func (s *Sequencer) releaseMatched() {
	delivered := s.delivered.Load()
	// The stall is read first. If it is then beyond the finished batches' events,
	// it belongs to the batch that follows them, which must be journaled too.
	stalledAt, from, matched := s.stalledAt.Load(), s.released.Load(), s.matched.Load()
	eventsEnd, through := delivered, matched
	for at := from; at < matched; at = s.commands.at(at).end.Load() {
		eventsEnd = max(eventsEnd, s.commands.at(at).eventsEnd)
	}
	if stalledAt > eventsEnd {
		eventsEnd, through = stalledAt, s.commands.at(matched).end.Load()
	}
	if err := s.releaser.commit(&s.commands, through); err != nil {
		s.fail(fmt.Errorf("nothing more is acknowledged: %w", err))
		return
	}
	s.seq.Store(uint64(s.releaser.last))
	durable := tuning.Now()
	s.deliver(delivered, eventsEnd)
	for at := from; at < matched; at = s.commands.at(at).end.Load() {
		s.Stages.record(s.commands.at(at), durable)
	}
	s.released.Store(matched)
}

// commit journals the batches up to a position, in as few entries as will hold them.
func (r *releaser) commit(ring *commandRing, through uint64) error {
	if r.journaled >= through {
		return nil
	}
	for r.journaled < through {
		first, size := r.last+1, len(r.header)
		r.parts = r.parts[:1]
		for r.journaled < through && size+int(ring.at(r.journaled).bytes) <= journal.MaxEntryBytes {
			b := ring.at(r.journaled)
			r.parts = append(r.parts, ring.run(r.journaled))
			size, r.last, r.journaled = size+int(b.bytes), r.last+Seq(b.count), b.end.Load()
		}
		if r.log == nil || r.last < first {
			continue
		}
		r.parts[0] = r.header.put(first)
		if _, err := r.log.Append(0, commandsEntry, r.parts...); err != nil {
			return err
		}
	}
	if r.log == nil {
		return nil
	}
	return r.log.Commit()
}

func (s *Sequencer) deliver(from, to uint64) {
	for from < to {
		start := s.offsetOf(from)
		run := msg.EventRun(s.events[start:])
		if length := int(to - from); start+length <= eventRingBytes {
			run = run[:length]
		} else {
			run = run.Through(eventRingBytes - start)
		}
		s.releaser.sink(run)
		from += uint64(len(run))
	}
	before := s.delivered.Swap(to)
	// The pinned goroutine needs waking only if it waits for room, which it announces first.
	if s.stalledAt.Load() > before {
		s.work.Ring()
	}
}

func (st *Stages) record(b *batch, durable tuning.Nanos) {
	count := int64(b.count)
	st.Queue.Record(b.began-b.sent, count)
	st.Match.Record(b.ended-b.began, count)
	st.Journal.Record(durable-b.ended, count)
	st.Total.Record(durable-b.sent, count)
}
