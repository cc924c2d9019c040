package book

// A Listener hears everything that happens in an Arena, in order, before the
// call that caused it returns. Pointer arguments are valid only during the call.
// Its methods must not change the Arena, except as Interrupted allows.
type Listener interface {
	// Accepted gives the order being submitted its handle, before it trades.
	Accepted(h Handle)
	// Shown reports an order, or an iceberg's new slice, joining the back of its queue.
	Shown(h Handle, side Side, price Price, qty Lots)
	// Traded reports one fill. Returning true asks for a call of Interrupted.
	Traded(t *Trade) (interrupt bool)
	// Interrupted runs between two fills and may Cancel resting orders and waiting
	// stops. Returning false cancels the rest of the incoming order.
	Interrupted() (resume bool)
	// Whole is asked about a FillOrKill order that the book could fill. A listener
	// that interrupts must answer false if it would leave o short; Matches lets it look ahead.
	Whole(b ID, o *Order) bool
	// Changed reports a reduce, amend or replace, before any trade that it causes.
	Changed(h Handle, c *Change)
	// Cancelled reports the end of an order that still had size open.
	Cancelled(h Handle, r *Removal)
	// Triggered reports a stop about to enter as o. Returning false cancels it instead.
	Triggered(h Handle, o *Order) (enter bool)
}

// Quiet is a Listener that hears nothing and allows everything. Embed it to write only the methods that you need.
type Quiet struct{}

// Accepted does nothing.
func (Quiet) Accepted(Handle) {}

// Shown does nothing.
func (Quiet) Shown(Handle, Side, Price, Lots) {}

// Traded does not interrupt.
func (Quiet) Traded(*Trade) bool { return false }

// Interrupted resumes.
func (Quiet) Interrupted() bool { return true }

// Whole agrees with the book.
func (Quiet) Whole(ID, *Order) bool { return true }

// Changed does nothing.
func (Quiet) Changed(Handle, *Change) {}

// Cancelled does nothing.
func (Quiet) Cancelled(Handle, *Removal) {}

// Triggered lets the stop enter.
func (Quiet) Triggered(Handle, *Order) bool { return true }

// A Trade is one fill between a resting order, the maker, and an incoming one.
// An order with nothing left open has ended.
type Trade struct {
	Price                    Price // the maker's, or that given to Pair
	Qty                      Lots
	MakerPrice, TakerPrice   Price // each one's Order.Price
	MakerOpen, TakerOpen     Lots
	MakerFilled, TakerFilled Lots
	Maker, Taker             Handle
	TakerSide                Side
}

// A Change is an order before and after a reduce, amend or replace.
type Change struct {
	OldPrice, Price Price
	OldOpen, Open   Lots
	// Shown is zero if the order has left its queue. It then enters afresh, and
	// Listener.Shown follows if any of it rests.
	OldShown, Shown Lots
	Filled          Lots
	Side            Side
	StaysParked     bool // the order is parked and keeps its place, so it shows nothing before or after
}

// A Removal is an order as it stood when cancelled.
type Removal struct {
	Price  Price
	Open   Lots
	Shown  Lots // zero unless it was resting in the book
	Filled Lots
	Side   Side
	Cause  Cause
}

// A Cause says why an order was cancelled.
type Cause uint8

// The causes.
const (
	Requested     Cause = iota // by Cancel, or a change that left nothing open
	Unfilled                   // the remainder of an order that may not rest
	SelfMatch                  // it met an order of its own owner
	PostOnlyCross              // a post-only stop-limit would have crossed on firing
	NoRoom                     // a stop-limit fired, or a limit was lowered, and no level could take it
	Vetoed                     // by Interrupted or Triggered
)
