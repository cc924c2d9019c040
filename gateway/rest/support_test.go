package rest

import (
	"bufio"
	"context"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/stream"
)

const post = "POST /v1/orders"

// A gateway is a Server on a free loopback port, before the venue of testdata/venue.toml.
type gateway struct {
	t       *testing.T
	venue   *appliance.Appliance
	server  *Server
	address string
	tls     *tls.Config // for dialling, if it is not nil
	stop    func()
}

// start takes a data directory, or "" for no journal, and settings such as `limits.idempotency_keys = 3`.
func start(t *testing.T, data string, settings ...string) *gateway {
	t.Helper()
	return prepare(t, data, venueText(t, settings...)).serve()
}

func venueText(t *testing.T, settings ...string) string {
	t.Helper()
	base, err := os.ReadFile("testdata/venue.toml")
	check(t, err)
	return strings.Join(append(settings, string(base)), "\n")
}

// prepare recovers a venue, and leaves its server to be adjusted before serve.
func prepare(t *testing.T, data, text string) *gateway {
	t.Helper()
	return prepareBy(t, appliance.Open, data, text)
}

func prepareBy(t *testing.T, open func(appliance.Options) (*appliance.Appliance, error), data, text string) *gateway {
	t.Helper()
	file, err := config.Parse("venue.toml", strings.NewReader(text))
	check(t, err)
	s := &Server{
		Directory: new(directory.Directory), Memory: NewMemory(file.Limits.IdempotencyKeys),
		Streams: stream.NewRouter(t.TempDir()), Market: market.NewHub(), Log: slog.New(slog.DiscardHandler),
	}
	s.Gate, err = gate.New(file)
	check(t, err)
	venue, err := open(appliance.Options{
		File: file, Data: data, Directory: s.Directory, Sinks: []sequencer.Sink{s.Streams.Take, s.Market.Take, s.Memory.Take},
	})
	check(t, err)
	check(t, venue.Resume())
	s.Venue, s.Snapshot = venue.Sequencer, func() (Snapshot, error) { return Snapshot{7, "file"}, venue.Err() }
	s.Reschedule, s.Settings = venue.Reschedule, file.Venue
	return &gateway{t: t, venue: venue, server: s}
}

func (g *gateway) serve() *gateway {
	g.t.Helper()
	l, err := g.server.Gate.Listen(config.ListenerHTTP, "127.0.0.1:0")
	check(g.t, err)
	g.address = l.Addr().String()
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { g.server.Serve(ctx, l) })
	running.Go(func() { g.server.Market.Run(ctx, g.venue.Sequencer) })
	g.stop = sync.OnceFunc(func() {
		cancel()
		running.Wait()
		check(g.t, g.venue.Close())
		g.server.Streams.Close()
	})
	g.t.Cleanup(g.stop)
	return g
}

// eventually polls until a condition holds. If it never does, the test's own time limit reports it.
func eventually(holds func() bool) {
	for poll := time.Tick(2 * time.Millisecond); !holds(); {
		<-poll
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wire writes a request by hand, so that no client tidies its path. The route is a method and a path.
func wire(user, route, body string, headers ...string) string {
	if user != "" {
		headers = append(headers, "Authorization: Bearer "+user+"-secret")
	}
	headers = append(headers, "Host: venue", fmt.Sprint("Content-Length: ", len(body)))
	return route + " HTTP/1.1\r\n" + strings.Join(headers, "\r\n") + "\r\n\r\n" + body
}

func order(id, side, price string, qty int, more ...string) string {
	return fmt.Sprintf(`{"symbol":"XBT","id":%q,"side":%q,"price":%q,"qty":"%d"%s}`, id, side, price, qty, strings.Join(append([]string{""}, more...), ","))
}

// A response has status 0 if none came.
type response struct {
	t       *testing.T
	request string
	status  int
	header  http.Header
	body    string
}

func (g *gateway) dial() net.Conn {
	conn, err := net.Dial("tcp", g.address)
	if err != nil {
		panic(err) // only after stop
	}
	if g.tls != nil {
		return tls.Client(conn, g.tls)
	}
	return conn
}

// send writes requests down one new connection without waiting, and reads their responses.
// Like do and the checks on a response, it is safe from any goroutine.
func (g *gateway) send(requests ...string) (all []response) {
	conn := g.dial()
	defer func() { _ = conn.Close() }()
	go func() { _, _ = io.WriteString(conn, strings.Join(requests, "")) }() // the server may refuse before the end
	in := bufio.NewReader(conn)
	for _, request := range requests {
		method, _, _ := strings.Cut(request, " ")
		r := response{t: g.t, request: request}
		if got, err := http.ReadResponse(in, &http.Request{Method: method}); err != nil {
			r.body = err.Error()
		} else {
			var body []byte
			if got.Header.Get("Content-Type") != eventStream { // which has no end
				body, _ = io.ReadAll(got.Body) // a short body fails the caller's check
				_ = got.Body.Close()
			}
			r.status, r.header, r.body = got.StatusCode, got.Header, strings.TrimSpace(string(body))
		}
		r.conform()
		all = append(all, r)
	}
	return all
}

func (g *gateway) do(user, route, body string, headers ...string) response {
	return g.send(wire(user, route, body, headers...))[0]
}

// want checks the status, and that the body holds each of parts.
func (r response) want(status int, parts ...string) response {
	r.t.Helper()
	ok := r.status == status
	for _, part := range parts {
		ok = ok && strings.Contains(r.body, part)
	}
	if !ok {
		r.t.Errorf("%.300q\n got %d %s\nwant %d with %q", r.request, r.status, r.body, status, parts)
	}
	return r
}

// is checks the status and the whole body.
func (r response) is(status int, body string) {
	r.t.Helper()
	if r.status != status || r.body != body {
		r.t.Errorf("%.300q\n got %d %s\nwant %d %s", r.request, r.status, r.body, status, body)
	}
}

// wantBids checks the whole of XBT's depth, which has no asks.
func (g *gateway) wantBids(levels string) {
	g.t.Helper()
	g.do("viewer", "GET /v1/book/XBT", "").want(200, `{"bids":[`+levels+`],"asks":[],"state"`)
}

// reason returns "" unless the body is a refusal.
func (r response) reason() string {
	var p problem
	_ = json.Unmarshal([]byte(r.body), &p) // any other body has none
	return p.Reason
}
