package gate

import (
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

// A Gate applies a venue file's [sessions] and [tls]. It is safe from any goroutine.
type Gate struct {
	config.Sessions
	Roll Roll

	covered config.TLS
	tls     *tls.Config
	now     func() tuning.Nanos

	mu       sync.Mutex
	failures map[suspect]failures
	meters   map[msg.Party]*Meter
}

// New reads the certificate, if there is one.
func New(f *config.File) (*Gate, error) {
	g := &Gate{Sessions: f.Sessions, covered: f.TLS, now: tuning.Now, failures: map[suspect]failures{}, meters: map[msg.Party]*Meter{}}
	if f.TLS.Certificate != "" {
		pair, err := tls.LoadX509KeyPair(f.TLS.Certificate, f.TLS.Key)
		if err != nil {
			return nil, fmt.Errorf("[tls] certificate %s with key %s: %w", f.TLS.Certificate, f.TLS.Key, err)
		}
		g.tls = &tls.Config{Certificates: []tls.Certificate{pair}, MinVersion: tls.VersionTLS12}
	}
	return g, nil
}

// Certificate returns the certificate for a listener, or nil if it does not use TLS.
func (g *Gate) Certificate(which config.Listener) *tls.Certificate {
	if !g.covered.Covers(which) {
		return nil
	}
	return &g.tls.Certificates[0]
}

// Allows reports whether an address is among the venue's sources.
func (g *Gate) Allows(from netip.Addr) bool {
	return g.Sources == nil || slices.ContainsFunc(g.Sources, func(p netip.Prefix) bool { return msg.SourceOf(p).Contains(from) })
}

// Address returns the IP address of a TCP peer.
func Address(peer net.Addr) netip.Addr {
	tcp, _ := peer.(*net.TCPAddr)
	return tcp.AddrPort().Addr().Unmap()
}

// Listen opens a TCP listener that closes connections from elsewhere or beyond the
// limit at once. With TLS, the handshake happens in a connection's first read or write.
func (g *Gate) Listen(which config.Listener, address string) (net.Listener, error) {
	tcp, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("[listen] %v: %w", which, err)
	}
	var l net.Listener = &listener{TCPListener: tcp.(*net.TCPListener), gate: g}
	if g.covered.Covers(which) {
		l = tls.NewListener(l, g.tls)
	}
	return l, nil
}

type listener struct {
	*net.TCPListener
	gate *Gate
	open atomic.Int64
}

func (l *listener) Accept() (net.Conn, error) {
	for {
		c, err := l.AcceptTCP()
		if err != nil {
			return nil, err
		}
		if l.gate.Allows(Address(c.RemoteAddr())) && l.open.Load() < int64(l.gate.Connections) {
			l.open.Add(1)
			return &conn{c, sync.OnceFunc(func() { l.open.Add(-1) })}, nil
		}
		_ = c.Close()
	}
}

type conn struct {
	*net.TCPConn
	closed func()
}

func (c *conn) Close() error {
	c.closed()
	return c.TCPConn.Close()
}
