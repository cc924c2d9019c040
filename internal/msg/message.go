package msg

import (
	"encoding/binary"
	"errors"
	"fmt"
	"reflect"
)

// A Message is one SBE message: header, block, then any groups and data. Bytes
// from outside the process must pass Validate before any other method is used.
type Message []byte

// HeaderBytes is the length of SBE's message header.
const HeaderBytes = 8

// A shape is what the schema says of one template.
type shape struct {
	name                      string
	blockLength, groups, data int
}

func (t Template) shape() shape {
	if int(t) < len(shapes) {
		return shapes[t]
	}
	return shape{}
}

func (t Template) String() string {
	if name := t.shape().name; name != "" {
		return name
	}
	return fmt.Sprint("template ", uint16(t))
}

// Numbered reports whether t is a trader's request, which begins with its number.
func (t Template) Numbered() bool { return t < TickID }

// Note reports whether t can be the note of a Call.
func (t Template) Note() bool {
	return t == HTTPNoteID || FIXSessionNoteID <= t && t <= FIXRejectNoteID
}

// Administrative reports whether t is a command that runs the venue, as opposed to trading on it.
func (t Template) Administrative() bool { return TickID <= t && t < AcceptedID }

// Public reports whether t is an event that the whole market may see.
func (t Template) Public() bool { return t >= OrderShownID }

func u16(b []byte) int { return int(binary.LittleEndian.Uint16(b)) }

// Template says which message m is.
func (m Message) Template() Template { return Template(u16(m[2:4])) }

// Request returns the number of a message whose template is Numbered.
func (m Message) Request() RequestID {
	if u16(m) < 8 {
		return 0
	}
	return RequestID(binary.LittleEndian.Uint64(m[HeaderBytes : HeaderBytes+8]))
}

// Answers returns an event's request field, which is 0 unless the event is the answer, or nil if it has none.
func (m Message) Answers() *RequestID {
	switch m.Template() {
	case AcceptedID:
		return &m.Accepted().Request
	case ChangedID:
		return &m.Changed().Request
	case CancelledID:
		return &m.Cancelled().Request
	case RefusedID:
		return &m.Refused().Request
	case DoneID:
		return &m.Done().Request
	}
	return nil
}

// Unwrapped returns the command that a Call carries, if that is valid. Any other message is returned as it is.
func (m Message) Unwrapped() Message {
	if m.Template() == CallID && Message(m.CallCommand()).Validate() == nil {
		return m.CallCommand()
	}
	return m
}

// ErrNewer marks a message from a later version of the schema, whose meaning this build cannot know.
var ErrNewer = errors.New("written by a newer version of Outcry")

// Validate checks that m is a whole message of a known template. It does not check the fields' values.
func (m Message) Validate() error {
	if len(m) < HeaderBytes {
		return fmt.Errorf("a message of %d bytes is shorter than its header", len(m))
	}
	if len(m) > MaxMessageBytes {
		return fmt.Errorf("a message of %d bytes is over the limit of %d", len(m), MaxMessageBytes)
	}
	if id := u16(m[4:]); id != SchemaID {
		return fmt.Errorf("schema id %d is not Outcry's, %d", id, SchemaID)
	}
	if version := u16(m[6:]); version > Version {
		return fmt.Errorf("schema version %d is %w; this one reads up to %d", version, ErrNewer, Version)
	}
	s := m.Template().shape()
	if s.name == "" {
		return fmt.Errorf("%v is not in the schema", m.Template())
	}
	// Only an older version may have a shorter block.
	if length := u16(m); length != s.blockLength && (length > s.blockLength || u16(m[6:]) == Version) {
		return fmt.Errorf("%s has a block of %d bytes, not %d", s.name, length, s.blockLength)
	}
	if end := m.offset(s.groups + s.data); end != len(m) {
		return fmt.Errorf("%s is %d bytes long, which its lengths do not add up to", s.name, len(m))
	}
	return nil
}

// offset returns where the nth group or data field starts, or past the end if m is cut short.
func (m Message) offset(n int) int {
	at := HeaderBytes + u16(m)
	for i := range n {
		switch isGroup := i < m.Template().shape().groups; {
		case isGroup && at+4 <= len(m):
			at += 4 + u16(m[at:])*u16(m[at+2:])
		case !isGroup && at+2 <= len(m):
			at += 2 + u16(m[at:])
		default:
			return len(m) + 1
		}
	}
	return at
}

func (m Message) part(n int) []byte { return m[m.offset(n):m.offset(n+1)] }

// widened copies the block of an older version, whose missing fields read as zero.
func widened[T any](m Message) *T { return &widen[T](m[HeaderBytes:], u16(m), 1)[0] }

func group[T any](part []byte) []T {
	length, count := u16(part), u16(part[2:])
	if length != sizeOf[T]() {
		return widen[T](part[4:], length, count)
	}
	return castSlice[T](part[4:], count)
}

func widen[T any](b []byte, length, count int) []T {
	entries := make([]T, count)
	for i := range entries {
		copy(bytesOf(entries[i:i+1]), b[i*length:][:length])
	}
	return entries
}

// A tail is the unwritten space after a block.
type tail []byte

func putGroup[T any](t *tail, entries []T) {
	binary.LittleEndian.PutUint16(*t, uint16(sizeOf[T]()))
	binary.LittleEndian.PutUint16((*t)[2:], uint16(len(entries)))
	*t = (*t)[4+copy((*t)[4:], bytesOf(entries)):]
}

func (t *tail) putData(data []byte) {
	binary.LittleEndian.PutUint16(*t, uint16(len(data)))
	*t = (*t)[2+copy((*t)[2:], data):]
}

func header(t Template, blockLength int) uint64 {
	return uint64(blockLength) | uint64(t)<<16 | SchemaID<<32 | Version<<48
}

// Same reports whether two valid messages say the same, even in different versions of the schema.
func (m Message) Same(other Message) bool {
	return m.Template() == other.Template() && reflect.DeepEqual(m.contents(), other.contents())
}
