package sequencer

import (
	"errors"
	"hash/crc32"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

var errDisk = errors.New("the disk is on fire")

func TestNothingIsReleasedBeforeItsCommitReturns(t *testing.T) {
	var delivered atomic.Int64
	commit := newGate()
	s := start(t, Config{Log: &fakeLog{onCommit: commit.pass}, Sink: func(msg.EventRun) { delivered.Add(1) }})
	done := inBackground(func() error { return s.Do(probes(0, 1)) })
	<-commit.reached
	read := make(chan struct{})
	queried := inBackground(func() error { return s.Query(func(*venue.Venue) { close(read) }) })
	if !lending { // then the read waits for the next release
		<-read
	}
	if giveWay(); delivered.Load() != 0 || len(done) > 0 || len(queried) > 0 || s.Seq() != 0 {
		t.Errorf("during the commit: %d deliveries, %d answers, %d query results, command %d", delivered.Load(), len(done), len(queried), s.Seq())
	}
	commit.open()
	if must(t, errors.Join(<-done, <-queried)); delivered.Load() != 1 || s.Seq() != 1 {
		t.Errorf("after the commit: %d deliveries, command %d", delivered.Load(), s.Seq())
	}
}

func TestAQueryCommitsWhatItSawAndJournalsNothingItself(t *testing.T) {
	log := &fakeLog{}
	s := start(t, Config{Log: log, Last: 40})
	submit(t, s, probes(0, 2))
	for queries := 1; queries <= 3; queries++ { // each asks the log, which may have lost the right to answer
		must(t, s.Query(func(*venue.Venue) {}))
		if s.Seq() != 42 || log.commits != queries || len(log.entries) != 1 {
			t.Fatalf("command %d, after %d commits of %d entries", s.Seq(), log.commits, len(log.entries))
		}
	}
	reader := Reader{Last: 40, Each: func(Seq, msg.Command) error { return nil }}
	must(t, reader.Entry(log.entries[0]))
}

func TestWaitingCommandsShareOneCommit(t *testing.T) {
	var replayed requests
	log := &fakeLog{}
	s := start(t, Config{Log: log})
	const batches, each = 200, 100 // more than one entry holds
	var tickets []Ticket
	for i := range batches {
		tickets = append(tickets, submit(t, s, probes(msg.RequestID(i*each), each)))
	}
	until(func() bool { return s.matched.Load() == s.claimed.Load() })
	for _, ticket := range tickets {
		must(t, s.Await(ticket))
	}
	log.replay(t, replayed.sink)
	if got := countEach(t, replayed, 1)[0]; got != batches*each || log.commits != 1 || len(log.entries) != 2 {
		t.Errorf("%d commands in %d entries took %d commits", got, len(log.entries), log.commits)
	}
}

func TestNothingIsAcknowledgedAfterOneFailure(t *testing.T) {
	for _, failing := range []string{"append", "commit"} {
		t.Run(failing, func(t *testing.T) {
			calls := 0
			failSecond := func() error {
				if calls++; calls == 2 {
					return errDisk
				}
				return nil
			}
			log := &fakeLog{onAppend: failSecond}
			if failing == "commit" {
				log = &fakeLog{onCommit: failSecond}
			}
			var seen requests
			s := start(t, Config{Log: log, Sink: seen.sink})
			good := submit(t, s, probes(1, 1))
			must(t, s.Await(good))
			lost, behind := submit(t, s, probes(2, 1)), submit(t, s, probes(3, 1))
			for i, err := range []error{s.Await(lost), s.Await(lost), s.Await(behind), s.Do(probes(4, 1)), s.Query(func(*venue.Venue) {}), s.Stop()} {
				if !errors.Is(err, errDisk) {
					t.Errorf("call %d returned %v", i, err)
				}
			}
			<-s.Failed()
			must(t, s.Await(good))
			if !slices.Equal(seen, requests{1}) || s.Seq() != 1 || calls != 2 {
				t.Errorf("answered %v, up to command %d, in %d calls", seen, s.Seq(), calls)
			}
		})
	}
}

// A digest sums up a stream of events.
type digest struct {
	bytes int
	sum   uint32
}

func (d *digest) sink(events msg.EventRun) {
	d.bytes, d.sum = d.bytes+len(events), crc32.Update(d.sum, crc32.IEEETable, events)
}

func TestASweepLargerThanTheEventRingIsJournaledFirstAndLosesNothing(t *testing.T) {
	var live, replayed digest
	log := &fakeLog{}
	var s *Sequencer
	var seqAtFirstTrade []Seq
	s = start(t, Config{Log: log, Sink: func(events msg.EventRun) {
		live.sink(events)
		for e := range events.All() {
			if e.Message().Template() == msg.TradedID && seqAtFirstTrade == nil {
				reader := Reader{Each: func(Seq, msg.Command) error { return nil }}
				for _, entry := range log.durable() {
					must(t, reader.Entry(entry))
				}
				seqAtFirstTrade = []Seq{reader.Last, s.Seq()}
			}
		}
	}})
	// Awaiting only the command before the sweep must not let the sweep's events out early either.
	before := submit(t, s, probes(0, 1))
	submit(t, s, sweep())
	after := submit(t, s, probes(1, 1))
	until(func() bool { return lending || s.stalledAt.Load() > 0 })
	must(t, errors.Join(s.Await(before), s.Await(after)))
	log.replay(t, replayed.sink)
	if live != replayed || live.bytes < 3*eventRingBytes || !slices.Equal(seqAtFirstTrade, []Seq{3, 3}) {
		t.Errorf("delivered %+v, want %+v; the first trade left with commands %v durable", live, replayed, seqAtFirstTrade)
	}
}

func TestAFailureInMidSweepReleasesNothingAndEnds(t *testing.T) {
	var live digest
	s := start(t, Config{Log: &fakeLog{onCommit: func() error { return errDisk }}, Sink: live.sink})
	if done, stopped := s.Do(sweep()), s.Stop(); !errors.Is(done, errDisk) || !errors.Is(stopped, errDisk) || live.bytes != 0 {
		t.Errorf("got %v, then %v, and %d bytes of events", done, stopped, live.bytes)
	}
}

func TestAVenueThatKeepsUpStaysAtTheStartOfTheEventRing(t *testing.T) {
	var live, replayed digest
	log := &fakeLog{}
	s := start(t, Config{Log: log, Sink: live.sink})
	for first := range msg.RequestID(1000) {
		must(t, s.Do(probes(3*first, 3)))
	}
	if slices.Max(s.events[2*rewindBytes:eventRingBytes]) != 0 || live.bytes < 100*rewindBytes {
		t.Errorf("%d bytes of events reached far into the ring, or were too few to", live.bytes)
	}
	must(t, errors.Join(s.Do(sweep()), s.Do(probes(0, 1)))) // it still wraps in the right place
	if log.replay(t, replayed.sink); live != replayed {
		t.Errorf("delivered %+v, want %+v", live, replayed)
	}
}
