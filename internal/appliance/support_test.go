package appliance_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/risk"
)

// The venue file, with the entries that tests take out.
const (
	productY = `{symbol = "Y", tick = "1"},`
	accountB = `{name = "B", firm = "F", credit_limit = "unlimited"},`
	userAnn  = `{name = "ann", role = "trader", firm = "F", secret = "a-secret-for-ann"},`
	baseFile = `
venue = {on_restart = "keep", ack = "memory", time_zone = "America/New_York", tick_every = "7h"}
limits = {orders = 4, levels = 4, contracts = 4, accounts = 4, positions = 8}
journal = {segment_size = "64KiB"}
products = [` + productY + `{symbol = "X", tick = "1"}]
firms = [{name = "F"}]
accounts = [` + accountB + `{name = "A", firm = "F", credit_limit = "1000"}]
users = [` + userAnn + `{name = "op", role = "operator", secret = "a-secret-for-op"}]
`
)

// A site is a data directory, and the venue that is running on it.
type site struct {
	*appliance.Appliance
	t        *testing.T
	data     string
	mu       sync.Mutex // guards events while the clock runs
	events   []string   // since the last expect
	warnings []string
}

// newSite starts a venue with baseFile.
func newSite(t *testing.T) *site {
	s := &site{t: t, data: t.TempDir()}
	t.Cleanup(s.stop)
	s.restart()
	s.events = nil
	return s
}

func (s *site) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *site) stop() {
	if running := s.Appliance; running != nil {
		s.Appliance = nil
		s.must(running.Close())
	}
}

// options reads baseFile after edits, which are pairs of old and new text.
func (s *site) options(edits ...string) appliance.Options {
	file, err := config.Parse("venue.toml", strings.NewReader(strings.NewReplacer(edits...).Replace(baseFile)))
	s.must(err)
	return appliance.Options{
		File: file, Data: s.data, Directory: new(directory.Directory), Sinks: []sequencer.Sink{s.record},
		Warn: func(err error) { s.warnings = append(s.warnings, err.Error()) },
	}
}

// open recovers the venue, and journals nothing.
func (s *site) open(edits ...string) {
	s.stop()
	var err error
	s.Appliance, err = appliance.Open(s.options(edits...))
	s.must(err)
	s.events = nil
}

func (s *site) restart(edits ...string) {
	s.t.Helper()
	s.open(edits...)
	s.must(s.Resume())
}

// record leaves out NewDay, which depends on when the test runs.
func (s *site) record(events msg.EventRun) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for e := range events.All() {
		switch m := e.Message(); {
		case m.Template() == msg.CancelledID:
			s.events = append(s.events, fmt.Sprint("cancelled ", m.Cancelled().ClientID, " ", m.Cancelled().Cause))
		case m.Template() == msg.RefusedID:
			s.events = append(s.events, fmt.Sprint("refused ", m.Refused().ClientID, " ", m.Refused().Reason))
		case m.Template() == msg.TradedID:
			s.events = append(s.events, fmt.Sprintf("trade %d@%d", m.Traded().Qty, m.Traded().Price))
		case m.Template().Administrative() && m.Template() != msg.NewDayID && m.Template() != msg.TickID:
			s.events = append(s.events, m.Template().String())
		}
	}
}

func (s *site) forget() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.events = nil
}

func (s *site) expect(want ...string) {
	s.t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	if !slices.Equal(s.events, want) {
		s.t.Errorf("got  %q\nwant %q", s.events, want)
	}
	s.events = nil
}

// order enters a limit order, for the named user or for "", the venue itself. A negative qty sells.
func (s *site) order(user, account, id, symbol string, qty msg.Lots, price msg.Price) {
	var from msg.Party
	if user != "" {
		from = msg.Party{User: s.Directory.Users.ByName(user).User, Channel: msg.ChannelHTTP}
	}
	var b msg.Commands
	m := b.NewOrder(from)
	*m = msg.NewOrder{
		Account: s.Directory.Accounts.ByName(account).Account, Contract: s.Directory.Contracts.ByName(symbol).Contract,
		ClientID: msg.ClientIDOf(id), Side: msg.SideBuy, Qty: qty, Price: price,
	}
	if qty < 0 {
		m.Side, m.Qty = msg.SideSell, -qty
	}
	s.must(s.Do(&b))
}

// operate runs the commands that build appends for the operator.
func (s *site) operate(build func(b *msg.Commands, op msg.Party)) {
	s.t.Helper()
	var b msg.Commands
	build(&b, msg.Party{User: s.Directory.Users.ByName("op").User, Channel: msg.ChannelHTTP})
	s.must(s.Do(&b))
}

// pushLimit has the operator set account A's credit limit.
func (s *site) pushLimit(limit int64) {
	amount, _ := risk.AmountOf(decimal.NewFromInt(limit))
	s.operate(func(b *msg.Commands, op msg.Party) {
		*b.SetCreditLimit(op) = msg.SetCreditLimit{Account: s.Directory.Accounts.ByName("A").Account, Credit: msg.CreditLimited, Limit: msg.Amount(amount)}
	})
}

// expectCredit checks account A.
func (s *site) expectCredit(want string) {
	s.t.Helper()
	var credit risk.Credit
	id := s.Directory.Accounts.ByName("A").Account
	s.must(s.Query(func(v *venue.Venue) { credit, _ = v.Account(nil, id) }))
	held, used := credit.Figures()
	if got := fmt.Sprintf("limit %v held %s used %s", credit.Limit(), held, used); got != want {
		s.t.Errorf("got %s, want %s", got, want)
	}
}
