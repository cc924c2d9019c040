package client

import (
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// An Event is one of *Accepted, *Changed, *Filled, *LegFilled, *Cancelled, *Triggered,
// *Refused, *Done, *ProtectionTripped, *PositionAlert, *DealOpened, *DealNews, *Booked, *BrokenDown
// and *Revised from the venue, or *Connected, *Disconnected, *Listed, *Skipped and *Rewound from
// the client itself. Later versions may add more.
type Event interface {
	// Answers returns the request that the event answers, or 0.
	Answers() Request
}

type (
	// ID is the client's id for an order, in a form that needs no allocation and can be a map key. String
	// gives the text, and Text gives its bytes without copying them.
	ID = msg.ClientID
	// OrderID is the venue's number for an order.
	OrderID = msg.OrderID
	// TradeID is the venue's number for a trade. Both sides have the same one.
	TradeID = msg.TradeID
	// A Reason says why a request was refused. String gives the word that the HTTP
	// gateway uses, such as credit_limit, and Meaning gives a sentence. `outcry schema` lists them.
	Reason = msg.Reason
	// A Cause says why an order was cancelled. String gives a word such as requested,
	// unfilled, disconnect or protection. `outcry schema` lists them.
	Cause = msg.Cause
	// A Breach says which limit of a protection was reached. String gives qty, fills or delta.
	Breach = msg.Breach
	// A Level says what a position's size calls for. String gives reportable or accountable.
	Level = msg.Level
	// An Amount is an exact sum of money. String gives it as a plain decimal, and Less compares two.
	Amount = risk.Amount
)

// A Report is what every event about one order says.
type Report struct {
	Time     time.Time // on the venue's clock
	Request  Request   // 0 unless the event is the answer
	Order    OrderID
	Account  AccountID
	Contract ContractID
	ID       ID
	Side     book.Side
}

// Accepted reports a new order, before any fill.
type Accepted struct {
	Report
	Price, StopPrice book.Price
	Qty, Display     book.Lots
	Type             book.Type
	TIF              TIF
	Expires          time.Time // zero unless TIF is GTD
	PostOnly         bool
}

// Changed reports a reduce, amend or replace, before any fill that it causes.
type Changed struct {
	Report
	Price        book.Price
	Open, Filled book.Lots
	KeptPlace    bool
}

// Filled reports one side of a trade. The order has ended if Open is 0.
type Filled struct {
	Report
	Trade        TradeID
	Price        book.Price
	Qty          book.Lots // of this trade
	Open, Filled book.Lots // of the order, after it
	Aggressed    bool
	CTI          CTI
	Origin       Origin
	Principal    FirmID // the account's firm, or the prime broker that stands in for it
	Reports      bool   // the principal reports the swap
}

// LegFilled reports one of the two trades that follow a calendar spread's Filled, and
// that carry its position. Contract and Side are the leg's; Order and ID are the spread's.
type LegFilled struct {
	Report
	Trade, SpreadTrade TradeID
	Price              book.Price
	Qty                book.Lots
	Principal          FirmID // as in Filled
	Reports            bool
}

// Cancelled reports the end of an order that still had Qty open.
type Cancelled struct {
	Report
	Price       book.Price
	Qty, Filled book.Lots
	Cause       Cause
}

// Triggered reports a stop, or the second side of a cross, entering the book.
type Triggered struct{ Report }

// Refused reports a request that changed nothing or, with a Request of 0, one side of a mass quote.
// Client.Explain puts it in words.
type Refused struct {
	Time     time.Time
	Request  Request
	Account  AccountID
	Contract ContractID
	ID       ID
	Reason   Reason
	// For credit_limit and max_order_value, the figure that passed the limit, and the limit.
	Wanted, Limit Amount
	// The same for a limit on a price, a size, a number or a time: in ticks, lots, orders
	// or Unix nanoseconds. For closed, halted and in_work_up, LimitFigure is when that is due to end, or 0.
	WantedFigure, LimitFigure int64
}

// Done follows the events of a request about many orders, another session's order, or a deal.
type Done struct {
	Time      time.Time
	Request   Request
	Cancelled int     // orders and quotes
	Refused   int     // sides of a mass quote
	Deal      DealID  // that the request opened or concerned
	Quote     QuoteID // that it made
}

// ProtectionTripped follows the fill that reached a limit. The quotes' cancellations come next.
type ProtectionTripped struct {
	Time    time.Time
	Account AccountID
	Product ProductID
	Breach  Breach
}

// PositionAlert reports that a fill of Account took its controller's position to a level.
// It comes to drop copies.
type PositionAlert struct {
	Time           time.Time
	Account        AccountID
	Product        ProductID
	Contract       ContractID // 0 is all maturities
	Level          Level
	Net, Threshold book.Lots
}

// Connected follows each log-in, the first included, once every missed event has been reported.
type Connected struct {
	Address, Session string
	// LastRequest is the last that the venue had taken. Any later ones are now sent.
	LastRequest Request
}

// Disconnected reports a lost connection. The venue cancels the session's orders
// unless the user keeps them; any such Cancelled events come before the next Connected.
type Disconnected struct{ Err error }

// Listed reports a contract that was added or changed while connected, and that
// Client.Contract now gives. After Connected, read Client.Contracts instead.
type Listed struct{ Contract Contract }

// Skipped reports that the venue no longer has the events between From and today,
// since it keeps only today's and yesterday's. Today's follow from their start. A
// request up to the next Connected's LastRequest may have lost its answer.
type Skipped struct{ From Position }

// Rewound reports that the venue's history does not lead to From: it has been
// restored from an older journal, and some events already reported never happened.
// The events of its day follow again from their start, so rebuild the day's state
// from them. Requests that had been answered are not sent again.
type Rewound struct{ From Position }

// Answers implements Event.
func (e *Report) Answers() Request { return e.Request }

// Answers implements Event.
func (e *Refused) Answers() Request { return e.Request }

// Answers implements Event.
func (e *Done) Answers() Request { return e.Request }

// Answers implements Event.
func (*ProtectionTripped) Answers() Request { return 0 }

// Answers implements Event.
func (*PositionAlert) Answers() Request { return 0 }

// Answers implements Event.
func (*Listed) Answers() Request { return 0 }

// Answers implements Event.
func (*Connected) Answers() Request { return 0 }

// Answers implements Event.
func (*Disconnected) Answers() Request { return 0 }

// Answers implements Event.
func (*Skipped) Answers() Request { return 0 }

// Answers implements Event.
func (*Rewound) Answers() Request { return 0 }
