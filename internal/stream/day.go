package stream

import (
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

// A spool is the scratch file that one day's streams share. It has no name, so
// nothing is left of it however the process ends.
type spool struct {
	dir  string
	file *os.File // nil until a page is written
	size int64
}

func (s *spool) write(records Records) (offset int64, err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp(s.dir, "streams-"); err == nil {
			err = os.Remove(s.file.Name())
		}
	}
	if err == nil {
		_, err = s.file.WriteAt(records, s.size)
	}
	if err != nil {
		return 0, fmt.Errorf("keeping the day's messages for replay: %w", err)
	}
	offset, s.size = s.size, s.size+int64(len(records))
	return offset, nil
}

// read returns a page from a mark inside it to its end.
func (s *spool) read(buffer []byte, p page, from mark) (Records, error) {
	length := int(p.end.byte - from.byte)
	buffer = slices.Grow(buffer[:0], length)[:length]
	if _, err := s.file.ReadAt(buffer, p.offset+from.byte-p.start.byte); err != nil {
		return nil, fmt.Errorf("reading back the day's messages: %w", err)
	}
	return buffer, nil
}

// A Day is the streams of one date.
type Day struct {
	Date msg.Date
	Name string // of the session, on the wire

	file    spool
	mu      sync.Mutex
	streams map[msg.Party]*Stream
	ended   bool
}

// Of returns a session's stream, which may still be empty.
//
//   - On the binary and FIX channels it holds the user's own events, and the drop copy if the user gets one.
//   - On the HTTP channel it holds the fills of every account that the user may see.
//   - The zero Party's is the market's, if the router keeps that.
func (d *Day) Of(p msg.Party) *Stream {
	d.mu.Lock()
	defer d.mu.Unlock()
	s := d.streams[p]
	if s == nil {
		s = newStream(&d.file)
		s.ended, d.streams[p] = d.ended, s
	}
	return s
}

func (d *Day) end() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.ended = true
	for _, s := range d.streams {
		s.mu.Lock()
		s.ended = true
		s.publish()
	}
}

func (d *Day) close() {
	if d != nil && d.file.file != nil {
		_ = d.file.file.Close() // scratch: nothing in it is needed again
	}
}
