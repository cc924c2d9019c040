package client

import (
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/mirror"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// A FeedState says whether a contract trades. Later venues may add states.
type FeedState uint8

// The trading states.
const (
	FeedClosed FeedState = 0
	FeedOpen   FeedState = 1
)

func (s FeedState) String() string { return msg.State(s).String() }

// A FeedContract is an entry of the contract directory, with its state.
type FeedContract struct {
	ID              uint32 // the contract's number in order entry
	Symbol, Product string
	MinQty          book.Lots
	State           FeedState

	tick, lot unit.Step
}

func feedContractOf(c *mirror.Contract) FeedContract {
	l := &c.Listed
	return FeedContract{
		ID: uint32(l.Contract), Symbol: l.Symbol.String(), Product: l.ProductName.String(), MinQty: l.MinQty, State: FeedState(c.State.State),
		tick: unit.Step{Mantissa: l.Tick.Mantissa, Exponent: l.Tick.Exponent}, lot: unit.Step{Mantissa: l.Lot.Mantissa, Exponent: l.Lot.Exponent},
	}
}

// Tick returns what a book.Price of 1 stands for.
func (c FeedContract) Tick() decimal.Decimal { return c.tick.Decimal() }

// Lot returns what book.Lots of 1 stand for.
func (c FeedContract) Lot() decimal.Decimal { return c.lot.Decimal() }

// FormatPrice writes a price as the shortest plain decimal, such as 579.4.
func (c FeedContract) FormatPrice(p book.Price) string { return c.tick.Format(int64(p)) }

// FormatQty writes a size as the shortest plain decimal.
func (c FeedContract) FormatQty(q book.Lots) string { return c.lot.Format(int64(q)) }

// A FeedTrade is one trade with one resting order.
type FeedTrade struct {
	ID        uint64 // counts the venue's trades from 1, so a skip or a repeat shows
	Time      time.Time
	Contract  FeedContract
	Price     book.Price
	Qty       book.Lots
	Aggressor book.Side
	Ref       uint64 // of the resting order
}

func feedTime(t msg.Time) time.Time { return time.Unix(0, int64(t)).UTC() }

func feedTradeOf(e *msg.Traded, market *mirror.Market) FeedTrade {
	return FeedTrade{uint64(e.Trade), feedTime(e.Time), feedContractOf(market.Contract(e.Contract)), e.Price, e.Qty, mirror.SideOf(e.Aggressor), uint64(e.Ref)}
}

// A FeedLevel is what is shown at one price.
type FeedLevel struct {
	Price  book.Price
	Qty    book.Lots
	Orders int
}

// A FeedOrder is a resting order, or the shown slice of an iceberg.
type FeedOrder struct {
	Ref   uint64
	Price book.Price
	Qty   book.Lots
}

// A FeedBook is a copy of both sides of a book at one moment, best first.
type FeedBook[Entry FeedLevel | FeedOrder] struct {
	Contract     FeedContract
	Bids, Offers []Entry
	InSync       bool // as in FeedStatus, at that moment
}

// Contracts returns the directory, in order of ID.
func (s *Subscriber) Contracts() (all []FeedContract) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, c := range s.tracker.day.market.Contracts() {
		all = append(all, feedContractOf(c))
	}
	return all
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
			if orders = append(orders, FeedOrder{uint64(o.Ref), o.Price, o.Qty}); len(orders) == most {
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
