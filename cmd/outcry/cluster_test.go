package main_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/node/nodetest"
)

const (
	// patience only turns a hang into a failure.
	patience = 2 * time.Minute

	keepOrders, cancelOrders = `venue.on_restart = "keep"`, `venue.on_restart = "cancel"`
)

// listeners are a node's, in the order of their ports.
var listeners = []string{"peer", "http", "binary", "fix", "feed_snapshot", "feed_requests"}

// sessionUsers log in over binary or FIX. Only maker's orders are cancelled when it disconnects.
var sessionUsers = nodetest.User("buyer", "trader", "ALPHA") + "cancel_on_disconnect = false\n" +
	nodetest.User("seller", "trader", "BETA") + "cancel_on_disconnect = false\n" + nodetest.User("maker", "trader", "ALPHA")

// A cluster is a venue file with [[nodes]], and a child process for each node that has been started.
// Any node may be elected at any time, so tests send requests to the cluster and not to a node.
type cluster struct {
	t      *testing.T
	ctx    context.Context // ends when patience does
	host   nodetest.Host
	config string

	// These make the venue file, and take effect at the next write.
	settings []string
	tables   string
	machines []int // by node, from node 1; a machine has ten ports

	data    [6]string // by id, like members
	members [6]atomic.Pointer[member]
	history []*member
}

// A member is one run of a node.
type member struct {
	*server
	id int
	// awake ends when the process is frozen. A thawed one is a new member.
	awake  context.Context
	freeze func()
}

// newCluster writes the venue file and starts nothing.
func newCluster(t *testing.T, size int, settings ...string) *cluster {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 4*patience)
	t.Cleanup(cancel)
	c := &cluster{t: t, ctx: ctx, host: nodetest.NewHost(t), config: filepath.Join(t.TempDir(), "cluster.toml"), machines: []int{1, 2, 3, 4, 5}[:size]}
	c.settings = append([]string{
		`venue.cluster_secret = "cluster-test-secret"`, fmt.Sprintf("venue.time_zone = %q", nodetest.NoonZone()),
		`journal.segment_size = "256KiB"`, "limits.idempotency_keys = 4096", "limits.protections = 4",
	}, settings...)
	for id := range c.data {
		c.data[id] = t.TempDir()
	}
	c.write()
	t.Cleanup(func() {
		for i := 0; i < len(c.history) && t.Failed(); i++ {
			t.Logf("node %d:\n%s", c.history[i].id, c.history[i].log())
		}
	})
	return c
}

// startCluster returns once every node votes.
func startCluster(t *testing.T, size int, settings ...string) *cluster {
	t.Helper()
	c := newCluster(t, size, settings...)
	c.start(c.ids()...)
	c.settle()
	return c
}

func (c *cluster) ids() []int { return []int{1, 2, 3, 4, 5}[:len(c.machines)] }

func (c *cluster) others(not ...int) []int {
	return slices.DeleteFunc(c.ids(), func(id int) bool { return slices.Contains(not, id) })
}

func (c *cluster) address(id int, listener string) string {
	return c.host.Address(10*c.machines[id-1] + slices.Index(listeners, listener))
}

func (c *cluster) addresses(listener string) (all []string) {
	for _, id := range c.ids() {
		all = append(all, c.address(id, listener))
	}
	return all
}

// loneFile writes the same venue without its nodes.
func (c *cluster) loneFile() (path string) {
	path = venueFile(c.t, c.settings...)
	text, err := os.ReadFile(path)
	check(c.t, err)
	check(c.t, os.WriteFile(path, fmt.Append(text, sessionUsers, c.tables), 0o600))
	return path
}

func (c *cluster) write() {
	text, err := os.ReadFile(c.loneFile())
	check(c.t, err)
	for _, id := range c.ids() {
		text = fmt.Appendf(text, "[[nodes]]\nid = %d\n", id)
		for _, listener := range listeners {
			text = fmt.Appendf(text, "%s = %q\n", listener, c.address(id, listener))
		}
	}
	check(c.t, os.WriteFile(c.config, text, 0o600))
}

