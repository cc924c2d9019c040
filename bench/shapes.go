package bench

import (
	"context"
	"slices"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
)

const deepSweep = 50_000

// shapes measures awkward books. They have no rules, since a band or a halt would put an end to them.
func (r *runner) shapes(ctx context.Context) ([]cost, error) {
	m := usualMarket
	m.rules, m.orders, m.levels = false, 2*deepSweep, 2*deepSweep
	usual := r.messages[:len(r.messages)/2/batch*batch]
	const ordinary, shallow = "ordinary", "swept 50 deep"
	return r.costs(ctx, "shapes", "", []costCase{
		{ordinary, "", m, usual},
		// Neighbouring prices are so far apart that few fit the book's window.
		{"sparse", ordinary, m, repriced(usual, func(_ int, p book.Price) book.Price { return p * 100_003 })},
		// The price climbs a tick every four commands, through one window after another.
		{"trending", ordinary, m, repriced(usual, func(i int, p book.Price) book.Price { return p + book.Price(i/4) })},
		{shallow, "", m, sweeps(len(usual), 50)},
		{"swept 50,000 deep", shallow, m, sweeps(len(usual), deepSweep)},
	})
}

func repriced(messages []bare.Message, price func(i int, was book.Price) book.Price) []bare.Message {
	messages = slices.Clone(messages)
	for i := range messages {
		messages[i].Price = price(i, messages[i].Price)
	}
	return messages
}

// sweeps makes at least length commands: one-lot offers at depth prices, then a buy that takes them all, over and over.
func sweeps(length, depth int) (messages []bare.Message) {
	add := func(side book.Side, above, qty int) {
		at := uint64(len(messages))
		messages = append(messages, bare.Message{ID: bare.OrderID(at + 1), Seq: at, Side: side, Price: firstMid + book.Price(above), Qty: uint32(qty)})
	}
	for len(messages) < length {
		for above := depth; above > 0; above-- {
			add(book.Sell, above, 1)
		}
		add(book.Buy, depth, depth)
	}
	for len(messages)%batch != 0 { // the match stage is timed by whole batches
		add(book.Sell, 1, 1)
	}
	return messages
}
