package fix

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/quickfixgo/quickfix"
)

const (
	soh          = '\x01'
	opening      = "8=FIX.4.4\x019="
	trailerBytes = len("10=000\x01")
)

var errDropped = errors.New("the connection dropped")

func checksum(b []byte) (sum byte) {
	for _, c := range b {
		sum += c
	}
	return sum
}

func appendTrailer(dst []byte, sum byte) []byte {
	return append(dst, '1', '0', '=', '0'+sum/100, '0'+sum/10%10, '0'+sum%10, soh)
}

// appendFrame wraps a header and a body in BeginString, BodyLength and CheckSum.
func appendFrame(dst []byte, header, content body) []byte {
	start := len(dst)
	dst = strconv.AppendInt(append(dst, opening...), int64(len(header)+len(content)), 10)
	dst = append(append(append(dst, soh), header...), content...)
	return appendTrailer(dst, checksum(dst[start:]))
}

// readFrame reads one message of at most limit bytes, and never holds more. Over
// TCP a garbled message is a broken client, so there is no search for the next one.
func readFrame(r *bufio.Reader, limit int) ([]byte, error) {
	frame, length := make([]byte, 0, 256), 0
	for {
		c, err := r.ReadByte()
		if err != nil {
			return nil, errDropped
		}
		at := len(frame)
		frame = append(frame, c)
		if at < len(opening) && c == opening[at] {
			continue
		}
		if c == soh && length > 0 {
			break
		}
		if at < len(opening) || c < '0' || c > '9' {
			return nil, fmt.Errorf("a message must begin with 8=FIX.4.4 and BodyLength(9), not %q", frame)
		}
		if length = length*10 + int(c-'0'); len(frame)+1+length+trailerBytes > limit {
			return nil, fmt.Errorf("a message is over the limit of %d bytes", limit)
		}
	}
	start, end := len(frame), len(frame)+length
	frame = slices.Grow(frame, length+trailerBytes)[:end+trailerBytes]
	if _, err := io.ReadFull(r, frame[start:]); err != nil {
		return nil, errDropped
	}
	if want := appendTrailer(nil, checksum(frame[:end])); frame[end-1] != soh || !bytes.Equal(frame[end:], want) {
		return nil, fmt.Errorf("BodyLength(9) or CheckSum(10) is wrong: %s should follow %d bytes of body", want[:trailerBytes-1], length)
	}
	return frame, nil
}

// screen keeps from quickfixgo's parser what would make it panic: an empty tag, a second
// BodyLength, and XmlData of a false length. It returns the first tag that has no value, or 0.
func screen(frame []byte) (empty tag, _ error) {
	framing := 0
	for field := range bytes.SplitSeq(frame[:len(frame)-1], []byte{soh}) {
		name, value, found := bytes.Cut(field, []byte{'='})
		number, err := strconv.ParseUint(string(name), 10, 31)
		switch {
		case !found || err != nil || name[0] == '0':
			return 0, errors.New("every field must be a tag number, = and a value without SOH")
		case tag(number) == tagXMLDataLen:
			return 0, errors.New("XmlData(213) is not supported; leave it out")
		case number >= 8 && number <= 10:
			if framing++; framing > 3 {
				return 0, errors.New("tags 8, 9 and 10 may come only once")
			}
		case len(value) == 0 && empty == 0:
			empty = tag(number)
		}
	}
	return empty, nil
}

// readMessage reads and parses one message. After an error the stream is of no more use.
func readMessage(r *bufio.Reader, limit int) (*message, error) {
	frame, err := readFrame(r, limit)
	if err != nil {
		return nil, err
	}
	empty, err := screen(frame)
	if err != nil {
		return nil, err
	}
	parsed := quickfix.NewMessage()
	if quickfix.ParseMessage(parsed, bytes.NewBuffer(frame)) != nil { // its error could quote a password
		return nil, errors.New("MsgType(35) must be the third field")
	}
	m := new(message)
	m.header, m.fields = fields{&parsed.Header.FieldMap, m, frame}, fields{&parsed.Body.FieldMap, m, frame}
	if empty != 0 {
		m.fail(quickfix.TagSpecifiedWithoutAValue(empty))
	}
	m.typeName = m.header.text(tagMsgType)
	m.kind = typeNamed(m.typeName)
	if m.seq = seqNum(m.header.whole(tagMsgSeqNum, maxSeq)); m.seq == 0 || m.typeName == "" {
		return nil, errors.New("every message needs MsgType(35), and MsgSeqNum(34) from 1 up")
	}
	return m, nil
}
