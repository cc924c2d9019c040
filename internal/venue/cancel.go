package venue

import (
	"iter"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A choice picks the orders to cancel.
type choice func(book.Handle) bool

func everyOrder(book.Handle) bool { return true }

// ordersOf yields an account's orders. The loop may cancel the order that it is given.
func (v *Venue) ordersOf(id msg.AccountID) iter.Seq[book.Handle] {
	return func(yield func(book.Handle) bool) {
		for s := v.accounts[id].stakes; s != 0; s = v.stakes[s].next {
			for _, h := range v.stakes[s].newest {
				for h != 0 {
					older := v.orders[h].older
					if !yield(h) {
						return
					}
					h = older
				}
			}
		}
	}
}

func (v *Venue) cancelAccount(id msg.AccountID, why msg.Cause, chosen choice) {
	v.current.cause = why
	for h := range v.ordersOf(id) {
		if chosen(h) {
			v.books.Cancel(h)
		}
	}
}

func (v *Venue) cancelBook(id msg.ContractID, why msg.Cause, chosen choice) {
	v.current.cause = why
	doomed := v.doomed[:0]
	for h := range v.books.Orders(bookOf(id)) {
		if chosen(h) {
			doomed = append(doomed, h)
		}
	}
	for _, h := range doomed {
		v.books.Cancel(h)
	}
}
