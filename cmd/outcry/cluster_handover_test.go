package main_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
)

const emptyBook = `{"bids":[],"asks":[]}`

func bidsOf(qty int) string {
	return fmt.Sprintf(`{"bids":[{"price":"99","qty":"%d"}],"asks":[]}`, qty)
}

func (c *cluster) shell(m *member) shell { return shellOf(c.t, m.server) }

// answerTo reads a session's events as far as a request's answer.
func (c *cluster) answerTo(session *client.Client, request client.Request, err error) client.Event {
	c.t.Helper()
	for check(c.t, err); ; {
		event, err := session.Next(c.ctx)
		if check(c.t, err); event.Answers() == request {
			return event
		}
	}
}

func TestAPlannedHandOverKeepsOrdersThatARestartWouldCancel(t *testing.T) {
	t.Parallel()
	// Each reports whether it went through.
	for name, handOver := range map[string]func(*cluster, *member) bool{
		"by ctl": func(c *cluster, leader *member) bool {
			to := c.others(leader.id)[1]
			r := c.shell(leader).run("ops", fmt.Sprint("handover --to ", to))
			return r.status == 0 && r.stdout == "the leader is now "+c.address(to, "http")+"\n"
		},
		"by SIGTERM": func(c *cluster, leader *member) bool {
			leader.stop(c.t)
			c.start(leader.id)
			return true
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := startCluster(t, 3, cancelOrders)
			maker := c.dial("maker", client.Position{})
			// Another election meanwhile rightly cancels the orders, so such a try proves nothing.
			for try := range 20 {
				c.settle()
				c.send(request{user: "alpha", route: "POST /v1/mass-cancel", body: "{}"})
				leader, _ := c.leader()
				handOvers := func() int { return strings.Count(leader.log(), `msg="handing over"`) }
				term, before := leader.report().Term, handOvers()
				c.send(keyed(fmt.Sprint("h", try), "buy", "99", 1))
				request, err := place(maker, fmt.Sprint("b", try), book.Buy, 198)
				c.answerTo(maker, request, err)
				if !handOver(c, leader) {
					continue
				}
				request, err = place(maker, fmt.Sprint("after", try), book.Buy, 198)
				c.answerTo(maker, request, err)
				got := c.book()
				if next, _ := c.leader(); handOvers() > before && next.id != leader.id && next.report().Term == term+1 {
					if got != bidsOf(3) {
						t.Errorf("the book is %s, want %s", got, bidsOf(3))
					}
					return
				}
			}
			t.Error("no hand-over took just one election")
		})
	}
}

func TestAnUnplannedFailoverFollowsOnRestartAndRemembersKeys(t *testing.T) {
	t.Parallel()
	for setting, want := range map[string]string{cancelOrders: emptyBook, keepOrders: bidsOf(3)} {
		t.Run(setting, func(t *testing.T) {
			t.Parallel()
			c := startCluster(t, 3, setting)
			c.elect(c.standby().id) // a planned change before must not excuse the next
			answers := map[request]string{}
			for _, r := range []request{keyed("bid", "buy", "99", 5), keyed("ask", "sell", "99", 2)} {
				answers[r] = c.send(r)
			}
			c.killLeader()
			for r, first := range answers {
				if again := c.send(r); again != first {
					t.Errorf("after a failover, %s became %s", first, again)
				}
			}
			c.wantBook(want)
			var refusal string
			c.await("an answer", func() bool { _, refusal = c.offer(keyed("bid", "buy", "99", 6)); return refusal != "" })
			wantText(t, refusal, "idempotency_key_reused")
		})
	}
}

func TestAStandbyNamesTheLeaderAndCtlFollowsIt(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders)
	c.await("a standby to name the leader", func() bool {
		leader, _ := c.leader()
		status, answer, _ := c.node(c.others(leader.id)[0]).try(request{user: "alpha", route: getBook})
		return status == http.StatusServiceUnavailable && strings.Contains(answer, fmt.Sprintf(`"leader":%q`, leader.addr["http"]))
	})
	for _, id := range c.ids() {
		c.shell(c.node(id)).prints("alpha", fmt.Sprintf("buy XBT 1@99 --id b%d --retry 2m", id), fmt.Sprintf("b%d XBT open: filled 0, open 1", id))
	}
	wantText(t, c.shell(c.standby()).run("ops", "snapshot --retry 2m").stdout, "holds the venue at command")
	for _, m := range c.running() {
		m.awaitLog(c, "msg=snapshot")
	}
	c.shell(c.standby()).run("ops", "handover --to 9 --retry 2m").wantFailure(t, "cannot_hand_over", "node 9 is not in the cluster")
	c.shell(c.standby()).run("alpha", "handover --retry 2m").wantFailure(t, "not_permitted")

	// The standby may still name the dead leader.
	survivor := c.shell(c.node(c.others(c.killLeader())[0]))
	survivor.prints("beta", "sell XBT 1@99 --id s --retry 2m", "s XBT filled: filled 1, open 0", "  trade 1: 1@99")
	c.await("ctl cluster to show one node of each kind", func() bool {
		table := survivor.run("ops", "cluster").stdout
		return strings.Count(table, "leader") == 1 && strings.Count(table, "standby") == 1 && strings.Count(table, "unreachable") == 1
	})
}
