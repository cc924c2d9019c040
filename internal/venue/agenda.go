package venue

import (
	"math"

	"github.com/outcry/outcry/internal/msg"
)

// never is later than any command.
const never msg.Time = math.MaxInt64

// An agenda is a binary heap with at most one timer for each slot. Its owner sizes both arrays.
type agenda[Slot ~uint32] struct {
	heap   []Slot // from 1
	timers []timer
	count  uint32
}

type timer struct {
	at    msg.Time
	rank  uint64 // orders timers of one instant, so that the heap's shape never matters
	place uint32 // in the heap; zero if the timer is not set
}

// next returns the earliest timer, or never.
func (a *agenda[Slot]) next() (Slot, msg.Time) {
	if a.count == 0 {
		return 0, never
	}
	return a.heap[1], a.timers[a.heap[1]].at
}

// set moves a slot's timer, and clears it if at is never.
func (a *agenda[Slot]) set(s Slot, at msg.Time, rank uint64) {
	t := &a.timers[s]
	t.at, t.rank = at, rank
	switch place := t.place; {
	case at != never && place == 0:
		a.count++
		a.sift(s, a.count)
	case at != never:
		a.sift(s, place)
	case place != 0:
		last := a.heap[a.count]
		if t.place, a.count = 0, a.count-1; last != s {
			a.sift(last, place)
		}
	}
}

func (a *agenda[Slot]) before(x, y Slot) bool {
	s, t := &a.timers[x], &a.timers[y]
	return s.at < t.at || s.at == t.at && s.rank < t.rank
}

// sift finds a slot's place, starting from a hole.
func (a *agenda[Slot]) sift(s Slot, hole uint32) {
	for ; hole > 1 && a.before(s, a.heap[hole/2]); hole /= 2 {
		a.put(a.heap[hole/2], hole)
	}
	for child := 2 * hole; child <= a.count; hole, child = child, 2*child {
		if child < a.count && a.before(a.heap[child+1], a.heap[child]) {
			child++
		}
		if !a.before(a.heap[child], s) {
			break
		}
		a.put(a.heap[child], hole)
	}
	a.put(s, hole)
}

func (a *agenda[Slot]) put(s Slot, place uint32) { a.heap[place], a.timers[s].place = s, place }
