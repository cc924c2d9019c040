package msg

import (
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
)

// In the rings and the journal a message travels in a frame, padded to 8 bytes:
//
//	0:2 length, without padding   2:1 channel   3:1 zero   4:4 user
//	8:8 time of receipt, in commands only
//	then the message
const (
	eventPrefix   = 8
	commandPrefix = 16

	// ShortestCommand is the length of a frame whose message is only a header.
	ShortestCommand = commandPrefix + HeaderBytes

	// MaxMessageBytes is the longest message that a frame can hold.
	MaxMessageBytes = 1<<16 - 8 - commandPrefix
)

// A Party is who sent a command, or whom an event is for. The zero Party is the venue itself.
type Party struct {
	User    UserID
	Channel Channel
}

func prefix(p Party, length int) uint64 {
	return uint64(length) | uint64(p.Channel)<<16 | uint64(p.User)<<32
}

func partyOf(frame []byte) Party {
	word := binary.LittleEndian.Uint64(frame)
	return Party{UserID(word >> 32), Channel(word >> 16)}
}

func padded(length int) int { return (length + 7) &^ 7 }

// A Command is one framed command.
type Command []byte

// From returns the sender.
func (c Command) From() Party { return partyOf(c) }

// Time returns when the command was received.
func (c Command) Time() Time { return Time(binary.LittleEndian.Uint64(c[8:])) }

// Message returns the command itself.
func (c Command) Message() Message { return Message(c[commandPrefix:]) }

// A CommandRun is framed commands end to end.
type CommandRun []byte

// All yields each command.
func (r CommandRun) All() iter.Seq[Command] {
	return func(yield func(Command) bool) {
		for at := 0; at < len(r); {
			length := u16(r[at : at+2])
			if !yield(Command(r[at : at+length])) {
				return
			}
			at += padded(length)
		}
	}
}

// First returns the first command of a run that is not empty.
func (r CommandRun) First() Command { return Command(r[:u16(r)]) }

// Stamp sets every command's time.
func (r CommandRun) Stamp(t Time) {
	for c := range r.All() {
		binary.LittleEndian.PutUint64(c[8:], uint64(t))
	}
}

// Validate checks the frames and messages of a run read from a file, and counts them.
func (r CommandRun) Validate() (count int, err error) {
	for ; len(r) > 0; count++ {
		if len(r) < commandPrefix || u16(r) < commandPrefix || padded(u16(r)) > len(r) {
			return count, fmt.Errorf("a frame does not fit the %d bytes left", len(r))
		}
		if err := Command(r[:u16(r)]).Message().Validate(); err != nil {
			return count, err
		}
		r = r[padded(u16(r)):]
	}
	return count, nil
}

// Commands builds a CommandRun. It grows as needed, so reuse one to avoid allocating.
type Commands struct {
	Run   CommandRun
	Count int
	Time  Time // given to the commands appended from now on
}

// Reset empties the buffer and keeps its memory.
func (b *Commands) Reset() { b.Run, b.Count = b.Run[:0], 0 }

// frame appends a frame and returns the place for its message.
func (b *Commands) frame(p Party, size int) Message {
	if size > MaxMessageBytes {
		panic(fmt.Sprintf("msg: a message of %d bytes does not fit a frame", size))
	}
	at, length := len(b.Run), commandPrefix+size
	b.Run = slices.Grow(b.Run, padded(length))[:at+padded(length)]
	b.Count++
	frame := b.Run[at:]
	binary.LittleEndian.PutUint64(frame[len(frame)-8:], 0)
	binary.LittleEndian.PutUint64(frame, prefix(p, length))
	binary.LittleEndian.PutUint64(frame[8:], uint64(b.Time))
	return Message(frame[commandPrefix:length])
}

func (b *Commands) add(p Party, t Template, blockLength, size int) []byte {
	m := b.frame(p, HeaderBytes+size)
	binary.LittleEndian.PutUint64(m, header(t, blockLength))
	return m[HeaderBytes:]
}

// Append adds a copy of an encoded message.
func (b *Commands) Append(p Party, m Message) { copy(b.frame(p, len(m)), m) }

// An Event is one framed event.
type Event []byte

// To returns whom the event is for. It is the zero Party for public events.
func (e Event) To() Party { return partyOf(e) }

// Size returns the bytes that the event takes in a run.
func (e Event) Size() int { return padded(len(e)) }

// Message returns the event itself.
func (e Event) Message() Message { return Message(e[eventPrefix:]) }

// An EventRun is framed events end to end.
type EventRun []byte

// All yields each event.
func (r EventRun) All() iter.Seq[Event] {
	return func(yield func(Event) bool) {
		for len(r) > 0 && yield(Event(r[:u16(r)])) {
			r = r[padded(u16(r)):]
		}
	}
}

// Through returns the shortest whole frames at the start of r that cover n bytes.
func (r EventRun) Through(n int) EventRun {
	end := 0
	for end < n {
		end += padded(u16(r[end:]))
	}
	return r[:end]
}

// A framed is the whole frame of an event that is only a block.
type framed[Block any] struct {
	prefix, header uint64
	block          Block
}

// Events writes an EventRun into memory that its owner supplies, so it never allocates.
type Events struct {
	Space []byte
	Used  int
	// Refill takes Space[:Used], and sets both fields so that at least need bytes are free.
	Refill func(need int)
}

func (b *Events) frame(p Party, size int) Message {
	length := eventPrefix + size
	if b.Used+padded(length) > len(b.Space) {
		b.Refill(padded(length))
	}
	frame := b.Space[b.Used:]
	b.Used += padded(length)
	binary.LittleEndian.PutUint64(frame, prefix(p, length))
	return Message(frame[eventPrefix:length])
}

func (b *Events) add(p Party, t Template, blockLength, size int) []byte {
	m := b.frame(p, HeaderBytes+size)
	binary.LittleEndian.PutUint64(m, header(t, blockLength))
	if size%8 != 0 {
		clear(m[len(m):padded(len(m))])
	}
	return m[HeaderBytes:]
}

// Append adds a copy of an encoded message.
func (b *Events) Append(p Party, m Message) {
	frame := b.frame(p, len(m))
	clear(frame[copy(frame, m):padded(len(m))]) // the same events must be the same bytes
}
