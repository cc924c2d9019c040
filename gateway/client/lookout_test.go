package client_test

import (
	"io"
	"net"
	"sync/atomic"
	"testing"
	"time"

	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

// patiently leaves another node's answer as the only way out of a silence.
func patiently(config client.Config) client.Config {
	config.Timeout = time.Hour
	return config
}

func TestDialPassesOverAFrozenNode(t *testing.T) {
	t.Parallel()
	frozen, standby := serveLoopback(t, func(net.Conn) { <-t.Context().Done() }), serveLoopback(t, func(net.Conn) {})
	d := openDesk(t, patiently(as("ann", frozen, standby, nodetest.Start(t, plainVenue).Addresses.Binary)))
	d.buy("x", 1, 50)
	d.expect("#1 accepted x 1@50")
}

func TestAClientLeavesAFrozenLeaderForItsSuccessor(t *testing.T) {
	t.Parallel()
	for name, orders := range map[string]int{"idle": 0, "with an order unanswered": 1} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			n := nodetest.Start(t, plainVenue)
			var frozen atomic.Bool
			old := serveLoopback(t, func(near net.Conn) {
				far := must(net.Dial("tcp", n.Addresses.Binary))
				defer func() { _ = far.Close() }()
				go func() { _, _ = io.Copy(freezable{far, &frozen}, near) }()
				go func() { _, _ = io.Copy(freezable{near, &frozen}, far) }()
				<-t.Context().Done()
			})
			next := newRelay(t, n)
			next.point(nil)
			d := openDesk(t, patiently(as("kim", old, next.address)))
			frozen.Store(true)
			next.point(n)
			if orders > 0 {
				d.buy("x", 1, 50)
			}
			wantErrorSaying(t, d.event().(*client.Disconnected).Err, next.address+" answers in its place")
			if d.expect("connected 0"); orders > 0 {
				d.expect("#1 accepted x 1@50")
			}
		})
	}
}

// A freezable drops what is written to it once it is frozen.
type freezable struct {
	to     io.Writer
	frozen *atomic.Bool
}

func (f freezable) Write(b []byte) (int, error) {
	if f.frozen.Load() {
		return len(b), nil
	}
	return f.to.Write(b)
}

func TestAClientStaysWithASlowLeaderWhileTheOthersStandBy(t *testing.T) {
	t.Parallel()
	asked := make(chan struct{}, 1024)
	standby := serveLoopback(t, func(net.Conn) { asked <- struct{}{} })
	slow := mockVenue(t, func(_ int64, conn net.Conn, _ *soup.Reader) {
		_, _ = conn.Write(mockOpened(0))
		for range 3 {
			select {
			case <-asked:
			case <-t.Context().Done():
			}
		}
		_, _ = conn.Write(mockEvent(msg.DoneID, msg.Version, 24, 1))
		_, _ = io.Copy(io.Discard, conn)
	})
	d := openDesk(t, patiently(as("ann", slow, standby)))
	d.buy("x", 1, 50)
	d.expect("#1 done cancelled=0 refused=0")
}
