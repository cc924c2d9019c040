package binary_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/soup"
)

const keep = "[venue]\non_restart = \"keep\"\n"

// messages returns the bytes of the next few.
func (p *peer) messages(count int) (all []string) {
	p.t.Helper()
	for len(all) < count {
		switch t, payload := p.packet(); t {
		case soup.Sequenced:
			all = append(all, string(payload))
		case 0:
			p.t.Fatalf("closed after %d messages of %d", len(all), count)
		}
	}
	return all
}

func TestReplayFromEveryNumberIsTheSameLiveAfterARestartAndFromACopy(t *testing.T) {
	t.Parallel()
	venue := "[venue]\nack = \"memory\"\ntick_every = \"1h\"\n" + calm + market
	n := nodetest.Start(t, venue)
	bob, ann := logIn(t, n, "bob"), resume(t, n, "ann", soup.Place{Next: 1})
	bob.write(bob.sell("s", 5))
	bob.expect("#1 accepted s")
	const misses = 170 // enough to fill a page, so that replay crosses from the file to memory
	ann.write(ann.buy(a1, "b", 8, 50), ann.cancel(a1, "none"))
	for range misses {
		ann.write(ann.miss())
	}
	live := ann.messages(len(greeting(0, "A1", "A2")) + 3 + 2*misses)

	replay := func(n *nodetest.Node) {
		t.Helper()
		for i := range live {
			from := soup.Place{Session: n.Session(), Next: soup.Seq(i + 1)}
			p := resume(t, n, "ann", from)
			same(t, p.at, from)
			if !slices.Equal(p.messages(len(live)-i), live[i:]) {
				t.Fatalf("the replay from %d differs", from.Next)
			}
			_ = p.conn.Close()
		}
	}
	replay(nodetest.StartIn(t, venue, n.CopyData(t)))
	replay(n)
	replay(n.Restart(t, venue))
}

func TestAResendTakesEffectOnceEvenAcrossARestart(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, keep+calm+market)
	ann, bob := logIn(t, n, "ann"), logIn(t, n, "bob")
	bob.write(bob.sell("s", 100))
	bob.expect("#1 accepted s")
	ann.last = 6 // numbers may skip
	order := ann.buy(a1, "b", 10, 50)
	ann.write(order, order, new(peer).miss())
	ann.expect("#7 accepted b", "filled b 10", "repeated 7 of 7", "repeated 1 of 7")

	n = n.Restart(t, keep+calm+market)
	ann = resume(t, n, "ann", ann.at)
	ann.expect(greeting(7, "A1", "A2")...)
	ann.write(order)
	ann.expect("repeated 7 of 7")
	bob = resume(t, n, "bob", bob.at)
	bob.expect(append([]string{"filled s 10"}, greeting(1, "B1")...)...)
	bob.expectNothing()
}

func TestTheEndOfASessionCancelsItsOrdersAndNoOthers(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*peer){
		"disconnect": func(p *peer) { _ = p.conn.Close() },
		"logout":     func(p *peer) { p.write(soup.Append(nil, soup.Logout, nil)); p.expect("closed") },
		"bad packet": func(p *peer) { p.write([]byte{0, 0}) },
	} {
		t.Run(name, func(t *testing.T) {
			n := nodetest.Start(t, calm+market+nodetest.User("copy", "drop_copy", "Alpha"))
			ann, amy := logIn(t, n, "ann"), logIn(t, n, "amy")
			amy.write(amy.buy(a1, "amy's", 1, 40))
			amy.expect("#1 accepted amy's")
			ann.write(ann.buy(a1, "x", 1, 50), ann.buy(a1, "y", 1, 51), ann.buy(a2, "z", 1, 52))
			ann.until("#3")
			watcher := logIn(t, n, "copy")
			end(ann)
			cancels := []string{"#0 cancelled y disconnect", "#0 cancelled x disconnect", "#0 cancelled z disconnect"}
			watcher.expect(cancels...)
			amy.write(amy.cancel(a1, "amy's"))
			amy.expect("#2 cancelled amy's requested")

			n = n.Restart(t, calm+market)
			resume(t, n, "ann", ann.at).expect(append(cancels, greeting(3, "A1", "A2")...)...)
		})
	}
}

func TestMissedHeartbeatsCancelOrders(t *testing.T) {
	t.Parallel()
	p := connect(t, nodetest.Start(t, "[sessions]\nheartbeat_timeout = \"1s\"\n"+market))
	p.write(loginPacket("ann", soup.Place{}), p.buy(a1, "x", 1, 50))
	p.until("opened")
	p.expect("#1 accepted x", "#0 cancelled x disconnect", "+ no heartbeat for 1s", "closed")
}

