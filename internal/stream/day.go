package stream

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"syscall"

	"github.com/outcry/outcry/internal/msg"
)

// A spool is the file that one day's streams share. Its bytes depend only on the
// journal, so whoever replays that may write them again, and a snapshot can refer to them.
type spool struct {
	file *os.File
	size int64

	found    int64 // the file's length when it was opened
	previous []byte
}

// Folder is where a data directory keeps its streams.
const Folder = "streams"

func (s *spool) open(dir, name string) (err error) {
	if err = os.Mkdir(dir, 0o700); err == nil || errors.Is(err, fs.ErrExist) {
		s.file, err = os.OpenFile(filepath.Join(dir, name), os.O_RDWR|os.O_CREATE, 0o600)
	}
	if err == nil {
		s.found, err = s.file.Seek(0, io.SeekEnd)
	}
	return explain(err)
}

func explain(err error) error {
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return fmt.Errorf("keeping the day's messages for replay: the disk is full: %w: free some space and restart", err)
	} else if err != nil {
		return fmt.Errorf("keeping the day's messages for replay: %w", err)
	}
	return nil
}

func (s *spool) write(records Records) (offset int64, err error) {
	if !s.has(records) {
		if _, err := s.file.WriteAt(records, s.size); err != nil {
			return 0, explain(err)
		}
	}
	offset, s.size = s.size, s.size+int64(len(records))
	return offset, nil
}

// has reports that the next page is in the file already. The taker of snapshots finds nearly all of them there, and
// writing them again would send them to the disk twice, under a lock on the file that trading needs too.
func (s *spool) has(records Records) bool {
	if s.size+int64(len(records)) > s.found {
		return false
	}
	s.previous = slices.Grow(s.previous[:0], len(records))[:len(records)]
	_, err := s.file.ReadAt(s.previous, s.size)
	return err == nil && bytes.Equal(s.previous, records)
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// read returns a page from a mark inside it to its end.
func (s *spool) read(buffer []byte, p page, from mark) (Records, error) {
	length := int(p.end.byte - p.start.byte)
	buffer = slices.Grow(buffer[:0], length)[:length]
	if _, err := s.file.ReadAt(buffer, p.offset); err != nil {
		return nil, fmt.Errorf("reading back the day's messages: %w", err)
	}
	if crc32.Checksum(buffer, castagnoli) != p.sum {
		return nil, fmt.Errorf("%s is damaged at offset %d; remove it while the venue is stopped, and the next start rebuilds it", s.file.Name(), p.offset)
	}
	return buffer[:copy(buffer, buffer[from.byte-p.start.byte:])], nil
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

func newDay(date msg.Date) *Day {
	return &Day{Date: date, Name: date.Session().String(), streams: map[msg.Party]*Stream{}}
}

// Of returns a session's stream, which may still be empty.
//
//   - On the binary channel it holds the user's own events, and the drop copy if the user gets one.
//   - On the HTTP channel it holds the fills and position alerts of every account that the user may see.
//   - On both it holds the events of deals and revisions that the user hears.
//   - The zero Party's is the market's.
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
		_ = d.file.file.Close() // a snapshot has synced whatever must last
	}
}
