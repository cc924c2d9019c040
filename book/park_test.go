package book_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"github.com/outcry/outcry/book"
)

// collector parks every order in one queue.
type collector struct{ *book.Arena }

const waiting book.Queue = 1

func (c collector) Arrived(_ book.ID, h book.Handle, _ *book.Order) { c.Park(h, waiting) }

// An auction collects orders unseen, trades them at one price, and lets the rest into the book.
func ExampleArena_Pair() {
	arena, err := book.New(book.Limits{Orders: 1000, Levels: 100, Books: 1}, tape{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = arena.Close() }()

	arena.SetDirector(collector{arena})
	arena.Direct(0, true)
	arena.Submit(0, &book.Order{Side: book.Buy, Price: 52, Qty: 5})
	arena.Submit(0, &book.Order{Side: book.Sell, Price: 48, Qty: 3})

	bid, offer := arena.First(0, book.Buy, waiting), arena.First(0, book.Sell, waiting)
	arena.Pair(bid, offer, 50, 3)
	arena.Direct(0, false)
	arena.Release(bid)
	arena.FireStops(0, 50)
	for price, qty := range arena.Depth(0, book.Buy) {
		fmt.Printf("bid %d@%d\n", qty, price)
	}
	// Output:
	// trade 3@50
	// bid 2@52
}

// A yard is an arena of two books that writes down what it hears. Orders are named by their handles.
type yard struct {
	*book.Arena
	book.Quiet
	t         *testing.T
	newest    book.Handle
	heard     []string
	direct    func(h book.Handle)
	interrupt func()
}

func newYard(t *testing.T) *yard {
	y := &yard{t: t}
	var err error
	if y.Arena, err = book.New(book.Limits{Orders: 6, Levels: 6, Books: 2}, y); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = y.Close() })
	y.SetDirector(y)
	return y
}

func (y *yard) note(format string, values ...any) {
	y.heard = append(y.heard, fmt.Sprintf(format, values...))
}

func (y *yard) Accepted(h book.Handle) { y.newest = h }

func (y *yard) Shown(h book.Handle, _ book.Side, price book.Price, qty book.Lots) {
	y.note("%d shows %d@%d", h, qty, price)
}

func (y *yard) Traded(t *book.Trade) bool {
	y.note("%d takes %d@%d from %d", t.Taker, t.Qty, t.Price, t.Maker)
	return y.interrupt != nil
}

func (y *yard) Interrupted() bool {
	y.interrupt()
	return false
}

func (y *yard) Changed(h book.Handle, c *book.Change) {
	y.note("%d is %d@%d, stays parked: %v", h, c.Open, c.Price, c.StaysParked)
}

func (y *yard) Cancelled(h book.Handle, r *book.Removal) {
	causes := [...]string{book.Requested: "requested", book.Unfilled: "unfilled", book.PostOnlyCross: "post-only", book.NoRoom: "no room", book.Vetoed: "vetoed"}
	y.note("%d loses %d@%d, %s", h, r.Open, r.Price, causes[r.Cause])
}

func (y *yard) Arrived(_ book.ID, h book.Handle, o *book.Order) {
	y.note("%d arrives at %d", h, o.Price)
	y.direct(h)
}

func (y *yard) submit(o book.Order) book.Handle {
	y.t.Helper()
	y.answers(y.Submit(0, &o), book.OK)
	return y.newest
}

func (y *yard) park(o book.Order) book.Handle {
	y.t.Helper()
	h, refusal := y.SubmitParked(0, &o, waiting)
	y.answers(refusal, book.OK)
	return h
}

func (y *yard) answers(got, want book.Refusal) {
	y.t.Helper()
	if got != want {
		y.t.Fatalf("got refusal %d, want %d", got, want)
	}
}

// hears requires exactly these events since the last call.
func (y *yard) hears(want ...string) {
	y.t.Helper()
	if !slices.Equal(y.heard, want) {
		y.t.Fatalf("heard %q, want %q", y.heard, want)
	}
	y.heard = nil
}

