package bench

import (
	"container/list"
	"slices"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
)

// A plainBook is the baseline and the oracle: a market's books as one would first
// write them in Go, from maps, linked lists and sorted slices.
type plainBook struct {
	market market
	sides  [][2]plainSide // by contract
	orders map[bare.OrderID]*list.Element
	tally  tally
}

// A plainSide keys offers by negated price, so that the best key is the last on both sides.
type plainSide struct {
	keys   []book.Price
	queues map[book.Price]*list.List
}

func keyOf(side book.Side, price book.Price) book.Price { return price * (1 - 2*book.Price(side)) }

func newPlainBook(m market) *plainBook {
	b := &plainBook{market: m, sides: make([][2]plainSide, m.contracts), orders: map[bare.OrderID]*list.Element{}}
	for i := range b.sides {
		b.sides[i] = [2]plainSide{{queues: map[book.Price]*list.List{}}, {queues: map[book.Price]*list.List{}}}
	}
	return b
}

// run applies messages, and returns every trade so far.
func (b *plainBook) run(messages []bare.Message) tally {
	for _, m := range messages {
		resting := b.orders[m.ID]
		if resting != nil {
			b.remove(resting)
		}
		if m.Action == bare.New || m.Action == bare.Replace && resting != nil {
			b.enter(m)
		}
	}
	return b.tally
}

func (b *plainBook) side(id bare.OrderID, side book.Side) *plainSide {
	return &b.sides[b.market.contractOf(id)][side]
}

func (b *plainBook) enter(m bare.Message) {
	other := b.side(m.ID, m.Side.Opposite())
	for m.Qty > 0 && len(other.keys) > 0 && other.keys[len(other.keys)-1] >= keyOf(m.Side.Opposite(), m.Price) {
		head := other.queues[other.keys[len(other.keys)-1]].Front()
		maker := head.Value.(*bare.Message)
		qty := min(m.Qty, maker.Qty)
		b.tally.add(maker.Price, book.Lots(qty))
		m.Qty -= qty
		if maker.Qty -= qty; maker.Qty == 0 {
			b.remove(head)
		}
	}
	if m.Qty == 0 || m.IOC != 0 {
		return
	}
	own, key := b.side(m.ID, m.Side), keyOf(m.Side, m.Price)
	if own.queues[key] == nil {
		at, _ := slices.BinarySearch(own.keys, key)
		own.keys, own.queues[key] = slices.Insert(own.keys, at, key), list.New()
	}
	b.orders[m.ID] = own.queues[key].PushBack(&m)
}

func (b *plainBook) remove(e *list.Element) {
	m := e.Value.(*bare.Message)
	own, key := b.side(m.ID, m.Side), keyOf(m.Side, m.Price)
	delete(b.orders, m.ID)
	queue := own.queues[key]
	if queue.Remove(e); queue.Len() == 0 {
		at, _ := slices.BinarySearch(own.keys, key)
		own.keys = slices.Delete(own.keys, at, at+1)
		delete(own.queues, key)
	}
}
