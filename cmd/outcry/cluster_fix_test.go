package main_test

import (
	"fmt"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/quickfixgo/quickfix"
)

var fixSession = quickfix.SessionID{BeginString: "FIX.4.4", SenderCompID: "buyer", TargetCompID: "OUTCRY"}

// An engine is a QuickFIX/Go initiator that knows every node's address, and keeps its numbers between runs.
type engine struct {
	quickfix.MessageStore

	mu      sync.Mutex
	reports []fixReport
	resent  int
}

// A fixReport is what must be the same in an ExecutionReport, or a QuoteStatusReport, and its resend.
type fixReport struct{ seq, order, execID, execType string }

func (e *engine) Create(id quickfix.SessionID) (_ quickfix.MessageStore, err error) {
	if e.MessageStore == nil {
		e.MessageStore, err = quickfix.NewMemoryStoreFactory().Create(id)
	}
	return e.MessageStore, err
}

func (*engine) OnCreate(quickfix.SessionID)                       {}
func (*engine) OnLogon(quickfix.SessionID)                        {}
func (*engine) OnLogout(quickfix.SessionID)                       {}
func (*engine) ToApp(*quickfix.Message, quickfix.SessionID) error { return nil }

func (*engine) FromAdmin(*quickfix.Message, quickfix.SessionID) quickfix.MessageRejectError {
	return nil
}

func (*engine) ToAdmin(m *quickfix.Message, _ quickfix.SessionID) {
	if m.IsMsgTypeOf("A") {
		m.Body.SetString(554, "secret-of-buyer")
	}
}

func (e *engine) FromApp(m *quickfix.Message, _ quickfix.SessionID) quickfix.MessageRejectError {
	field := func(from *quickfix.FieldMap, tag quickfix.Tag) string { text, _ := from.GetString(tag); return text }
	header, body := &m.Header.FieldMap, &m.Body.FieldMap
	e.mu.Lock()
	defer e.mu.Unlock()
	report := fixReport{field(header, 34), field(body, 11), field(body, 17), field(body, 150)}
	if m.IsMsgTypeOf("AI") {
		report.order, report.execID, report.execType = field(body, 131), field(body, 117), field(body, 58)
	}
	e.reports = append(e.reports, report)
	if field(header, 43) == "Y" {
		e.resent++
	}
	return nil
}

func (e *engine) run(c *cluster) (stop func()) {
	text := "[SESSION]\nBeginString=FIX.4.4\nSenderCompID=buyer\nTargetCompID=OUTCRY\nHeartBtInt=300\nReconnectInterval=50ms\nLogonTimeout=120\nCheckLatency=N\n"
	for i, address := range c.addresses("fix") {
		host, port, _ := net.SplitHostPort(address)
		text += fmt.Sprintf("SocketConnectHost%[1]s=%[2]s\nSocketConnectPort%[1]s=%[3]s\n", []string{"", "1", "2"}[i], host, port)
	}
	settings, err := quickfix.ParseSettings(strings.NewReader(text))
	check(c.t, err)
	initiator, err := quickfix.NewInitiator(e, e, settings, quickfix.NewNullLogFactory())
	check(c.t, err)
	check(c.t, initiator.Start())
	stop = sync.OnceFunc(initiator.Stop)
	c.t.Cleanup(stop)
	return stop
}

func fixMessage(kind string, fields map[quickfix.Tag]string) *quickfix.Message {
	m := quickfix.NewMessage()
	m.Header.SetString(35, kind)
	for tag, value := range fields {
		m.Body.SetString(tag, value)
	}
	return m
}

func (e *engine) buy(t *testing.T, id string) {
	m := fixMessage("D", map[quickfix.Tag]string{11: id, 55: "XBT", 54: "1", 38: "1", 40: "2", 44: "99", 60: time.Now().UTC().Format("20060102-15:04:05")})
	check(t, quickfix.SendToTarget(m, fixSession))
}

// expect waits for the reports so far to be these, each an order's id and an ExecType.
func (e *engine) expect(c *cluster, want ...string) {
	c.t.Helper()
	var got []string
	c.await(fmt.Sprint("the reports ", want), func() bool {
		e.mu.Lock()
		defer e.mu.Unlock()
		got = nil
		for _, r := range e.reports {
			got = append(got, r.order+" "+r.execType)
		}
		return len(got) >= len(want)
	})
	if !slices.Equal(got, want) {
		c.t.Fatalf("the reports are %q, want %q", got, want)
	}
}

func TestAFIXSessionKeepsItsNumbersAndANewLeaderResendsTheOldOnesReports(t *testing.T) {
	t.Parallel()
	c, e := startCluster(t, 3, keepOrders), new(engine)
	stop := e.run(c)
	e.buy(t, "a")
	e.expect(c, "a 0")
	c.snapshot()
	dead := c.killLeader()
	e.buy(t, "b")
	e.expect(c, "a 0", "b 0")
	c.send(keyed("s", "sell", "99", 1))
	e.expect(c, "a 0", "b 0", "a F")
	stop()

	// The client loses all that it has received, and asks a node that has only its own disk and the journal to go by.
	first := e.reports
	e.reports, e.resent = nil, 0
	check(t, e.SetNextTargetMsgSeqNum(1))
	c.start(dead)
	c.elect(dead)
	stop = e.run(c)
	e.expect(c, "a 0", "b 0", "a F")
	e.buy(t, "c")
	e.expect(c, "a 0", "b 0", "a F", "c 0")
	stop()
	if !slices.Equal(e.reports[:3], first) || e.resent < 3 {
		t.Errorf("the reports %v came again as %v, %d of them marked as resent", first, e.reports, e.resent)
	}
	c.wantBook(bidsOf(2))
}

// It is not parallel: QuickFIX/Go allows a process one session with a name.
func TestARequestForQuoteGoesOnUnderANewLeaderByItsFIXID(t *testing.T) {
	c, e := startCluster(t, 3, keepOrders), new(engine)
	e.run(c)
	asked := quickfix.NewRepeatingGroup(453, quickfix.GroupTemplate{quickfix.GroupElement(448)})
	asked.Add().SetString(448, "BETA")
	request := fixMessage("R", map[quickfix.Tag]string{131: "r", 146: "1", 55: "XBT", 54: "1", 38: "1"})
	request.Body.SetGroup(asked)
	check(t, quickfix.SendToTarget(request, fixSession))
	e.expect(c, "r opened")
	c.killLeader()
	check(t, quickfix.SendToTarget(fixMessage("AJ", map[quickfix.Tag]string{693: "x", 117: "r", 694: "6"}), fixSession))
	e.expect(c, "r opened", "r cancelled")
}
