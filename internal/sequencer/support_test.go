package sequencer

import (
	"bytes"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

// newVenue returns a venue with one contract and one account that may trade with itself.
func newVenue(t testing.TB) *venue.Venue {
	v, err := venue.New(1)
	must(t, err)
	t.Cleanup(func() { must(t, v.Close()) })
	var b msg.Commands
	one := msg.Decimal{Mantissa: 1}
	*b.SetLimits(msg.Party{}) = msg.SetLimits{Orders: 16, Levels: 16, Contracts: 1, Accounts: 1, Positions: 1}
	*b.DefineContract(msg.Party{}) = msg.DefineContract{Contract: 1, Tick: one, Lot: one, ContractSize: one, MarginRate: one}
	b.DefineAccount(msg.Party{}).Account = 1
	*b.SetCreditLimit(msg.Party{}) = msg.SetCreditLimit{Account: 1, Credit: msg.CreditLimited, Limit: msg.Amount{High: math.MaxUint64}}
	Attach(v, func(msg.EventRun) {})
	for c := range b.Run.All() {
		must(t, v.Apply(c))
	}
	return v
}

// start runs a sequencer until the test ends. It fills in a missing Venue and Sink.
func start(t *testing.T, c Config) *Sequencer {
	if c.Venue == nil {
		c.Venue = newVenue(t)
	}
	if c.Sink == nil {
		c.Sink = func(msg.EventRun) {}
	}
	c.Lend = c.Lend || lending
	s := Start(c)
	t.Cleanup(func() { _ = s.Stop() }) // tests that care about its error call it themselves
	return s
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func submit(t *testing.T, s *Sequencer, b *msg.Commands) Ticket {
	t.Helper()
	ticket, err := s.Submit(b, tuning.Now())
	must(t, err)
	return ticket
}

// probes returns commands that are each answered by one refusal, with request numbers from first.
func probes(first msg.RequestID, count int) *msg.Commands {
	b := new(msg.Commands)
	for i := range count {
		b.CancelOrder(msg.Party{}).Request = first + msg.RequestID(i)
	}
	return b
}

// sweep returns two orders whose events fill the event ring several times.
func sweep() *msg.Commands {
	const slices = eventRingBytes / 100
	b := new(msg.Commands)
	*b.NewOrder(msg.Party{}) = msg.NewOrder{Account: 1, Contract: 1, ClientID: msg.ClientID{'s'}, Side: msg.SideSell, Price: 1, Qty: slices, Display: 1}
	*b.NewOrder(msg.Party{}) = msg.NewOrder{Account: 1, Contract: 1, ClientID: msg.ClientID{'b'}, Side: msg.SideBuy, Price: 1, Qty: slices}
	return b
}

// requests is a Sink that keeps the request number of each refusal.
type requests []msg.RequestID

func (r *requests) sink(events msg.EventRun) {
	for e := range events.All() {
		*r = append(*r, e.Message().Refused().Request)
	}
}

// A fakeLog keeps entries in memory. Its hooks, if set, run first and can fail the call.
type fakeLog struct {
	onAppend, onCommit func() error

	mu        sync.Mutex
	entries   []journal.Entry
	committed int
	commits   int
}

func (l *fakeLog) Append(_ journal.Term, kind journal.Kind, parts ...[]byte) (journal.Index, error) {
	if l.onAppend != nil {
		if err := l.onAppend(); err != nil {
			return 0, err
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	index := journal.Index(len(l.entries) + 1)
	l.entries = append(l.entries, journal.Entry{Index: index, Kind: kind, Data: bytes.Join(parts, nil)})
	return index, nil
}

func (l *fakeLog) Commit() error {
	if l.onCommit != nil {
		if err := l.onCommit(); err != nil {
			return err
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.committed = len(l.entries)
	l.commits++
	return nil
}

func (l *fakeLog) durable() []journal.Entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.entries[:l.committed])
}

// replay runs the committed commands through a new venue.
func (l *fakeLog) replay(t *testing.T, sink Sink) {
	v := newVenue(t)
	defer Attach(v, sink)()
	reader := Reader{Each: func(_ Seq, c msg.Command) error { return v.Apply(c) }}
	for _, e := range l.durable() {
		if len(e.Data) > journal.MaxEntryBytes {
			t.Errorf("entry %d has %d bytes", e.Index, len(e.Data))
		}
		must(t, reader.Entry(e))
	}
}

// A gate holds up whoever passes it until it is opened.
type gate struct {
	reached, opened chan struct{}
	once            sync.Once
}

func newGate() *gate { return &gate{reached: make(chan struct{}), opened: make(chan struct{})} }

func (g *gate) pass() error {
	g.once.Do(func() { close(g.reached) })
	<-g.opened
	return nil
}

func (g *gate) open() { close(g.opened) }

func inBackground(call func() error) <-chan error {
	result := make(chan error, 1)
	go func() { result <- call() }()
	return result
}

func until(condition func() bool) {
	for !condition() {
		runtime.Gosched()
		tuning.Yield()
	}
}

// giveWay lets a goroutine that wrongly has not blocked get on, so that the test can catch it.
func giveWay() {
	for range 100 {
		runtime.Gosched()
		tuning.Yield()
	}
}
