package sequencer

import (
	"errors"
	"testing"

	"github.com/outcry/outcry/internal/venue"
)

// A caller reads what its query wrote as soon as Query returns, even with an error.
func TestAFailedQueryDoesNotReturnWhileItsReadRuns(t *testing.T) {
	commit, read := newGate(), newGate()
	s := start(t, Config{Log: &fakeLog{onCommit: func() error { return errors.Join(commit.pass(), errDisk) }}})
	done := inBackground(func() error { return s.Do(probes(0, 1)) })
	<-commit.reached
	queried := inBackground(func() error { return s.Query(func(*venue.Venue) { _ = read.pass() }) })
	<-read.reached
	commit.open()
	if err := <-done; !errors.Is(err, errDisk) {
		t.Errorf("Do returned %v", err)
	}
	if giveWay(); len(queried) > 0 {
		t.Error("Query returned first")
	}
	read.open()
	if err := <-queried; !errors.Is(err, errDisk) {
		t.Errorf("Query returned %v", err)
	}
}

// A release that began just before the stop delivers everything up to the stall that it reads.
func TestAStopInMidSweepOffersNoDiscardedEventsForRelease(t *testing.T) {
	s := start(t, Config{})
	submit(t, s, sweep())
	until(func() bool { return s.stalledAt.Load() > 0 })
	written := s.stalledAt.Load()
	s.fail(ErrStopped)
	if <-s.exited; s.stalledAt.Load() != written {
		t.Errorf("%d bytes of events are on offer, but %d were written", s.stalledAt.Load(), written)
	}
}
