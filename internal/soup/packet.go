package soup

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// A Type says what a packet is.
type Type byte

// The packet types.
const (
	LoginRequest    Type = 'L'
	LoginAccepted   Type = 'A'
	LoginRejected   Type = 'J'
	Sequenced       Type = 'S'
	Unsequenced     Type = 'U'
	ServerHeartbeat Type = 'H'
	ClientHeartbeat Type = 'R'
	Logout          Type = 'O'
	EndOfSession    Type = 'Z'
	Debug           Type = '+'
)

const (
	// HeaderBytes is the length of what comes before a payload.
	HeaderBytes = 3
	// MaxLength is the most that a packet's length field can say.
	MaxLength = 1<<16 - 1
)

// Append appends a packet. The payload must be shorter than MaxLength.
func Append(dst []byte, t Type, payload []byte) []byte {
	length := 1 + len(payload)
	return append(append(dst, byte(length>>8), byte(length), byte(t)), payload...)
}

// errFrame marks a packet whose length is zero or over the limit. Nothing after it can be read.
var errFrame = errors.New("bad packet length")

// A Reader splits a stream into packets, wherever TCP has cut or joined them.
type Reader struct {
	source     io.Reader
	maxLength  int
	buffer     []byte
	start, end int
}

// NewReader returns a Reader that refuses a length field above maxLength.
func NewReader(source io.Reader, maxLength int) *Reader {
	return &Reader{source: source, maxLength: maxLength, buffer: make([]byte, 512)}
}

// Buffered returns the next packet if all of it has been read, and a Type of zero
// if not. The payload is valid until Fill.
func (r *Reader) Buffered() (t Type, payload []byte, err error) {
	waiting := r.buffer[r.start:r.end]
	if len(waiting) < 2 {
		return 0, nil, nil
	}
	length := int(binary.BigEndian.Uint16(waiting))
	switch {
	case length == 0 || length > r.maxLength:
		return 0, nil, fmt.Errorf("%w: %d is not from 1 to %d", errFrame, length, r.maxLength)
	case len(waiting) < 2+length:
		return 0, nil, nil
	case waiting[2] == 0:
		return 0, nil, errors.New("a packet's type is zero")
	}
	r.start += 2 + length
	return Type(waiting[2]), waiting[HeaderBytes : 2+length], nil
}

// Fill reads from the stream once. Call it only when Buffered has nothing. The
// buffer grows only while reads fill it, so a quiet connection costs little.
func (r *Reader) Fill() error {
	const most = 2 + MaxLength
	waiting := r.buffer[r.start:r.end]
	if r.end == len(r.buffer) && len(r.buffer) < most {
		r.buffer = make([]byte, min(4*len(r.buffer), most))
	}
	r.start, r.end = 0, copy(r.buffer, waiting)
	n, err := r.source.Read(r.buffer[r.end:])
	if r.end += n; n > 0 {
		return nil
	}
	return err
}

// Next waits for the next packet. The payload is valid until the next call.
func (r *Reader) Next() (t Type, payload []byte, err error) {
	for {
		if t, payload, err = r.Buffered(); t != 0 || err != nil {
			return t, payload, err
		}
		if err = r.Fill(); err != nil {
			return 0, nil, err
		}
	}
}
