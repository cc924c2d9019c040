package feed_test

import (
	"crypto/tls"
	"fmt"
	"math"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/feedtest"
	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/outside"
	"github.com/outcry/outcry/internal/soup"
)

func startHeard(t *testing.T) (*feedtest.Venue, *ear) {
	e := newEar(t)
	return feedtest.Start(t, feedtest.File(feedtest.AddrOf(e.UDPConn)), t.TempDir()), e
}

func TestTheFeedShowsNoReserveWaitingStopOrIdentity(t *testing.T) {
	v, e := startHeard(t)
	iceberg, fires, waits, unfilled := sell(100, 50), buy(1, 49), sell(9, 10), buy(9, 1)
	iceberg.Display, iceberg.ClientID = 2, msg.ClientIDOf("my-secret")
	fires.OrderType, fires.StopPrice = msg.OrderTypeStopLimit, 50
	waits.OrderType, waits.StopPrice = msg.OrderTypeStopLimit, 10
	unfilled.TIF = msg.TIFIOC
	must(t, v.Enter(iceberg, sell(3, 50), fires, waits, unfilled, buy(4, 50)))
	same(t, slices.Concat(opening, []string{
		"shown 1 #1 sell 2@50",
		"shown 1 #2 sell 3@50",
		"trade 1: 1 #1 by buy 2@50",
		"shown 1 #7 sell 2@50",
		"trade 2: 1 #2 by buy 2@50",
		"shown 1 #8 buy 1@49",
	}), e.until(v, 1))

	session, _ := v.Today()
	resting := []string{"shown 1 #8 buy 1@49", "shown 1 #2 sell 1@50", "shown 1 #7 sell 2@50"}
	same(t, slices.Concat([]string{"A " + session + " 1"}, opening[:2], []string{"prices 1 at 50"}, opening[2:], resting, []string{"ended " + session + " 11", "Z"}),
		soupLines(converse(t, dial(t, v.Addresses.FeedSnapshot), alice.Append(nil))))

	must(t, v.NewDay())
	same(t, slices.Concat(opening[:2], []string{"prices 1 at 50"}, resting, opening[2:]), e.until(v, 1))

	var b msg.Commands
	b.Restart(msg.Party{}).CancelOrders = msg.BoolTrue
	must(t, v.Venue.Do(&b))
	cancelled := e.until(v, 9)
	slices.Sort(cancelled)
	same(t, []string{"resized 1 #2 sell 1>0@50", "resized 1 #7 sell 2>0@50", "resized 1 #8 buy 1>0@49"}, cancelled)
}

func TestAnIdleFeedBeatsAndADayEnds(t *testing.T) {
	v, e := startHeard(t)
	session, _ := v.Today()
	e.until(v, 1)
	line := func(p mold.Packet) string { return fmt.Sprint(p.Session.String(), " ", p.First, p.Next, p.Ended) }
	beat := session + " 5 5 false"
	same(t, beat, line(e.packet()))
	must(t, v.NewDay())
	tomorrow, _ := v.Today()
	var got []string
	for len(got) < 4 {
		if l := line(e.packet()); l != beat {
			got = append(got, l)
		}
	}
	end := session + " 5 5 true"
	same(t, []string{end, end, end}, got[:3])
	if !strings.HasPrefix(got[3], tomorrow+" 1 ") {
		t.Errorf("the new day begins with %q", got[3])
	}
}

func TestARestartGoesOnFromTheEndOfTheStream(t *testing.T) {
	before, after, data := newEar(t), newEar(t), t.TempDir()
	file := feedtest.File(feedtest.AddrOf(before.UDPConn))
	v := feedtest.Start(t, file, data)
	must(t, v.Enter(buy(1, 10)))
	before.until(v, 1)
	must(t, v.Stop())

	file.Feed.SendTo[0] = feedtest.AddrOf(after.UDPConn)
	v = feedtest.Start(t, file, data)
	must(t, v.Enter(sell(2, 20)))
	same(t, []string{"resized 1 #1 buy 1>0@10", "shown 1 #2 sell 2@20"}, after.until(v, 6))
}

func TestADeadDestinationStopsNoOther(t *testing.T) {
	// A connected socket holds its port, and the kernel refuses everyone else's packets for it.
	e := newEar(t)
	dead, err := net.DialUDP("udp4", nil, net.UDPAddrFromAddrPort(feedtest.AddrOf(e.UDPConn)))
	must(t, err)
	defer func() { _ = dead.Close() }()
	v := feedtest.Start(t, feedtest.File(feedtest.AddrOf(dead), feedtest.AddrOf(e.UDPConn)), t.TempDir())
	must(t, v.Churn(1, 300))
	e.until(v, 1)
}

