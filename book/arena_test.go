package book

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// counter is a listener that allocates nothing.
type counter struct {
	Quiet
	latest Handle
	fills  int
}

func (c *counter) Accepted(h Handle)  { c.latest = h }
func (c *counter) Traded(*Trade) bool { c.fills++; return false }

func newCounted(t *testing.T, limits Limits) (*Arena, *counter) {
	c := new(counter)
	a, err := New(limits, c)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = a.Close() })
	return a, c
}

func mustSubmit(t *testing.T, a *Arena, o Order) {
	if refusal := a.Submit(0, &o); refusal != OK {
		t.Fatalf("refusal %d", refusal)
	}
}

func TestOneOrderSweepsFiftyThousandLevels(t *testing.T) {
	const asks = 50_000
	for _, stride := range []Price{0, 1, 1 << 16, 1 << 46} {
		a, c := newCounted(t, Limits{Orders: asks, Levels: asks, Books: 1})
		for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(asks) {
			mustSubmit(t, a, Order{Side: Sell, Price: Price(i) * stride, Qty: 1})
		}
		if height := a.nodes[a.ladders[1].root].height; height > 23 {
			t.Errorf("stride %d: the tree is %d high, more than balance allows", stride, height)
		}
		mustSubmit(t, a, Order{Side: Buy, Type: Market, TIF: FillOrKill, Qty: asks})
		last, _ := a.Last(0)
		if orders, levels := a.InUse(); c.fills != asks || last != (asks-1)*stride || orders+levels != 0 {
			t.Errorf("stride %d: %d fills, last at %d, %d orders and %d levels left", stride, c.fills, last, orders, levels)
		}
	}
}

func TestTheWindowFollowsATrendingMarket(t *testing.T) {
	a, _ := newCounted(t, Limits{Orders: 10_000, Levels: 10_000, Books: 1})
	for i := range Price(10_000) {
		mustSubmit(t, a, Order{Side: Buy, Price: i * 100, Qty: 1})
	}
	if a.levels[a.ladders[0].best].inTree {
		t.Error("the best bid is outside the window")
	}
}

func TestRaisingLimitsKeepsOrdersAndHandles(t *testing.T) {
	a, c := newCounted(t, Limits{Orders: 1, Levels: 1, Books: 1})
	mustSubmit(t, a, Order{Side: Sell, Price: 5, Qty: 10, Display: 2})
	first := c.latest
	if refusal := a.Submit(0, &Order{Side: Sell, Price: 6, Qty: 1}); refusal != OrdersFull {
		t.Fatalf("refusal %d, want OrdersFull", refusal)
	}
	if err := a.SetLimits(Limits{Orders: 100_000, Levels: 100_000, Books: 3}); err != nil {
		t.Fatal(err)
	}
	mustSubmit(t, a, Order{Side: Sell, Price: 6, Qty: 1})
	if s, ok := a.Status(first); !ok || s.Price != 5 || s.Qty != 10 || s.Shown != 2 {
		t.Errorf("the first order is now %+v", s)
	}
	if a.SetLimits(Limits{Orders: 1}) == nil {
		t.Error("a limit of zero was accepted")
	}
}

func TestAnInterruptionCanPullOrdersInMidSweep(t *testing.T) {
	a, heard := newRecorded(t, Limits{Orders: 8, Levels: 8, Books: 1})
	for name := 1; name <= 4; name++ {
		heard.submitting = name
		mustSubmit(t, a, Order{Side: Sell, Price: Price(name), Qty: 1})
	}
	heard.events, heard.submitting = nil, 5
	heard.interrupted = func() bool { return a.Cancel(heard.handles[2]) == OK } // resumes only the first time
	mustSubmit(t, a, Order{Side: Buy, Price: 4, Qty: 4})
	want := []string{"accepted 5", "traded {Price:1 ", "cancelled 2 ", "traded {Price:3 ", "cancelled 5 {Price:4 Open:2 Shown:0 Filled:2 Side:0 Cause:5}"}
	for i, event := range heard.events {
		if len(heard.events) != len(want) || !strings.HasPrefix(event, want[i]) {
			t.Fatalf("got\n%s", strings.Join(heard.events, "\n"))
		}
	}
}

func TestAListenerCanKillAnOrderThatTheBookCouldFill(t *testing.T) {
	a, heard := newRecorded(t, Limits{Orders: 8, Levels: 8, Books: 1})
	mustSubmit(t, a, Order{Side: Sell, Price: 1, Qty: 2})
	heard.events, heard.short = nil, true
	mustSubmit(t, a, Order{Side: Buy, Price: 1, Qty: 2, TIF: FillOrKill})
	if got := strings.Join(heard.events, "; "); got != "accepted 0; cancelled 0 {Price:1 Open:2 Shown:0 Filled:0 Side:0 Cause:1}" {
		t.Error(got)
	}
}

func TestNothingAllocates(t *testing.T) {
	a, c := newCounted(t, Limits{Orders: 100, Levels: 100, Books: 1})
	allocations := testing.AllocsPerRun(100, func() {
		mustSubmit(t, a, Order{Side: Sell, Price: 10, Qty: 4, Display: 1})
		mustSubmit(t, a, Order{Side: Sell, Price: 1 << 50, Qty: 4})
		a.Amend(c.latest, 11, 5)
		a.Reduce(c.latest, 1)
		mustSubmit(t, a, Order{Side: Buy, Price: 10, Qty: 1})
		mustSubmit(t, a, Order{Side: Buy, Type: Stop, StopPrice: 11, Qty: 1})
		mustSubmit(t, a, Order{Side: Buy, Type: StopLimit, StopPrice: 11, Price: 11, Qty: 2})
		mustSubmit(t, a, Order{Side: Buy, Price: 11, Qty: 4, TIF: FillOrKill})
	})
	if orders, _ := a.InUse(); allocations != 0 || orders != 0 {
		t.Errorf("%v allocations a round, and %d orders left", allocations, orders)
	}
}