func (c *cluster) node(id int) *member { return c.members[id].Load() }

func (c *cluster) start(ids ...int) {
	c.t.Helper()
	for _, id := range ids {
		s := launch(c.t, command(c.t, "serve", "--config", c.config, "--data", c.data[id], "--node", strconv.Itoa(id)))
		c.history = append(c.history, c.seat(id, s))
	}
}

func (c *cluster) seat(id int, s *server) *member {
	awake, sleep := context.WithCancel(c.ctx)
	m := &member{s, id, awake, func() {
		check(c.t, s.cmd.Process.Signal(syscall.SIGSTOP))
		sleep()
	}}
	c.members[id].Store(m)
	return m
}

func (c *cluster) thaw(m *member) {
	check(c.t, m.cmd.Process.Signal(syscall.SIGCONT))
	c.seat(m.id, m.server)
}

// restart stops and starts nodes one at a time, as the runbook says to.
func (c *cluster) restart(ids ...int) {
	c.t.Helper()
	for _, id := range ids {
		c.node(id).stop(c.t)
		c.start(id)
		c.catchUp(id)
	}
}

func (m *member) hasEnded() bool {
	select {
	case <-m.ended:
		return true
	default:
		return false
	}
}

// running lists the members that can answer.
func (c *cluster) running() (all []*member) {
	for id := range c.members {
		if m := c.node(id); m != nil && m.awake.Err() == nil && !m.hasEnded() {
			all = append(all, m)
		}
	}
	return all
}

// poll reports whether done came true in time. It is safe from any goroutine.
func (c *cluster) poll(done func() bool) bool {
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	for !done() {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(10 * time.Millisecond):
		}
	}
	return true
}

func (c *cluster) await(what string, done func() bool) {
	c.t.Helper()
	if !c.poll(done) {
		c.t.Fatalf("gave up waiting for %s", what)
	}
}

func (m *member) awaitLog(c *cluster, text string) {
	c.t.Helper()
	c.await(fmt.Sprintf("node %d to log %q", m.id, text), func() bool { return strings.Contains(m.log(), text) })
}

// get leaves into as it is unless the node answers.
func (m *member) get(path string, into any) {
	if status, answer, _ := m.tryWithin(m.awake, request{user: "ops", route: "GET " + path}); status == http.StatusOK {
		_ = json.Unmarshal([]byte(answer), into)
	}
}

type nodeStatus struct {
	Role string
	Seq  int
}

func (m *member) status() (s nodeStatus) {
	m.get("/v1/status", &s)
	return s
}

type clusterReport struct {
	Term         int
	ChecksAgreed int `json:"checks_agreed"`
	Nodes        []struct{ Reachable, Voter bool }
}

func (m *member) report() (r clusterReport) {
	m.get("/v1/cluster", &r)
	return r
}

// leader waits for one, and also returns how far it has come.
func (c *cluster) leader() (leader *member, seq int) {
	c.t.Helper()
	c.await("a leader", func() bool {
		return slices.ContainsFunc(c.running(), func(m *member) bool {
			s := m.status()
			leader, seq = m, s.Seq
			return s.Role == "leader"
		})
	})
	return leader, seq
}

// standby returns a node that did not lead a moment ago.
func (c *cluster) standby() *member {
	c.t.Helper()
	leader, _ := c.leader()
	return c.node(c.others(leader.id)[0])
}

// catchUp waits until nodes vote and have applied all that is committed now, and returns that command's number.
func (c *cluster) catchUp(ids ...int) (seq int) {
	c.t.Helper()
	_, seq = c.leader()
	for _, id := range ids {
		c.await(fmt.Sprintf("node %d to vote and reach command %d", id, seq), func() bool {
			m := c.node(id)
			if m.hasEnded() {
				c.t.Fatalf("node %d has stopped", id)
			}
			r := m.report()
			return len(r.Nodes) >= id && r.Nodes[id-1].Voter && m.status().Seq >= seq
		})
	}
	return seq
}

