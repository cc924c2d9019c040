package fix

import (
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

// maxResends is how many ResendRequests may wait their turn.
const maxResends = 16

// An unkept message is one that the journal counts but does not hold.
type unkept struct {
	kind msgType
	body body
}

// A sender writes a session's messages to its socket in order of number, from one Logon on.
type sender struct {
	*Server
	conn net.Conn
	user msg.UserID
	name string

	resends chan span
	finish  chan struct{} // closed to have it send what is numbered, and stop
	stopped chan struct{}
	sentAt  atomic.Int64 // tuning.Nanos
	taken   atomic.Int64 // archive.bytes, as far as sent or as at the log-on

	mu          sync.Mutex
	queue       []unkept // one for each record of formUnkept that is still to be sent
	queuedBytes int64

	next            seqNum
	reading         reading
	header, scratch body
	out             []byte
}

func (s *sender) enqueue(m unkept) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue, s.queuedBytes = append(s.queue, m), s.queuedBytes+int64(len(m.body))
}

func (s *sender) dequeue() unkept {
	s.mu.Lock()
	defer s.mu.Unlock()
	m := s.queue[0]
	s.queue[0] = unkept{}
	s.queue, s.queuedBytes = s.queue[1:], s.queuedBytes-int64(len(m.body))
	return m
}

// backlog counts the bytes made since the log-on and not yet sent.
func (s *sender) backlog() int64 {
	archived := s.Ledger.standing(s.user).bytes - s.taken.Load()
	s.mu.Lock()
	defer s.mu.Unlock()
	return archived + s.queuedBytes
}

// run sends the answer to the Logon and all that follows it. A resend is never
// mixed with new messages, and covers only what has been sent.
func (s *sender) run(at standing, logon body) error {
	s.frame(typeLogon, at.greeting, logon, 0)
	s.next = at.greeting + 1
	err := s.catchUp()
	for err == nil {
		select {
		case <-at.ready:
			err = s.catchUp()
		case wanted := <-s.resends:
			if err = s.catchUp(); err == nil {
				err = s.send(wanted.seq, min(wanted.end, s.next), true)
			}
		case <-s.finish:
			return s.catchUp()
		}
	}
	return err
}

func (s *sender) catchUp() error {
	from := s.next
	s.next = s.Ledger.standing(s.user).nextOut
	return s.send(from, s.next, false)
}

// send sends the messages numbered from seq up to end, and a gap fill for each stretch that it cannot.
func (s *sender) send(seq, end seqNum, again bool) error {
	r, owed := &s.reading, seq // owed is the first number that nothing sent has covered
	for seq < end {
		if err := s.Ledger.read(s.user, seq, r); err != nil {
			return err
		}
		for seq = r.seq; seq < min(end, r.end) && len(r.records) > 0; seq++ {
			var next record
			if next, r.records = cutRecord(r.records); next.form() == formUnkept && again {
				continue
			}
			s.skip(owed, seq)
			s.record(next, seq, again)
			owed = seq + 1
			if len(s.out) >= pageBytes {
				if err := s.flush(); err != nil {
					return err
				}
			}
		}
		s.taken.Store(max(s.taken.Load(), r.through-int64(len(r.records))))
	}
	s.skip(owed, end)
	return s.flush()
}

func (s *sender) record(r record, seq seqNum, again bool) {
	var made msg.Time
	if again {
		made = r.time()
	}
	switch r.form() {
	case formUnkept:
		m := s.dequeue()
		s.frame(m.kind, seq, m.body, made)
	case formBody:
		s.frame(r.kind(), seq, r.content(), made)
	default:
		x := unpack(r)
		s.scratch = s.scratch[:0]
		s.scratch.execution(&x, s.Directory)
		s.frame(r.kind(), seq, s.scratch, made)
	}
}

func (s *sender) skip(from, to seqNum) {
	if from < to {
		s.scratch = s.scratch[:0]
		s.scratch.flag(tagGapFillFlag, true)
		s.scratch.whole(tagNewSeqNo, uint64(to))
		s.frame(typeSequenceReset, from, s.scratch, msg.Now())
	}
}

// frame adds a message to those to flush. With a time at which it was first made, it is flagged as a duplicate.
func (s *sender) frame(kind msgType, seq seqNum, content body, made msg.Time) {
	now := msg.Now()
	s.header.header(kind, s.name, seq, now)
	if made != 0 {
		s.header.flag(tagPossDupFlag, true)
		s.header.time(tagOrigSendingTime, min(made, now))
	}
	s.out = appendFrame(s.out, s.header, content)
}

func (s *sender) flush() error {
	if len(s.out) == 0 {
		return nil
	}
	_ = s.conn.SetWriteDeadline(time.Now().Add(s.Gate.HeartbeatTimeout))
	_, err := s.conn.Write(s.out)
	s.out = s.out[:0]
	s.sentAt.Store(int64(tuning.Now()))
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("%w: no reply has been read for %v", errDropped, s.Gate.HeartbeatTimeout)
	case err != nil:
		return errDropped
	}
	return nil
}
