package risk

import (
	"iter"
	"math"

	"github.com/outcry/outcry/book"
)

// An Instant is a time, or a span of it, in nanoseconds on the venue's clock.
type Instant int64

// Limits say how much of a market maker's quotes may fill within a rolling
// window. Reaching one is a breach. A zero sets no limit.
type Limits struct {
	Window     Instant
	Qty, Delta book.Lots
	Fills      uint32
}

// A Breach names the limit that was reached.
type Breach uint8

// The breaches.
const (
	NoBreach Breach = iota
	QtyBreach
	FillsBreach
	DeltaBreach
)

// An Exposure sums fills.
type Exposure struct {
	Qty, Delta book.Lots // Delta is bought less sold
	Fills      int64
}

// with returns e and one more fill.
func (e Exposure) with(s book.Side, qty book.Lots) Exposure {
	return Exposure{e.Qty + qty, e.Delta + Signed(s, qty), e.Fills + 1}
}

func (e Exposure) plus(f Exposure) Exposure {
	return Exposure{e.Qty + f.Qty, e.Delta + f.Delta, e.Fills + f.Fills}
}

// breach checks an exposure that was within the limits until its latest fill.
// One too large to count is a breach of quantity, whatever the limits.
func (l *Limits) breach(e Exposure) Breach {
	reaches := func(n, limit book.Lots) bool { return limit != 0 && n >= limit }
	switch {
	case e.Qty < 0 || e.Qty == math.MaxInt64 || reaches(e.Qty, l.Qty):
		return QtyBreach
	case l.Fills != 0 && e.Fills >= int64(l.Fills):
		return FillsBreach
	case reaches(max(e.Delta, -e.Delta), l.Delta):
		return DeltaBreach
	}
	return NoBreach
}

// A Moment is the fills of one instant.
type Moment struct {
	At Instant
	Exposure
}

// windowMoments is how many instants a Protection tells apart. Beyond that the
// oldest fills are counted with the next, and so leave the window a little late.
const windowMoments = 512

// A Protection is Limits with the fills still inside their window.
type Protection struct {
	Limits
	sum          Exposure
	first, count uint32
	moments      [windowMoments]Moment // a ring
}

func (p *Protection) at(i uint32) *Moment { return &p.moments[(p.first+i)%windowMoments] }

// exposure drops the fills that are a whole window old, and sums the rest.
func (p *Protection) exposure(now Instant) Exposure {
	for p.count > 0 && now-p.at(0).At >= p.Window {
		old := p.at(0)
		p.sum = p.sum.plus(Exposure{-old.Qty, -old.Delta, -old.Fills})
		p.first, p.count = p.first+1, p.count-1
	}
	return p.sum
}

// Fill counts a fill. After a breach, Clear must come before the next.
func (p *Protection) Fill(now Instant, s book.Side, qty book.Lots) Breach {
	p.sum = p.exposure(now).with(s, qty)
	if p.count == 0 || p.at(p.count-1).At != now {
		if p.count == windowMoments {
			p.at(1).Exposure = p.at(1).plus(p.at(0).Exposure)
			p.first, p.count = p.first+1, p.count-1
		}
		*p.at(p.count) = Moment{At: now}
		p.count++
	}
	latest := p.at(p.count - 1)
	latest.Exposure = latest.with(s, qty)
	return p.breach(p.sum)
}

// Restore puts back a moment that Recent gave, after those before it.
func (p *Protection) Restore(m Moment) {
	*p.at(p.count) = m
	p.sum, p.count = p.sum.plus(m.Exposure), p.count+1
}

// Clear empties the window.
func (p *Protection) Clear() { p.sum, p.count = Exposure{}, 0 }

// Recent yields the moments inside the window, oldest first.
func (p *Protection) Recent(now Instant) iter.Seq[Moment] {
	return func(yield func(Moment) bool) {
		for i := range p.count {
			if m := p.at(i); now-m.At < p.Window && !yield(*m) {
				return
			}
		}
	}
}
