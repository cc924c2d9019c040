package report_test

import (
	"encoding/csv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/report"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/tuning"
)

const venueFile = `
venue = {name = "Test SEF", platform = "TEST", swap_prefix = "USI", repository = "Repo", ack = "memory"}
limits = {orders = 256, levels = 256, contracts = 16, accounts = 16, positions = 64}
journal = {segment_size = "64KiB"}
products = [
  {symbol = "OIL-F", product = "OIL", tick = "1", contract_size = "10", clearing = "cleared", asset_class = "commodity", reportable = "5", accountability = "30", block_size = "5000", time_zone = "UTC", settlement_window = "16:15-16:30", expires = 2026-12-22T17:00:00Z},
  {symbol = "OIL-G", product = "OIL", tick = "1", contract_size = "10"},
  {symbol = "OIL-FG", product = "OIL", tick = "1", near = "OIL-F", far = "OIL-G"},
  {symbol = "IRS", tick = "0.001", lot = "1000", quoted_as = "rate", asset_class = "rates", currency = "EUR", upi = "QZ1", underlier = "ESTR", starts = 2026-12-23T12:00:00Z, expires = 2031-12-23T12:00:00Z},
  {symbol = "UPF", tick = "20", lot = "1000", quoted_as = "rate", asset_class = "rates"},
  {symbol = "IG", tick = "0.125", lot = "1000", quoted_as = "spread", asset_class = "credit"},
  {symbol = "HY", tick = "0.0625", lot = "1000", contract_size = "0.01", asset_class = "credit"},
  {symbol = "NDF", tick = "0.01", lot = "1000", quoted_as = "rate", asset_class = "currency"},
]
firms = [{name = "ALPHA", may_bunch = true}, {name = "BETA", entity = "dealer", lei = "529900T8BM49AURSDO55"}, {name = "CLEAR"}, {name = "=GAMMA|"}]
accounts = [
  {name = "A1", firm = "ALPHA", clearing_firm = "CLEAR", credit_limit = "unlimited", owner = "Ann", controller = "Ctl", cti = 2, origin = "house"},
  {name = "A2", firm = "ALPHA", clearing_firm = "CLEAR", credit_limit = "unlimited", owner = "Ann", controller = "Ctl"},
  {name = "BUNCH", firm = "ALPHA", clearing_firm = "CLEAR", credit_limit = "unlimited", bunched = true},
  {name = "B1", firm = "BETA", clearing_firm = "CLEAR", credit_limit = "unlimited"},
  {name = "G1", firm = "=GAMMA|", clearing_firm = "=GAMMA|", credit_limit = "unlimited"},
  {name = "S1", firm = "BETA", settlement_agent = "=GAMMA|", credit_limit = "unlimited"},
]
users = [
  {name = "ann", role = "trader", firm = "ALPHA", secret = "a-secret-for-ann"},
  {name = "bob", role = "trader", firm = "BETA", secret = "a-secret-for-bob"},
  {name = "gus", role = "trader", firm = "=GAMMA|", secret = "a-secret-for-gus"},
  {name = "cal", role = "clearing", firm = "CLEAR", secret = "a-secret-for-cal"},
  {name = "op", role = "operator", secret = "a-secret-for-op"},
]
`

const (
	oilF msg.ContractID = iota + 1
	oilG
	oilFG
	irs
	upfront
	ig
	hy
	ndf
)

const (
	a1 msg.AccountID = iota + 1
	a2
	bunch
	b1
	g1
	settled
)

const buy, sell = msg.SideBuy, msg.SideSell

var (
	ann, bob, gus = msg.Party{User: 1, Channel: msg.ChannelHTTP}, msg.Party{User: 2, Channel: msg.ChannelFIX}, msg.Party{User: 3, Channel: msg.ChannelHTTP}
	cal, op       = msg.Party{User: 4, Channel: msg.ChannelHTTP}, msg.Party{User: 5, Channel: msg.ChannelHTTP}
	traderOf      = map[msg.AccountID]msg.Party{a1: ann, a2: ann, bunch: ann, b1: bob, g1: gus, settled: bob}

	monday = msg.Time(time.Date(2026, 12, 21, 10, 0, 0, 0, time.UTC).UnixNano())
	day1   = monday.DateAt(time.UTC)
)

