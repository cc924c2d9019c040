package client

import (
	"fmt"
	"time"

	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/msg"
)

// A feedPlace is a number in a session.
type feedPlace struct {
	session mold.Session
	seq     mold.Seq
}

func (p feedPlace) before(other feedPlace) bool {
	return p.session.Before(other.session) || p.session == other.session && p.seq < other.seq
}

// A feedTracker puts packets in order and decides how to recover. It has no socket,
// goroutine or clock: each event is a call, and proceed follows it.
type feedTracker struct {
	config  *SubscriberConfig
	request func(mold.Request) error
	fetch   func() // is answered by a later call of fetched

	day    *feedDay // its session is zero until one is heard of
	coming *feedDay // a later session, heard while day is unfinished; or nil
	// joined is false while the first snapshot is awaited, and messages are only held.
	joined bool

	front   feedPlace // the furthest that the live feed has come
	heardAt time.Time // when it was last there

	stuckAt   feedPlace // where the books have been waiting since stuckFrom; zero with no gap
	stuckFrom time.Time
	retry     feedBackoff
	refetch   feedBackoff
	fetching  bool

	fault               feedPlace // of the last message that did not fit the books
	requests, snapshots uint64
	trouble, fatal      error
	news                []func() // callbacks, for the caller to run and clear
}

// A feedBackoff is a wait that doubles up to a second.
type feedBackoff struct {
	due  time.Time
	wait time.Duration
}

func (b *feedBackoff) extend(now time.Time, least time.Duration) {
	b.wait = max(least, min(2*b.wait, time.Second))
	b.due = now.Add(b.wait)
}

func newFeedTracker(config *SubscriberConfig, request func(mold.Request) error, fetch func()) *feedTracker {
	t := &feedTracker{config: config, request: request, fetch: fetch}
	t.rejoin(mold.Session{})
	return t
}

func (t *feedTracker) rejoin(session mold.Session) {
	t.day, t.coming, t.joined, t.stuckAt = newFeedDay(session), nil, len(t.config.Snapshots) == 0, feedPlace{}
}

func (t *feedTracker) place() feedPlace { return feedPlace{t.day.session, t.day.next} }

func (t *feedTracker) silent(now time.Time) bool { return now.Sub(t.heardAt) > t.config.Timeout }

// hear takes a live packet.
func (t *feedTracker) hear(p mold.Packet, now time.Time) {
	switch at := (feedPlace{p.Session, p.Next}); {
	case !at.before(t.front):
		t.front, t.heardAt = at, now
	case t.silent(now):
		// No packet is this late. The venue has started afresh, or lost the end of its journal.
		t.trouble = fmt.Errorf("the feed went back from number %d of %v to %d of %v", t.front.seq, t.front.session, at.seq, at.session)
		t.front, t.heardAt = at, now
		t.rejoin(p.Session)
	}
	switch {
	case t.day.session == mold.Session{}:
		t.day.session = p.Session
	case t.day.session.Before(p.Session) && (t.coming == nil || t.coming.session.Before(p.Session)):
		t.coming = newFeedDay(p.Session)
	}
	t.repair(p, now)
}

// repair takes the answer to a request.
func (t *feedTracker) repair(p mold.Packet, _ time.Time) {
	d := t.day
	if t.coming != nil && p.Session == t.coming.session {
		d = t.coming
	} else if p.Session != d.session {
		return
	}
	d.known, d.ended = max(d.known, p.Next), d.ended || p.Ended
	for seq, m := range p.Messages() {
		if seq == d.next && d == t.day && t.joined {
			t.apply(m)
		} else if seq >= d.next {
			d.hold(seq, m, t.config.Buffer)
		}
	}
}

// apply runs the next message. If that does not fit the books, they are built again, once.
func (t *feedTracker) apply(m msg.Message) {
	d := t.day
	if err := d.market.Apply(m); err != nil {
		t.trouble = fmt.Errorf("message %d of the feed's session %v: %w", d.next, d.session, err)
		if t.fault == t.place() {
			t.fatal = t.trouble
		}
		t.fault = t.place()
		t.rejoin(d.session)
		t.day.known = d.known
		return
	}
	t.report(m)
	delete(d.held, d.next)
	d.next++
}

