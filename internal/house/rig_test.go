package house

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/internal/venue"
)

// quiet turns off what would fine members in a test of something else.
const quiet = `[clearing.times]
positions = "none"
customer_margin = "none"
payment = "none"
intraday_cycle = "none"
intraday_payment = "none"
`

// A rig is a real venue with a house behind it, on a clock that the test moves. It has the people of testdata/people.toml.
type rig struct {
	testing.TB
	*House
	venue  *venue.Venue
	flush  func()
	events msg.EventRun
	now    msg.Time
	keys   uint64

	// A second venue only turns the venue file into commands, which it repeats as events.
	loader  *appliance.Appliance
	names   *directory.Directory
	defined msg.Commands

	facts  map[msg.TradeID]*msg.ReviseTrade
	last   msg.TradeID
	issued []*statement.Statement // by the latest cycle
	each   func()                 // is called after every cycle
	alarms []string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func chicago(when string) msg.Time {
	return msg.Time(must(time.ParseInLocation("2006-01-02 15:04", when, must(time.LoadLocation("America/Chicago")))).UnixNano())
}

func newRig(t testing.TB, start, settings string) *rig {
	r := &rig{TB: t, venue: must(venue.New(1)), now: chicago(start), names: new(directory.Directory), facts: map[msg.TradeID]*msg.ReviseTrade{}}
	r.adopt(New())
	r.attach(r.venue)
	file := must(config.Parse("venue.toml", strings.NewReader(string(must(os.ReadFile("testdata/people.toml")))+settings)))
	r.loader = must(appliance.Open(appliance.Options{File: file, Directory: r.names, Sinks: []sequencer.Sink{func(events msg.EventRun) {
		for e := range events.All() {
			if e.Message().Template().Administrative() {
				r.defined.Append(e.To(), e.Message())
			}
		}
	}}}))
	t.Cleanup(func() { _, _ = r.loader.Close(), r.venue.Close() })
	r.load()
	return r
}

func (r *rig) adopt(h *House) {
	r.House, h.Alarm = h, func(text string) { r.alarms = append(r.alarms, text) }
	h.Issued = func(_ statement.Cycle, statements []*statement.Statement) {
		if r.issued = statements; r.each != nil {
			r.each()
		}
	}
}

// restart goes on with a house loaded from a checkpoint, and a venue from a snapshot.
func (r *rig) restart() {
	var checkpoint, snapshot bytes.Buffer
	next := must(venue.New(2))
	r.attach(next)
	if err := errors.Join(r.Save(gob.NewEncoder(&checkpoint)), snap.Save(&snapshot, r.venue.State), snap.Load(&snapshot, next.State), r.venue.Close()); err != nil {
		r.Fatal(err)
	}
	r.venue = next
	r.adopt(must(Load(gob.NewDecoder(&checkpoint))))
}

func (r *rig) attach(v *venue.Venue) {
	r.flush = sequencer.Attach(v, func(events msg.EventRun) { r.events = append(r.events, events...) })
}

func (r *rig) load() {
	r.defined.Reset()
	r.defined.NewDay(msg.Party{}).Date = r.now.DateAt(time.UTC)
	if err := r.loader.LoadAt(r.now); err != nil {
		r.Fatal(err)
	}
	r.apply(&r.defined)
}

// apply runs commands, and then all that the house has for the venue. It returns the last refusal of the former.
func (r *rig) apply(b *msg.Commands) (refused msg.Reason) {
	b.Run.Stamp(r.now)
	for c := range b.Run.All() {
		r.events = r.events[:0]
		if err := r.venue.Apply(c); err != nil {
			r.Fatal(err)
		}
		r.flush()
		r.Apply(c, r.events)
		for e := range r.events.All() {
			if m := e.Message(); m.Template() == msg.RefusedID {
				refused = m.Refused().Reason
			} else {
				r.remember(m)
			}
		}
	}
	var outgoing msg.Commands
	if r.Outgoing(&outgoing); outgoing.Count > 0 && refused == msg.ReasonNone {
		if why := r.apply(&outgoing); why != msg.ReasonNone {
			r.Fatalf("the house's own command was refused: %v", why)
		}
	}
	return refused
}

// remember keeps what the register would, for revisions.
func (r *rig) remember(m msg.Message) {
	note := func(id msg.TradeID, contract msg.ContractID, price msg.Price, qty msg.Lots, s msg.Side, account msg.AccountID) {
		if r.facts[id] == nil {
			r.facts[id] = &msg.ReviseTrade{Trade: id, ExecutedAt: r.now, Contract: contract, Price: price, Qty: qty, Priced: msg.BoolTrue, Date: r.now.DateAt(time.UTC)}
		}
		*[...]*msg.AccountID{&r.facts[id].BuyAccount, &r.facts[id].SellAccount}[sideOf(s)], r.last = account, id
	}
	switch m.Template() {
	case msg.FilledID:
		e := m.Filled()
		note(e.Trade, e.Contract, e.Price, e.Qty, e.Side, e.Account)
	case msg.BookedID:
		e := m.Booked()
		note(e.Trade, e.Contract, e.Price, e.Qty, e.Side, e.Account)
	case msg.RevisedID:
		e := m.Revised()
		f := r.facts[e.Trade]
		f.Price, f.Revisions, f.Undone = e.Price, e.Revisions, msg.BoolOf(e.Revision != msg.RevisionAdjust)
	}
}

// at moves the clock, through each of the venue's turns. It restarts first, so every test also tries what is saved.
func (r *rig) at(when string) {
	r.restart()
	r.until(chicago(when))
}

func (r *rig) until(to msg.Time) {
	for r.now < to {
		r.now = min(to, r.loader.NextTurn(r.now))
		r.load()
	}
}

func (r *rig) party(user string) msg.Party {
	return msg.Party{User: r.names.Users.ByName(user).User, Channel: msg.ChannelHTTP}
}

func (r *rig) order(account, symbol string, s msg.Side, qty, price string) msg.Reason {
	var b msg.Commands
	c := r.names.Contracts.ByName(symbol)
	r.keys++
	*b.NewOrder(msg.Party{}) = msg.NewOrder{
		Account: r.names.Accounts.ByName(account).Account, Contract: c.Contract, ClientID: msg.ClientIDOf(fmt.Sprint(r.keys)), Side: s,
		Qty: msg.Lots(must(c.LotStep.Count(must(unit.Parse(qty))))), Price: msg.Price(must(c.TickStep.Count(must(unit.Parse(price))))),
	}
	return r.apply(&b)
}

// trade takes "BUYER SELLER QTY PRICE", and returns the trade's number.
func (r *rig) trade(symbol, terms string) msg.TradeID {
	r.Helper()
	w, before := strings.Fields(terms), r.last
	if sell, buy := r.order(w[1], symbol, msg.SideSell, w[2], w[3]), r.order(w[0], symbol, msg.SideBuy, w[2], w[3]); r.last == before {
		r.Fatalf("%s %s did not trade: %v, %v", symbol, terms, sell, buy)
	}
	return r.last
}

func (r *rig) revise(id msg.TradeID, m msg.Revise) msg.Reason {
	var b msg.Commands
	m.ReadAt, m.Why = r.now, msg.TextOf("test")
	*b.Revise(r.party("ops"), []msg.ReviseTrade{*r.facts[id]}, nil) = m
	return r.apply(&b)
}

func (r *rig) declare(firm string, lifted msg.Bool) {
	var b msg.Commands
	*b.DeclareDefault(r.party("ops")) = msg.DeclareDefault{Firm: r.names.Firms.ByName(firm).Firm, Why: msg.TextOf("test"), Lifted: lifted}
	r.apply(&b)
}

func fieldsOf(words []string) Fields {
	fields := Fields{}
	for _, word := range words {
		name, value, _ := strings.Cut(word, "=")
		fields[name] = value
	}
	return fields
}

// try takes "USER KIND name=value ...", or for send its one side's fields, and returns the result or the refusal's reason.
func (r *rig) try(line string) string {
	w := strings.Fields(line)
	given := Instruction{Kind: w[1], Fields: fieldsOf(w[2:])}
	if w[1] == "send" {
		given = Instruction{Kind: w[1], Sides: []Fields{given.Fields}}
	}
	var b msg.Commands
	var key msg.Digest
	r.keys++
	binary.LittleEndian.PutUint64(key[:], r.keys)
	*b.Instruct(r.party(w[0]), must(json.Marshal(given))) = msg.Instruct{Key: key, BodyVersion: BodyVersion}
	if why := r.apply(&b); why != msg.ReasonNone {
		return why.String()
	}
	a, _ := r.Answer(key)
	if a.Refusal != nil {
		return a.Refusal.Reason
	}
	return string(a.Result)
}

// do returns the last of the results.
func (r *rig) do(lines ...string) (done string) {
	r.Helper()
	for _, line := range lines {
		if done = r.try(line); !strings.HasPrefix(done, "{") {
			r.Fatalf("%s: %s", line, done)
		}
	}
	return done
}

func (r *rig) refuses(line, reason string) {
	r.Helper()
	if got := r.try(line); got != reason {
		r.Errorf("%s: got %s, want %s", line, got, reason)
	}
}

func (r *rig) has(text string, parts ...string) {
	r.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			r.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func (r *rig) show(user, view string) string { return string(r.Show(view, r.party(user).User)) }

// rows checks all the rows of the latest statements that are of some records, without their cycle, date and note.
func (r *rig) rows(records string, want ...string) {
	r.Helper()
	var got []string
	text, _, _ := statement.Render("csv", r.issued)
	for line := range strings.Lines(string(text)) {
		if cells := strings.Split(line, ","); strings.Contains(" "+records+" ", " "+cells[4]+" ") {
			got = append(got, strings.Join(strings.Fields(strings.Join(cells[2:10], " ")), " "))
		}
	}
	if strings.Join(got, "\n") != strings.Join(want, "\n") {
		r.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
