package book

import "math"

// A rank is a price turned so that lower is better on both sides: an offer's own
// price, or a bid's complement, which unlike negation cannot overflow.
type rank int64

// flip is all ones for Buy and zero for Sell.
func (s Side) flip() int64        { return int64(s) - 1 }
func rankOf(s Side, p Price) rank { return rank(int64(p) ^ s.flip()) }
func (r rank) price(s Side) Price { return Price(int64(r) ^ s.flip()) }

// A ladderID is a slot in Arena.ladders. Each book has four in a row: bids,
// offers, sell stops and buy stops. Sell stops fire from the highest price down,
// so they are ranked like bids, and buy stops like offers.
type ladderID uint32

const (
	laddersPerBook          = 4
	stopLadders    ladderID = 2
)

func restingLadder(b ID, s Side) ladderID { return ladderID(b)*laddersPerBook | ladderID(s) }
func stopLadder(b ID, s Side) ladderID    { return restingLadder(b, s.Opposite()) | stopLadders }
func (id ladderID) side() Side            { return Side(id & 1) }
func (id ladderID) book() ID              { return ID(id / laddersPerBook) }

// A ladder keeps one side's levels in order. Each level is in exactly one of two
// sets: the window, a bitmap of the prices around the market, or the tree, which
// takes any price. The two may interleave, since levels are found by hash.
type ladder struct {
	best     levelID // zero if the ladder is empty
	root     levelID
	bestRank rank
	treeBest levelID
	directed bool   // orders that would meet this side go to the Director
	base     rank   // the rank of the window's first bit
	span     uint64 // windowTicks; zero for stops and until the first order
}

func (a *Arena) window(id ladderID) *window { return &a.windows[id>>2<<1|id&1] }

// offset returns r's place in the window, which covers r if that is below span.
func (l *ladder) offset(r rank) uint64 { return uint64(r) - uint64(l.base) }

// reaches reports whether the ladder has a level at limit or better.
func (l *ladder) reaches(limit rank) bool { return l.bestRank <= limit && l.best != 0 }

// place enters a new level in its ladder.
func (a *Arena) place(at levelID, lv *level) {
	l := &a.ladders[lv.ladder]
	if !l.reaches(lv.rank) {
		l.best, l.bestRank = at, lv.rank
	}
	if l.offset(lv.rank) >= l.span {
		if lv.ladder&stopLadders == 0 && l.offset(l.bestRank) >= l.span {
			a.follow(lv.ladder, l)
		}
		if l.offset(lv.rank) >= l.span {
			a.plant(l, at)
			return
		}
	}
	a.window(lv.ladder).set(l.offset(lv.rank))
}

// follow moves the window after a market that has left it. Each call hands a few
// levels to the tree, and the one that empties the window centres it on the best
// price, so no single order pays for the move.
func (a *Arena) follow(id ladderID, l *ladder) {
	const levelsPerCall = 4
	w := a.window(id)
	for i := 0; i < levelsPerCall && !w.empty(); i++ {
		offset := w.first()
		w.clear(offset)
		a.plant(l, a.levelInWindow(id, l, offset))
	}
	if w.empty() {
		const half = windowTicks / 2
		l.base = min(max(l.bestRank, math.MinInt64+half), math.MaxInt64-half) - half
		l.span = windowTicks
	}
}

func (a *Arena) levelInWindow(id ladderID, l *ladder, offset uint64) levelID {
	r := l.base + rank(offset)
	return a.findLevel(id, r, levelHash(id, r))
}

// displace takes an emptied level out of its ladder.
func (a *Arena) displace(at levelID, lv *level) {
	id := lv.ladder
	l, w := &a.ladders[id], a.window(id)
	if lv.inTree {
		a.uproot(l, at)
	} else {
		w.clear(l.offset(lv.rank))
	}
	if l.best != at {
		return
	}
	best := l.treeBest
	if l.span != 0 && !w.empty() {
		best = a.better(best, a.levelInWindow(id, l, w.first()))
	}
	l.best, l.bestRank = best, a.levels[best].rank
}

// better returns the better-priced of two levels, of which the first may be zero.
func (a *Arena) better(x, y levelID) levelID {
	if x != 0 && a.levels[x].rank < a.levels[y].rank {
		return x
	}
	return y
}

// after returns the next level behind lv in its ladder, or zero.
func (a *Arena) after(lv *level) levelID {
	l := &a.ladders[lv.ladder]
	next := a.treeAfter(l.root, lv.rank)
	var from uint64
	if lv.rank >= l.base {
		from = min(l.offset(lv.rank), windowTicks) + 1
	}
	if from < l.span {
		if offset, ok := a.window(lv.ladder).next(from); ok {
			next = a.better(next, a.levelInWindow(lv.ladder, l, offset))
		}
	}
	return next
}