func (c *cluster) settle() (seq int) {
	c.t.Helper()
	return c.catchUp(c.ids()...)
}

// offer sends a request once to each running node, until one does better than 503. It is safe from any goroutine.
func (c *cluster) offer(r request) (status int, answer string) {
	for _, m := range c.running() {
		if status, answer, err := m.tryWithin(m.awake, r); err == nil && status != http.StatusServiceUnavailable {
			return status, answer
		}
	}
	return 0, ""
}

// send repeats a request until a leader answers, which must be with status 200.
func (c *cluster) send(r request) (answer string) {
	c.t.Helper()
	var status int
	c.await("an answer to "+r.route, func() bool { status, answer = c.offer(r); return status != 0 })
	if status != http.StatusOK {
		c.t.Fatalf("%s %s: status %d, %s", r.route, r.body, status, answer)
	}
	return answer
}

// keyed is an order under its id as Idempotency-Key. Alpha buys and beta sells.
func keyed(id, side, price string, qty int) request {
	return request{map[string]string{"buy": "alpha", "sell": "beta"}[side], postOrder, order(id, side, price, qty), id}
}

func (c *cluster) book() string {
	c.t.Helper()
	return depthOf(c.send(request{user: "ops", route: getBook}))
}

func (c *cluster) wantBook(want string) {
	c.t.Helper()
	if got := c.book(); got != want {
		c.t.Fatalf("the book is %s, want %s", got, want)
	}
}

func (c *cluster) snapshot() {
	c.t.Helper()
	c.send(request{user: "ops", route: "POST /v1/snapshot"})
}

// handOver asks once, whatever comes of it.
func (m *member) handOver(to int) {
	_, _, _ = m.try(request{user: "ops", route: "POST /v1/cluster/handover", body: fmt.Sprintf(`{"to":%d}`, to)})
}

// elect hands over until a node leads.
func (c *cluster) elect(id int) {
	c.t.Helper()
	c.await(fmt.Sprintf("node %d to lead", id), func() bool {
		leader, _ := c.leader()
		if leader.id != id {
			leader.handOver(id)
		}
		return leader.id == id
	})
}

// killLeader returns the id of the node that it killed.
func (c *cluster) killLeader() int {
	c.t.Helper()
	leader, _ := c.leader()
	leader.kill()
	return leader.id
}

var sharedCommands = regexp.MustCompile(`(?:same:|it ends after|command) ([\d,]+)`)

// wantAgreement ends the cluster, and compares its nodes' journals as far as they were committed.
func (c *cluster) wantAgreement() {
	t := c.t
	t.Helper()
	seq := c.settle()
	for _, m := range c.running() {
		m.kill()
	}
	hashes := map[string]bool{}
	for _, id := range c.ids() {
		outcry(t, "journal", "verify", "--data", c.data[id])
		hashes[outcry(t, "replay", "--data", c.data[id], "--until", strconv.Itoa(seq)).stateHash(t)] = true
		diff := finish(t, command(t, "journal", "diff", c.data[1], c.data[id]))
		shared := 0
		if found := sharedCommands.FindStringSubmatch(diff.stdout); found != nil {
			shared, _ = strconv.Atoi(strings.ReplaceAll(found[1], ",", ""))
		}
		if strings.Contains(diff.stdout, "first to differ") {
			shared--
		}
		if shared < seq {
			t.Errorf("nodes 1 and %d should share %d commands:\n%s%s", id, seq, diff.stdout, diff.stderr)
		}
	}
	if len(hashes) != 1 {
		t.Errorf("at command %d the state hashes are %v", seq, hashes)
	}
	for _, m := range c.history {
		if log := m.log(); strings.Contains(log, "bad snapshot") {
			t.Errorf("node %d could not load a snapshot", m.id)
		}
	}
}
