package book

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// recorder writes down what an Arena reports, in the reference's words.
type recorder struct {
	Quiet
	names       map[Handle]int
	handles     map[int]Handle
	submitting  int
	events      []string
	interrupted func() bool
	short       bool
}

type fataler interface {
	Fatalf(string, ...any)
	Cleanup(func())
}

func newRecorded(t fataler, limits Limits) (*Arena, *recorder) {
	r := &recorder{names: map[Handle]int{}, handles: map[int]Handle{}}
	a, err := New(limits, r)
	if err != nil {
		t.Fatalf("%v", err)
	}
	t.Cleanup(func() { _ = a.Close() })
	return a, r
}

func (r *recorder) say(format string, args ...any) {
	r.events = append(r.events, fmt.Sprintf(format, args...))
}

func (r *recorder) Accepted(h Handle) {
	r.names[h], r.handles[r.submitting] = r.submitting, h
	r.say("accepted %d", r.submitting)
}

func (r *recorder) Traded(t *Trade) bool {
	named := *t
	named.Maker, named.Taker = Handle(r.names[t.Maker]), Handle(r.names[t.Taker])
	r.say("traded %+v", named)
	if t.MakerOpen == 0 {
		delete(r.handles, r.names[t.Maker])
	}
	if t.TakerOpen == 0 {
		delete(r.handles, r.names[t.Taker])
	}
	return r.interrupted != nil
}

func (r *recorder) Cancelled(h Handle, was *Removal) {
	r.say("cancelled %d %+v", r.names[h], *was)
	delete(r.handles, r.names[h])
}

func (r *recorder) Shown(h Handle, _ Side, p Price, q Lots) {
	r.say("shown %d %d@%d", r.names[h], q, p)
}
func (r *recorder) Changed(h Handle, c *Change)       { r.say("changed %d %+v", r.names[h], *c) }
func (r *recorder) Whole(ID, *Order) bool             { return !r.short }
func (r *recorder) Interrupted() bool                 { return r.interrupted() }
func (r *recorder) Triggered(h Handle, _ *Order) bool { r.say("triggered %d", r.names[h]); return true }

// A trial runs one random flow through an Arena and the reference. pick returns a number below n.
type trial struct {
	t       fataler
	pick    func(n int) int
	arena   *Arena
	heard   *recorder
	oracle  reference
	mid     Price
	stride  Price
	named   int
	reached map[string]int
}

const trialBooks = 2

func choose[T any](tr *trial, among ...T) T { return among[tr.pick(len(among))] }

func newTrial(t fataler, pick func(int) int, reached map[string]int) *trial {
	tr := &trial{t: t, pick: pick, reached: reached}
	limits := Limits{Orders: choose[uint32](tr, 1000, 1000, 12), Levels: choose[uint32](tr, 1000, 1000, 7), Books: trialBooks}
	tr.arena, tr.heard = newRecorded(t, limits)
	tr.oracle = reference{last: map[ID]Price{}, limits: limits, growth: pick(2) == 1}
	for b := range ID(trialBooks) {
		tr.arena.SetGrowthKeepsPlace(b, tr.oracle.growth)
	}
	tr.mid = choose[Price](tr, 100, 0, -50_000, math.MaxInt64-3, math.MinInt64+3)
	tr.stride = choose[Price](tr, 1, 1, 63, 4097, windowTicks/8, 1<<40)
	return tr
}

func runTrial(t fataler, pick func(int) int, steps int, reached map[string]int) {
	tr := newTrial(t, pick, reached)
	for range steps {
		tr.step()
	}
}

// price wraps around at the ends of the range, which makes books as wide as they can be.
func (tr *trial) price(s Side) Price {
	away := Price(tr.pick(choose(tr, 5, 5, 40))-2) * tr.stride
	if s == Buy {
		return tr.mid - away
	}
	return tr.mid + away
}

func (tr *trial) qty() Lots {
	if tr.pick(60) == 59 {
		return choose[Lots](tr, 0, -1, math.MaxInt64, math.MaxInt64/2+1)
	}
	return Lots(1 + tr.pick(12))
}