// queues requires exactly these orders in a queue of book 0, with rising turns.
func (y *yard) queues(s book.Side, q book.Queue, want ...book.Handle) {
	y.t.Helper()
	var got []book.Handle
	for h := y.First(0, s, q); h != 0; h = y.Next(h) {
		got = append(got, h)
	}
	if !slices.Equal(got, want) || !slices.IsSortedFunc(got, func(a, b book.Handle) int { return int(y.Turn(a)) - int(y.Turn(b)) }) {
		y.t.Fatalf("queue %d holds %v, want %v by turn", q, got, want)
	}
}

func (y *yard) holds(h book.Handle, open, slice book.Lots) {
	y.t.Helper()
	if s, _ := y.Status(h); s.Qty != open || s.Slice != slice || s.Shown != 0 {
		y.t.Fatalf("order %d is %+v, want %d unseen with a slice of %d", h, s, open, slice)
	}
}

func bidOf(qty book.Lots, price book.Price) book.Order {
	return book.Order{Side: book.Buy, Qty: qty, Price: price}
}

func offerOf(qty book.Lots, price book.Price) book.Order {
	return book.Order{Side: book.Sell, Qty: qty, Price: price}
}

func TestAParkedOrderIsLiveButUnseenAndUnmet(t *testing.T) {
	y := newYard(t)
	bid := y.park(bidOf(5, 10))
	offer := y.submit(offerOf(1, 9))
	y.hears("2 shows 1@9")
	y.holds(bid, 5, 5)
	if got := slices.Collect(y.Orders(0)); y.FirstResting(0, book.Buy) != 0 || y.First(1, book.Buy, waiting) != 0 || !slices.Equal(got, []book.Handle{offer, bid}) {
		t.Errorf("book 0 has orders %v, and the bid must be only in its queue", got)
	}
	y.answers(y.Cancel(bid), book.OK)
	y.hears("1 loses 5@10, requested")
	y.queues(book.Buy, waiting)
}

func TestSubmitParkedRefusesWhatCannotWait(t *testing.T) {
	y := newYard(t)
	for name, c := range map[string]struct {
		book  book.ID
		order book.Order
		queue book.Queue
		want  book.Refusal
	}{
		"an unknown book":    {2, bidOf(1, 1), waiting, book.BadOrder},
		"arrivals":           {0, bidOf(1, 1), book.Arrivals, book.BadOrder},
		"an unknown queue":   {0, bidOf(1, 1), book.Queues, book.BadOrder},
		"a market order":     {0, book.Order{Qty: 1, Type: book.Market}, waiting, book.BadOrder},
		"an IOC order":       {0, book.Order{Qty: 1, TIF: book.ImmediateOrCancel}, waiting, book.BadOrder},
		"no size":            {0, bidOf(0, 1), waiting, book.BadQty},
		"a negative display": {0, book.Order{Qty: 1, Display: -1}, waiting, book.BadDisplay},
		"too many slices":    {0, book.Order{Qty: book.MaxSlices + 1, Display: 1}, waiting, book.BadDisplay},
	} {
		if h, got := y.SubmitParked(c.book, &c.order, c.queue); got != c.want || h != 0 || y.newest != 0 {
			t.Errorf("%s: got handle %d and refusal %d, want refusal %d", name, h, got, c.want)
		}
	}
	for range 6 {
		y.park(bidOf(1, 1))
	}
	_, got := y.SubmitParked(0, &book.Order{Qty: 1}, waiting)
	y.answers(got, book.OrdersFull)
}

