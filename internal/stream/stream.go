package stream

import (
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

// Seq numbers a stream's messages from 1.
type Seq = soup.Seq

const pageBytes = 32 << 10

// Records are messages end to end, each as a SoupBinTCP sequenced packet, ready to send.
type Records []byte

func (r Records) firstLength() int { return 2 + int(binary.BigEndian.Uint16(r)) }

// All yields each message.
func (r Records) All() iter.Seq[msg.Message] {
	return func(yield func(msg.Message) bool) {
		for len(r) > 0 && yield(msg.Message(r[soup.HeaderBytes:r.firstLength()])) {
			r = r[r.firstLength():]
		}
	}
}

// A mark is a place in a stream, between two messages.
type mark struct {
	seq  Seq   // of the message that follows
	byte int64 // counted from the stream's start
}

// A page is a stretch of whole records in the day's file.
type page struct {
	start, end mark
	offset     int64
	sum        uint32
}

// A Stream is one day's messages for one reader or audience. Its methods are safe from any goroutine.
type Stream struct {
	file *spool

	mu      sync.Mutex
	pages   []page
	tailAt  mark
	tail    Records
	next    Seq
	ended   bool
	cursors []*Cursor

	bytes   atomic.Int64
	writing bool // the router holds mu
}

func newStream(file *spool) *Stream { return &Stream{file: file, tailAt: mark{seq: 1}, next: 1} }

// append adds a message and returns the stream's copy of it. The caller holds mu.
func (s *Stream) append(m msg.Message) (msg.Message, error) {
	if len(s.tail) > 0 && len(s.tail)+soup.HeaderBytes+len(m) > pageBytes {
		offset, err := s.file.write(s.tail)
		if err != nil {
			return nil, err
		}
		end := mark{s.next, s.tailAt.byte + int64(len(s.tail))}
		s.pages, s.tailAt, s.tail = append(s.pages, page{s.tailAt, end, offset, crc32.Checksum(s.tail, castagnoli)}), end, s.tail[:0]
	}
	s.tail = soup.Append(s.tail, soup.Sequenced, m)
	s.next++
	return msg.Message(s.tail[len(s.tail)-len(m):]), nil
}

// publish unlocks the stream and tells its readers that there is more.
func (s *Stream) publish() {
	s.bytes.Store(s.tailAt.byte + int64(len(s.tail)))
	for _, c := range s.cursors {
		if !c.Attended.Load() {
			c.Nudge()
		}
	}
	s.mu.Unlock()
}

// Next returns the number that the next message will get.
func (s *Stream) Next() Seq {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.next
}

// Read returns records from number from on, a page at most, in buffer if they fit.
// It returns none if from is 0 or has not been reached.
func (s *Stream) Read(from Seq, buffer []byte) (Records, error) {
	records, _, err := s.readPage(from, buffer)
	return records, err
}

// readPage also returns where the records start, or where the stream ends if there are none.
func (s *Stream) readPage(from Seq, buffer []byte) (records Records, at mark, err error) {
	s.mu.Lock()
	switch {
	case from == 0 || from >= s.next:
		at = mark{s.next, s.tailAt.byte + int64(len(s.tail))}
		s.mu.Unlock()
		return nil, at, nil
	case from >= s.tailAt.seq:
		buffer = append(buffer[:0], s.tail...)
		records, at = buffer, s.tailAt
		s.mu.Unlock()
	default:
		i, _ := slices.BinarySearchFunc(s.pages, from+1, func(p page, seq Seq) int { return cmp.Compare(p.end.seq, seq) })
		p := s.pages[i]
		s.mu.Unlock()
		at = p.start
		if records, err = s.file.read(buffer, p, at); err != nil {
			return nil, at, err
		}
	}
	for at.seq < from {
		length := records.firstLength()
		records, at = records[length:], mark{at.seq + 1, at.byte + int64(length)}
	}
	return records, at, nil
}

// A Cursor follows a stream. Read belongs to one goroutine at a time.
type Cursor struct {
	// Ready has a token whenever there may be something to Read.
	Ready chan struct{}
	// Attended stops the tokens, sparing a wake-up while the owner is about to
	// Read anyway. The owner must Read after clearing it.
	Attended atomic.Bool

	stream *Stream
	at     mark
	page   int          // the page that holds at, or an earlier one
	taken  atomic.Int64 // the later of at.byte and the stream's end when the cursor opened
	buffer []byte
}

// Follow opens a cursor at number from. If that is 0 or beyond the end, it starts with the next new message.
func (s *Stream) Follow(from Seq) (*Cursor, error) {
	_, at, err := s.readPage(from, nil)
	if err != nil {
		return nil, err
	}
	c := &Cursor{Ready: make(chan struct{}, 1), stream: s, at: at}
	c.taken.Store(s.bytes.Load())
	c.Nudge()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cursors = append(s.cursors, c)
	return c, nil
}

// Nudge puts a token in Ready, unless there is one.
func (c *Cursor) Nudge() {
	select {
	case c.Ready <- struct{}{}:
	default:
	}
}

// Next returns the number of the first message that Read will give.
func (c *Cursor) Next() Seq { return c.at.seq }

// Backlog counts the unread bytes among those added since the cursor opened. Any goroutine may ask.
func (c *Cursor) Backlog() int64 { return c.stream.bytes.Load() - c.taken.Load() }

// Read returns the next records, a page at most, valid until the next call. It
// never waits: with nothing new it returns none, or io.EOF if the day has ended.
func (c *Cursor) Read() (records Records, err error) {
	s := c.stream
	s.mu.Lock()
	if c.at.seq >= s.tailAt.seq {
		c.buffer = append(c.buffer[:0], s.tail[c.at.byte-s.tailAt.byte:]...)
		records = c.buffer
		if c.at.seq = s.next; len(records) == 0 && s.ended {
			err = io.EOF
		}
		s.mu.Unlock()
	} else {
		for s.pages[c.page].end.seq <= c.at.seq {
			c.page++
		}
		p := s.pages[c.page]
		s.mu.Unlock()
		if records, err = s.file.read(c.buffer, p, c.at); err != nil {
			return nil, err
		}
		c.at.seq = p.end.seq
	}
	c.buffer = records
	if c.at.byte += int64(len(records)); c.at.byte > c.taken.Load() {
		c.taken.Store(c.at.byte)
	}
	return records, err
}

// Close stops the tokens for good.
func (c *Cursor) Close() {
	s := c.stream
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cursors = slices.DeleteFunc(s.cursors, func(other *Cursor) bool { return other == c })
}
