package bench

import "github.com/outcry/outcry/internal/latency"

// spikeFigures set the seconds around each snapshot beside all the others, which have the segment rolls.
// An interval of a long soak holds several snapshots, so it cannot show what one costs.
type spikeFigures struct {
	AtSnapshots times `json:"at_snapshots"`
	Otherwise   times `json:"otherwise"`
}

// A spikeSorter takes a soak's stretches in order. A snapshot's copy of the venue is brought forward before its file
// appears, and segments are archived after, so the stretch on either side counts as the snapshot's too.
type spikeSorter struct {
	near, far *latency.Recorder
	held      *latency.Recorder // the latest stretch
	sinceHeld int               // stretches from the last one with a snapshot to held
	snapshots int
}

func newSpikeSorter() *spikeSorter {
	return &spikeSorter{near: latency.NewRecorder(), far: latency.NewRecorder(), held: latency.NewRecorder(), sinceHeld: 2}
}

// take is given the count of snapshots at the stretch's end.
func (s *spikeSorter) take(stretch *latency.Recorder, snapshots int) {
	appeared := snapshots > s.snapshots
	if appeared || s.sinceHeld <= 1 {
		s.near.Absorb(s.held)
	} else {
		s.far.Absorb(s.held)
	}
	s.held.Reset()
	s.held.Absorb(stretch)
	if s.snapshots, s.sinceHeld = snapshots, s.sinceHeld+1; appeared {
		s.sinceHeld = 0
	}
}

func (s *spikeSorter) finish() spikeFigures {
	s.take(latency.NewRecorder(), s.snapshots)
	return spikeFigures{timesOf(s.near), timesOf(s.far)}
}
