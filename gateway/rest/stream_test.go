package rest

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

const (
	watchXBT = "GET /v1/stream/book/XBT"
	getFills = "GET /v1/stream/fills"
)

// A listener is the client's end of a stream.
type listener struct {
	t     *testing.T
	conn  net.Conn
	in    *bufio.Reader
	route string
}

// ask sends a stream's request, and reads nothing.
func (g *gateway) ask(user, route string, headers ...string) *listener {
	g.t.Helper()
	conn := g.dial()
	g.t.Cleanup(func() { _ = conn.Close() })
	_, err := io.WriteString(conn, wire(user, route, "", headers...))
	check(g.t, err)
	return &listener{g.t, conn, bufio.NewReader(conn), route}
}

// listen returns once a stream is open.
func (g *gateway) listen(user, route string, headers ...string) *listener {
	g.t.Helper()
	l := g.ask(user, route, headers...)
	l.want("HTTP/1.1 200 OK", "Content-Type: text/event-stream")
	return l
}

var clockTime = regexp.MustCompile(`"time":"\d{4}-[^"]+Z"`)

// block returns the lines up to a blank one, joined by spaces and with any time as T.
func (l *listener) block() string {
	l.t.Helper()
	var lines []string
	for {
		line, err := l.in.ReadString('\n')
		check(l.t, err)
		if line = strings.TrimSpace(line); line == "" {
			l.conform(lines)
			return clockTime.ReplaceAllString(strings.Join(lines, " "), `"time":T`)
		}
		lines = append(lines, line)
	}
}

// want checks that the next block, keep-alives aside, holds each of parts.
func (l *listener) want(parts ...string) {
	l.t.Helper()
	got := l.block()
	for got == ": keep-alive" {
		got = l.block()
	}
	for _, part := range parts {
		if !strings.Contains(got+"$", part) {
			l.t.Fatalf("got %s\nwant %q", got, parts)
		}
	}
}

// skipTo reads up to a block that holds part.
func (l *listener) skipTo(part string) {
	l.t.Helper()
	for got := ""; !strings.Contains(got, part); {
		got = l.block()
	}
}

// trade makes n trades between A1 and B1, without HTTP.
func (g *gateway) trade(n int) {
	g.t.Helper()
	names := g.venue.Directory
	for ; n > 0; n -= 100 {
		var b msg.Commands
		for range min(n, 100) {
			for side, account := range []string{"A1", "B1"} {
				*b.NewOrder(msg.Party{}) = msg.NewOrder{
					Account: names.Accounts.ByName(account).Account, Contract: 1, ClientID: msg.ClientIDOf("x"), Side: msg.SideBuy + msg.Side(side), Price: 1000, Qty: 1,
				}
			}
		}
		check(g.t, g.venue.Do(&b))
	}
}

func (g *gateway) awaitStreams(n int) { eventually(func() bool { return g.server.seats.total() == n }) }

func TestABookStreamGivesTheDepthAndThenEveryTrade(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.do("alpha", post, order("deep", "buy", "-9", 1)).want(200)
	g.do("alpha", post, order("iceberg", "buy", "10", 50, `"display":"5"`)).want(200)
	l := g.listen("viewer", watchXBT+"?depth=1")
	l.want(`event: state data: {"state":"open"}$`)
	l.want(`event: prices data: {}$`)
	l.want(`event: depth data: {"bids":[{"price":"10","qty":"5"}],"asks":[]}$`)
	g.do("beta", post, order("hit", "sell", "10", 2)).want(200)
	l.want(`event: trade data: {"trade":1,"price":"10","qty":"2","time":T,"aggressor":"sell","kind":"book"}$`)
	l.want(`event: depth data: {"bids":[{"price":"10","qty":"3"}],"asks":[]}$`)

	g.do("viewer", "GET /v1/stream/book/XTB", "").want(404, "unknown_symbol")
	g.do("viewer", watchXBT+"?depth=1001", "").want(400, "from 1 to 1000")
	g.do("viewer", "HEAD /v1/stream/book/XBT", "").is(200, "")
	g.wantSamples(map[string]float64{"outcry_http_streams": 1})
}

func TestAStreamOutlivesTheRequestTimeoutOnKeepAlives(t *testing.T) {
	t.Parallel()
	g := prepare(t, "", venueText(t))
	g.server.requestTimeout, g.server.keepAliveEvery = time.Millisecond, 2*time.Millisecond
	l := g.serve().listen("alpha", getFills)
	for range 10 {
		l.skipTo(": keep-alive")
	}
	g.trade(1)
	l.want("event: fill")
}

func TestAUserHasALimitedNumberOfStreamsAndAClosedOneFreesItsSeat(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	first := g.listen("alpha", getFills)
	for range maxStreamsPerUser - 1 {
		g.listen("alpha", watchXBT)
	}
	g.do("alpha", getFills, "").want(429, "too_many_streams", fmt.Sprint(maxStreamsPerUser))
	check(t, first.conn.Close())
	g.awaitStreams(maxStreamsPerUser - 1)
	g.listen("alpha", getFills)
	g.listen("beta", getFills)
}

// flood is more trades than the buffers of a stream and its client hold.
const flood = 8000

func TestAClientThatStopsReadingIsCutOff(t *testing.T) {
	t.Parallel()
	g := start(t, "", `sessions.heartbeat_timeout = "1s"`)
	g.ask("alpha", getFills)
	g.ask("viewer", watchXBT)
	g.awaitStreams(2)
	eventually(func() bool {
		g.trade(20)
		return g.server.seats.total() == 0
	})
}

func TestAClientThatStopsReadingDelaysNeitherOthersNorAStop(t *testing.T) {
	t.Parallel()
	for name, begin := range map[string]func(*testing.T, string, ...string) *gateway{"plain": start, "TLS": startTLS} {
		t.Run(name, func(t *testing.T) {
			g := begin(t, "", `sessions.heartbeat_timeout = "24h"`)
			g.listen("alpha", getFills)
			g.listen("viewer", watchXBT)
			fills, book := g.listen("alpha", getFills), g.listen("viewer", watchXBT)
			fills.want("id: ")
			g.trade(flood)
			for trade := 1; trade <= flood; trade++ {
				fills.want(fmt.Sprintf(`-%d event: fill data: {"trade":%[1]d,`, trade))
				book.skipTo(fmt.Sprintf(`{"trade":%d,`, trade))
			}
			g.stop()
			_, _ = io.Copy(io.Discard, fills.in) // it returns only once the stream has ended
		})
	}
}

func TestAFailedVenueEndsItsStreams(t *testing.T) {
	t.Parallel()
	g := start(t, "")
	g.listen("alpha", getFills)
	check(t, g.venue.Stop())
	g.awaitStreams(0)
}