func TestParkMovesAnOrderSilentlyToTheBackAndKeepsItsSlice(t *testing.T) {
	y := newYard(t)
	iceberg, plain := y.submit(book.Order{Side: book.Sell, Qty: 9, Price: 10, Display: 3}), y.submit(offerOf(1, 10))
	y.submit(bidOf(1, 10))
	y.heard = nil
	for h := y.FirstResting(0, book.Sell); h != 0; h = y.FirstResting(0, book.Sell) {
		y.Park(h, waiting)
	}
	y.queues(book.Sell, waiting, iceberg, plain)
	y.Park(iceberg, waiting)
	y.queues(book.Sell, waiting, plain, iceberg)
	y.Park(plain, book.Queues-1)
	y.queues(book.Sell, book.Queues-1, plain)
	y.holds(iceberg, 8, 2)
	y.hears()

	y.Show(iceberg)
	y.hears("1 shows 3@10")
	y.queues(book.Sell, waiting)
}

func TestPairTradesAtAnyPriceAndRequeuesAUsedSlice(t *testing.T) {
	y := newYard(t)
	iceberg, plain := y.park(book.Order{Side: book.Sell, Qty: 9, Price: 10, Display: 2, Owner: 1}), y.park(offerOf(1, 10))
	bid := y.park(book.Order{Qty: 7, Price: 5, Owner: 1})
	y.Pair(bid, iceberg, 7, 1)
	y.queues(book.Sell, waiting, iceberg, plain)
	y.holds(iceberg, 8, 1)
	y.Pair(bid, iceberg, 7, 5)
	y.queues(book.Sell, waiting, plain, iceberg)
	y.holds(iceberg, 3, 2)
	y.Pair(plain, bid, 8, 1)
	y.hears("3 takes 1@7 from 1", "3 takes 5@7 from 1", "2 takes 1@8 from 3")
	y.queues(book.Buy, waiting)
	last, _ := y.Last(0)
	if orders, _ := y.InUse(); orders != 1 || last != 8 {
		t.Errorf("%d orders are left and the last price is %d, want 1 and 8", orders, last)
	}
}

func TestAListenerMayCancelEitherOrderOfAPair(t *testing.T) {
	y := newYard(t)
	bid, offer := y.park(bidOf(2, 10)), y.park(offerOf(3, 10))
	y.interrupt = func() { y.Cancel(offer) }
	y.Pair(bid, offer, 10, 1)
	y.hears("1 takes 1@10 from 2", "2 loses 2@10, requested")
	y.holds(bid, 1, 1)
}

func TestOnlyFireStopsFiresStopsAfterAPair(t *testing.T) {
	y := newYard(t)
	y.submit(book.Order{Type: book.StopLimit, Qty: 1, Price: 3, StopPrice: 10})
	y.submit(book.Order{Type: book.StopLimit, Qty: 1, Price: 4, StopPrice: 11})
	y.submit(book.Order{Type: book.StopLimit, Qty: 1, Price: 20, StopPrice: 10, Side: book.Sell})
	y.Pair(y.park(bidOf(1, 10)), y.park(offerOf(1, 10)), 10, 1)
	y.hears("4 takes 1@10 from 5")
	y.FireStops(0, 10)
	y.hears("1 shows 1@3", "3 shows 1@20")
}

func TestAReleasedOrderEntersAsIfNew(t *testing.T) {
	y := newYard(t)
	y.submit(offerOf(1, 9))
	y.submit(book.Order{Type: book.StopLimit, Qty: 1, Price: 3, StopPrice: 9})
	postOnly, bid := y.park(book.Order{Qty: 1, Price: 9, PostOnly: true}), y.park(bidOf(3, 10))
	y.Release(postOnly)
	y.Release(bid)
	y.hears("1 shows 1@9", "3 loses 1@9, post-only", "4 takes 1@9 from 1", "4 shows 2@10", "2 shows 1@3")
}

