package rest

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

const (
	maxStreamsPerUser = 32
	// These are all that a stream holds for a client that does not read: in the process, and in the kernel.
	streamBufferBytes = 16 << 10
	socketBufferBytes = 64 << 10

	eventStream = "text/event-stream"
	// The body runs until the connection closes. An event cut short lacks its blank line, so clients drop it.
	streamHead = "HTTP/1.1 200 OK\r\nContent-Type: " + eventStream + "\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n" +
		"X-Accel-Buffering: no\r\nConnection: close\r\n\r\n"
)

// A source has events for one client.
type source interface {
	// ready has a token whenever send may have something to write.
	ready() <-chan struct{}
	// send writes a bounded amount and never waits for more. A problem ends the stream.
	send(*bufio.Writer) *problem
	close()
}

// A feed is a source that holds one of its user's seats.
type feed struct {
	source
	user *directory.User
}

func (f *feed) send(out *bufio.Writer) *problem {
	if why := context.Cause(f.user.Access); why != nil {
		return &problem{Reason: "unauthorized", Message: why.Error()}
	}
	return f.source.send(out)
}

// seats counts each user's open streams.
type seats struct {
	mu     sync.Mutex
	byUser map[msg.UserID]int
}

func (s *seats) take(user msg.UserID) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.byUser[user] == maxStreamsPerUser {
		return false
	}
	if s.byUser == nil {
		s.byUser = map[msg.UserID]int{}
	}
	s.byUser[user]++
	return true
}

func (s *seats) leave(user msg.UserID) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.byUser[user]--
}

func (s *seats) total() (n int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, taken := range s.byUser {
		n += taken
	}
	return n
}

// stream turns the request's connection into a stream of what open returns.
//
// fasthttp writes a streamed body under one deadline, and would not notice a client
// leaving, so the connection is taken from it. It skips a hijack's handler if a write
// fails first, so the handler does nothing: Serve calls pour once fasthttp has let go.
func (s *Server) stream(r *request, open func() (source, *problem)) *problem {
	if p := s.serving(); p != nil {
		return p
	}
	if r.IsHead() {
		r.SetContentType(eventStream)
		return nil
	}
	if !s.seats.take(r.user.User) {
		return r.tooMany("too_many_streams", fmt.Sprintf("a user may have %d streams open; close one first", maxStreamsPerUser), time.Second)
	}
	events, p := open()
	if p != nil {
		s.seats.leave(r.user.User)
		return p
	}
	linkOf(r.RequestCtx).feed = &feed{events, r.user}
	r.HijackSetNoResponse(true)
	r.Hijack(func(net.Conn) {})
	return nil
}

// pour sends a link's feed until the client leaves or stops reading, its access ends, or the venue stops.
func (s *Server) pour(ctx context.Context, c *link) {
	defer s.seats.leave(c.feed.user.User)
	defer c.feed.close()
	defer func() { _ = c.Close() }()
	ctx, end := context.WithCancel(ctx)
	defer end()
	defer context.AfterFunc(ctx, func() { _ = c.Close() })() // interrupts a write
	go func() {
		_, _ = io.CopyN(io.Discard, c, maxHeaderBytes) // the client has nothing more to say, so this waits for it to leave
		end()
	}()
	if socket, ok := c.socket().(interface{ SetWriteBuffer(int) error }); ok {
		_ = socket.SetWriteBuffer(socketBufferBytes) // the system's own limit holds otherwise
	}

	// A bufio.Writer keeps its first error, so only Flush needs checking.
	out := bufio.NewWriterSize(patientWriter{c, s.Gate.HeartbeatTimeout}, streamBufferBytes)
	fmt.Fprint(out, streamHead)
	keepAlive := time.NewTicker(s.keepAliveEvery)
	defer keepAlive.Stop()
	for {
		p := c.feed.send(out)
		if p != nil {
			event(out, "end", p)
		}
		if out.Flush() != nil || p != nil {
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-s.Venue.Failed():
			return
		case <-keepAlive.C:
			fmt.Fprint(out, ": keep-alive\n\n")
		case <-c.feed.ready():
		case <-c.feed.user.Access.Done():
		}
	}
}

// A patientWriter gives each write a deadline of its own.
type patientWriter struct {
	conn     net.Conn
	patience time.Duration
}

func (w patientWriter) Write(b []byte) (int, error) {
	if err := w.conn.SetWriteDeadline(time.Now().Add(w.patience)); err != nil {
		return 0, err
	}
	return w.conn.Write(b)
}

// event writes a body of this package's own types, which encode on one line.
func event[T any](out *bufio.Writer, name string, body T) {
	fmt.Fprintf(out, "event: %s\ndata: ", name)
	_ = json.NewEncoder(out).Encode(body)
	fmt.Fprintln(out)
}
