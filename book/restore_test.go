package book

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// rebuild replaces the trial's arena with one made from what it tells of itself.
func (tr *trial) rebuild() {
	type entry struct {
		name   int
		book   ID
		status Status
	}
	old, limits := tr.arena, tr.oracle.limits
	var resting, stops []entry
	arena, heard := newRecorded(tr.t, limits)
	for b := range ID(trialBooks) {
		for h := range old.Orders(b) {
			if s, _ := old.Status(h); s.Type == Limit {
				resting = append(resting, entry{tr.heard.names[h], b, s})
			} else {
				stops = append(stops, entry{tr.heard.names[h], b, s})
			}
		}
		arena.SetGrowthKeepsPlace(b, tr.oracle.growth)
		if last, traded := old.Last(b); traded {
			arena.RestoreLast(b, last)
		}
	}
	slices.SortFunc(stops, func(x, y entry) int { return cmp.Compare(x.name, y.name) })
	for _, e := range append(resting, stops...) {
		h, refusal := arena.Restore(e.book, &e.status)
		if refusal != OK || len(heard.events) > 0 {
			tr.t.Fatalf("restoring %+v gave refusal %d and events %q", e, refusal, heard.events)
		}
		heard.names[h], heard.handles[e.name] = e.name, h
		if e.status.Shown > 0 && e.status.Shown < min(e.status.Display, e.status.Qty) {
			tr.reached["restored part of a slice"]++
		}
	}
	if len(stops) > 1 {
		tr.reached["restored several stops"]++
	}
	if orders, levels := old.InUse(); orders == limits.Orders || levels == limits.Levels {
		tr.reached["restored a full arena"]++
	}
	_ = old.Close()
	tr.arena, tr.heard = arena, heard
	tr.compareBooks()
}

func TestABookRebuiltAtAnyPointGoesOnLikeTheReference(t *testing.T) {
	reached := map[string]int{}
	for seed := range uint64(60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			tr := newTrial(t, rand.New(rand.NewPCG(seed, 1)).IntN, reached)
			for range 500 {
				if tr.step(); tr.pick(15) == 0 {
					tr.rebuild()
				}
			}
		})
	}
	for _, name := range []string{"restored part of a slice", "restored several stops", "restored a full arena", "cascade"} {
		if reached[name] == 0 {
			t.Errorf("no flow reached %q", name)
		}
	}
}

func TestRestoreRefusesWhatNoBookCouldHaveHeld(t *testing.T) {
	a, _ := newRecorded(t, Limits{Orders: 2, Levels: 1, Books: 1})
	status := func(o Order, shown, filled Lots) Status { return Status{Order: o, Shown: shown, Filled: filled} }
	for _, c := range []struct {
		name   string
		book   ID
		status Status
		want   Refusal
	}{
		{"a plain order", 0, status(Order{Price: 5, Qty: 2}, 2, 0), OK},
		{"an unknown book", 1, status(Order{Price: 5, Qty: 2}, 2, 0), BadOrder},
		{"a market order", 0, status(Order{Type: Market, Qty: 2}, 2, 0), BadOrder},
		{"no size", 0, status(Order{Price: 5}, 0, 0), BadQty},
		{"negative fills", 0, status(Order{Price: 5, Qty: 2}, 2, -1), BadQty},
		{"nothing shown", 0, status(Order{Price: 5, Qty: 2, Display: 1}, 0, 0), BadDisplay},
		{"a reserve without a slice", 0, status(Order{Price: 5, Qty: 2}, 1, 0), BadDisplay},
		{"a negative slice", 0, status(Order{Price: 5, Qty: 2, Display: -1}, 1, 0), BadDisplay},
		{"a stop's negative slice", 0, status(Order{Type: StopLimit, Qty: 2, Display: -1}, 0, 0), BadDisplay},
		{"a second level", 0, status(Order{Price: 4, Qty: 2}, 2, 0), LevelsFull},
		{"too much at one price", 0, status(Order{Price: 5, Qty: math.MaxInt64}, math.MaxInt64, 0), QtyOverflow},
		{"a second order", 0, status(Order{Price: 5, Qty: 2}, 2, 0), OK},
		{"a third", 0, status(Order{Price: 5, Qty: 2}, 2, 0), OrdersFull},
	} {
		if _, got := a.Restore(c.book, &c.status); got != c.want {
			t.Fatalf("%s got refusal %d, want %d", c.name, got, c.want)
		}
	}
}
