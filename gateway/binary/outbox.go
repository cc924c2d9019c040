package binary

import (
	"context"
	"errors"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/internal/stream"
	"github.com/outcry/outcry/tuning"
)

const heartbeatEvery = time.Second

var heartbeat = soup.Append(nil, soup.ServerHeartbeat, nil)

// An outbox sends a session's stream down its socket.
type outbox struct {
	conn   net.Conn
	cursor *stream.Cursor

	raw      syscall.RawConn // nil under TLS
	writeRaw func(fd uintptr) bool

	mu      sync.Mutex // guards the socket's writing side, cursor.Read and pending
	pending []byte     // taken from the cursor but not yet sent

	sentAt atomic.Int64 // tuning.Nanos
	stuck  atomic.Bool  // pump is in a write
	beat   atomic.Bool  // a heartbeat is due, once there is nothing else to send
}

func newOutbox(conn net.Conn, cursor *stream.Cursor, greeting []byte) *outbox {
	o := &outbox{conn: conn, cursor: cursor, pending: greeting}
	o.sentAt.Store(int64(tuning.Now()))
	if socket, ok := conn.(syscall.Conn); ok {
		o.raw, _ = socket.SyscallConn()
	}
	o.writeRaw = func(fd uintptr) bool {
		if n, _ := syscall.Write(int(fd), o.pending); n > 0 { // pump meets any error again, and reports it
			o.sent(n)
		}
		return true
	}
	return o
}

func (o *outbox) sent(n int) {
	o.pending = o.pending[n:]
	o.sentAt.Store(int64(tuning.Now()))
}

func (o *outbox) quietFor(now tuning.Nanos) time.Duration {
	return time.Duration(int64(now) - o.sentAt.Load())
}

// offer sends what the socket will take without waiting, and leaves the rest to
// pump. The reader calls it, and must get back to reading: a client may well be
// waiting to finish a write before it reads.
func (o *outbox) offer() {
	const mostPages = 8
	if o.raw == nil || !o.mu.TryLock() {
		o.cursor.Nudge()
		return
	}
	defer o.mu.Unlock()
	for page := 0; page < mostPages && len(o.pending) == 0; page++ {
		var err error
		if o.pending, err = o.cursor.Read(); err != nil {
			break
		}
		if len(o.pending) == 0 {
			return
		}
		_ = o.raw.Write(o.writeRaw)
	}
	o.cursor.Nudge()
}

// pump sends until the stream or the session ends, and returns why.
func (o *outbox) pump(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-o.cursor.Ready:
			if err := o.drain(); err != nil {
				return err
			}
		}
	}
}

func (o *outbox) drain() (err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for {
		if len(o.pending) == 0 {
			if o.pending, err = o.cursor.Read(); errors.Is(err, io.EOF) {
				return errDayOver
			} else if err != nil {
				return err
			}
		}
		if len(o.pending) == 0 && o.beat.Swap(false) {
			o.pending = heartbeat
		}
		if len(o.pending) == 0 {
			return nil
		}
		o.stuck.Store(true)
		n, err := o.conn.Write(o.pending)
		o.stuck.Store(false)
		if o.sent(n); err != nil {
			return errDropped
		}
	}
}

// farewell sends the replies still owed and says why the session ends, if the client takes them promptly.
func (o *outbox) farewell(why error) {
	_ = o.conn.SetDeadline(time.Now().Add(250 * time.Millisecond))
	last := soup.Append(nil, soup.Debug, []byte(why.Error()))
	if err := o.drain(); errors.Is(err, errDayOver) {
		last = soup.Append(nil, soup.EndOfSession, nil)
	} else if err != nil || errors.Is(why, errDropped) {
		return
	}
	if _, err := o.conn.Write(last); err == nil {
		linger(o.conn)
	}
}
