package book

import "github.com/outcry/outcry/internal/index"

// A levelID is a slot in Arena.levels. Zero means none.
type levelID uint32

// fired is a level in no ladder: the queue of stops that are reached and about to enter.
const fired levelID = 1

// A level is the queue of orders at one price, oldest first.
// It is in its ladder and in Arena.byPrice exactly while head != 0.
type level struct {
	rank         rank
	open, hidden Lots // open includes hidden, the icebergs' reserves; both are zero for stops
	head, tail   Handle
	ladder       ladderID
	inTree       bool
}

func (lv *level) price() Price { return lv.rank.price(lv.ladder.side()) }

// levelHash scatters runs of 32 prices, and keeps each run together, so that a walk through a deep book meets few cache lines.
func levelHash(id ladderID, r rank) index.Hash {
	return index.Of(uint64(r>>5)+uint64(id)*0x9fb21c651e98df25) + index.Hash(r&31)
}

// findLevel returns the level at r in a ladder, or zero.
func (a *Arena) findLevel(id ladderID, r rank, hash index.Hash) levelID {
	for s := a.byPrice.First(hash); s != 0; s = a.byPrice.Next(s) {
		if lv := &a.levels[s]; lv.rank == r && lv.ladder == id {
			return levelID(s)
		}
	}
	return 0
}

// levelFor returns the level at r, opening it if need be, or zero if there is no room.
func (a *Arena) levelFor(id ladderID, r rank) levelID {
	hash := levelHash(id, r)
	at := a.findLevel(id, r, hash)
	if at != 0 || a.liveLevels >= a.limits.Levels {
		return at
	}
	a.liveLevels++
	if at = a.freeLevel; at == 0 {
		a.lastLevel++
		at = a.lastLevel
	}
	lv := &a.levels[at]
	a.freeLevel = levelID(lv.tail)
	*lv = level{rank: r, ladder: id}
	a.byPrice.Insert(hash, index.Slot(at))
	a.place(at, lv)
	return at
}

// closeLevel frees a level whose last order has gone. The free list runs through tail.
func (a *Arena) closeLevel(at levelID, lv *level) {
	a.byPrice.Remove(index.Slot(at))
	a.displace(at, lv)
	lv.tail = Handle(a.freeLevel)
	a.freeLevel = at
	a.liveLevels--
}

// append puts an order at the back of a level. Here and in unlink, the unused
// order 0 absorbs the writes meant for a missing neighbour, which saves branches.
func (a *Arena) append(at levelID, lv *level, h Handle, o *order) {
	head, tail := lv.head, lv.tail
	a.orders[tail].next = h
	o.next, o.prev, o.level = 0, tail, at
	if tail == 0 {
		head = h
	}
	lv.head, lv.tail = head, h
}

// unlink takes an order out of its level's queue, and leaves the level open even if empty.
func (a *Arena) unlink(lv *level, o *order) {
	next, prev, head, tail := o.next, o.prev, lv.head, lv.tail
	a.orders[prev].next = next
	a.orders[next].prev = prev
	if prev == 0 {
		head = next
	}
	if next == 0 {
		tail = prev
	}
	lv.head, lv.tail, o.level = head, tail, 0
}

// lift takes a resting order out of the book and returns its price and what it showed.
func (a *Arena) lift(h Handle, o *order) (Price, Lots) {
	at := o.level
	lv, reserve := &a.levels[at], a.reserve(h, o)
	lv.open -= o.open
	lv.hidden -= reserve
	a.unlink(lv, o)
	if lv.head == 0 {
		a.closeLevel(at, lv)
	}
	return lv.rank.price(o.traits.side()), o.open - reserve
}
