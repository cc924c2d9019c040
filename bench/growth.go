package bench

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/arena"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/procfs"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/tuning"
)

// growthFigures say what a command costs as the book gets large or awkward.
type growthFigures struct {
	Depths []depthFigures `json:"resting"`
	// Skipped are numbers of resting orders for which the machine has too little memory.
	Skipped []int  `json:"skipped,omitempty"`
	Shapes  []cost `json:"shapes"`
}

type depthFigures struct {
	Orders     int     `json:"orders"`
	Bytes      int     `json:"bytes"` // of the venue's arenas
	MatchNanos float64 `json:"match_ns"`
	// AccessNanos is one load, which the next must wait for, from a random place in as many bytes.
	AccessNanos float64 `json:"random_access_ns"`
	Ratio       float64 `json:"ratio"`
}

func (r *runner) growth(ctx context.Context) (err error) {
	figures := new(growthFigures)
	if err := r.depths(ctx, figures); err != nil {
		return err
	}
	figures.Shapes, err = r.shapes(ctx)
	r.report.Growth = figures
	return err
}

// depths keeps every book open at once, so that they can take turns. None has a journal, which the pinned goroutine never touches.
func (r *runner) depths(ctx context.Context, figures *growthFigures) (err error) {
	// bytesPerOrder is generous: the venue's arenas, as much again for the baseline, and the list of ids.
	const bytesPerOrder = 600
	var books []*deepBook
	defer func() {
		for _, b := range books {
			err = cmp.Or(err, b.Close(), b.pool.Close())
		}
	}()
	var steps []func() error
	for _, orders := range r.resting {
		if free := procfs.Host.FreeMemory(); free > 0 && free < int64(orders)*bytesPerOrder {
			figures.Skipped = append(figures.Skipped, orders)
			continue
		}
		r.say("resting %s orders", grouped(orders))
		b, err := r.openDeepBook(orders)
		if err != nil {
			return err
		}
		books, steps = append(books, b), append(steps, func() error { return b.round(len(r.messages) / 4 / batch * batch) })
		if err := cmp.Or(b.fill(), ctx.Err()); err != nil {
			return err
		}
	}
	if err := r.inTurn(ctx, "deep books", steps...); err != nil {
		return err
	}
	for _, b := range books {
		match, access := b.rounds.matchNanos(), median(b.accesses)
		figures.Depths = append(figures.Depths, depthFigures{len(b.resting), 8 * len(b.words), match, access, match / access})
	}
	return nil
}

// A deepBook keeps a fixed number of orders resting on 10,000 prices, and replaces them at random.
// A plain book this deep would not fit beside it, so the flow is made such that its trades are known.
type deepBook struct {
	*pipeline
	market  market
	random  *rand.Rand
	resting []bare.OrderID // an id's lowest bit is its side
	lastID  bare.OrderID
	made    tally

	pool     arena.Pool
	words    []uint64 // as large as the venue's arenas, and mapped as they are
	rounds   paces
	accesses []float64
}

func (r *runner) openDeepBook(orders int) (*deepBook, error) {
	b := &deepBook{market: usualMarket, random: rand.New(rand.NewPCG(r.Seed, 1)), resting: make([]bare.OrderID, orders)}
	b.market.orders = orders + batch
	t, err := r.newTrial(b.market, nil)
	if err != nil {
		return nil, err
	}
	t.file.Limits.Positions, t.file.Limits.Protections = 2*spare, 1 // so that the arenas' size is that of the orders
	b.pipeline, err = r.open(t, "")
	return b, err
}

func (b *deepBook) newOrder(away book.Price) bare.Message {
	side := book.Side(b.random.IntN(2))
	b.lastID = (b.lastID | 1) + 1 + bare.OrderID(side)
	return bare.Message{ID: b.lastID, Side: side, Price: quote(firstMid, side, away), Qty: 1 + b.random.Uint32N(100)}
}

func (b *deepBook) rest(at int) bare.Message {
	const pricesPerSide = 5000
	m := b.newOrder(book.Price(2 + b.random.IntN(pricesPerSide)))
	b.resting[at] = m.ID
	return m
}

func (b *deepBook) fill() error {
	var bytes int
	err := b.Query(func(v *venue.Venue) {
		for _, region := range v.Memory() {
			bytes += len(region)
		}
	})
	arena.Fit(&b.pool, &b.words, bytes/8)
	if err := cmp.Or(err, b.pool.Err()); err != nil {
		return err
	}
	for i := range b.words { // a page never written would be the kernel's one page of zeros
		b.words[i] = uint64(i)
	}
	b.encode = func(commands *msg.Commands, i int) { b.market.encode(commands, new(b.rest(i))) }
	return b.send(len(b.resting))
}

// round sends pairs of commands: mostly a cancel of any order and a new one, and now and then a trade inside the spread.
func (b *deepBook) round(count int) error {
	messages := make([]bare.Message, 0, count)
	for len(messages) < count {
		if b.random.IntN(25) > 0 {
			at := b.random.IntN(len(b.resting))
			gone := b.resting[at]
			messages = append(messages, bare.Message{Action: bare.Cancel, ID: gone, Side: book.Side(gone & 1)}, b.rest(at))
			continue
		}
		maker := b.newOrder(1)
		taker := maker
		taker.ID, taker.Side, taker.IOC = maker.ID^1, maker.Side.Opposite(), 1
		messages = append(messages, maker, taker)
		b.made.add(maker.Price, book.Lots(maker.Qty))
	}
	b.encode = func(commands *msg.Commands, i int) { b.market.encode(commands, &messages[i]) }
	result, err := b.flatOut(count)
	b.rounds, b.accesses = append(b.rounds, result), append(b.accesses, randomAccess(b.words, count, b.random.Uint64()))
	var inUse msg.SetLimits
	if err := cmp.Or(err, b.Query(func(v *venue.Venue) { _, inUse = v.Usage() })); err != nil {
		return err
	}
	if int(inUse.Orders) != len(b.resting) {
		return fmt.Errorf("%d orders rest where %d should", inUse.Orders, len(b.resting))
	}
	return check("deep book", b.trades, b.made)
}

// randomAccess returns the nanoseconds for a load whose address depends on the load before.
func randomAccess(words []uint64, count int, at uint64) float64 {
	start := tuning.Now()
	for range count {
		at = (at + words[(at>>32)*uint64(len(words))>>32] + 1) * 0x9e3779b97f4a7c15
	}
	runtime.KeepAlive(&words[at%uint64(len(words))]) // or the compiler could drop the loads
	return float64(tuning.Now()-start) / float64(count)
}
