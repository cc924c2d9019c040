package fix_test

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node"
	"github.com/outcry/outcry/journal"
)

// patience is how long a test waits for what must happen. Only a failing test spends it.
const patience = 60 * time.Second

// Every user's secret is its name and "-secret". beta and keeper keep their orders when they disconnect.
const venueFile = `
products = [
  {symbol = "XBT", tick = "0.01", max_order_qty = 1000},
  {symbol = "CLF", product = "CL", tick = "0.25", lot = "0.5"},
  {symbol = "CLG", product = "CL", tick = "0.25", lot = "0.5"},
  %s
]
firms = [{name = "ALPHA"}, {name = "BETA"}, {name = "CLEAR"}, {name = "AGENT"}]
accounts = [
  {name = "A1", firm = "ALPHA", clearing_firm = "CLEAR", credit_limit = "1000000"},
  {name = "A2", firm = "ALPHA", credit_limit = "100"},
  {name = "B1", firm = "BETA", settlement_agent = "AGENT", prime_broker = "AGENT", credit_limit = "unlimited"},
]
users = [
  {name = "alpha", secret = "alpha-secret", role = "trader", firm = "ALPHA", accounts = ["A1"]},
  {name = "keeper", secret = "keeper-secret", role = "trader", firm = "ALPHA", accounts = ["A1"], cancel_on_disconnect = false},
  {name = "desk", secret = "desk-secret", role = "trader", firm = "ALPHA"},
  {name = "beta", secret = "beta-secret", role = "trader", firm = "BETA", cancel_on_disconnect = false},
  {name = "hasty", secret = "hasty-secret", role = "trader", firm = "BETA", message_rate = 5},
  {name = "far", secret = "far-secret", role = "trader", firm = "BETA", sources = ["192.0.2.0/24"]},
  {name = "copy", secret = "copy-secret", role = "drop_copy", firm = "ALPHA"},
  {name = "clear", secret = "clear-secret", role = "clearing", firm = "CLEAR"},
  {name = "agent", secret = "agent-secret", role = "agent", firm = "AGENT"},
  {name = "prime", secret = "prime-secret", role = "prime_broker", firm = "AGENT"},
  {name = "boss", secret = "boss-secret", role = "operator"},
]
[venue]
` + venueSettings

const venueSettings = `ack = "memory"
tick_every = "1h" # so that the journal is still while a test copies it
on_restart = %q
[listen]
http = "127.0.0.1:0"
fix = "127.0.0.1:0"
[limits]
orders = 20000
levels = 5000
accounts = 16
positions = 1024
protections = 4
idempotency_keys = 16
[journal]
segment_size = "4MiB"
[tuning]
spin_for = "1us"
huge_pages = false
%s`

// A setup is how a test's venue differs from the usual one.
type setup struct {
	file            string // in place of venueFile, with the same verbs
	moreContracts   int    // named by longSymbol
	products        string // more of them
	cancelOnRestart bool
	tables          string
}

func longSymbol(i int) string { return fmt.Sprintf("%064d", i) }

type venue struct {
	*node.Node
	t     *testing.T
	setup setup
	data  string
	stop  func()
}

func start(t *testing.T, s setup) *venue {
	t.Parallel()
	return startIn(t, s, t.TempDir())
}

func startIn(t *testing.T, s setup, data string) *venue {
	t.Helper()
	var contracts strings.Builder
	contracts.WriteString(s.products)
	for i := range s.moreContracts {
		fmt.Fprintf(&contracts, "{symbol = %q, tick = \"0.0001\"},\n", longSymbol(i))
	}
	onRestart := "keep"
	if s.cancelOnRestart {
		onRestart = "cancel"
	}
	file, err := config.Parse("venue.toml", strings.NewReader(fmt.Sprintf(cmp.Or(s.file, venueFile), &contracts, onRestart, s.tables)))
	must(t, err)
	n, err := node.Open(file, data, slog.New(slog.DiscardHandler))
	must(t, err)
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan error)
	go func() { stopped <- n.Run(ctx) }()
	v := &venue{n, t, s, data, sync.OnceFunc(func() {
		if cancel(); <-stopped != nil {
			t.Error("the venue failed")
		}
	})}
	t.Cleanup(v.stop)
	return v
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func copyOf(t *testing.T, dir string) string {
	t.Helper()
	to := t.TempDir()
	_, err := journal.Backup(dir, to, nil)
	must(t, err)
	return to
}

// killed returns a second venue, started from what a kill would leave of this one now.
// A copy is not instant, so the clients must have had an answer to their last message.
func (v *venue) killed() *venue { return startIn(v.t, v.setup, copyOf(v.t, v.data)) }

func (v *venue) restarted() *venue {
	v.stop()
	return startIn(v.t, v.setup, v.data)
}

// advance makes it so many days after the real date.
func (v *venue) advance(days msg.Date) {
	var commands msg.Commands
	commands.NewDay(msg.Party{}).Date = msg.Now().DateAt(time.UTC) + days
	must(v.t, v.Venue.Do(&commands))
}

// post enters an order over HTTP.
func (v *venue) post(user, order string) {
	v.t.Helper()
	v.postTo("/v1/orders", user, order)
}

// restored is killed, just after a snapshot.
func (v *venue) restored() *venue {
	v.t.Helper()
	v.postTo("/v1/snapshot", "boss", "")
	return v.killed()
}

func (v *venue) postTo(path, user, content string) {
	v.t.Helper()
	request, err := http.NewRequest(http.MethodPost, "http://"+v.Addresses.HTTP+path, strings.NewReader(content))
	must(v.t, err)
	request.Header.Set("Authorization", "Bearer "+user+"-secret")
	request.Close = true
	response, err := http.DefaultClient.Do(request)
	must(v.t, err)
	defer func() { _ = response.Body.Close() }()
	if answer, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK {
		v.t.Fatalf("POST %s %s: %s", path, content, answer)
	}
}
