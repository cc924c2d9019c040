package main_test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/testcert"
)

func TestALoneDirectoryGrowsIntoAClusterAndThenIsServedAloneOnlyAsABackup(t *testing.T) {
	t.Parallel()
	c, bid := newCluster(t, 3, keepOrders), keyed("bid", "buy", "99", 5)
	lone := serve(t, c.loneFile(), c.data[3])
	_, answer, err := lone.try(bid)
	check(t, err)
	lone.call(t, "ops", "POST /v1/snapshot", "")
	lone.stop(t)
	c.start(3, 1, 2)
	c.settle()
	c.elect(1)
	if again := c.send(bid); again != answer {
		t.Errorf("%s became %s", answer, again)
	}
	c.send(keyed("ask", "sell", "99", 2))
	c.wantAgreement()

	finish(t, command(t, "serve", "--config", c.loneFile(), "--data", c.data[1])).wantFailure(t, "belongs to a cluster", "outcry journal backup")
	finish(t, command(t, "serve", "--config", c.config, "--data", c.data[1], "--node", "2")).wantFailure(t, "belongs to node 1")
	backup := filepath.Join(t.TempDir(), "backup")
	outcry(t, "journal", "backup", "--data", c.data[1], backup)
	lone = serve(t, c.loneFile(), backup)
	wantText(t, lone.call(t, "beta", postOrder, order("alone", "sell", "99", 1)), `"trade":2`)
	lone.stop(t)

	// What went its own way cannot come back into the old cluster, but can found another.
	c.start(2, 3)
	c.wantBook(bidsOf(3))
	c.data[1] = backup
	c.start(1)
	c.await("the stranger to stop", c.node(1).hasEnded)
	c.node(1).wait().wantFailure(t, "a history that the running cluster did not start from", "nothing was changed")
	for _, id := range c.others(1) {
		c.node(id).kill()
		c.data[id] = t.TempDir()
	}
	c.start(1, 2, 3)
	c.wantBook(bidsOf(2))
	c.wantAgreement()
}

// wantNoTrade has each running node refuse an order and every kind of read, or hang up on them.
// They are sent together, so that they reach a leader before it knows that it has lost its majority.
func (c *cluster) wantNoTrade(order request) {
	c.t.Helper()
	requests := []request{order}
	for _, path := range []string{"book/XBT", "contracts", "accounts", "accounts/A1", "stream/book/XBT", "stream/fills"} {
		requests = append(requests, request{user: "ops", route: "GET /v1/" + path})
	}
	var asking sync.WaitGroup
	for _, m := range c.running() {
		for _, r := range requests {
			asking.Go(func() {
				if status, answer, _ := m.tryWithin(c.ctx, r); status != 0 && status != http.StatusServiceUnavailable {
					c.t.Errorf("node %d of a minority answered %s with status %d, %s", m.id, r.route, status, answer)
				}
			})
		}
	}
	asking.Wait()
	for _, m := range c.running() {
		c.await("the minority to stand by", func() bool { return m.status().Role == "standby" })
	}
}

func TestAMinorityNeitherTradesNorReadsUntilAMajorityIsBack(t *testing.T) {
	t.Parallel()
	for _, size := range []int{3, 5} {
		t.Run(fmt.Sprint(size, " nodes"), func(t *testing.T) {
			t.Parallel()
			c := startCluster(t, size, keepOrders)
			var dead []int
			for len(dead) < size/2 {
				c.send(keyed(fmt.Sprint(len(dead)), "buy", "99", 1))
				dead = append(dead, c.killLeader())
			}
			c.wantBook(bidsOf(size / 2))
			leader, _ := c.leader()
			dead = append(dead, c.others(append(slices.Clone(dead), leader.id)...)[0])
			c.node(dead[size/2]).kill()
			unsure := keyed("unsure", "buy", "99", 1)
			c.wantNoTrade(unsure)

			c.start(dead[0])
			c.send(unsure)
			c.wantBook(bidsOf(size/2 + 1))
			c.start(dead[1:]...)
			c.wantAgreement()
		})
	}
}

func TestThreeNodesBecomeFiveAndFiveBecomeThree(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders)
	c.send(keyed("three", "buy", "99", 1))
	c.machines = []int{1, 2, 3, 4, 5}
	c.write()
	c.restart(1, 2, 3)
	c.start(4, 5)
	c.settle()
	c.node(1).kill()
	c.node(2).kill()
	c.send(keyed("five", "buy", "99", 1))
	c.start(1, 2)
	c.settle()

	c.elect(1)
	c.machines = c.machines[:3]
	c.write()
	for _, id := range []int{2, 3} {
		c.node(id).stop(t)
		c.start(id)
	}
	c.await("a node with the new file to lead", func() bool {
		leader, _ := c.leader()
		if leader.id > 3 { // only node 1 still talks to it
			leader.handOver(1)
		} else if leader.id == 1 {
			leader.handOver(2)
		}
		return leader.id == 2 || leader.id == 3
	})
	for _, id := range []int{4, 5, 1} {
		c.node(id).stop(t)
	}
	c.start(1)
	c.settle()
	c.await("the last two to be voted out", func() bool {
		leader, _ := c.leader()
		changes := strings.Split(leader.log(), "voters=")
		return strings.HasPrefix(changes[len(changes)-1], `"[1 2 3]"`)
	})
	dead := c.killLeader()
	c.send(keyed("three again", "buy", "99", 1))
	c.wantBook(bidsOf(3))
	c.start(dead)
	c.wantAgreement()
}

func TestAMachineIsReplacedAndANewVenueFileTakesEffect(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders)
	c.send(keyed("bid", "buy", "99", 1))
	c.node(3).kill()
	c.machines[2], c.data[3], c.tables = 9, t.TempDir(), nodetest.User("newbie", "trader", "BETA")
	c.write()
	c.restart(1, 2)
	c.start(3)
	c.settle()
	c.elect(3)
	session := c.dial("newbie", client.Position{})
	request, err := place(session, "ask", book.Sell, 198)
	c.answerTo(session, request, err)
	c.wantBook(emptyBook)
	c.wantAgreement()
}

func TestPeersUnderTLSFailOverAndShutOutANodeWithoutItOrTheSecret(t *testing.T) {
	t.Parallel()
	secure := strings.Replace(testcert.New(t).Setting, " }", `, listeners = ["peer"] }`, 1)
	c := startCluster(t, 3, keepOrders, secure)
	c.send(keyed("bid", "buy", "99", 1))
	c.snapshot()
	dead := c.killLeader()
	c.wantBook(bidsOf(1))

	c.data[dead] = t.TempDir()
	right, err := os.ReadFile(c.config)
	check(t, err)
	for _, mistake := range []string{secure, "-test"} {
		wrong := writeFile(t, "wrong.toml", strings.Replace(string(right), mistake, "", 1))
		stranger := c.seat(dead, launch(t, command(t, "serve", "--config", wrong, "--data", c.data[dead], "--node", fmt.Sprint(dead))))
		stranger.awaitLog(c, "cluster peer refused")
		if s := stranger.status(); s != (nodeStatus{Role: "standby"}) {
			t.Errorf("without %s, a node is %+v", mistake, s)
		}
		stranger.stop(t)
	}
	c.start(dead)
	c.wantAgreement()
}
