package main_test

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestTwentyKillsAndFreezesOfTheLeaderLoseNothingAndLeaveALinearizableHistory(t *testing.T) {
	t.Parallel()
	c := startCluster(t, 3, keepOrders, "journal.snapshot_every = 400")
	l := startLoad(c)
	faults := map[string][]time.Duration{}
	for round := range 20 {
		l.rush.Store(true)
		l.awaitOrders(20 + round)
		if leader, _ := c.leader(); round%2 == 0 {
			faults["kill"] = append(faults["kill"], l.killAndRestart(leader))
		} else {
			faults["freeze"] = append(faults["freeze"], l.freezeAndThaw(leader, fmt.Sprint("late", round)))
		}
		c.settle()
	}
	l.finish()
	for _, m := range c.running() {
		c.await("each node to have compared itself with a leader", func() bool {
			return m.report().ChecksAgreed > 0 || m.status().Role == "leader"
		})
	}
	c.wantAgreement()
	l.wantTradesAsTold()

	history := l.operations()
	if !linearizable(history) {
		t.Errorf("the history of %d calls is not linearizable", len(history))
	}
	var reads []int
	for i, call := range l.calls {
		if call.action == readAccount {
			reads = append(reads, i)
		}
	}
	history[reads[len(reads)/4]].Output = history[reads[0]].Output
	if linearizable(history) {
		t.Error("the history passes with a stale read planted in it")
	}

	snapshots := 0
	for _, m := range c.history {
		snapshots += strings.Count(m.log(), "msg=snapshot ")
	}
	if snapshots < 3 {
		t.Errorf("only %d snapshots were taken", snapshots)
	}
	for fault, times := range faults {
		for _, gateway := range []string{"HTTP", "binary"} {
			var outages []time.Duration
			for _, at := range times {
				outages = append(outages, l.outage(at, gateway))
			}
			slices.Sort(outages)
			t.Logf("from a %s to the next order over %s: %v", fault, gateway, outages)
		}
	}
	t.Logf("%d calls and %d snapshots", len(history), snapshots)
}

func (l *load) killAndRestart(leader *member) (at time.Duration) {
	l.t.Helper()
	check(l.t, leader.cmd.Process.Kill())
	at = l.now()
	<-leader.ended
	l.rush.Store(false)
	l.awaitOrders(3)
	l.start(leader.id)
	return at
}

// freezeAndThaw has an order and two reads waiting for the old leader when it wakes, on connections
// that it already serves. By then its successor has traded, so nothing that it knows is current.
func (l *load) freezeAndThaw(leader *member, id string) (at time.Duration) {
	t := l.t
	t.Helper()
	lines := map[action]*line{buy: openLine(t, leader), readBook: openLine(t, leader), readAccount: openLine(t, leader)}
	leader.freeze()
	at = l.now()
	l.rush.Store(false)
	l.leader()
	l.awaitOrders(3)
	terms := strings.Count(leader.log(), "msg=leading")
	calls := map[action]*call{}
	for a, line := range lines {
		calls[a] = l.begin(a, id, "thawed")
		line.send(calls[a].request())
	}
	l.thaw(leader)
	for a, line := range lines {
		switch status, answer := line.receive(); {
		case status == http.StatusOK:
			l.await(fmt.Sprintf("an election to excuse thawed node %d's answer %s", leader.id, answer), func() bool {
				return strings.Count(leader.log(), "msg=leading") > terms
			})
			check(t, l.take(calls[a], status, answer))
		case status != 0 && status != http.StatusServiceUnavailable:
			t.Errorf("thawed node %d answered with status %d, %s", leader.id, status, answer)
		case a == buy:
			check(t, l.complete(calls[a]))
		}
	}
	return at
}

// A line is an HTTP connection on which a request can be left for a frozen node.
type line struct {
	t    *testing.T
	to   *member
	conn net.Conn
	in   *bufio.Reader
}

func openLine(t *testing.T, to *member) *line {
	t.Helper()
	conn, err := net.Dial("tcp", to.addr["http"])
	check(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	check(t, conn.SetDeadline(time.Now().Add(2*patience)))
	l := &line{t, to, conn, bufio.NewReader(conn)}
	l.send(request{route: "GET /healthz"})
	l.receive()
	return l
}

func (l *line) send(r request) {
	out, err := l.to.encode(l.t.Context(), r)
	check(l.t, err)
	_ = out.Write(l.conn) // receive meets the same failure
}

// receive returns status 0 if the node hung up.
func (l *line) receive() (status int, answer string) {
	status, answer, err := answerOf(http.ReadResponse(l.in, nil)) //nolint:bodyclose // answerOf closes it
	if err != nil {
		return 0, ""
	}
	return status, answer
}

// wantTradesAsTold compares the journal with what aggressors were told, and with every fill of the binary sessions.
func (l *load) wantTradesAsTold() {
	t := l.t
	t.Helper()
	rows := csvRows(t, outcry(t, "replay", "--data", l.data[1]).stdout)
	aggressors, orders := map[int]string{}, map[action]int{}
	for _, c := range l.calls {
		if orders[c.action]++; c.trade != 0 {
			if other := aggressors[c.trade]; other != "" {
				t.Errorf("both %s and %s were told of trade %d", other, c.id, c.trade)
			}
			aggressors[c.trade] = c.id
		}
	}
	if want := min(orders[buy], orders[sell]); len(rows) != want || len(aggressors) != want || want == 0 {
		t.Fatalf("the orders make %d trades; %d were acknowledged and %d are in the journal", want, len(aggressors), len(rows))
	}
	traded := map[string]bool{}
	for i, row := range rows {
		number := i + 1
		if row["trade"] != strconv.Itoa(number) || row[row["aggressor"]+"_id"] != aggressors[number] || traded[row["buy_id"]] || traded[row["sell_id"]] {
			t.Fatalf("trade %d was acknowledged to %s, and is replayed as %v", number, aggressors[number], row)
		}
		traded[row["buy_id"]], traded[row["sell_id"]] = true, true
		for _, d := range l.desks {
			if id, told := row[string(d.side)+"_id"], d.fills[number]; told != id && (told != "" || d.orders[id] != nil) {
				t.Fatalf("trade %d filled %s, and the %s desk was told %q", number, id, d.side, told)
			}
		}
	}
}
