package mold

import "fmt"

// A Request asks for messages again.
type Request struct {
	Session Session
	First   Seq
	Count   uint16
}

// Append appends the request's packet.
func (r Request) Append(dst []byte) []byte { return appendHeader(dst, r.Session, r.First, r.Count) }

// ParseRequest reads a request. It refuses a heartbeat and an end of session, which
// have the same length, so that two servers can never keep answering each other.
func ParseRequest(b []byte) (r Request, err error) {
	if len(b) != HeaderBytes {
		return r, fmt.Errorf("a request takes %d bytes, not %d", HeaderBytes, len(b))
	}
	if r.Session, r.First, r.Count = parseHeader(b); r.First == 0 || r.Count == 0 || r.Count == endOfSession {
		return Request{}, fmt.Errorf("a request for %d messages from number %d: numbers start at 1, and counts run from 1 to %d", r.Count, r.First, endOfSession-1)
	}
	return r, nil
}
