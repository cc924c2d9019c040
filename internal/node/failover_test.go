package node_test

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/node"
	"github.com/outcry/outcry/internal/node/nodetest"
)

// A trio is a cluster inside the test's process, where the race detector can see it.
type trio struct {
	t    *testing.T
	ctx  context.Context
	file *config.File
	stop [3]func()
	data [3]string
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newTrio(t *testing.T) *trio {
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute) // only turns a hang into a failure
	t.Cleanup(cancel)
	c, host := &trio{t: t, ctx: ctx}, nodetest.NewHost(t)
	text := fmt.Sprintf(`
venue = { on_restart = "keep", cluster_secret = "trio-test-secret", tick_every = "50ms", time_zone = %q }
limits = { orders = 20_000, levels = 100, contracts = 4, accounts = 8, positions = 16, protections = 1, idempotency_keys = 16 }
journal = { segment_size = "256KiB", snapshot_every = 100 }
feed.send_to = [%q]
`, nodetest.NoonZone(), host.Address(1))
	for i := range c.data {
		c.data[i] = t.TempDir()
		text += fmt.Sprintf("[[nodes]]\nid = %d\n", i+1)
		for n, listener := range []string{"peer", "http", "binary", "fix", "feed_snapshot", "feed_requests"} {
			text += fmt.Sprintf("%s = %q\n", listener, host.Address(10*(i+1)+n))
		}
	}
	text += nodetest.Market + nodetest.User("kim", "trader", "Alpha") + "cancel_on_disconnect = false\n"
	var err error
	c.file, err = config.Parse("cluster.toml", strings.NewReader(text))
	check(t, err)
	return c
}

func (c *trio) start(i int) {
	n, err := node.Join(c.file, c.file.Nodes[i].ID, c.data[i], slog.New(slog.NewTextHandler(c.t.Output(), nil)))
	check(c.t, err)
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		if err := n.Run(ctx); err != nil {
			c.t.Errorf("node %d: %v", i+1, err)
		}
	})
	c.stop[i] = func() { cancel(); running.Wait() }
	c.t.Cleanup(c.stop[i])
}

// await returns the first node whose answer at a path is wanted.
func (c *trio) await(path string, wanted func(answer string) bool) int {
	c.t.Helper()
	for i := 0; ; i = (i + 1) % len(c.data) {
		out, err := http.NewRequestWithContext(c.ctx, http.MethodGet, "http://"+c.file.Nodes[i].HTTP+path, nil)
		check(c.t, err)
		out.Close = true
		out.Header.Set("Authorization", "Bearer secret-of-kim")
		if in, err := http.DefaultClient.Do(out); err == nil {
			answer, _ := io.ReadAll(in.Body)
			if _ = in.Body.Close(); wanted(string(answer)) {
				return i
			}
		}
		select {
		case <-c.ctx.Done():
			c.t.Fatalf("no node gave the wanted answer at %s", path)
		case <-time.After(5 * time.Millisecond):
		}
	}
}

func (c *trio) leader() int {
	return c.await("/v1/status", func(answer string) bool { return strings.Contains(answer, `"role":"leader"`) })
}

// settle waits until a node sees all three in touch and voting.
func (c *trio) settle() {
	c.await("/v1/cluster", func(answer string) bool { return strings.Count(answer, `"reachable":true,"voter":true`) == 3 })
}

func TestASessionCarriesOnWhileLeadersStopLoseTheirMajorityAndAreReplaced(t *testing.T) {
	c := newTrio(t)
	var addresses []string
	for i, n := range c.file.Nodes {
		c.start(i)
		addresses = append(addresses, n.Binary)
	}
	c.settle()
	var session *client.Client
	for session == nil {
		c.leader()
		session, _ = client.Dial(c.ctx, client.Config{Addresses: addresses, Login: "kim", Password: nodetest.Password})
	}
	defer session.Close()

	// trade has orders under way during a fault, and wants each accepted once, in order.
	placed, accepted := 0, 0
	trade := func(fault func(leader int)) {
		t.Helper()
		leader := c.leader()
		for range 300 {
			placed++
			_, err := session.Place(client.Order{Account: 1, Contract: 1, ID: fmt.Sprint(placed), Side: book.Buy, Price: 100, Qty: 1})
			check(t, err)
		}
		for fault(leader); accepted < placed; {
			event, err := session.Next(c.ctx)
			check(t, err)
			switch e := event.(type) {
			case *client.Connected, *client.Disconnected:
			case *client.Accepted:
				if accepted++; e.ID.String() != fmt.Sprint(accepted) {
					t.Fatalf("order %v was accepted in place of %d", e.ID, accepted)
				}
			default:
				t.Fatalf("after order %d came %T %+[2]v", accepted, e)
			}
		}
		c.settle()
	}
	trade(func(leader int) {
		c.stop[leader]()
		c.start(leader)
	})
	trade(func(leader int) {
		c.stop[(leader+1)%3]()
		c.stop[(leader+2)%3]()
		c.await("/v1/status", func(answer string) bool { return strings.Contains(answer, `"role":"standby"`) })
		c.start((leader + 1) % 3)
		c.start((leader + 2) % 3)
	})
	trade(func(leader int) {
		c.stop[leader]()
		c.data[leader] = t.TempDir()
		c.start(leader)
	})
	c.await("/v1/book/OIL-JAN", func(answer string) bool { return strings.Contains(answer, fmt.Sprintf(`"qty":"%d"`, placed)) })
}
