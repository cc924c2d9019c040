package rest

import (
	"crypto/tls"
	"net"
	"sync"
	"time"

	"github.com/valyala/fasthttp"
)

// closeTimeout bounds the wait to send TLS's closing alert to a client that does not read.
const closeTimeout = 250 * time.Millisecond

// A link is one client's connection. It overrules the read deadlines that fasthttp
// sets, before the first request and after a stop. It also hides TLS from fasthttp,
// which would give the handshake a time limit of its own.
type link struct {
	net.Conn
	// feed is set by a route that turns the connection into a stream.
	feed *feed

	mu      sync.Mutex
	firstBy time.Time // zero once a request has arrived
	stopped bool
}

func linkOf(ctx *fasthttp.RequestCtx) *link { return ctx.Conn().(*link) }

func (c *link) SetReadDeadline(t time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.stopped:
		t = time.Unix(1, 0)
	case !c.firstBy.IsZero():
		t = c.firstBy
	}
	return c.Conn.SetReadDeadline(t)
}

func (c *link) requestArrived() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.firstBy = time.Time{}
}

// stop takes in no more requests, and leaves time to answer the one under way.
func (c *link) stop() {
	c.mu.Lock()
	c.stopped = true
	c.mu.Unlock()
	_ = c.SetReadDeadline(time.Time{})
	time.AfterFunc(drainTimeout, func() { _ = c.Close() })
}

func (c *link) stopping() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stopped
}

// socket returns the connection under any TLS.
func (c *link) socket() net.Conn {
	if secure, ok := c.Conn.(*tls.Conn); ok {
		return secure.NetConn()
	}
	return c.Conn
}

func (c *link) Close() error {
	defer time.AfterFunc(closeTimeout, func() { _ = c.socket().Close() }).Stop()
	return c.Conn.Close()
}
