package risk

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/outcry/outcry/book"
)

type fill struct {
	at    Instant
	delta book.Lots // negative for a sale
}

// A fillList is a Protection without the ring and the running sums.
type fillList []fill

func (l fillList) exposure() (e Exposure) {
	for _, f := range l {
		e.Qty, e.Delta, e.Fills = e.Qty+max(f.delta, -f.delta), e.Delta+f.delta, e.Fills+1
	}
	return e
}

func (l fillList) inside(now, window Instant) fillList {
	return slices.DeleteFunc(l, func(f fill) bool { return now-f.at >= window })
}

// blur redates the oldest fills to the next instant if there is one instant too many.
func (l fillList) blur() (blurred bool) {
	var starts []int
	for i := range l {
		if i == 0 || l[i].at != l[i-1].at {
			starts = append(starts, i)
		}
	}
	if len(starts) <= windowMoments {
		return false
	}
	for i := range starts[1] {
		l[i].at = l[starts[1]].at
	}
	return true
}

func (l fillList) breach(limits Limits) Breach {
	switch e := l.exposure(); {
	case limits.Qty > 0 && e.Qty >= limits.Qty:
		return QtyBreach
	case limits.Fills > 0 && len(l) >= int(limits.Fills):
		return FillsBreach
	case limits.Delta > 0 && (e.Delta >= limits.Delta || e.Delta <= -limits.Delta):
		return DeltaBreach
	}
	return NoBreach
}

func TestProtectionAgreesWithAListOfFills(t *testing.T) {
	breaches, blurs := map[Breach]int{}, 0
	for seed, limits := range []Limits{
		{Window: 1, Fills: 3},
		{Window: 10, Qty: 60, Fills: 13, Delta: 30},
		{Window: 100, Delta: 60},
		{Window: 770}, // hovers about windowMoments instants
		{Window: 900, Qty: 9000},
		{Window: 5000, Fills: 1500},
	} {
		r, p := rand.New(rand.NewPCG(uint64(seed), 0)), &Protection{Limits: limits}
		var list, exact fillList
		var now Instant
		for step := range 4000 {
			if now += Instant(r.IntN(3)); r.IntN(1500) == 0 {
				now += Instant(r.Int64N(2 * int64(limits.Window)))
			}
			list, exact = list.inside(now, limits.Window), exact.inside(now, limits.Window)
			var recent Exposure
			for m := range p.Recent(now) {
				recent = Exposure{Qty: recent.Qty + m.Qty, Delta: recent.Delta + m.Delta, Fills: recent.Fills + m.Fills}
			}
			if want := list.exposure(); recent != want || step%2 == 0 && p.exposure(now) != want || recent.Qty < exact.exposure().Qty {
				t.Fatalf("%+v, step %d: moments sum to %+v and the exposure is %+v, want %+v", limits, step, recent, p.exposure(now), want)
			}
			side, qty := book.Side(r.IntN(2)), book.Lots(1+r.IntN(9))
			f := fill{now, qty}
			if side == book.Sell {
				f.delta = -qty
			}
			if list, exact = append(list, f), append(exact, f); list.blur() {
				blurs++
			}
			got, want := p.Fill(now, side, qty), list.breach(limits)
			if got != want {
				t.Fatalf("%+v, step %d: breach %d, want %d", limits, step, got, want)
			}
			if breaches[got]++; got != NoBreach {
				p.Clear()
				list, exact = nil, nil
			}
		}
	}
	if len(breaches) != 4 || blurs == 0 {
		t.Errorf("the fills reached only the breaches %v, and overfilled the window %d times", breaches, blurs)
	}
}

func TestAQuantityTooLargeToCountIsABreach(t *testing.T) {
	p := &Protection{Limits: Limits{Window: 10, Fills: 9}}
	if first, second := p.Fill(0, book.Buy, math.MaxInt64-1), p.Fill(1, book.Sell, math.MaxInt64-1); first != NoBreach || second != QtyBreach {
		t.Errorf("breaches %d and %d", first, second)
	}
}
