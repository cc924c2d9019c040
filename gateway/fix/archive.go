package fix

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

const pageBytes = 32 << 10

// A record is one message for a client, without its header:
//
//	0:4 length   4:1 form   5:1 MsgType   6:8 time   then the content
type record []byte

const recordPrefix = 14

// A form says what a record's content is.
type form byte

const (
	formUnkept form = iota // nothing: the connection has the message, and a resend skips it
	formBody               // the body
	formEvent              // a packed execution, worded only when it is sent
	formCopy               // the same, as a drop copy
)

func (r record) form() form      { return form(r[4]) }
func (r record) kind() msgType   { return msgType(r[5]) }
func (r record) time() msg.Time  { return msg.Time(binary.LittleEndian.Uint64(r[6:])) }
func (r record) content() []byte { return r[recordPrefix:] }

// cutRecord splits the first of some records from the rest.
func cutRecord(records []byte) (record, []byte) {
	length := binary.LittleEndian.Uint32(records)
	return records[:length], records[length:]
}

// A position counts a session's records from 0, over the life of the journal.
type position uint64

// A page is a stretch of whole records in a file.
type page struct {
	first   position
	file    *os.File
	offset  int64
	length  int
	through int64    // archive.bytes at its end
	date    msg.Date // when it was written
	sum     uint32
}

// An archive holds one session's records. Only the newest are in memory; the rest
// lie in files, one a day. Their bytes depend only on the journal, so whoever
// replays that may write them again, and a snapshot can refer to them.
type archive struct {
	dir    string
	user   msg.UserID
	pages  []page
	tail   []byte
	starts []int32 // of the records in tail
	next   position
	bytes  int64 // ever added
}

func (a *archive) tailAt() position { return a.next - position(len(a.starts)) }

// first returns the oldest record still held.
func (a *archive) first() position {
	if len(a.pages) > 0 {
		return a.pages[0].first
	}
	return a.tailAt()
}

func (a *archive) add(f form, kind msgType, at msg.Time, content []byte) {
	a.starts = append(a.starts, int32(len(a.tail)))
	a.tail = binary.LittleEndian.AppendUint32(a.tail, uint32(recordPrefix+len(content)))
	a.tail = binary.LittleEndian.AppendUint64(append(a.tail, byte(f), byte(kind)), uint64(at))
	a.tail = append(a.tail, content...)
	a.next++
	a.bytes += int64(recordPrefix + len(content))
}

// open returns the file of a day. Names begin with the date, so they sort by age.
func (a *archive) open(day msg.Date) (*os.File, error) {
	if err := os.MkdirAll(a.dir, 0o700); err != nil {
		return nil, err
	}
	return os.OpenFile(filepath.Join(a.dir, fmt.Sprintf("%v-%d", day.Session(), a.user)), os.O_RDWR|os.O_CREATE, 0o600)
}

// removeBefore deletes every session's files of earlier days.
func removeBefore(dir string, day msg.Date) {
	files, _ := os.ReadDir(dir) // what is left now goes the next day
	for _, f := range files {
		if f.Name() < day.Session().String() {
			_ = os.Remove(filepath.Join(dir, f.Name()))
		}
	}
}

// spill moves the tail to today's file. After an error the tail is as it was.
func (a *archive) spill(today msg.Date) (err error) {
	p := page{first: a.tailAt(), length: len(a.tail), through: a.bytes, date: today, sum: crc32.ChecksumIEEE(a.tail)}
	if n := len(a.pages); n > 0 && a.pages[n-1].date == today {
		p.file, p.offset = a.pages[n-1].file, a.pages[n-1].offset+int64(a.pages[n-1].length)
	} else {
		p.file, err = a.open(today)
	}
	if err == nil {
		_, err = p.file.WriteAt(a.tail, p.offset)
	}
	if err != nil {
		return fmt.Errorf("keeping FIX messages for resending: %w", err)
	}
	a.pages, a.tail, a.starts = append(a.pages, p), a.tail[:0], a.starts[:0]
	return nil
}

// expire drops the pages written before a date.
func (a *archive) expire(before msg.Date) {
	a.pages = slices.DeleteFunc(a.pages, func(p page) bool {
		if p.date < before && p.offset == 0 {
			_ = p.file.Close() // a snapshot has synced whatever must last
		}
		return p.date < before
	})
}

// find returns the page with a record that is held. If the record is in the tail,
// the page has no file and begins with it, and buffer comes back holding the page.
func (a *archive) find(at position, buffer []byte) (page, []byte) {
	if at >= a.tailAt() {
		return page{first: at, through: a.bytes}, append(buffer[:0], a.tail[a.starts[at-a.tailAt()]:]...)
	}
	after, _ := slices.BinarySearchFunc(a.pages, at+1, func(p page, at position) int { return cmp.Compare(p.first, at) })
	return a.pages[after-1], buffer
}

// load completes find, and needs no lock.
func (p page) load(buffer []byte) ([]byte, error) {
	if p.file == nil {
		return buffer, nil
	}
	buffer = slices.Grow(buffer[:0], p.length)[:p.length]
	if _, err := p.file.ReadAt(buffer, p.offset); err != nil {
		return nil, fmt.Errorf("reading back FIX messages: %w", err)
	}
	if crc32.ChecksumIEEE(buffer) != p.sum {
		return nil, fmt.Errorf("%s is damaged at offset %d; remove it while the venue is stopped, and the next start rebuilds it", p.file.Name(), p.offset)
	}
	return buffer, nil
}
