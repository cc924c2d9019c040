package client

import (
	"context"
	"crypto/tls"
	"net"
	"time"
)

// askEvery paces the questions to a cluster's other nodes while one is silent.
const askEvery = 100 * time.Millisecond

func dial(ctx context.Context, address string, secure *tls.Config, timeout time.Duration) (net.Conn, error) {
	dialer := &net.Dialer{Timeout: timeout}
	if secure != nil {
		return (&tls.Dialer{NetDialer: dialer, Config: secure}).DialContext(ctx, "tcp", address)
	}
	return dialer.DialContext(ctx, "tcp", address)
}

func hangUp(conn net.Conn) {
	if secure, ok := conn.(*tls.Conn); ok {
		_ = secure.NetConn().Close() // TLS's own Close may wait for a peer that has stopped reading
	}
	_ = conn.Close()
}

// rest waits, and reports whether ctx has outlasted the wait.
func rest(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
