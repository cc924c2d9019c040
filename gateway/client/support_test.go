package client_test

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/node/nodetest"
)

// The numbers in nodetest.Market.
const (
	a1, a2, b1 client.AccountID  = 1, 2, 3
	oilJan     client.ContractID = 1
)

// plainVenue also has kim, who keeps her orders when disconnected.
var plainVenue = "[venue]\nack = \"memory\"\ntick_every = \"1h\"\n" + nodetest.Market +
	nodetest.User("kim", "trader", "Alpha") + "cancel_on_disconnect = false\n" + nodetest.User("copy", "drop_copy", "Clearco")

func exampleVenue() (address string, stop func()) {
	data := must(os.MkdirTemp("", "outcry-example-"))
	n := must(nodetest.Open(plainVenue, data))
	return n.Addresses.Binary, func() { _, _ = n.Stop(), os.RemoveAll(data) }
}

// A desk is a client under test.
type desk struct {
	*client.Client
	t   *testing.T
	ctx context.Context
}

// bounded only turns a hang into a failure.
func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	return ctx
}

func as(user string, addresses ...string) client.Config {
	return client.Config{Addresses: addresses, Login: user, Password: nodetest.Password}
}

func dialDesk(t *testing.T, config client.Config) *desk {
	t.Helper()
	ctx := bounded(t)
	c, err := client.Dial(ctx, config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return &desk{c, t, ctx}
}

// openDesk also takes the first Connected.
func openDesk(t *testing.T, config client.Config) *desk {
	t.Helper()
	d := dialDesk(t, config)
	d.until("connected")
	return d
}

func (d *desk) event() client.Event {
	d.t.Helper()
	e, err := d.Next(d.ctx)
	if err != nil {
		d.t.Fatal(err)
	}
	return e
}

func eventLine(event client.Event) string {
	switch e := event.(type) {
	case *client.Accepted:
		return fmt.Sprintf("#%d accepted %v %d@%d", e.Request, e.ID, e.Qty, e.Price)
	case *client.Changed:
		return fmt.Sprintf("#%d changed %v %d@%d kept=%v", e.Request, e.ID, e.Open, e.Price, e.KeptPlace)
	case *client.Filled:
		return fmt.Sprintf("filled %v %d@%d", e.ID, e.Qty, e.Price)
	case *client.Cancelled:
		return fmt.Sprintf("#%d cancelled %v %v", e.Request, e.ID, e.Cause)
	case *client.Triggered:
		return fmt.Sprint("triggered ", e.ID)
	case *client.Refused:
		return fmt.Sprintf("#%d refused %v", e.Request, e.Reason)
	case *client.Done:
		return fmt.Sprintf("#%d done cancelled=%d refused=%d", e.Request, e.Cancelled, e.Refused)
	case *client.ProtectionTripped:
		return fmt.Sprint("tripped ", e.Breach)
	case *client.Connected:
		return fmt.Sprint("connected ", e.LastRequest)
	}
	return strings.ToLower(strings.TrimPrefix(fmt.Sprintf("%T", event), "*client."))
}

func (d *desk) expect(want ...string) {
	d.t.Helper()
	for i := range want {
		if got := eventLine(d.event()); got != want[i] {
			d.t.Fatalf("after %q came %q, want %q", want[:i], got, want[i])
		}
	}
}

func (d *desk) until(prefix string) {
	d.t.Helper()
	for line := ""; !strings.HasPrefix(line, prefix); {
		line = eventLine(d.event())
	}
}

// finalError skips the remaining events.
func (d *desk) finalError() error {
	for {
		if _, err := d.Next(d.ctx); err != nil {
			return err
		}
	}
}

func (d *desk) buy(id string, qty book.Lots, price book.Price) {
	must(d.Place(client.Order{Account: a1, Contract: oilJan, ID: id, Side: book.Buy, Qty: qty, Price: price}))
}

func (d *desk) sell(id string, qty book.Lots, price book.Price) {
	must(d.Place(client.Order{Account: b1, Contract: oilJan, ID: id, Side: book.Sell, Qty: qty, Price: price}))
}

// serveLoopback handles connections to a free port until the test ends.
func serveLoopback(t *testing.T, handle func(net.Conn)) (address string) {
	l := must(net.Listen("tcp", "127.0.0.1:0"))
	var serving sync.WaitGroup
	serving.Go(func() {
		gate.Serve(t.Context(), l, func(conn net.Conn) {
			defer context.AfterFunc(t.Context(), func() { _ = conn.Close() })()
			handle(conn)
		})
	})
	t.Cleanup(serving.Wait)
	return l.Addr().String()
}

// A relay stands between a client and a venue, at an address that outlasts both.
type relay struct {
	address string

	mu     sync.Mutex
	target string
	open   []net.Conn
	// budget, if set, says after how many bytes each way a connection is cut.
	budget func() (up, down int64)
}

func newRelay(t *testing.T, n *nodetest.Node) *relay {
	r := &relay{target: n.Addresses.Binary}
	r.address = serveLoopback(t, r.carry)
	return r
}

func (r *relay) carry(near net.Conn) {
	up, down := int64(1<<62), int64(1<<62)
	r.mu.Lock()
	target := r.target
	if r.open = append(r.open, near); r.budget != nil {
		up, down = r.budget()
	}
	r.mu.Unlock()
	if target == "" {
		return
	}
	far, err := net.Dial("tcp", target)
	if err != nil {
		return
	}
	pass := func(to, from net.Conn, bytes int64) {
		_, _ = io.CopyN(to, from, bytes)
		_, _ = to.Close(), from.Close()
	}
	var both sync.WaitGroup
	both.Go(func() { pass(far, near, up) })
	pass(near, far, down)
	both.Wait()
}

// point cuts every connection, and sends new ones to a node, or nowhere if it is nil.
func (r *relay) point(n *nodetest.Node) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.target = ""; n != nil {
		r.target = n.Addresses.Binary
	}
	for _, conn := range r.open {
		_ = conn.Close()
	}
	r.open = nil
}
