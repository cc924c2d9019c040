package register

import (
	"cmp"
	"context"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// progress is how far the file has got. It is written in the same transaction as the rest.
type progress struct {
	saved     follower.Mark
	clock     msg.Time
	date      msg.Date
	lastOrder msg.OrderID
	lastTrade msg.TradeID
}

func (p *progress) state(c *snap.Codec) {
	snap.Int(c, &p.saved.Seq)
	snap.Int(c, &p.saved.Entry)
	snap.Int(c, &p.saved.Sum)
	snap.Int(c, &p.clock)
	snap.Int(c, &p.date)
	snap.Int(c, &p.lastOrder)
	snap.Int(c, &p.lastTrade)
}

// A writer is the follower's consumer. Everything between two flushes is one
// transaction, which is not begun for ticks alone, so an idle venue writes nothing.
type writer struct {
	progress
	store   *store
	open    *session // or nil
	err     error    // the first; nothing is committed after it
	step    *follower.Step
	holders map[Holder]holderID
	prices  map[msg.ContractID]*priceRow
	orders  orderBatch
	sides   []Trade // of a trade on the book, until its Traded
	spread  []Trade // the sides of the latest spread's own trade
}

func newWriter(s *store) (*writer, error) {
	w := &writer{store: s, prices: map[msg.ContractID]*priceRow{}, orders: orderBatch{place: map[msg.OrderID]int{}}}
	defer w.abandon()
	if w.begin() {
		w.holders, w.err = w.open.holders(0, 0)
		w.fail(w.open.bodies(func(_ int64, c *snap.Codec) { w.state(c) }, "SELECT id, body FROM progress"))
		w.fail(w.open.bodies(func(id int64, c *snap.Codec) { w.pricesOf(msg.ContractID(id)).state(c) }, "SELECT contract, body FROM prices"))
	}
	return w, w.err
}

func (w *writer) fail(err error) { w.err = cmp.Or(w.err, err) }

// begin reports whether a transaction is open and nothing has failed.
func (w *writer) begin() bool {
	if w.open == nil && w.err == nil {
		tx, err := w.store.writing.Begin()
		if w.fail(err); err == nil {
			w.open = newSession(context.Background(), tx)
		}
	}
	return w.err == nil
}

func (w *writer) exec(text string, args ...any) {
	if w.begin() {
		w.fail(w.open.exec(text, args...))
	}
}

func (w *writer) abandon() {
	if w.open != nil {
		_ = w.open.tx.Rollback() // closing the file would too
		w.open = nil
	}
}

func (w *writer) Take(s *follower.Step) error {
	w.step, w.clock = s, max(w.clock, s.Command.Time())
	for e := range s.Events.All() {
		w.takeOrder(e)
		w.takeTrade(e)
		w.takeDefinition(e.Message())
		switch m := e.Message(); m.Template() {
		case msg.NewDayID:
			w.date = m.NewDay().Date
			w.exec("INSERT OR IGNORE INTO days VALUES (?, ?, ?)", w.date, w.lastOrder+1, w.lastTrade+1)
		case msg.CheckpointID: // so that the next start can use its snapshot
			w.begin()
		}
	}
	if len(w.orders.rows) >= ordersAtOnce {
		w.writeOrders()
	}
	return w.err
}

func (w *writer) Flush(at follower.Mark, _ bool) error {
	w.fail(w.store.inPlace())
	w.writeOrders()
	if w.writePrices(); w.open != nil {
		w.saved = at
		if w.exec("REPLACE INTO progress VALUES (1, ?)", bodyOf(w.state)); w.err == nil {
			w.err, w.open = w.open.tx.Commit(), nil
		}
	}
	if w.err == nil {
		w.store.clock.Store(int64(w.clock))
	}
	return w.err
}
