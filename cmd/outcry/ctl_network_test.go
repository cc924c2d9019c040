package main_test

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
)

// A relay stands before a server at an address that outlives it, and can lose its answers.
type relay struct {
	*httptest.Server
	to   atomic.Pointer[server]
	lose atomic.Int64 // how many more
}

func newRelay(t *testing.T, s *server) *relay {
	r := new(relay)
	r.to.Store(s)
	proxy := &httputil.ReverseProxy{
		Transport: &http.Transport{DisableKeepAlives: true},
		ErrorLog:  log.New(io.Discard, "", 0),
	}
	r.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, in *http.Request) {
		to, pass := r.to.Load(), *proxy
		pass.Rewrite = func(p *httputil.ProxyRequest) { p.Out.URL.Scheme, p.Out.URL.Host = "http", to.addr["http"] }
		select {
		case <-to.ended: // its port may be another test's by now
		default:
			if r.lose.Add(-1) < 0 {
				pass.ServeHTTP(w, in)
				return
			}
			pass.ServeHTTP(httptest.NewRecorder(), in)
		}
		panic(http.ErrAbortHandler)
	}))
	t.Cleanup(r.Close)
	return r
}

func TestCtlResendsAWriteWhoseAnswerWasLostAndItTakesEffectOnce(t *testing.T) {
	t.Parallel()
	s := serve(t, venueFile(t), t.TempDir())
	s.call(t, "beta", postOrder, order("ask", "sell", "10", 10))
	front := newRelay(t, s)
	sh := shell{t, front.URL}
	front.lose.Store(2)
	sh.prints("alpha", "buy XBT 1@10 --id b --retry 1h", "b XBT filled: filled 1, open 0", "  trade 1: 1@10")

	front.lose.Store(1)
	lost := sh.run("alpha", "buy XBT 1@10 --retry 0")
	lost.wantFailure(t, "may have taken effect")
	wantText(t, sh.run("alpha", "buy XBT 1@10 "+regexp.MustCompile(`--key \S+`).FindString(lost.stderr)).stdout, "trade 2: ")
	wantText(t, s.call(t, "ops", getBook, ""), `"qty":"8"`)
}

func TestCtlWaitsOutARateLimit(t *testing.T) {
	t.Parallel()
	sh := shellOf(t, serve(t, venueFile(t, "sessions.message_rate = 3"), t.TempDir()))
	wantText(t, sh.run("alpha", "account --retry 1h").stdout, "kill switch  off") // which takes four requests
}

func TestCtlPrintsNothingThatATerminalWouldObey(t *testing.T) {
	t.Parallel()
	const nasty = `"a\u001b[2J\r\n` + "\u009b\u202e\x7f" + `z"`
	venue := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "/v1/contracts":
			fmt.Fprintf(w, `{"contracts":[{"symbol":%s}]}`, nasty)
		case r.URL.Path == "/v1/stream/fills":
			fmt.Fprintf(w, "id: \x1b[2J\nevent: fill\ndata: {\"id\":%s}\n\nevent: end\ndata: {\"reason\":%[1]s}\n\n", nasty)
		case r.Method == http.MethodDelete:
			http.Redirect(w, r, "/v1/contracts", http.StatusFound)
		default:
			w.WriteHeader(http.StatusUnprocessableEntity)
			fmt.Fprintf(w, `{"reason":%s,"message":%[1]s}`, nasty)
		}
	}))
	defer venue.Close()
	sh := shell{t, venue.URL}
	for _, line := range []string{"contracts", "contracts --json", "fills --retry 0", "fills --retry 0 --json", "buy XBT 1@1"} {
		r := sh.run("alpha", line)
		if all := r.stdout + r.stderr; strings.ContainsAny(all, "\x1b\r\u009b\u202e\x7f") || !strings.Contains(all, `\u009b\u202e\u007fz`) {
			t.Errorf("ctl %s printed %q", line, all)
		}
	}
	sh.run("alpha", "cancel b").wantFailure(t, "status 302")
}
