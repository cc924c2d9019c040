package client_test

import (
	"encoding/binary"
	"io"
	"net"
	"os"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

// mockEvent returns the packet of an event of any version, whose block is a time, a request number and zeros.
func mockEvent(t msg.Template, version, blockLength uint16, request msg.RequestID) []byte {
	m := make([]byte, msg.HeaderBytes+max(16, blockLength))
	for i, field := range []uint16{blockLength, uint16(t), msg.SchemaID, version} {
		binary.LittleEndian.PutUint16(m[2*i:], field)
	}
	binary.LittleEndian.PutUint64(m[msg.HeaderBytes+8:], uint64(request))
	return soup.Append(nil, soup.Sequenced, m)
}

// mockVenue takes any log-in at the place asked, and leaves the rest to script. Connections count from 1.
func mockVenue(t *testing.T, script func(connection int64, conn net.Conn, in *soup.Reader)) (address string) {
	var connections atomic.Int64
	return serveLoopback(t, func(conn net.Conn) {
		in := soup.NewReader(conn, soup.MaxLength)
		if _, payload, err := in.Next(); err == nil {
			_, _ = conn.Write(soup.Place{Session: "20300101", Next: max(1, must(soup.ParseLogin(payload)).Next)}.AppendAccepted(nil))
			script(connections.Add(1), conn, in)
		}
	})
}

func mockOpened(last msg.RequestID) []byte {
	return soup.Append(mockEvent(msg.SessionOpenedID, msg.Version, 16, last), soup.ServerHeartbeat, nil)
}

func TestOnlyWhatTheVenueHadNotTakenIsResent(t *testing.T) {
	t.Parallel()
	resent := make(chan msg.RequestID, 1)
	d := openDesk(t, as("ann", mockVenue(t, func(connection int64, conn net.Conn, in *soup.Reader) {
		request := func() msg.RequestID {
			for {
				if kind, payload, err := in.Next(); err != nil {
					return 0
				} else if kind == soup.Unsequenced {
					return msg.Message(payload).Request()
				}
			}
		}
		switch connection {
		case 1:
			_, _ = conn.Write(mockOpened(0))
			_, _, _ = request(), request(), request()
		case 2:
			_, _ = conn.Write(append(mockEvent(msg.SessionOpenedID, msg.Version, 16, 0), mockOpened(2)...))
			resent <- request()
		}
	})))
	for range 3 {
		d.buy("x", 1, 50)
	}
	if got := <-resent; got != 3 {
		t.Errorf("the resend began with request %d, want 3", got)
	}
}

func TestMessagesOfANewerSchemaAreReadOrPassedOver(t *testing.T) {
	t.Parallel()
	d := openDesk(t, as("ann", mockVenue(t, func(_ int64, conn net.Conn, _ *soup.Reader) {
		_, _ = conn.Write(slices.Concat(
			mockOpened(0),
			mockEvent(299, msg.Version+1, 500, 0),
			soup.Append(nil, soup.Debug, []byte("hello")),
			soup.Append(nil, soup.Unsequenced, []byte("not counted")),
			mockEvent(msg.AcceptedID, msg.Version+1, 300, 7),
			mockEvent(msg.DoneID, msg.Version, 24, 8),
		))
		_, _ = io.Copy(io.Discard, conn)
	})))
	d.expect("#7 accepted  0@0", "#8 done cancelled=0 refused=0")
	if got := d.Position().Next; got != 5 {
		t.Errorf("the next message is %d, want 5", got)
	}
}

func TestAMessageThatIsCutShortEndsTheClient(t *testing.T) {
	t.Parallel()
	_, err := client.Dial(bounded(t), as("ann", mockVenue(t, func(_ int64, conn net.Conn, _ *soup.Reader) {
		_, _ = conn.Write(soup.Append(nil, soup.Sequenced, mockEvent(msg.AcceptedID, msg.Version, 104, 1)[soup.HeaderBytes:][:50]))
		_, _ = io.Copy(io.Discard, conn)
	})))
	wantErrorSaying(t, err, "message 1 of session 20300101 is cut short")
}

func TestAnIdleClientSendsHeartbeatsAndNoticesASilentVenue(t *testing.T) {
	t.Parallel()
	heard := make(chan soup.Type, 1)
	config := as("ann", mockVenue(t, func(connection int64, conn net.Conn, in *soup.Reader) {
		if connection == 1 {
			_, _ = conn.Write(mockOpened(0))
			kind, _, _ := in.Next()
			heard <- kind
		}
		_, _ = io.Copy(io.Discard, conn)
	}))
	config.Timeout = 3 * time.Second
	d := openDesk(t, config)
	wantErrorIs(t, d.event().(*client.Disconnected).Err, os.ErrDeadlineExceeded)
	if kind := <-heard; kind != soup.ClientHeartbeat {
		t.Errorf("the client sent %q", kind)
	}
}
