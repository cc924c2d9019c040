package venue_test

import (
	"bytes"
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	subscriber "github.com/outcry/outcry/internal/mirror"
	"github.com/outcry/outcry/internal/msg"
)

var (
	flows = flag.Uint64("flows", 140, "how many random flows each property is tried on")
	trace = flag.Bool("trace", false, "log every command and event of the audited flows")
)

const flowSteps = 600

// hardCases must each come up, or the flows prove little.
var hardCases = []string{
	"refused credit_limit", "refused no_credit", "refused max_order_qty", "refused max_order_value", "refused min_qty",
	"refused value_overflow", "refused qty_overflow", "refused orders_full", "refused levels_full", "refused positions_full",
	"refused duplicate_id", "refused post_only", "refused stop_reached", "refused stop_waiting", "refused bad_display",
	"NewOrder cancelled self_trade", "NewOrder cancelled unfilled", "NewOrder cancelled risk", "NewOrder cancelled post_only",
	"NewOrder cancelled no_room", "ChangeOrder cancelled self_trade", "SetCreditLimit cancelled credit_cut",
	"DefineContract cancelled credit_cut", "DefineAccount cancelled disabled", "Restart cancelled restart",
	"NewOrder Triggered", "ChangeOrder Triggered", "ChangeOrder Traded", "NewDay OrderShown", "negative trade", "huge trade",

	"refused bad_quotes", "refused crossed_quote", "refused kill_switch", "refused protection", "refused protections_full",
	"MassQuote Changed", "MassQuote Triggered", "MassQuote cancelled requoted", "MassQuote cancelled self_trade",
	"MassQuote cancelled protection", "NewOrder cancelled protection", "ChangeOrder cancelled protection",
	"MassCancel cancelled mass_cancel", "KillSwitch cancelled kill_switch", "CloseSession cancelled disconnect",
	"DefineContract cancelled disabled", "CancelOrder Done", "ChangeOrder Done", "NewOrder Repeated", "MassQuote Repeated",
	"tripped by qty", "tripped by fills", "tripped by delta", "a fill one window after another", "an incoming quote trips",
	"a sweep goes on after a trip", "a FOK order goes on after a trip", "a reset is outranked",
}

func caseOf(command, m msg.Message) string {
	switch t := m.Template(); {
	case t == msg.RefusedID:
		return fmt.Sprint("refused ", m.Refused().Reason)
	case t == msg.CancelledID:
		return fmt.Sprint(command.Template(), " cancelled ", m.Cancelled().Cause)
	case t == msg.TradedID && m.Traded().Qty >= 1<<40:
		return "huge trade"
	case t == msg.TradedID && m.Traded().Price < 0:
		return "negative trade"
	}
	return fmt.Sprint(command.Template(), " ", m.Template())
}

func TestCreditPositionsDepthAndBlocksAlwaysEqualARecountFromEvents(t *testing.T) {
	reached := map[string]int{}
	for seed := range *flows {
		auditFlow(t, seed, newFlow, reached)
	}
	requireReached(t, reached, hardCases)
}

func requireReached(t *testing.T, reached map[string]int, cases []string) {
	for _, name := range cases {
		if reached[name] == 0 {
			t.Errorf("no flow reached %q", name)
		}
	}
}

func has(events []msg.Event, t msg.Template) bool {
	return slices.ContainsFunc(events, func(e msg.Event) bool { return e.Message().Template() == t })
}

// An auditor runs every check on one venue.
type auditor struct {
	*rig
	public  *mirror
	private *ledger
	blocks  *guard
	rules   *referee
	numbers switchboard
	reached map[string]int
}

func auditFlow(t *testing.T, seed uint64, source flowSource, reached map[string]int) {
	a := &auditor{rig: newRig(t, seed), public: &mirror{t: t, today: subscriber.New()}, numbers: switchboard{}, reached: reached}
	defer a.close()
	a.private = &ledger{t: t, public: a.public, rates: map[msg.Currency]msg.SetExchangeRate{}, orders: map[orderKey]*liveOrder{}}
	a.blocks = &guard{ledger: a.private, watches: map[productKey]*watch{}, reached: reached}
	a.rules = &referee{ledger: a.private, reached: reached}
	step, passed := 0, false
	defer func() {
		if !passed {
			t.Logf("at seed %d, step %d", seed, step)
		}
	}()
	f := source(seed, &a.next)
	for f.open(); step < flowSteps; step++ {
		f.step()
		for c := range a.ticked {
			a.check(c)
		}
	}
	passed = true
}

// check applies one command.
func (a *auditor) check(c msg.Command) {
	command, events := c.Message(), a.applyOne(c)
	if *trace {
		a.t.Logf("%d %v %s\n%s", c.Time(), c.From(), show(command), showAll(events))
	}
	a.numbers.check(a.t, c, events)
	stale := command.Template() == msg.NewDayID && command.NewDay().Date <= a.private.date
	if stale != (len(events) == 0) && command.Template() != msg.CloseSessionID && command.Template() != msg.TickID {
		a.t.Fatalf("%s got %d events on day %d", show(command), len(events), a.private.date)
	}
	a.private.hidesNext = command.Template() == msg.NewCrossID
	a.rules.begin(c, events)
	for _, e := range events {
		m := e.Message()
		a.reached[caseOf(command, m)]++
		// A lone refusal leaves the ledger and mirror as they were, so the audits show that it changed nothing.
		// Only the refusal of one side of a mass quote, which has an id, comes with other events.
		whole := m.Template() == msg.RefusedID && (command.Template() != msg.MassQuoteID || m.Refused().ClientID == msg.ClientID{})
		audience := itself
		if command.Template() == msg.OpenSessionID {
			audience = c.From()
		}
		if whole && len(events) > 1 || m.Template().Public() && e.To() != audience {
			a.t.Fatalf("%s gave %s to %+v, among %d events", show(command), show(m), e.To(), len(events))
		}
		a.blocks.observe(c, m)
		a.rules.observe(command, m)
		a.private.learn(e)
		a.public.learn(m)
		if m.Template() == msg.FilledID && !a.private.covers(m.Filled().Account, decimal.Zero) {
			a.t.Fatalf("%s takes its account past its limit", show(m))
		}
	}
	a.blocks.conclude(c, events)
	a.private.audit(a.rig)
	a.public.audit(a.rig)
	a.rules.audit(a.rig)
}

func sameEvents(x, y []msg.Event) bool {
	return slices.EqualFunc(x, y, func(a, b msg.Event) bool { return bytes.Equal(a, b) })
}

func TestTheSeedChangesNeitherEventsNorHash(t *testing.T) {
	for seed := range *flows / 7 {
		a, b := newRig(t, seed), newRig(t, ^seed*0x9e3779b97f4a7c15)
		f := flowSources[seed%2](seed, &a.next)
		f.open()
		for range 6 {
			before := a.Hash()
			for range flowSteps / 6 {
				f.step()
			}
			second := b.apply(a.next.Run)
			if !sameEvents(a.send(), second) {
				t.Fatalf("seed %d: the events differ", seed)
			}
			if a.Hash() != b.Hash() || a.Hash() == before {
				t.Fatalf("seed %d: the hash went from %v to %v and %v", seed, before, a.Hash(), b.Hash())
			}
		}
		a.close()
		b.close()
	}
}
