package client

import (
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/mirror"
	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/msg"
)

const (
	// feedChunk is how many messages about orders always fit one answer.
	feedChunk = 24
	// feedWindow is how far ahead messages are requested at once. The answers fit
	// a socket's default buffer.
	feedWindow = 64 * feedChunk
)

// A feedDay is what a subscriber has of one session.
type feedDay struct {
	session mold.Session
	market  *mirror.Market // as of next
	next    mold.Seq
	known   mold.Seq // every lower number is known to have been sent
	ended   bool     // known is final
	held    map[mold.Seq]msg.Message
	asked   mold.Seq // what is missing below it has been requested
}

func newFeedDay(session mold.Session) *feedDay {
	return &feedDay{session: session, market: mirror.New(), next: 1, known: 1, held: map[mold.Seq]msg.Message{}}
}

// hold keeps a message for later. A full buffer still takes those that a repair
// brings, or it could never empty.
func (d *feedDay) hold(seq mold.Seq, m msg.Message, buffer int) {
	if _, have := d.held[seq]; !have && (len(d.held) < buffer || seq-d.next < feedWindow) {
		d.held[seq] = slices.Clone(m)
	}
}

// skipTo moves to a snapshot of the same session.
func (d *feedDay) skipTo(snapshot *feedDay) {
	d.market, d.next, d.known = snapshot.market, snapshot.next, max(d.known, snapshot.next)
	maps.DeleteFunc(d.held, func(seq mold.Seq, _ msg.Message) bool { return seq < d.next })
}

// nextRequest returns the first missing run in the window below limit that has not been requested yet.
func (d *feedDay) nextRequest(limit mold.Seq) (r mold.Request, ok bool) {
	// The window moves a chunk at a time, so that it does not open in slivers.
	if start := d.next - (d.next-1)%feedChunk; limit-start > feedWindow {
		limit = start + feedWindow
	}
	r.Session = d.session
	for d.asked = max(d.asked, d.next); d.asked < limit && r.Count < feedChunk; d.asked++ {
		if _, have := d.held[d.asked]; have && r.Count > 0 {
			break
		} else if !have {
			r.First, r.Count = d.asked-mold.Seq(r.Count), r.Count+1
		}
	}
	return r, r.Count > 0
}
