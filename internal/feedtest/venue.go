package feedtest

import (
	"context"
	"fmt"
	"log/slog"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node"
)

// Patience is how long a test waits for what must happen. It only turns a hang into a failure.
const Patience = time.Minute

// The credentials of the venue's one user, who trades both accounts.
const (
	Login    = "ALICE"
	Password = "OPENSESAME"
)

// The contracts.
const (
	XBT  msg.ContractID = 1
	GOLD msg.ContractID = 2
)

const venueFile = `
venue = { ack = "memory" }
listen = { http = ":0", binary = ":0", feed_snapshot = ":0", feed_requests = ":0" }
feed = { ttl = 0 }
limits = { orders = 50_000, levels = 20_000, contracts = 8, accounts = 8, positions = 64, protections = 4, idempotency_keys = 16 }
journal = { segment_size = "8MiB" }
tuning = { huge_pages = false }
products = [{ symbol = "XBT", tick = "0.01" }, { symbol = "GOLD", tick = "0.5", lot = "0.1" }]
firms = [{ name = "ALPHA" }]
accounts = [
  { name = "A1", firm = "ALPHA", owner = "one", credit_limit = "unlimited" },
  { name = "A2", firm = "ALPHA", owner = "two", credit_limit = "unlimited" },
]
users = [{ name = "alice", role = "trader", firm = "ALPHA", secret = "alice-test-secret", binary_login = "` + Login + `", binary_password = "` + Password + `" }]
`

// File returns a venue file with every listener on a free port, and the feed sent to the given addresses.
func File(sendTo ...netip.AddrPort) *config.File {
	file, err := config.Parse("the test's venue file", strings.NewReader(venueFile))
	if err != nil {
		panic(err)
	}
	// It is always about noon, so that only the test ends a day.
	file.Venue.TimeZone = time.FixedZone("noon", (12-time.Now().UTC().Hour())*60*60)
	file.Feed.SendTo = sendTo
	return file
}

// A Venue is a running node, and a record of its market made without the feed.
type Venue struct {
	*node.Node
	// Stop ends the node and returns Run's error. It may be called again.
	Stop func() error

	ahead atomic.Int64 // the msg.Time to which Pass has moved the clock

	mu     sync.Mutex
	date   msg.Date
	public []msg.Message
	seen   map[msg.Template]bool
}

// Open starts a venue in a data directory.
func Open(file *config.File, data string) (v *Venue, err error) {
	v = &Venue{seen: map[msg.Template]bool{}}
	if v.Node, err = node.Open(file, data, slog.New(slog.DiscardHandler), v.take); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan error)
	go func() { stopped <- v.Run(ctx) }()
	v.Stop = sync.OnceValue(func() error { cancel(); return <-stopped })
	return v, nil
}

// Start is Open for the length of a test.
func Start(t testing.TB, file *config.File, data string) *Venue {
	t.Helper()
	v, err := Open(file, data)
	Must(t, err)
	t.Cleanup(func() { Must(t, v.Stop()) })
	return v
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (v *Venue) take(events msg.EventRun) {
	v.mu.Lock()
	defer v.mu.Unlock()
	for e := range events.All() {
		v.seen[e.Message().Template()] = true
		if m := e.Message(); m.Template() == msg.NewDayID {
			v.date, v.public = m.NewDay().Date, nil
		} else if m.Template().Public() && e.To() == (msg.Party{}) && v.date != 0 {
			v.public = append(v.public, slices.Clone(m))
		}
	}
}

// Today returns the session's name and its public messages so far.
func (v *Venue) Today() (session string, public []msg.Message) {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.date.Session().String(), slices.Clip(v.public)
}

// Seen reports whether the venue has emitted an event of some kind, public or not.
func (v *Venue) Seen(t msg.Template) bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.seen[t]
}

// NewDay ends the day. The next opens with the venue's own account of its books.
func (v *Venue) NewDay() error {
	var b msg.Commands
	v.mu.Lock()
	b.NewDay(msg.Party{}).Date = v.date + 1
	v.mu.Unlock()
	return v.Venue.Do(&b)
}

var theFlow = msg.Party{Channel: msg.ChannelFlow}

// Enter runs orders. Unless they say otherwise they are in XBT, with buyers in one account and sellers in the other.
func (v *Venue) Enter(orders ...msg.NewOrder) error {
	var b msg.Commands
	for _, o := range orders {
		o.Contract, o.Account = max(o.Contract, XBT), max(o.Account, msg.AccountID(o.Side))
		if o.ClientID == (msg.ClientID{}) {
			o.ClientID = freshID()
		}
		*b.NewOrder(theFlow) = o
	}
	return v.Venue.Do(&b)
}

var lastID atomic.Uint64

func freshID() msg.ClientID { return msg.ClientIDOf(fmt.Sprint("fresh-", lastID.Add(1))) }

// Buy is a limit order for Enter.
func Buy(qty msg.Lots, price msg.Price) msg.NewOrder {
	return msg.NewOrder{Side: msg.SideBuy, Qty: qty, Price: price}
}

// Sell is a limit order for Enter.
func Sell(qty msg.Lots, price msg.Price) msg.NewOrder {
	return msg.NewOrder{Side: msg.SideSell, Qty: qty, Price: price}
}