func TestAParkedOrderKeepsItsPlaceAsARestingOneWould(t *testing.T) {
	y := newYard(t)
	y.direct = func(h book.Handle) { y.Park(h, waiting) }
	first, second := y.park(book.Order{Qty: 9, Price: 10, Display: 3}), y.park(bidOf(1, 10))
	y.Direct(0, true)
	y.Reduce(first, 4)
	y.holds(first, 5, 3)
	y.Amend(first, 10, 2)
	y.holds(first, 2, 2)
	y.hears("1 is 5@10, stays parked: true", "1 is 2@10, stays parked: true")
	y.queues(book.Buy, waiting, first, second)

	y.Amend(first, 10, 4)
	y.hears("1 is 4@10, stays parked: false", "1 arrives at 10")
	y.holds(first, 4, 3)
	y.queues(book.Buy, waiting, second, first)

	y.SetGrowthKeepsPlace(0, true)
	y.Amend(second, 10, 2)
	y.queues(book.Buy, waiting, second, first)
	y.Replace(second, 11, 2)
	y.hears("2 is 2@10, stays parked: true", "2 is 2@11, stays parked: false", "2 arrives at 11")
	y.queues(book.Buy, waiting, first, second)
}

func TestARefusedChangeLeavesAParkedOrderAsItWas(t *testing.T) {
	y := newYard(t)
	y.submit(offerOf(1, 11))
	bid := y.park(book.Order{Qty: 5, Price: 10, Display: 2, PostOnly: true})
	y.Pair(bid, y.park(offerOf(1, 10)), 10, 1)
	y.heard = nil
	y.answers(y.Replace(bid, 11, 4), book.WouldCross)
	y.answers(y.Replace(bid, 10, 2*book.MaxSlices+1), book.BadDisplay)
	y.answers(y.Replace(bid, 10, math.MaxInt64), book.QtyOverflow)
	y.hears()
	y.holds(bid, 4, 1)
}

func TestADirectorSweepsAndShowsOrdersOfItsBookAlone(t *testing.T) {
	y := newYard(t)
	y.direct = func(h book.Handle) {
		y.note("swept: %v", y.Sweep(h))
		if s, live := y.Status(h); live && s.TIF == book.Rest {
			y.Show(h)
		}
	}
	y.Direct(0, true)
	y.submit(offerOf(2, 10))
	y.hears("1 arrives at 10", "swept: false", "1 shows 2@10")
	y.submit(book.Order{Qty: 3, Price: 10, TIF: book.FillOrKill})
	y.hears("2 arrives at 10", "swept: false", "2 loses 3@10, unfilled")

	y.submit(book.Order{Type: book.StopLimit, Qty: 1, Price: 3, StopPrice: 10})
	y.submit(bidOf(3, 11))
	y.hears("3 arrives at 11", "3 takes 2@10 from 1", "swept: true", "3 shows 1@11", "2 arrives at 3", "swept: false", "2 shows 1@3")

	y.answers(y.Submit(1, &book.Order{Qty: 1, Price: 1}), book.OK)
	y.hears("1 shows 1@1")
}

func TestADirectorCannotKeepAnOrderThatMayNotRestOrHasNoRoom(t *testing.T) {
	y := newYard(t)
	y.submit(offerOf(1, 10))
	y.direct = func(h book.Handle) { y.Park(h, waiting) }
	y.Direct(0, true)
	y.submit(book.Order{Type: book.Market, Qty: 1})
	y.hears("1 shows 1@10", "2 arrives at 0", "2 loses 1@0, unfilled")
	for range 5 {
		y.park(offerOf(1, 10))
	}
	y.submit(bidOf(1, 10))
	y.hears("7 arrives at 10", "7 loses 1@10, no room")
	y.queues(book.Buy, waiting)
}

func TestAParkedOrderIsRestoredWithItsSliceAndFills(t *testing.T) {
	y, other := newYard(t), newYard(t)
	bid := y.park(book.Order{Qty: 9, Price: 10, Display: 3, Owner: 4, SelfTrade: book.CancelBoth})
	y.Pair(bid, y.park(offerOf(1, 10)), 10, 1)
	want, _ := y.Status(bid)
	h, refusal := other.Restore(0, &want)
	other.answers(refusal, book.OK)
	if got, _ := other.Status(h); got != want {
		t.Errorf("restored %+v, want %+v", got, want)
	}
	other.queues(book.Buy, waiting, h)
	other.hears()
}
