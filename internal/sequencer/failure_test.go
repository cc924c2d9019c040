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
	<-done
	if giveWay(); len(queried) > 0 {
		t.Error("Query returned first")
	}
	read.open()
	if err := <-queried; !errors.Is(err, errDisk) {
		t.Errorf("Query returned %v", err)
	}
}