func TestAUserMayKeepItsOrdersAndHearsOfFillsOnReturning(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+market+nodetest.User("kim", "trader", "Alpha")+"cancel_on_disconnect = false\n")
	kim, bob := logIn(t, n, "kim"), logIn(t, n, "bob")
	kim.write(kim.buy(a1, "x", 5, 50))
	kim.expect("#1 accepted x")
	kim.write(soup.Append(nil, soup.Logout, nil))
	kim.expect("closed")
	bob.write(bob.sell("s", 2))
	bob.expect("#1 accepted s", "filled s 2")
	resume(t, n, "kim", kim.at).expect(append([]string{"filled x 2"}, greeting(1, "A1", "A2")...)...)
}

func TestASecondLogInSupersedesTheFirst(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+market)
	first := logIn(t, n, "ann")
	first.write(first.buy(a1, "x", 1, 50))
	first.expect("#1 accepted x")
	second := resume(t, n, "ann", first.at)
	second.expect(append([]string{"#0 cancelled x disconnect"}, greeting(1, "A1", "A2")...)...)
	second.write(second.buy(a1, "y", 1, 50))
	second.expect("#2 accepted y")
	first.until("+ " + soup.Superseded)
	first.expect("closed")
	second.expectNothing()
}

func TestAStopLeavesOrdersToOnRestart(t *testing.T) {
	t.Parallel()
	for choice, want := range map[string][]string{"keep": nil, "cancel": {"#0 cancelled x restart"}} {
		venue := fmt.Sprintf("[venue]\non_restart = %q\n", choice) + calm + market
		n := nodetest.Start(t, venue)
		p := logIn(t, n, "ann")
		p.write(p.buy(a1, "x", 1, 50))
		p.expect("#1 accepted x")
		n = n.Restart(t, venue)
		p.expect("+ the venue is stopping", "closed")
		resume(t, n, "ann", p.at).expect(append(want, greeting(1, "A1", "A2")...)...)
	}
}

func TestMidnightEndsTheSessionAndYesterdayCanOnlyBeRead(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+market)
	p := logIn(t, n, "ann")
	yesterday := p.at
	p.write(p.buy(a1, "x", 1, 50))
	p.expect("#1 accepted x")
	n.Midnight(t)
	p.expect("Z", "closed")

	today := resume(t, n, "ann", soup.Place{Next: 1})
	same(t, today.at, soup.Place{Session: n.Session(), Next: 1})
	today.expect(append([]string{"#0 cancelled x disconnect"}, greeting(1, "A1", "A2")...)...)

	late := connect(t, n)
	late.last = 100
	late.write(loginPacket("ann", yesterday), late.buy(a1, "ignored", 1, 50))
	late.expect("accepted log-in", "#1 accepted x", "Z", "closed")
	today.expectNothing()

	n = n.Restart(t, calm+market)
	resume(t, n, "ann", yesterday).expect("#1 accepted x", "Z", "closed")
	n.Midnight(t)
	late = connect(t, n)
	late.write(loginPacket("ann", yesterday))
	late.expect("J S", "closed")
}

func TestABadOrderIDIsRefusedAndUsesUpItsNumber(t *testing.T) {
	t.Parallel()
	p := logIn(t, nodetest.Start(t, calm+market), "ann")
	order := p.order(a1, "a\x1b[2J", msg.SideBuy, 1, 50, msg.TIFDay)
	p.write(order, order, p.cancel(a1, "\xff"))
	p.expect("#1 refused bad_id", "repeated 1 of 1", "#2 refused bad_id")
}

func TestTheFirstHeartbeatMarksTheEndOfTheReplay(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, calm+market)
	for earlier := range 20 {
		p := resume(t, n, "ann", soup.Place{Next: 1})
		// A session that is never quiet would get no heartbeat for the usual reason.
		busy := p.cancel(a1, "none")
		var opened, repeats int
		for kind, payload := p.packet(); kind != soup.ServerHeartbeat; kind, payload = p.packet() {
			if kind != soup.Sequenced {
				t.Fatalf("a packet of type %q", kind)
			}
			if msg.Message(payload).Template() == msg.SessionOpenedID {
				opened++
			}
			if opened > earlier {
				if repeats++; repeats > 10_000 {
					t.Fatal("no heartbeat follows the replay")
				}
				p.write(busy)
			}
		}
		same(t, opened, earlier+1)
	}
}
