package bench

import (
	"testing"

	"github.com/outcry/outcry/internal/latency"
)

func TestASnapshotIsBlamedForItsStretchAndTheTwoBeside(t *testing.T) {
	s := newSpikeSorter()
	for i, snapshots := range []int{0, 0, 0, 1, 1, 1, 1, 1, 2} {
		stretch := latency.NewRecorder()
		stretch.Record(1000, 1<<i) // so that each count says which stretches are in it
		s.take(stretch, snapshots)
	}
	if got := s.finish(); got.AtSnapshots.Samples != 0b110011100 || got.Otherwise.Samples != 0b001100011 {
		t.Errorf("at snapshots %09b, otherwise %09b", got.AtSnapshots.Samples, got.Otherwise.Samples)
	}
}
