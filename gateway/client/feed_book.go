package client

import (
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/mirror"
)

// A FeedLevel is what is shown at one price.
type FeedLevel struct {
	Price  book.Price
	Qty    book.Lots
	Orders int
}

// A FeedRef is the feed's number for a resting order, unique among those of all contracts.
// Each slice of an iceberg has a new one.
type FeedRef uint64

// A FeedOrder is a resting order, or the shown slice of an iceberg.
type FeedOrder struct {
	Ref   FeedRef
	Price book.Price
	Qty   book.Lots
}

// A FeedBook is a copy of both sides of a book at one moment, best first.
type FeedBook[Entry FeedLevel | FeedOrder] struct {
	Contract     FeedContract
	Bids, Offers []Entry
	InSync       bool // as in FeedStatus, at that moment
}

// Depth returns a contract's best prices, up to most on each side, or all if most
// is 0. It reports false if the symbol is not in the directory.
func (s *Subscriber) Depth(symbol string, most int) (FeedBook[FeedLevel], bool) {
	return copyFeedBook(s, symbol, func(c *mirror.Contract, side book.Side) (levels []FeedLevel) {
		for l := range c.Depth(side) {
			if levels = append(levels, FeedLevel(l)); len(levels) == most {
				break
			}
		}
		return levels
	})
}

// Orders is like Depth, but gives single orders in the order in which they would trade.
func (s *Subscriber) Orders(symbol string, most int) (FeedBook[FeedOrder], bool) {
	return copyFeedBook(s, symbol, func(c *mirror.Contract, side book.Side) (orders []FeedOrder) {
		for o := range c.Orders(side) {
			if orders = append(orders, FeedOrder{FeedRef(o.Ref), o.Price, o.Qty}); len(orders) == most {
				break
			}
		}
		return orders
	})
}

func copyFeedBook[Entry FeedLevel | FeedOrder](s *Subscriber, symbol string, copySide func(*mirror.Contract, book.Side) []Entry) (FeedBook[Entry], bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	c := s.tracker.day.market.BySymbol(symbol)
	if c == nil {
		return FeedBook[Entry]{}, false
	}
	return FeedBook[Entry]{feedContractOf(c), copySide(c, book.Buy), copySide(c, book.Sell), s.ended.Err() == nil && s.tracker.inSync(time.Now())}, true
}
