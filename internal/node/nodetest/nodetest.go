package nodetest

import (
	"context"
	"log/slog"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node"
	"github.com/outcry/outcry/journal"
)

// noon is a time zone in which no test meets a midnight that it did not ask for.
var noon = time.FixedZone("noon", (12-time.Now().UTC().Hour())*60*60)

// A Node is a running node.
type Node struct {
	*node.Node
	// Stop stops the node and returns what Run did. It may be called again.
	Stop func() error

	data string
	date msg.Date
	log  *transcript
}

// Open runs the venue that a file's text describes, with its HTTP and binary
// listeners on free ports. Limits that the text leaves alone are small, for a quick start.
func Open(venue, data string) (*Node, error) {
	file, err := config.Parse("venue.toml", strings.NewReader(venue))
	if err != nil {
		return nil, err
	}
	file.Listen.HTTP, file.Listen.Binary, file.Venue.TimeZone = "127.0.0.1:0", "127.0.0.1:0", noon
	if l := &file.Limits; *l == config.Default().Limits {
		l.Orders, l.Levels, l.Accounts, l.Positions, l.Protections, l.IdempotencyKeys = 20_000, 2_000, 512, 2_048, 16, 1_024
	}
	if file.Journal.SegmentSize == 0 {
		file.Journal.SegmentSize = 4 << 20
	}
	log := new(transcript)
	n, err := node.Open(file, data, slog.New(slog.NewTextHandler(log, nil)))
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	ran := make(chan error, 1)
	go func() { ran <- n.Run(ctx) }()
	stop := sync.OnceValue(func() error { cancel(); return <-ran })
	return &Node{Node: n, Stop: stop, data: data, date: msg.Now().DateAt(noon), log: log}, nil
}

// Start runs a new venue until the test ends.
func Start(t testing.TB, venue string) *Node {
	t.Helper()
	return StartIn(t, venue, t.TempDir())
}

// StartIn runs a venue from a data directory until the test ends.
func StartIn(t testing.TB, venue, data string) *Node {
	t.Helper()
	n, err := Open(venue, data)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := n.Stop(); err != nil {
			t.Error(err)
		}
	})
	return n
}

// Restart stops the node and starts another from its data, on other ports.
func (n *Node) Restart(t testing.TB, venue string) *Node {
	t.Helper()
	if err := n.Stop(); err != nil {
		t.Fatal(err)
	}
	next := StartIn(t, venue, n.data)
	next.date = n.date
	return next
}

// CopyData copies the data directory as it is now, which is what a killed process would leave.
func (n *Node) CopyData(t testing.TB) (data string) {
	t.Helper()
	data = t.TempDir()
	if _, err := journal.Backup(n.data, data, nil); err != nil {
		t.Fatal(err)
	}
	return data
}

// Session returns the name of the day's session.
func (n *Node) Session() string { return n.date.Session().String() }

// Midnight begins the next day.
func (n *Node) Midnight(t testing.TB) {
	t.Helper()
	n.date++
	var commands msg.Commands
	commands.NewDay(msg.Party{}).Date = n.date
	if err := n.Venue.Do(&commands); err != nil {
		t.Fatal(err)
	}
}