// fetched takes the outcome of fetch.
func (t *feedTracker) fetched(snapshot *feedDay, err error, now time.Time) {
	t.fetching = false
	t.refetch.extend(now, t.config.Retry)
	if err != nil {
		if t.trouble = err; feedRefusal(err) {
			t.fatal = err
		}
		return
	}
	if t.joined && !t.place().before(feedPlace{snapshot.session, snapshot.next}) || snapshot.session.Before(t.day.session) {
		return // repairs or a new day have overtaken it
	}
	if t.coming != nil && !snapshot.session.Before(t.coming.session) {
		t.day, t.coming = t.coming, nil
	}
	if t.day.session == snapshot.session {
		t.day.skipTo(snapshot)
	} else {
		t.day = snapshot
	}
	t.joined = true
	t.snapshots++
	for _, c := range t.day.market.Contracts() {
		t.reportState(c)
	}
}

// proceed applies whatever now follows on, and goes after what is missing.
func (t *feedTracker) proceed(now time.Time) {
	for t.joined {
		d := t.day
		if m, ok := d.held[d.next]; ok {
			t.apply(m)
		} else if t.coming != nil && (d.ended && d.next == d.known || t.stuckFor(now) > t.patience()) {
			t.day, t.coming = t.coming, nil
		} else {
			break
		}
	}
	switch d := t.day; {
	case t.fatal != nil:
	case !t.joined:
		t.takeSnapshot(now)
	case d.next < d.known || t.coming != nil:
		t.recover(now)
	case !t.silent(now):
		t.stuckAt, t.refetch, t.trouble = feedPlace{}, feedBackoff{}, nil
	default:
		t.stuckAt = feedPlace{}
	}
}

func (t *feedTracker) stuckFor(now time.Time) time.Duration {
	if t.stuckAt != t.place() {
		return 0
	}
	return now.Sub(t.stuckFrom)
}

// patience is how long a gap may stay open. With nobody to ask, only a packet that was overtaken can close it.
func (t *feedTracker) patience() time.Duration {
	if len(t.config.Requests) == 0 {
		return t.config.Retry
	}
	return t.config.Timeout
}

func (t *feedTracker) recover(now time.Time) {
	d := t.day
	if t.stuckAt != t.place() {
		t.stuckAt, t.stuckFrom, t.retry = t.place(), now, feedBackoff{}
		t.retry.extend(now, t.config.Retry)
	} else if !now.Before(t.retry.due) {
		d.asked = 0
		t.retry.extend(now, t.config.Retry)
	}
	if len(t.config.Snapshots) > 0 && (t.stuckFor(now) > t.patience() || d.known-d.next > mold.Seq(t.config.Buffer)) {
		t.takeSnapshot(now)
	}
	if len(t.config.Requests) == 0 {
		return
	}
	limit := d.known
	if t.coming != nil && !d.ended {
		limit += feedChunk // the end of session was lost; asking past the end brings it
	}
	for r, ok := d.nextRequest(limit); ok; r, ok = d.nextRequest(limit) {
		t.requests++
		if err := t.request(r); err != nil {
			t.trouble = err
		}
	}
}

func (t *feedTracker) takeSnapshot(now time.Time) {
	if !t.fetching && !now.Before(t.refetch.due) {
		t.fetching = true
		t.fetch()
	}
}

func (t *feedTracker) inSync(now time.Time) bool {
	return t.joined && t.day.next == t.day.known && t.coming == nil && !t.silent(now)
}

func (t *feedTracker) status(now time.Time) FeedStatus {
	s := FeedStatus{InSync: t.inSync(now), Next: uint64(t.day.next), Requests: t.requests, Snapshots: t.snapshots, Trouble: t.trouble}
	if t.day.session != (mold.Session{}) {
		s.Session = t.day.session.String()
	}
	if s.Trouble == nil && t.silent(now) {
		s.Trouble = fmt.Errorf("the feed is not heard at %s; check that the venue is up and has that address in send_to", t.config.Listen)
	}
	return s
}
