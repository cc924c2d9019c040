package client

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/msg"
)

// A feedScript drives a tracker by hand, in a time of its own.
type feedScript struct {
	*feedTracker
	t     *testing.T
	now   time.Time
	asked []string
}

func newFeedScript(t *testing.T, c SubscriberConfig) *feedScript {
	c.Listen, c.Login = "here", "A"
	if err := c.settle(); err != nil {
		t.Fatal(err)
	}
	s := &feedScript{t: t, now: time.Unix(1e9, 0)}
	s.feedTracker = newFeedTracker(&c, func(r mold.Request) error {
		s.asked = append(s.asked, fmt.Sprintf("%v %d+%d", r.Session, r.First, r.Count))
		return nil
	}, func() { s.asked = append(s.asked, "snapshot") })
	return s
}

// The first is of a template that no schema has, so it fits any book; the second is cut short, and fits none.
var feedFiller, feedNonsense = []byte{0, 0, 0xff, 0xff, msg.SchemaID, 0, 1, 0}, []byte{1}

func (s *feedScript) deliver(take func(mold.Packet, time.Time), raw []byte) {
	p, err := mold.Parse(raw)
	if err != nil {
		s.t.Fatal(err)
	}
	take(p, s.now)
	s.proceed(s.now)
}

func feedPacket(session string, first mold.Seq, count int, m []byte) []byte {
	var b mold.Builder
	b.Start(mold.SessionOf(session), first)
	for range count {
		b.Add(m)
	}
	return b.Bytes()
}

func (s *feedScript) live(session string, first mold.Seq, count int) {
	s.deliver(s.hear, feedPacket(session, first, count, feedFiller))
}

func (s *feedScript) answer(session string, first mold.Seq, count int) {
	s.deliver(s.repair, feedPacket(session, first, count, feedFiller))
}

func (s *feedScript) snapshot(session string, next mold.Seq) {
	d := newFeedDay(mold.SessionOf(session))
	d.next, d.known = next, next
	s.fetched(d, nil, s.now)
	s.proceed(s.now)
}

func (s *feedScript) pass(d time.Duration) {
	s.now = s.now.Add(d)
	s.proceed(s.now)
}

// want checks the session, next number and sync, and what has been asked for since the last check.
func (s *feedScript) want(place string, asked ...string) {
	s.t.Helper()
	status := s.status(s.now)
	if got := fmt.Sprintf("%s %d %t", status.Session, status.Next, status.InSync); got != place || !slices.Equal(s.asked, asked) {
		s.t.Fatalf("at %q asking %q, want %q asking %q", got, s.asked, place, asked)
	}
	s.asked = nil
}

func TestSubscriberAsksOnlyForWhatIsMissingAndBacksOff(t *testing.T) {
	s := newFeedScript(t, SubscriberConfig{Requests: []string{"there"}})
	s.live("A", 1, 2)
	s.want("A 3 true")
	s.live("A", 5, 2)
	s.live("A", 37, 0) // a heartbeat shows a lost tail
	s.want("A 3 false", "A 3+2", "A 7+24", "A 31+6")
	s.answer("A", 7, 24)
	s.pass(20 * time.Millisecond)
	s.want("A 3 false", "A 3+2", "A 31+6")
	s.pass(39 * time.Millisecond)
	s.want("A 3 false")
	s.answer("A", 2, 4)
	s.answer("A", 31, 6)
	s.want("A 37 true")
	s.pass(6 * time.Second)
	s.want("A 37 false")
	s.live("A", 37, 0)
	s.want("A 37 true")
}

func TestSubscriberHoldsABoundedNumberOfMessages(t *testing.T) {
	s := newFeedScript(t, SubscriberConfig{Requests: []string{"there"}, Buffer: 100})
	for first := mold.Seq(2); first < 10_000; first += 100 {
		s.live("A", first, 100)
	}
	if len(s.day.held) > 100+feedWindow {
		t.Fatalf("%d messages are held", len(s.day.held))
	}
	s.answer("A", 1, 1)
	if s.day.next != 1+feedWindow || len(s.asked) != 1+feedWindow/feedChunk {
		t.Errorf("at %d after %d requests", s.day.next, len(s.asked))
	}
}

func TestSubscriberTakesASnapshotWhenRepairIsHopeless(t *testing.T) {
	s := newFeedScript(t, SubscriberConfig{Requests: []string{"there"}, Snapshots: []string{"there:1"}, Buffer: 10})
	s.live("A", 50, 5)
	s.want("A 1 false", "snapshot")
	s.fetched(nil, errors.New("refused"), s.now)
	s.pass(time.Millisecond)
	s.want("A 1 false")
	s.pass(time.Second)
	s.snapshot("A", 52)
	s.want("A 55 true", "snapshot")

	s.live("A", 56, 1) // never answered
	s.pass(6 * time.Second)
	s.live("A", 57, 0)
	s.snapshot("A", 56)
	s.want("A 57 true", "A 55+1", "snapshot", "A 55+1")

	s.live("A", 70, 0) // further than the buffer, but repaired first
	s.answer("A", 57, 13)
	s.snapshot("A", 60)
	s.want("A 70 true", "snapshot", "A 57+13")
}

func TestSubscriberFinishesYesterdayIfItCan(t *testing.T) {
	s := newFeedScript(t, SubscriberConfig{Requests: []string{"there"}})
	s.live("A", 1, 2)
	s.live("B", 1, 4)
	s.want("A 3 false", "A 3+24")
	s.answer("A", 3, 1)
	s.want("A 4 false", "A 27+1")
	s.deliver(s.repair, mold.AppendEnd(nil, mold.SessionOf("A"), 4))
	s.live("A", 1, 2)   // overtaken
	s.answer("C", 5, 1) // of no session that it knows
	s.want("B 5 true")

	s.live("D", 1, 1) // the venue no longer has B
	s.pass(6 * time.Second)
	s.live("D", 2, 0)
	s.want("D 2 true", "B 5+24")
}

func TestSubscriberStartsAgainWithAVenueThatHas(t *testing.T) {
	s := newFeedScript(t, SubscriberConfig{Requests: []string{"there"}})
	s.live("A", 1, 9)
	s.live("A", 3, 0)
	s.want("A 10 true")
	s.pass(6 * time.Second)
	s.live("A", 3, 0)
	s.want("A 1 false", "A 1+2")
}

func TestSubscriberRebuildsABookThatHasGoneWrongOnce(t *testing.T) {
	s := newFeedScript(t, SubscriberConfig{Requests: []string{"there"}})
	s.live("A", 1, 2)
	s.deliver(s.hear, feedPacket("A", 3, 1, feedNonsense))
	s.want("A 1 false", "A 1+3")
	if s.trouble == nil || s.fatal != nil {
		t.Fatalf("trouble %v, fatal %v", s.trouble, s.fatal)
	}
	s.answer("A", 1, 2)
	if s.deliver(s.repair, feedPacket("A", 3, 1, feedNonsense)); s.fatal == nil {
		t.Error("it would ask for the same day for ever")
	}
}
