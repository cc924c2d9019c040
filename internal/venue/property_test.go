package venue_test

import (
	"bytes"
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

var flows = flag.Uint64("flows", 140, "how many random flows each property is tried on")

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
		auditFlow(t, seed, reached)
	}
	for _, name := range hardCases {
		if reached[name] == 0 {
			t.Errorf("no flow reached %q", name)
		}
	}
}

func auditFlow(t *testing.T, seed uint64, reached map[string]int) {
	r := newRig(t, seed)
	defer r.close()
	step := 0
	defer func() {
		if t.Failed() {
			t.Logf("at seed %d, step %d", seed, step)
		}
	}()
	private := &ledger{t: t, net: map[stakeKey]decimal.Decimal{}, orders: map[orderKey]*liveOrder{}}
	public := &mirror{t: t}
	blocks, numbers := &guard{ledger: private, watches: map[productKey]*watch{}, reached: reached}, switchboard{}
	f := newFlow(seed, &r.next)
	f.open()
	for _, e := range r.send() {
		private.learn(e)
	}
	for ; step < flowSteps; step++ {
		f.step()
		c := r.next.Run.First()
		command, events := c.Message(), r.send()
		numbers.check(t, c, events)
		stale := command.Template() == msg.NewDayID && command.NewDay().Date <= private.date
		if stale != (len(events) == 0) && command.Template() != msg.CloseSessionID {
			t.Fatalf("%s got %d events on day %d", show(command), len(events), private.date)
		}
		for _, e := range events {
			m := e.Message()
			reached[caseOf(command, m)]++
			// A lone refusal leaves the ledger and mirror as they were, so the audits show that it changed nothing.
			// Only the refusal of one side of a mass quote, which has an id, comes with other events.
			whole := m.Template() == msg.RefusedID && (command.Template() != msg.MassQuoteID || m.Refused().ClientID == msg.ClientID{})
			audience := itself
			if command.Template() == msg.OpenSessionID {
				audience = c.From()
			}
			if whole && len(events) > 1 || m.Template().Public() && e.To() != audience {
				t.Fatalf("%s gave %s to %+v, among %d events", show(command), show(m), e.To(), len(events))
			}
			blocks.observe(c, m)
			private.learn(e)
			public.learn(m)
			if m.Template() == msg.FilledID && !private.covers(m.Filled().Account, decimal.Zero) {
				t.Fatalf("%s takes its account past its limit", show(m))
			}
		}
		blocks.conclude(c, events)
		private.audit(r)
		public.audit(r)
	}
}

func TestTheSeedChangesNeitherEventsNorHash(t *testing.T) {
	for seed := range *flows / 7 {
		a, b := newRig(t, seed), newRig(t, ^seed*0x9e3779b97f4a7c15)
		f := newFlow(seed, &a.next)
		f.open()
		for range 6 {
			before := a.Hash()
			for range flowSteps / 6 {
				f.step()
			}
			second := b.apply(a.next.Run)
			if !slices.EqualFunc(a.send(), second, func(x, y msg.Event) bool { return bytes.Equal(x, y) }) {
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
