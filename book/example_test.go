package book_test

import (
	"fmt"
	"log"

	"github.com/outcry/outcry/book"
)

// tape prints trades and ignores the rest.
type tape struct{ book.Quiet }

func (tape) Traded(t *book.Trade) bool {
	fmt.Printf("trade %d@%d\n", t.Qty, t.Price)
	return false
}

func Example() {
	arena, err := book.New(book.Limits{Orders: 1000, Levels: 100, Books: 1}, tape{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = arena.Close() }()

	arena.Submit(0, &book.Order{Side: book.Sell, Price: 50, Qty: 10, Display: 2})
	arena.Submit(0, &book.Order{Side: book.Buy, Price: 51, Qty: 3})
	for price, qty := range arena.Depth(0, book.Sell) {
		fmt.Printf("offer %d@%d\n", qty, price)
	}
	// Output:
	// trade 2@50
	// trade 1@50
	// offer 1@50
}
