package bare

import (
	"errors"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/arena"
	"github.com/outcry/outcry/internal/index"
)

// OrderID is the sender's number for an order. It is unique among live orders.
type OrderID uint64

// An Action is what a Message asks for.
type Action uint8

// The actions.
const (
	New Action = iota
	Cancel
	Replace
)

// A Message is one request. Cancel uses only ID and Seq.
type Message struct {
	Action Action
	_      [7]byte
	ID     OrderID
	Seq    uint64
	Price  book.Price
	Qty    uint32
	Side   book.Side
	IOC    uint8
	_      [2]byte
}

// An Outcome is what a Report tells.
type Outcome uint8

// The outcomes. The harness has no report for a refused new order, so one is
// answered as a cancel that failed.
const (
	Accepted Outcome = iota
	Traded
	Cancelled
	Replaced
	CancelRefused
	ReplaceRefused
)

// A Report is one result, a cache line long. Maker and Taker mean something only in a trade.
type Report struct {
	Outcome      Outcome
	Side         book.Side
	_            [6]byte
	Seq          uint64 // of the message that caused it
	ID           OrderID
	Price        book.Price
	Qty          uint32
	_            uint32
	Maker, Taker OrderID
	_            uint64
}

// An Outlet takes the reports written so far and returns space for more, at least one.
type Outlet func(written []Report) (space []Report)

// An Engine is a book and the index of its live orders.
type Engine struct {
	book.Quiet
	Book *book.Arena

	message *Message
	hash    index.Hash // of message.ID
	order   book.Order
	ids     []OrderID // by handle
	live    index.Table
	space   []Report
	written int
	outlet  Outlet
	pool    arena.Pool
}

// Open returns an Engine with room for the given number of resting orders.
func Open(orders uint32, outlet Outlet) (*Engine, error) {
	e := &Engine{outlet: outlet, space: outlet(nil)}
	limits := book.Limits{Orders: orders, Levels: orders, Books: 1}
	var err error
	if e.Book, err = book.New(limits, (*listener)(e)); err != nil {
		return nil, err
	}
	arena.Fit(&e.pool, &e.ids, int(limits.Handles())+1)
	e.live.Fit(&e.pool, index.Slot(limits.Handles()))
	if err := e.pool.Err(); err != nil {
		return nil, errors.Join(err, e.Close())
	}
	return e, nil
}

// Memory lists the engine's mappings, for faulting in.
func (e *Engine) Memory() [][]byte { return append(e.Book.Memory(), e.pool.Regions()...) }

// Close releases the memory.
func (e *Engine) Close() error { return errors.Join(e.Book.Close(), e.pool.Close()) }

// Run applies the messages one by one, and has handed over every report when it returns.
func (e *Engine) Run(messages []Message) {
	for i := range messages {
		m := &messages[i]
		e.message, e.hash = m, index.Of(uint64(m.ID))
		s := e.live.First(e.hash)
		for s != 0 && e.ids[s] != m.ID {
			s = e.live.Next(s)
		}
		switch h := book.Handle(s); m.Action {
		case New:
			o := &e.order
			o.Price, o.Qty, o.Side, o.TIF = m.Price, book.Lots(m.Qty), m.Side, book.TimeInForce(m.IOC)
			if h != 0 || e.Book.Submit(0, o) != book.OK {
				e.report(CancelRefused, 0, m.ID, 0, 0)
			}
		case Cancel:
			if e.Book.Cancel(h) != book.OK {
				e.report(CancelRefused, 0, m.ID, 0, 0)
			}
		default:
			if e.Book.Replace(h, m.Price, book.Lots(m.Qty)) != book.OK {
				e.report(ReplaceRefused, 0, m.ID, 0, 0)
			}
		}
	}
	e.handOver()
}

func (e *Engine) handOver() { e.space, e.written = e.outlet(e.space[:e.written]), 0 }

func (e *Engine) report(what Outcome, side book.Side, id OrderID, price book.Price, qty book.Lots) *Report {
	if e.written == len(e.space) {
		e.handOver()
	}
	r := &e.space[e.written]
	e.written++
	r.Outcome, r.Side, r.Seq, r.ID, r.Price, r.Qty = what, side, e.message.Seq, id, price, uint32(qty)
	return r
}

// listener is the Engine as its book sees it.
type listener Engine

func (l *listener) Accepted(h book.Handle) {
	m := l.message
	l.ids[h] = m.ID
	l.live.Insert(l.hash, index.Slot(h))
	(*Engine)(l).report(Accepted, m.Side, m.ID, m.Price, book.Lots(m.Qty))
}

func (l *listener) Traded(t *book.Trade) bool {
	r := (*Engine)(l).report(Traded, t.TakerSide, l.ids[t.Taker], t.Price, t.Qty)
	r.Maker, r.Taker = l.ids[t.Maker], r.ID
	if t.MakerOpen == 0 {
		l.live.Remove(index.Slot(t.Maker))
	}
	if t.TakerOpen == 0 {
		l.live.Remove(index.Slot(t.Taker))
	}
	return false
}

func (l *listener) Changed(h book.Handle, c *book.Change) {
	(*Engine)(l).report(Replaced, c.Side, l.ids[h], c.Price, c.Open)
}

func (l *listener) Cancelled(h book.Handle, r *book.Removal) {
	l.live.Remove(index.Slot(h))
	(*Engine)(l).report(Cancelled, r.Side, l.ids[h], r.Price, r.Open)
}
