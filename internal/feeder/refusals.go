package feeder

import (
	"github.com/outcry/outcry/internal/msg"
)

// A Refusal counts the rows refused for one reason.
type Refusal struct {
	First msg.Refused // its request number is the row's line
	Count uint64
}

// Refusals lists reasons in order of first appearance.
type Refusals []Refusal

// Take is a sequencer.Sink.
func (r *Refusals) Take(events msg.EventRun) {
	for e := range events.All() {
		if m := e.Message(); m.Template() == msg.RefusedID {
			r.count(m.Refused())
		}
	}
}

func (r *Refusals) count(e *msg.Refused) {
	for i := range *r {
		if seen := &(*r)[i]; seen.First.Reason == e.Reason {
			seen.Count++
			return
		}
	}
	*r = append(*r, Refusal{*e, 1})
}
