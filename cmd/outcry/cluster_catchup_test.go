package main_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/journal"
)

// eventsThrough lists what the venue sends a session, as far as a request's answer.
func (c *cluster) eventsThrough(session *client.Client, request client.Request) (all []string) {
	c.t.Helper()
	for {
		event, err := session.Next(c.ctx)
		check(c.t, err)
		switch event.(type) {
		case *client.Connected, *client.Disconnected:
		default:
			all = append(all, fmt.Sprintf("%T %+[1]v", event))
		}
		if event.Answers() == request {
			return all
		}
	}
}

func TestANodeCatchesUpFromASnapshotAndThenLeadsWithTheWholeDaysEvents(t *testing.T) {
	t.Parallel()
	for name, loseDisk := range map[string]bool{"empty": true, "far behind": false} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const batch, asked = 3000, 1000 // a batch fills several pages of a stream, and more than a journal file
			c := startCluster(t, 3, keepOrders, "journal.snapshot_every = 300")
			ask := keyed("ask", "sell", "99", asked)
			answer := c.send(ask)
			c.settle()
			c.snapshot()
			c.node(3).awaitLog(c, "msg=snapshot")
			session := c.dial("buyer", client.Position{})
			var last client.Request
			var want []string
			// The node may instead have replayed the journal before it hears of a snapshot, or lose the leader that sends one.
			orders := 0
			for !strings.Contains(c.node(3).log(), "caught up from the leader's snapshot") {
				if orders == 30*batch {
					t.Fatal("the node never took a snapshot from its leader")
				}
				if c.node(3).kill(); loseDisk {
					c.data[3] = t.TempDir()
				}
				for range batch {
					var err error
					orders++
					last, err = place(session, fmt.Sprint(orders), book.Buy, 198)
					check(t, err)
				}
				want = append(want, c.eventsThrough(session, last)...)
				c.snapshot()
				c.start(3)
				c.catchUp(3)
			}
			session.Close()
			c.elect(3)
			if got := c.eventsThrough(c.dial("buyer", client.Position{Next: 1}), last); !slices.Equal(got, want) || len(want) != orders+asked {
				t.Errorf("the day's %d events came again as %d others", len(want), len(got))
			}
			if again := c.send(ask); again != answer {
				t.Errorf("%s became %s", answer, again)
			}
			c.wantBook(bidsOf(orders - asked))
			c.restart(3)
			c.wantAgreement()
		})
	}
}

func TestANodeStoppedWhileFetchingASnapshotStopsCleanlyAndCatchesUpLater(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders)
	c.send(keyed("bid", "buy", "99", 1))
	c.node(3).kill()
	c.data[3] = t.TempDir()
	c.snapshot()
	// A hole among the streams makes the transfer last, and takes no room until it is copied.
	ballast := filepath.Join("streams", "ballast")
	for _, id := range c.others(3) {
		path := filepath.Join(c.data[id], ballast)
		check(t, os.MkdirAll(filepath.Dir(path), 0o700))
		check(t, os.WriteFile(path, nil, 0o600))
		check(t, os.Truncate(path, 256<<20))
	}
	c.start(3)
	c.await("the transfer to begin", func() bool {
		_, err := os.Stat(filepath.Join(c.data[3], "incoming", ballast))
		return err == nil || c.node(3).status().Seq > 0
	})
	c.node(3).stop(t)
	for _, id := range c.others(3) {
		check(t, os.Remove(filepath.Join(c.data[id], ballast)))
	}
	c.start(3)
	c.wantAgreement()
}

// doctor returns a member's directory with some bytes of its journal changed, and every checksum right.
func doctor(t *testing.T, data, from, to string) (doctored string) {
	t.Helper()
	doctored = t.TempDir()
	j, err := journal.Open(doctored, journal.Options{SegmentBytes: 256 << 10}, nil)
	check(t, err)
	_, err = journal.Read(data, func(e journal.Entry) error {
		_, err := j.Append(e.Term, e.Kind, bytes.ReplaceAll(e.Data, []byte(from), []byte(to)))
		return err
	})
	check(t, err)
	check(t, j.Commit())
	check(t, j.Close())
	state, err := os.ReadFile(filepath.Join(data, "cluster"))
	check(t, err)
	check(t, os.WriteFile(filepath.Join(doctored, "cluster"), state, 0o600))
	return doctored
}

func TestANodeThatDiffersStopsAndSaysSo(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders, `venue.tick_every = "50ms"`)
	c.send(keyed("needle", "buy", "99", 1))
	c.settle()
	odd := c.standby().id
	c.node(odd).stop(t)
	c.data[odd] = doctor(t, c.data[odd], "needle", "noodle")
	c.start(odd)
	var stopped *member
	c.await("a node to stop", func() bool {
		return slices.ContainsFunc(c.ids(), func(id int) bool { stopped = c.node(id); return stopped.hasEnded() })
	})
	stopped.wait().wantFailure(t, "this node has stopped because", "differ", "outcry journal diff")
	diff := finish(t, command(t, "journal", "diff", c.data[odd], c.data[c.others(odd)[0]]))
	wantText(t, diff.stdout, "is the first to differ", "needle", "noodle")
	if stopped.id != odd {
		c.node(odd).awaitLog(c, "msg=leading") // then it is the others that differ from their leader
		return
	}
	c.wantBook(bidsOf(1))
	c.data[odd] = t.TempDir()
	c.start(odd)
	c.wantAgreement()
}

func TestANodeRestoredFromAnOldCopyOfItselfStops(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders)
	for try := 0; ; try++ {
		id, old := c.standby().id, t.TempDir()
		c.node(id).stop(t)
		check(t, os.CopyFS(old, os.DirFS(c.data[id])))
		c.start(id)
		leader, _ := c.leader()
		term := leader.report().Term
		c.send(keyed(fmt.Sprint(try), "buy", "99", 1))
		c.settle()
		c.send(keyed(fmt.Sprint(try, "-again"), "buy", "99", 1))
		c.settle()
		c.node(id).kill()
		c.data[id] = old
		c.start(id)
		// Only the leader that the node had answered can tell. A later one mends its journal.
		c.await("the node to stop", func() bool { return c.node(id).hasEnded() || leader.report().Term > term })
		if c.node(id).hasEnded() {
			c.node(id).wait().wantFailure(t, "it is an old copy", "empty")
			return
		}
		c.settle()
	}
}