func TestAnUnknownInterfaceStopsTheStart(t *testing.T) {
	file := feedtest.File(feedtest.AddrOf(feedtest.Listen(t)))
	file.Feed.Interface = "no-such-card"
	if _, err := feedtest.Open(file, t.TempDir()); err == nil || !strings.Contains(err.Error(), `[feed] interface "no-such-card"`) {
		t.Errorf("got %v", err)
	}
}

func TestRequestsAreAnsweredForTodayAndYesterday(t *testing.T) {
	v, e := feedtest.Start(t, feedtest.File(), t.TempDir()), newEar(t)
	forgotten, _ := v.Today()
	must(t, v.NewDay())
	must(t, v.Churn(2, 3000)) // several pages
	yesterday, public := v.Today()
	must(t, v.NewDay())
	today, _ := v.Today()

	var got []msg.Message
	for {
		e.tell(v, request(yesterday, mold.Seq(len(got)+1), 65534))
		p := e.packet()
		same(t, fmt.Sprint(yesterday, len(got)+1), fmt.Sprint(p.Session.String(), p.First))
		if p.Ended {
			break
		}
		for _, m := range p.Messages() {
			got = append(got, m)
		}
		if size := len(e.heard[len(e.heard)-1]); len(got) < len(public) && size+2+len(public[len(got)]) <= mold.HeaderBytes+mold.MaxBlockBytes {
			t.Fatalf("an answer of %d bytes had room for message %d", size, len(got)+1)
		}
	}
	if !slices.EqualFunc(public, got, slices.Equal) {
		t.Fatalf("%d messages came back, and differ from the venue's %d", len(got), len(public))
	}

	// One goroutine answers in order, so the first answer shows that the rest got none.
	for _, unanswered := range [][]byte{
		request(forgotten, 1, 1), request(today, 0, 1), request(today, 1, 0), request(today, 1, 0xFFFF), request(today, math.MaxUint64, 9),
		append(request(today, 1, 1), 0), {1, 2, 3}, {},
	} {
		e.tell(v, unanswered)
	}
	e.tell(v, request(today, 2, 2))
	p := e.packet()
	same(t, fmt.Sprint(today, 2, 4), fmt.Sprint(p.Session.String(), p.First, p.Next))
}

func TestRequestsFromElsewhereAreIgnored(t *testing.T) {
	second, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 2)})
	if err != nil {
		outside.Lacking(t, "this host has no second loopback address: "+err.Error())
	}
	defer func() { _ = second.Close() }()
	file := feedtest.File()
	file.Sessions.Sources = []netip.Prefix{netip.MustParsePrefix("127.0.0.2/32")}
	v, stranger, member := feedtest.Start(t, file, t.TempDir()), newEar(t), &ear{UDPConn: second, t: t}
	session, _ := v.Today()
	stranger.tell(v, request(session, 1, 1))
	member.tell(v, request(session, 1, 1))
	member.packet()
	// An answer to the stranger would have been queued ahead of this.
	_, err = member.WriteToUDPAddrPort(mold.AppendHeartbeat(nil, mold.SessionOf("marker"), 1), feedtest.AddrOf(stranger.UDPConn))
	must(t, err)
	same(t, "marker", stranger.packet().Session.String())
}

func TestSnapshotLoginsAreRefused(t *testing.T) {
	file := feedtest.File()
	file.Sessions.FailedLogins = 2
	v := feedtest.Start(t, file, t.TempDir())
	yesterday, _ := v.Today()
	must(t, v.NewDay())
	wrong, late := alice, alice
	wrong.Password, late.Session = "GUESS", yesterday
	for _, c := range []struct {
		say  []byte
		want string
	}{
		{soup.Append(nil, soup.Unsequenced, nil), "+ the first packet must be a log-in request, not of type 'U'"},
		{late.Append(nil), "J S"},
		{soup.Login{User: "NOBODY"}.Append(nil), "J A"},
		{wrong.Append(nil), "J A"},
		{wrong.Append(nil), "J A"},
		{alice.Append(nil), "J A"}, // locked out by now
	} {
		same(t, []string{c.want}, soupLines(converse(t, dial(t, v.Addresses.FeedSnapshot), c.say)))
	}
}

func TestASnapshotComesOverTLS(t *testing.T) {
	file := feedtest.File()
	trust := feedtest.Certify(t, file)
	trust.ServerName = "127.0.0.1"
	v := feedtest.Start(t, file, t.TempDir())
	session, _ := v.Today()
	named := alice
	named.Place = soup.Place{Session: session, Next: 7}
	same(t, slices.Concat([]string{"A " + session + " 1"}, opening, []string{"ended " + session + " 5", "Z"}),
		soupLines(converse(t, tls.Client(dial(t, v.Addresses.FeedSnapshot), trust), soup.Append(named.Append(nil), soup.ClientHeartbeat, nil))))
}
