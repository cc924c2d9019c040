package book

import (
	"cmp"
	"slices"
)

// A stop holds what a waiting stop or a parked order has no level for. It lies beside
// its order and is touched only under traitWaiting.
type stop struct {
	entry uint64 // counts stops and parked orders in order of entry
	price Price
	queue queueID // of a parked order
	kind  Type
	tif   TimeInForce
}

// wait queues an accepted stop at its stop price. Submit has checked that there is room.
func (a *Arena) wait(b ID, h Handle, o *Order) {
	a.stopEntries++
	a.stops[h] = stop{entry: a.stopEntries, price: o.Price, kind: o.Type, tif: o.TIF}
	at := a.levelFor(stopLadder(b, o.Side), rankOf(o.Side.Opposite(), o.StopPrice))
	a.append(at, &a.levels[at], h, &a.orders[h])
}

func (a *Arena) liftStop(o *order) {
	at := o.level
	lv := &a.levels[at]
	a.unlink(lv, o)
	if lv.head == 0 && at != fired {
		a.closeLevel(at, lv)
	}
}

// fireStops runs the stops reached by the order that has just finished, and then
// those that they reach in turn.
func (a *Arena) fireStops(b ID) {
	a.queueReached(b)
	for queue := &a.levels[fired]; queue.head != 0; {
		h := queue.head
		in, o := &a.orders[h], &a.firing
		a.describe(h, o)
		if o.Type == Stop {
			o.Type = Market
		} else {
			o.Type = Limit
		}
		a.unlink(queue, in)
		in.traits &^= traitWaiting
		switch {
		case !a.listener.Triggered(h, o):
			a.end(h, in, o.Price, 0, Vetoed)
		case o.PostOnly && a.crosses(b, o.Side, o.Price):
			a.end(h, in, o.Price, 0, PostOnlyCross)
		case a.enter(b, h, in, o):
			a.queueReached(b)
		}
	}
}

// queueReached moves the stops within the range of the latest order's fills to
// the back of the fired queue, in order of entry.
func (a *Arena) queueReached(b ID) {
	reached := a.takeStops(a.reached[:0], stopLadder(b, Buy), a.high)
	reached = a.takeStops(reached, stopLadder(b, Sell), a.low)
	if len(reached) > 1 {
		slices.SortFunc(reached, func(x, y Handle) int { return cmp.Compare(a.stops[x].entry, a.stops[y].entry) })
	}
	for _, h := range reached {
		a.append(fired, &a.levels[fired], h, &a.orders[h])
	}
}

func (a *Arena) takeStops(reached []Handle, id ladderID, traded Price) []Handle {
	for l := &a.ladders[id]; l.reaches(rankOf(id.side(), traded)); {
		h := a.levels[l.best].head
		a.liftStop(&a.orders[h])
		reached = append(reached, h)
	}
	return reached
}
