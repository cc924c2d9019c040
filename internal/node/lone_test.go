package node_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/journal"
)

// hangAfter only turns a hang into a failure.
const hangAfter = 3 * time.Minute

// loneFile is nodetest.Market with FIX, and a clock that leaves the journal still.
// Users fay and kim keep their orders when they disconnect. Settings are dotted keys.
func loneFile(settings ...string) string {
	const keeps = "cancel_on_disconnect = false\n"
	return strings.Join(settings, "\n") + `
venue.on_restart = "keep"
venue.tick_every = "1h"
listen.fix = "127.0.0.1:0"
sessions.heartbeat_timeout = "10m"
tuning.spin_for = "1us"
tuning.huge_pages = false
` + nodetest.Market +
		nodetest.User("fay", "trader", "Alpha") + "accounts = [\"A1\"]\n" + keeps + nodetest.User("kim", "trader", "Beta") + keeps +
		nodetest.User("copy", "drop_copy", "Alpha") + "[[users]]\nname = \"ops\"\nrole = \"operator\"\nsecret = \"secret-of-ops\"\n"
}

// A dataDir is a test's data directory.
type dataDir struct {
	t    *testing.T
	path string
}

func newDataDir(t *testing.T) dataDir { return dataDir{t, t.TempDir()} }

func (d dataDir) must(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}

func (d dataDir) same(what string, got, want any) {
	d.t.Helper()
	if !reflect.DeepEqual(got, want) {
		d.t.Fatalf("%s (-want +got)\n%s", what, cmp.Diff(want, got))
	}
}

func (d dataDir) mentions(text string, parts ...string) {
	d.t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			d.t.Fatalf("%q is missing from:\n%s", part, text)
		}
	}
}

func (d dataDir) eventually(what string, holds func() bool) {
	d.t.Helper()
	for start := time.Now(); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Since(start) > hangAfter {
			d.t.Fatalf("never saw that %s", what)
		}
	}
}

// copyFor copies a directory that is not in use, without some of its folders.
func (d dataDir) copyFor(t *testing.T, without ...string) dataDir {
	t.Helper()
	to := newDataDir(t)
	to.must(os.CopyFS(to.path, os.DirFS(d.path)))
	for _, name := range without {
		to.must(os.RemoveAll(filepath.Join(to.path, name)))
	}
	return to
}

func (d dataDir) files(pattern string) []string {
	d.t.Helper()
	found, err := filepath.Glob(filepath.Join(d.path, pattern))
	d.must(err)
	return found
}

// snapshots lists them newest first.
func (d dataDir) snapshots() []journal.Index {
	d.t.Helper()
	all, err := journal.Snapshots(d.path)
	d.must(err)
	return all
}

// A loneNode is a node that serves a data directory by itself.
type loneNode struct {
	*nodetest.Node
	dataDir
}

func (d dataDir) serve(file string) *loneNode {
	d.t.Helper()
	return &loneNode{nodetest.StartIn(d.t, file, d.path), d}
}

func (n *loneNode) stop() {
	n.t.Helper()
	n.must(n.Stop())
}

// began returns the last command of the snapshot that the node started from, or 0.
func (n *loneNode) began() uint64 {
	found := regexp.MustCompile(`recovered commands=(\d+) replayed=(\d+)`).FindStringSubmatch(n.Log())
	commands, _ := strconv.ParseUint(found[1], 10, 64)
	replayed, _ := strconv.ParseUint(found[2], 10, 64)
	return commands - replayed
}

// An httpCall's route is a method and a path, and its key an optional Idempotency-Key.
type httpCall struct{ user, route, body, key string }

// try returns the status and the answer, or else the error. It is safe from any goroutine.
func (n *loneNode) try(c httpCall) string {
	method, path, _ := strings.Cut(c.route, " ")
	request, err := http.NewRequest(method, "http://"+n.Addresses.HTTP+path, strings.NewReader(c.body))
	if err != nil {
		return err.Error()
	}
	request.Close = true
	request.Header.Set("Authorization", "Bearer secret-of-"+c.user)
	if c.key != "" {
		request.Header.Set("Idempotency-Key", c.key)
	}
	response, err := (&http.Client{Timeout: hangAfter}).Do(request)
	if err != nil {
		return err.Error()
	}
	defer func() { _ = response.Body.Close() }()
	answer, _ := io.ReadAll(response.Body) // a short one fails the comparison
	return fmt.Sprint(response.StatusCode, " ", strings.TrimSpace(string(answer)))
}

// ask returns the answer to a call that must succeed.
func (n *loneNode) ask(user, route, body string) string {
	n.t.Helper()
	answer, ok := strings.CutPrefix(n.try(httpCall{user: user, route: route, body: body}), "200 ")
	if !ok {
		n.t.Fatalf("%s %s: %s\n%s", route, body, answer, n.Log())
	}
	return answer
}

func (n *loneNode) snapshot() (s rest.Snapshot) {
	n.t.Helper()
	n.must(json.Unmarshal([]byte(n.ask("ops", "POST /v1/snapshot", "{}")), &s))
	return s
}

func oilOrder(account, id, side, qty, price string) string {
	return fmt.Sprintf(`{"account":%q,"id":%q,"symbol":"OIL-JAN","side":%q,"qty":%q,"price":%q}`, account, id, side, qty, price)
}

// cross trades one lot from B1 to A1.
func (n *loneNode) cross() {
	n.t.Helper()
	n.ask("bob", "POST /v1/orders", oilOrder("B1", "s", "sell", "1", "50"))
	n.ask("ann", "POST /v1/orders", oilOrder("A1", "b", "buy", "1", "50"))
}

// farDay is 1 January 2200. From then on, the real date never begins a day.
const farDay msg.Date = 84006

// beginDay returns once the snapshot that a new day brings has been written.
func (n *loneNode) beginDay(date msg.Date) {
	n.t.Helper()
	written := func() int { return strings.Count(n.Log(), "msg=snapshot ") }
	before := written()
	var commands msg.Commands
	commands.NewDay(msg.Party{}).Date = date
	n.must(n.Venue.Do(&commands))
	n.eventually("the new day brought a snapshot", func() bool { return written() > before })
}