// A site is a running venue on a clock of the test's. Commands gather until a report or a revision needs them.
type site struct {
	msg.Commands
	t      *testing.T
	data   string
	venue  *appliance.Appliance
	trades map[msg.TradeID]*msg.ReviseTrade
	deals  map[msg.TradeID]msg.DealID
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newSite(t *testing.T) *site {
	file, err := config.Parse("venue.toml", strings.NewReader(venueFile))
	must(t, err)
	s := &site{t: t, data: t.TempDir(), trades: map[msg.TradeID]*msg.ReviseTrade{}, deals: map[msg.TradeID]msg.DealID{}}
	s.venue, err = appliance.Open(appliance.Options{File: file, Data: s.data, Directory: new(directory.Directory), Sinks: []sequencer.Sink{s.remember}})
	must(t, err)
	t.Cleanup(func() { must(t, s.venue.Close()) })
	must(t, s.venue.LoadAt(monday))
	s.Time = monday
	s.NewDay(msg.Party{}).Date = day1
	*s.SetExchangeRate(msg.Party{}) = msg.SetExchangeRate{Currency: msg.CurrencyOf("EUR"), Value: msg.Decimal{Mantissa: 11, Exponent: -1}, Expires: 2 * monday}
	return s
}

// remember plays the register's part.
func (s *site) remember(events msg.EventRun) {
	side := func(id msg.TradeID, side msg.Side, account msg.AccountID, facts msg.ReviseTrade) {
		if s.trades[id] == nil {
			facts.Trade, s.trades[id] = id, &facts
		}
		*[...]*msg.AccountID{buy: &s.trades[id].BuyAccount, sell: &s.trades[id].SellAccount}[side] = account
	}
	for e := range events.All() {
		switch m := e.Message(); m.Template() {
		case msg.FilledID:
			f := m.Filled()
			side(f.Trade, f.Side, f.Account, msg.ReviseTrade{ExecutedAt: f.Time, Price: f.Price, Qty: f.Qty, Contract: f.Contract, Priced: msg.BoolTrue})
		case msg.LegFilledID:
			f := m.LegFilled()
			side(f.Trade, f.Side, f.Account, msg.ReviseTrade{ExecutedAt: f.Time, Price: f.Price, Qty: f.Qty, Contract: f.Contract, Priced: msg.BoolTrue, TradeKind: msg.TradeKindLeg})
		case msg.BookedID:
			b := m.Booked()
			s.deals[b.Trade] = b.Deal
			side(b.Trade, b.Side, b.Account, msg.ReviseTrade{ExecutedAt: b.Time, Price: b.Price, Qty: b.Qty, Contract: b.Contract, Priced: b.Priced, TradeKind: b.TradeKind})
		case msg.RevisedID:
			r, t := m.Revised(), s.trades[m.Revised().Trade]
			t.Price, t.Revisions, t.Undone = r.Price, r.Revisions, t.Undone|msg.BoolOf(r.Revision.Undoes() || r.Revision == msg.RevisionCorrect)
		}
	}
}

func (s *site) send() {
	if s.Count > 0 {
		ticket, err := s.venue.Submit(&s.Commands, tuning.Now())
		must(s.t, err)
		must(s.t, s.venue.Await(ticket))
		s.Reset()
	}
}

func (s *site) wait(d time.Duration) { s.Time += msg.Time(d) }

func (s *site) nextDay() {
	s.Time = monday + msg.Time(s.Time.DateAt(time.UTC)-day1+1)*msg.Time(24*time.Hour)
	s.NewDay(msg.Party{}).Date = s.Time.DateAt(time.UTC)
}

func (s *site) order(id string, account msg.AccountID, side msg.Side, c msg.ContractID, qty msg.Lots, price msg.Price) *msg.NewOrder {
	o := s.NewOrder(traderOf[account])
	*o = msg.NewOrder{Account: account, Contract: c, ClientID: msg.ClientIDOf(id), Side: side, Qty: qty, Price: price}
	return o
}

func (s *site) cancel(id string, account msg.AccountID) {
	*s.CancelOrder(traderOf[account]) = msg.CancelOrder{Account: account, ClientID: msg.ClientIDOf(id)}
}

func (s *site) trade(buyer, seller msg.AccountID, c msg.ContractID, qty msg.Lots, price msg.Price) {
	s.order("s", seller, sell, c, qty, price)
	s.order("b", buyer, buy, c, qty, price)
}

// deal has A1 report a trade with B1, which affirms it.
func (s *site) deal(id msg.DealID, form msg.Form, price int64, legs ...msg.OpenDealLeg) {
	*s.OpenDeal(ann, legs, []msg.OpenDealFirm{{Firm: 2}}) = msg.OpenDeal{Account: a1, Form: form, Value: msg.Decimal{Mantissa: price}}
	*s.StepDeal(bob) = msg.StepDeal{Deal: id, DealStep: msg.StepAffirm, Account: b1}
}

func (s *site) revise(by msg.Party, r msg.Revise, first, last msg.TradeID, parts ...msg.RevisePart) {
	s.send()
	var facts []msg.ReviseTrade
	for id := first; id <= last; id++ {
		facts = append(facts, *s.trades[id])
	}
	if r.ReadAt, r.Deal = s.Time, s.deals[first]; r.Why[0] == 0 {
		r.Why = msg.TextOf("why")
	}
	*s.Revise(by, facts, parts) = r
}

func (s *site) text(kind report.Kind, o report.Options) string {
	s.t.Helper()
	s.send()
	var out strings.Builder
	o.Data, o.Thresholds = s.data, report.Thresholds{Soon: 5 * time.Second, Large: 5, Ratio: 20, Share: 50}
	_, err := report.Write(s.t.Context(), &out, kind, o)
	must(s.t, err)
	return out.String()
}

// want compares a report with a table that has some of its columns, with | between cells.
func (s *site) want(kind report.Kind, f report.Filter, table string) {
	s.t.Helper()
	s.wantIn(s.text(kind, report.Options{Filter: f}), table)
}

func (s *site) wantIn(text, table string) {
	s.t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(s.t, err)
	var want, got []string
	for line := range strings.Lines(strings.TrimSpace(table)) {
		want = append(want, strings.TrimSpace(line))
	}
	for _, record := range records {
		var cells []string
		for column := range strings.SplitSeq(want[0], "|") {
			for i, name := range records[0] {
				if name == column {
					cells = append(cells, record[i])
				}
			}
		}
		got = append(got, strings.Join(cells, "|"))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		s.t.Errorf("-want +got:\n%s\ngot:\n%s", diff, strings.Join(got, "\n"))
	}
}

var all report.Filter