func (tr *trial) step() {
	if tr.pick(25) == 24 {
		tr.mid += Price(tr.pick(21)-10) * tr.stride
	}
	var got, want Refusal
	name := tr.named - tr.pick(20)
	h, o := tr.heard.handles[name], tr.oracle.find(name)
	price, qty := tr.price(Side(tr.pick(2))), tr.qty()
	if o != nil && tr.pick(2) == 0 {
		price = o.Price
	}
	switch tr.pick(12) {
	case 8:
		got, want = tr.arena.Cancel(h), tr.oracle.cancel(o, Requested)
	case 9:
		got, want = tr.arena.Reduce(h, qty), tr.oracle.change(reduce, o, 0, qty)
	case 10:
		got, want = tr.arena.Amend(h, price, qty), tr.oracle.change(amend, o, price, qty)
	case 11:
		got, want = tr.arena.Replace(h, price, qty), tr.oracle.change(replace, o, price, qty)
	default:
		got, want = tr.submit()
	}
	if got != want || !slices.Equal(tr.heard.events, tr.oracle.events) {
		tr.t.Fatalf("refusal %d, want %d; events\n%s\nwant\n%s", got, want,
			strings.Join(tr.heard.events, "\n"), strings.Join(tr.oracle.events, "\n"))
	}
	tr.compareBooks()
	tr.tally(got)
	tr.heard.events, tr.oracle.events = nil, nil
}

func (tr *trial) submit() (got, want Refusal) {
	side := Side(tr.pick(2))
	o := Order{
		Side: side, Price: tr.price(side), Qty: tr.qty(), StopPrice: tr.price(side.Opposite()),
		Type:      choose(tr, Limit, Limit, Limit, Limit, Limit, Limit, Market, Stop, StopLimit, StopLimit),
		TIF:       choose(tr, Rest, Rest, Rest, Rest, Rest, ImmediateOrCancel, FillOrKill),
		Display:   choose[Lots](tr, 0, 0, 0, 0, 1, 3),
		Owner:     choose(tr, NoOwner, NoOwner, 1, 2, MaxOwner),
		SelfTrade: SelfTrade(tr.pick(3)), PostOnly: tr.pick(10) == 9,
	}
	b := choose[ID](tr, 0, 0, 0, 1)
	tr.named++
	tr.heard.submitting = tr.named
	return tr.arena.Submit(b, &o), tr.oracle.submit(tr.named, b, o)
}

func (tr *trial) compareBooks() {
	listed := 0
	for b := range ID(trialBooks) {
		for _, s := range []Side{Buy, Sell} {
			var got [][2]int64
			for price, qty := range tr.arena.Depth(b, s) {
				got = append(got, [2]int64{int64(price), int64(tr.arena.ShownAt(b, s, price))})
				if qty != tr.arena.ShownAt(b, s, price) {
					tr.t.Fatalf("Depth and ShownAt disagree at %d", price)
				}
			}
			want := tr.oracle.depth(b, s)
			best, ok := tr.arena.Best(b, s)
			if !slices.Equal(got, want) || ok != (len(want) > 0) || ok && int64(best) != want[0][0] {
				tr.t.Fatalf("book %d side %d: best %d and depth %v, want %v", b, s, best, got, want)
			}
		}
		for h := range tr.arena.Orders(b) {
			listed++
			got, _ := tr.arena.Status(h)
			want := tr.oracle.find(tr.heard.names[h])
			if !want.waiting() {
				want.StopPrice = 0
			}
			if got != (Status{Order: want.Order, Shown: want.shown, Filled: want.filled}) {
				tr.t.Fatalf("status %+v, want %+v", got, want)
			}
		}
	}
	if live, _ := tr.arena.InUse(); int(live) != len(tr.oracle.orders) || listed != int(live) {
		tr.t.Fatalf("%d slots in use and %d orders listed, want %d", live, listed, len(tr.oracle.orders))
	}
}

func (tr *trial) tally(refusal Refusal) {
	tr.reached[fmt.Sprint("refusal ", refusal)]++
	all := strings.Join(tr.heard.events, "\n")
	for cause := range Vetoed {
		tr.reached[fmt.Sprint("cause ", cause)] += strings.Count(all, fmt.Sprintf("Cause:%d", cause))
	}
	if strings.Count(all, "triggered") > 2 {
		tr.reached["cascade"]++
	}
	if l := &tr.arena.ladders[0]; l.root != 0 && !tr.arena.window(0).empty() && l.offset(tr.arena.levels[l.treeBest].rank) < l.span {
		tr.reached["tree inside a moved window"]++
	}
}

func TestArenaAgreesWithTheReference(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pick := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "pick") }
		runTrial(t, pick, rapid.IntRange(1, 120).Draw(t, "steps"), map[string]int{})
	})
}

func TestLongSeededFlowsAgreeAndReachTheHardCases(t *testing.T) {
	reached := map[string]int{}
	for seed := range uint64(120) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			runTrial(t, rand.New(rand.NewPCG(seed, 0)).IntN, 600, reached)
		})
	}
	cases := []string{"cascade", "tree inside a moved window"}
	for refusal := range QtyOverflow + 1 {
		cases = append(cases, fmt.Sprint("refusal ", refusal))
	}
	for cause := range Vetoed {
		cases = append(cases, fmt.Sprint("cause ", cause))
	}
	for _, name := range cases {
		if reached[name] == 0 {
			t.Errorf("no flow reached %q", name)
		}
	}
}
