package book

// Price counts ticks. Zero and negative prices are legal.
type Price int64

// Lots counts a contract's smallest unit of size.
type Lots int64

// ID names one book of an Arena, from 0 to Limits.Books-1.
type ID uint32

// A Handle names a live order. It runs from 1 to Limits.Handles, for the highest limits
// that the Arena has had. Like a file descriptor it is reused: forget it at the Trade or
// Removal that ends the order.
type Handle uint32

// Owner names a beneficial owner, up to MaxOwner. Orders with one owner never
// trade with each other. Orders with NoOwner trade with any.
type Owner uint32

// The range of Owner.
const (
	NoOwner  Owner = 0
	MaxOwner Owner = 1<<24 - 1
)

// MaxSlices bounds an iceberg's size over its display size, and so the number of
// fills that one resting order can cause.
const MaxSlices = 1_000_000

// Side is Buy or Sell.
type Side uint8

// The sides.
const (
	Buy Side = iota
	Sell
)

// Opposite returns the side that s trades with.
func (s Side) Opposite() Side { return s ^ 1 }

// Type says which of an order's prices apply.
type Type uint8

// The order types.
const (
	Limit     Type = iota // trades at Price or better
	Market                // trades at any price and never rests
	Stop                  // waits unseen for a trade at StopPrice, then is a Market order
	StopLimit             // waits likewise, then is a Limit order
)

// TimeInForce says what becomes of the part of an order that cannot trade at once.
type TimeInForce uint8

// The times in force.
const (
	Rest              TimeInForce = iota // the remainder rests
	ImmediateOrCancel                    // the remainder is cancelled
	FillOrKill                           // the order fills whole or is cancelled untouched
)

// SelfTrade says what an incoming order does on meeting its owner's resting order.
type SelfTrade uint8

// The self-trade choices. Earlier fills always stand.
const (
	CancelIncoming SelfTrade = iota
	CancelResting
	CancelBoth
)

// An Order is a request to trade.
type Order struct {
	// Price is the limit. For Market and Stop orders it limits nothing, but events
	// repeat it, so a caller can keep there the price at which it holds credit.
	Price     Price
	Qty       Lots
	Display   Lots // an iceberg's slice; zero shows everything
	StopPrice Price
	// Bound, if Bounded is set, is the worst price at which a Market order trades.
	// A stop does not keep it, but Listener.Triggered may set it.
	Bound     Price
	Bounded   bool
	Owner     Owner
	Side      Side
	Type      Type
	TIF       TimeInForce
	SelfTrade SelfTrade
	PostOnly  bool // refuse the order, or a later change, if it would cross
}

// A Refusal says why a request changed nothing.
type Refusal uint8

// The outcomes of a request.
const (
	OK            Refusal = iota
	BadOrder              // an unknown book or choice, or post-only on an order that cannot rest
	BadQty                // a size that is not positive
	BadDisplay            // a negative display size, or more than MaxSlices slices
	WouldCross            // a post-only order would cross
	StopReached           // the last trade has already reached the stop price
	UnknownOrder          // the handle names no live order
	StopIsWaiting         // a waiting stop can be cancelled but not changed
	OrdersFull            // Limits.Orders is reached
	LevelsFull            // Limits.Levels is reached
	QtyOverflow           // the size at one price, or of one order with its fills, would pass 64 bits
)
