package bench

import (
	"fmt"
	"math/rand/v2"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

const (
	// standingOrders is about how many orders the workload keeps in the book.
	standingOrders = 5000
	// firstMid is where the price starts, in ticks.
	firstMid book.Price = 100_000
)

// A workload is market makers' flow, without end. Orders crowd near a wandering
// mid price, most are cancelled or replaced soon after, and a few cross.
type workload struct {
	random *rand.Rand
	sent   []bare.Message // orders not yet cancelled, oldest first, more or less
	mid    book.Price
	count  uint64
}

func newWorkload(seed uint64) *workload {
	return &workload{random: rand.New(rand.NewPCG(seed, 0)), mid: firstMid}
}

// quote is a side's price, so many ticks behind a mid.
func quote(mid book.Price, side book.Side, away book.Price) book.Price {
	return mid + away*(2*book.Price(side)-1)
}

func (w *workload) take(count int) []bare.Message {
	messages := make([]bare.Message, count)
	for i := range messages {
		messages[i] = w.next()
		messages[i].Seq = w.count - 1
	}
	return messages
}

func (w *workload) next() (m bare.Message) {
	random, standing := w.random, len(w.sent)
	w.count++
	if random.IntN(50) == 0 {
		w.mid += book.Price(random.IntN(3) - 1)
	}
	away, qty := 1+book.Price(random.ExpFloat64()*20), 1+random.Uint32N(100)
	switch roll := random.IntN(100); {
	case roll < 4:
		m = bare.Message{ID: bare.OrderID(w.count), Side: book.Side(random.IntN(2)), Qty: qty, IOC: 1}
		m.Price = quote(w.mid, m.Side, -2)
	case roll < 46 && standing < 2*standingOrders || roll < 52 && standing < standingOrders || standing == 0:
		m = bare.Message{ID: bare.OrderID(w.count), Side: book.Side(random.IntN(2)), Qty: qty}
		m.Price = quote(w.mid, m.Side, away)
		w.sent = append(w.sent, m)
	default:
		at := standing - 1 - random.IntN(min(standing, 32))
		if random.IntN(10) == 0 {
			at = random.IntN(standing)
		}
		m = w.sent[at]
		if roll >= 90 {
			m.Action, m.Price, m.Qty = bare.Replace, quote(w.mid, m.Side, away), qty
		} else {
			m.Action, w.sent[at] = bare.Cancel, w.sent[standing-1]
			w.sent = w.sent[:standing-1]
		}
	}
	return m
}

// A tally digests a run's trades, in order.
type tally struct{ trades, digest uint64 }

func (t *tally) add(price book.Price, qty book.Lots) {
	const prime = 0x100000001b3
	t.trades++
	t.digest = ((t.digest^uint64(price))*prime ^ uint64(qty)) * prime
}

// take is a sequencer.Sink.
func (t *tally) take(events msg.EventRun) {
	for e := range events.All() {
		if m := e.Message(); m.Template() == msg.TradedID {
			t.add(m.Traded().Price, m.Traded().Qty)
		}
	}
}

func check(what string, got, want tally) error {
	if got != want {
		return fmt.Errorf("the %s made %d trades with digest %x, but the reference made %d with %x", what, got.trades, got.digest, want.trades, want.digest)
	}
	return nil
}
