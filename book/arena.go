package book

import (
	"fmt"

	"github.com/outcry/outcry/internal/arena"
	"github.com/outcry/outcry/internal/index"
)

// Limits size an Arena. Orders and Levels are shared by all its books.
type Limits struct {
	Orders uint32 // resting and parked orders, and waiting stops
	Levels uint32 // distinct prices in use, per book and side, stop prices included
	Books  uint32
}

const (
	maxLimit = 1_000_000_000
	maxBooks = 100_000_000 // keeps a queueID within 32 bits
)

// Handles returns the highest Handle in use under l: one more than Orders, so
// that an order that will not rest can still trade when the arena is full.
func (l Limits) Handles() Handle { return Handle(l.Orders) + 1 }

// An order is half a cache line. It is live in a queue exactly while level != 0.
type order struct {
	open, filled Lots // open includes an iceberg's reserve
	next, prev   Handle
	level        levelID
	traits       traits
}

// traits packs an order's owner, in the high 24 bits, with its standing choices.
type traits uint32

const (
	traitSell traits = 1 << iota
	traitIceberg
	traitPostOnly
	traitWaiting // a stop that has not entered yet, or a parked order
	_            // two bits of self-trade choice
	_
	traitParked

	selfTradeShift = 4
	ownerShift     = 8
)

func (t traits) side() Side           { return Side(t & traitSell) }
func (t traits) owner() Owner         { return Owner(t >> ownerShift) }
func (t traits) selfTrade() SelfTrade { return SelfTrade(t >> selfTradeShift & 3) }

// An iceberg lies beside its order and is touched only under traitIceberg.
type iceberg struct {
	display, reserve Lots
}

// A contract is what a book keeps besides its ladders.
type contract struct {
	last             Price
	traded           bool
	growthKeepsPlace bool
}

// An Arena is a set of order books. It is not safe for concurrent use.
type Arena struct {
	listener Listener
	limits   Limits

	orders    []order
	levels    []level
	ladders   []ladder
	windows   []window
	contracts []contract
	byPrice   index.Table

	// Slots come from a free list, most recently used first, and then from the
	// untouched end of the array.
	freeOrder, lastOrder   Handle
	freeLevel, lastLevel   levelID
	liveOrders, liveLevels uint32
	// ceiling is the OR of every size that a level has had. While it and an order's
	// size are both small, no level can overflow and none need be looked up to know it.
	ceiling Lots

	low, high Price // the range of the incoming order's fills
	trade     Trade
	change    Change
	removal   Removal
	firing    Order
	asked     Order

	director Director
	arrival  Order // as the Director was told of it
	swept    bool  // the arrival has traded with the book
	parked   []level

	icebergs    []iceberg
	stops       []stop
	reached     []Handle // scratch for sorting stops
	stopEntries uint64
	nodes       []node
	pool        arena.Pool
}

// New reserves an Arena that reports to listener, which must not be nil; [Quiet] hears
// nothing. Memory is committed only as it is used, and only Close gives it back.
func New(limits Limits, listener Listener) (*Arena, error) {
	a := &Arena{listener: listener, lastLevel: fired}
	if err := a.SetLimits(limits); err != nil {
		_ = a.Close()
		return nil, err
	}
	return a, nil
}

// SetLimits changes the limits and keeps every order and handle. A limit below
// what is in use refuses new orders until enough have gone.
func (a *Arena) SetLimits(l Limits) error {
	if min(l.Orders, l.Levels, l.Books) == 0 || max(l.Orders, l.Levels) > maxLimit || l.Books > maxBooks {
		return fmt.Errorf("book limits %+v: each must be from 1 to %d, and Books at most %d", l, maxLimit, maxBooks)
	}
	handles, lastLevel := int(l.Handles())+1, fired+levelID(l.Levels)
	arena.Fit(&a.pool, &a.orders, handles)
	arena.Fit(&a.pool, &a.icebergs, handles)
	arena.Fit(&a.pool, &a.stops, handles)
	arena.Fit(&a.pool, &a.reached, handles)
	arena.Fit(&a.pool, &a.levels, int(lastLevel)+1)
	arena.Fit(&a.pool, &a.nodes, int(lastLevel)+1)
	arena.Fit(&a.pool, &a.contracts, int(l.Books))
	arena.Fit(&a.pool, &a.ladders, int(l.Books)*laddersPerBook)
	arena.Fit(&a.pool, &a.parked, int(l.Books)*2*int(Queues))
	arena.Fit(&a.pool, &a.windows, int(l.Books)*2)
	a.byPrice.Fit(&a.pool, index.Slot(lastLevel))
	if err := a.pool.Err(); err != nil {
		return err
	}
	a.limits = l
	return nil
}

// SetGrowthKeepsPlace sets whether, in book b, an amend to a larger size at the
// same price keeps the order's place. By default it goes to the back.
func (a *Arena) SetGrowthKeepsPlace(b ID, keep bool) { a.contracts[b].growthKeepsPlace = keep }

// InUse returns the numbers that count against Limits.Orders and Limits.Levels.
func (a *Arena) InUse() (orders, levels uint32) { return a.liveOrders, a.liveLevels }

// Memory lists the arena's mappings, for faulting in or locking. Do not write to them.
func (a *Arena) Memory() [][]byte { return a.pool.Regions() }

// Close releases the memory. The Arena must not be used afterwards.
func (a *Arena) Close() error {
	err := a.pool.Close()
	*a = Arena{}
	return err
}

func (a *Arena) newOrder() Handle {
	a.liveOrders++
	h := a.freeOrder
	if h == 0 {
		a.lastOrder++
		return a.lastOrder
	}
	a.freeOrder = a.orders[h].next
	return h
}

// release frees an order that is in no queue.
func (a *Arena) release(h Handle, o *order) {
	o.next = a.freeOrder
	a.freeOrder = h
	a.liveOrders--
}

// queued returns the resting order, parked order or waiting stop named by h, or nil.
func (a *Arena) queued(h Handle) *order {
	if uint(h) >= uint(len(a.orders)) || a.orders[h].level == 0 {
		return nil
	}
	return &a.orders[h]
}

// reserve returns the hidden part of a resting order.
func (a *Arena) reserve(h Handle, o *order) Lots {
	if o.traits&traitIceberg == 0 {
		return 0
	}
	return a.icebergs[h].reserve
}
