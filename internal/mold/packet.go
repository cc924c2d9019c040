package mold

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"iter"
	"math"
)

// Seq numbers a session's messages from 1.
type Seq uint64

const (
	// HeaderBytes is the length of a downstream packet's header, and of a whole request.
	HeaderBytes = 20
	// MaxBlockBytes is the most that a Builder puts after the header, so that no
	// packet is fragmented on Ethernet.
	MaxBlockBytes = 1400
	// lengthBytes is what a block adds to its message.
	lengthBytes = 2

	endOfSession = 0xFFFF // in place of a count
)

// A Session is a session's name, padded on the right with spaces.
type Session [10]byte

// SessionOf pads a name, and cuts one that is too long.
func SessionOf(name string) (s Session) {
	for i := copy(s[:], name); i < len(s); i++ {
		s[i] = ' '
	}
	return s
}

func (s Session) String() string { return string(bytes.TrimRight(s[:], " ")) }

// Before reports whether s sorts before other, as an earlier date's name does.
func (s Session) Before(other Session) bool { return bytes.Compare(s[:], other[:]) < 0 }

func appendHeader(dst []byte, s Session, first Seq, count uint16) []byte {
	return binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint64(append(dst, s[:]...), uint64(first)), count)
}

// parseHeader trims both ends of the name, since peers pad on either.
func parseHeader(b []byte) (s Session, first Seq, count uint16) {
	return SessionOf(string(bytes.Trim(b[:10], " \x00"))), Seq(binary.BigEndian.Uint64(b[10:])), binary.BigEndian.Uint16(b[18:])
}

// AppendHeartbeat appends a packet that only says which number comes next.
func AppendHeartbeat(dst []byte, s Session, next Seq) []byte { return appendHeader(dst, s, next, 0) }

// AppendEnd appends a packet that says that the session ended before number next.
func AppendEnd(dst []byte, s Session, next Seq) []byte {
	return appendHeader(dst, s, next, endOfSession)
}

// A Packet is a downstream packet. A heartbeat and an end of session have no messages.
type Packet struct {
	Session Session
	// The messages are numbered from First up to but not including Next.
	First, Next Seq
	Ended       bool

	blocks []byte
}

// Parse checks a whole downstream packet. The result shares b's memory.
func Parse(b []byte) (Packet, error) {
	if len(b) < HeaderBytes {
		return Packet{}, fmt.Errorf("a packet of %d bytes is shorter than its header of %d", len(b), HeaderBytes)
	}
	session, first, count := parseHeader(b)
	ended, rest := count == endOfSession, b[HeaderBytes:]
	if ended {
		count = 0
	}
	if first == 0 || first > math.MaxUint64-Seq(count) {
		return Packet{}, fmt.Errorf("a packet of %d messages cannot start at number %d", count, first)
	}
	for i := range count {
		if len(rest) < lengthBytes || len(rest) < blockBytes(rest) {
			return Packet{}, fmt.Errorf("a packet ends inside message %d of its %d", i+1, count)
		}
		rest = rest[blockBytes(rest):]
	}
	if len(rest) > 0 {
		return Packet{}, fmt.Errorf("a packet has %d bytes after its %d messages", len(rest), count)
	}
	return Packet{session, first, first + Seq(count), ended, b[HeaderBytes:]}, nil
}

func blockBytes(b []byte) int { return lengthBytes + int(binary.BigEndian.Uint16(b)) }

// Messages yields each message with its number.
func (p Packet) Messages() iter.Seq2[Seq, []byte] {
	return func(yield func(Seq, []byte) bool) {
		for seq, rest := p.First, p.blocks; len(rest) > 0 && yield(seq, rest[lengthBytes:blockBytes(rest)]); seq++ {
			rest = rest[blockBytes(rest):]
		}
	}
}

// A Builder fills one downstream packet at a time, and allocates nothing. Start comes first.
type Builder struct {
	space [HeaderBytes + MaxBlockBytes]byte
	used  int
	count uint16
}

// Start begins an empty packet whose first message will have the given number.
func (b *Builder) Start(s Session, first Seq) {
	b.used, b.count = len(appendHeader(b.space[:0], s, first, 0)), 0
}

// Add appends a message, unless it does not fit.
func (b *Builder) Add(message []byte) bool {
	if b.used+lengthBytes+len(message) > len(b.space) {
		return false
	}
	binary.BigEndian.PutUint16(b.space[b.used:], uint16(len(message)))
	b.used += lengthBytes + copy(b.space[b.used+lengthBytes:], message)
	b.count++
	return true
}

// Count returns the number of messages added since Start.
func (b *Builder) Count() int { return int(b.count) }

// Bytes returns the packet, which is valid until Start. With no messages it is a heartbeat.
func (b *Builder) Bytes() []byte {
	binary.BigEndian.PutUint16(b.space[HeaderBytes-2:], b.count)
	return b.space[:b.used]
}
