package soup

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Seq numbers a session's sequenced packets from 1.
type Seq uint64

// The widths of a log-in's fields.
const (
	UserBytes     = 6
	PasswordBytes = 10
	SessionBytes  = 10
	numberBytes   = 20
	// Version 4.10 adds a heartbeat time-out, which is accepted and ignored.
	timeoutBytes = 5
)

// Superseded is the text of the debug packet that ends a session because its user has
// logged in again. A client that reconnected on reading it would throw the newcomer off in turn.
const Superseded = "the same user has logged in again"

// A Place is where in a session to start.
type Place struct {
	Session string // in a request, "" is the current one
	Next    Seq    // in a request, 0 skips all history
}

// A Login is a log-in request.
type Login struct {
	User, Password string
	Place
}

// A Rejection is the code in a LoginRejected packet.
type Rejection byte

// The rejections.
const (
	NotAuthorized      Rejection = 'A'
	SessionUnavailable Rejection = 'S'
)

// Append appends the LoginRejected packet.
func (r Rejection) Append(dst []byte) []byte { return Append(dst, LoginRejected, []byte{byte(r)}) }

// Append appends the LoginRequest packet. The fields must fit.
func (l Login) Append(dst []byte) []byte {
	credentials := l.User + padding(l.User, UserBytes) + l.Password + padding(l.Password, PasswordBytes)
	return Append(dst, LoginRequest, l.appendFields([]byte(credentials)))
}

// AppendAccepted appends the LoginAccepted packet.
func (p Place) AppendAccepted(dst []byte) []byte {
	return Append(dst, LoginAccepted, p.appendFields(nil))
}

func (p Place) appendFields(dst []byte) []byte {
	return fmt.Appendf(dst, "%s%s%20d", padding(p.Session, SessionBytes), p.Session, p.Next)
}

// padding counts bytes, where fmt's widths would count characters.
func padding(text string, width int) string { return strings.Repeat(" ", max(0, width-len(text))) }

// field trims both ends, since clients pad on either.
func field(text []byte) string { return string(bytes.Trim(text, " \x00")) }

// ParseLogin reads the payload of a LoginRequest.
func ParseLogin(payload []byte) (l Login, err error) {
	const placeAt, size = UserBytes + PasswordBytes, UserBytes + PasswordBytes + SessionBytes + numberBytes
	if len(payload) != size && len(payload) != size+timeoutBytes {
		return l, fmt.Errorf("a log-in request has length %d or %d, not %d", 1+size, 1+size+timeoutBytes, 1+len(payload))
	}
	l.User, l.Password = field(payload[:UserBytes]), field(payload[UserBytes:placeAt])
	l.Place, err = ParsePlace(payload[placeAt:size])
	return l, err
}

// ParsePlace reads the payload of a LoginAccepted. A blank number is 0, and one past 64 bits is the largest.
func ParsePlace(payload []byte) (Place, error) {
	if len(payload) != SessionBytes+numberBytes {
		return Place{}, fmt.Errorf("a session and number take %d bytes, not %d", SessionBytes+numberBytes, len(payload))
	}
	text := field(payload[SessionBytes:])
	next, err := strconv.ParseUint("0"+text, 10, 64)
	if errors.Is(err, strconv.ErrRange) {
		next = math.MaxUint64
	} else if err != nil {
		return Place{}, fmt.Errorf("the sequence number %q is not a whole number", text)
	}
	return Place{field(payload[:SessionBytes]), Seq(next)}, nil
}
