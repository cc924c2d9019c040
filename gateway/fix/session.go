package fix

import (
	"slices"
	"sort"

	"github.com/outcry/outcry/internal/msg"
)

const (
	// keptDays is how many days before today a session's messages are held for.
	keptDays = 7
	// maxEnded is how many of a session's ended orders are remembered.
	maxEnded = 1024
	// maxSpans is how many log-ons with reports waiting a resend can reach back over.
	maxSpans = 4096
)

// A session is one user's side of FIX, connected or not.
//
// While it is online a record gets its number at once. Otherwise records wait, and
// are numbered after the next Logon, so even a client that resets its numbers gets them.
type session struct {
	nextIn, nextOut seqNum
	greeting        seqNum // of the latest answer to a Logon; 0 before the first
	online          bool
	waiting         position // the first record without a number
	spans           []span
	ended           []*order // oldest first
	forgot          bool     // some order has dropped out of ended
	archive         archive

	// byClOrdID indexes the user's part of state.orders, and ended, by first and current id.
	byClOrdID map[msg.ClientID]*order
	// ready gets a token when a record is numbered.
	ready chan struct{}
}

// A span numbers consecutive records from seq up to end.
type span struct {
	seq, end seqNum
	first    position
}

func newSession() *session {
	return &session{nextIn: 1, nextOut: 1, byClOrdID: map[msg.ClientID]*order{}, ready: make(chan struct{}, 1)}
}

// number gives the waiting records their numbers.
func (s *session) number() {
	first := max(s.waiting, s.archive.first())
	next := span{s.nextOut, s.nextOut + seqNum(s.archive.next-first), first}
	if n := len(s.spans); n > 0 && s.spans[n-1].end == next.seq && first == s.waiting {
		s.spans[n-1].end = next.end
	} else {
		s.spans = append(s.spans[max(0, n+1-maxSpans):], next)
	}
	s.nextOut, s.waiting = next.end, s.archive.next
	select {
	case s.ready <- struct{}{}:
	default:
	}
}

// greet takes a number, ahead of any waiting records, for the answer to a Logon.
func (s *session) greet(at msg.Time) {
	s.greeting = s.nextOut
	if s.waiting < s.archive.next {
		s.nextOut++
		return
	}
	s.archive.add(formUnkept, 0, at, nil) // spares a span
	s.number()
}

func (s *session) step(step msg.FIXStep, at msg.Time) {
	switch step {
	case msg.FIXStepReset:
		s.nextOut, s.spans = 1, nil
		fallthrough
	case msg.FIXStepLogon:
		s.greet(at)
		s.online = true
		s.number()
	case msg.FIXStepRefusal:
		s.greet(at)
	case msg.FIXStepLogoff:
		s.online = false
	}
}

// held returns the first stretch of numbers, from one on, whose records are held. It is empty if there is none.
func (s *session) held(from seqNum) span {
	oldest := s.archive.first()
	for _, sp := range s.spans[sort.Search(len(s.spans), func(i int) bool { return s.spans[i].end > from }):] {
		skip := max(max(from, sp.seq)-sp.seq, seqNum(max(oldest, sp.first)-sp.first))
		if sp.seq+skip < sp.end {
			return span{sp.seq + skip, sp.end, sp.first + position(skip)}
		}
	}
	return span{seq: s.nextOut, end: s.nextOut}
}

func (s *session) newDay(today msg.Date) {
	if s.greeting == 0 { // a drop copy that nobody has ever collected starts again each day
		s.archive.expire(today)
		s.archive = archive{dir: s.archive.dir, user: s.archive.user, next: s.archive.next}
	}
	s.archive.expire(today - keptDays)
	s.spans = slices.DeleteFunc(s.spans, func(sp span) bool { return sp.first+position(sp.end-sp.seq) < s.archive.first() })
}

// rename moves an order on to the next ClOrdID of its chain.
func (s *session) rename(o *order, id msg.ClientID) {
	if o.current != o.first {
		delete(s.byClOrdID, o.current)
	}
	o.current, s.byClOrdID[id] = id, o
}

func (s *session) retire(o *order) {
	if len(s.ended) == maxEnded {
		old := s.ended[0]
		for _, id := range [...]msg.ClientID{old.first, old.current} {
			if s.byClOrdID[id] == old {
				delete(s.byClOrdID, id)
			}
		}
		s.ended, s.forgot = s.ended[1:], true
	}
	s.ended = append(s.ended, o)
}

// find returns the order, live or lately ended, with an id, or nil. An account of 0 is any.
func (s *session) find(id msg.ClientID, account msg.AccountID) *order {
	if o := s.byClOrdID[id]; o != nil && (account == 0 || account == o.account) {
		return o
	}
	return nil
}
