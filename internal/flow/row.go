package flow

import (
	"time"

	"github.com/outcry/outcry/internal/unit"
)

// The longest names in a row.
const (
	maxIDBytes   = 36
	maxNameBytes = 64 // account and symbol
)

// An Action is what a row asks for.
type Action uint8

// The actions. Tick only moves the clock.
const (
	New Action = iota
	Cancel
	Reduce
	Amend
	Replace
	Tick
	Cross
)

// A Side is Buy or Sell, or zero when the row gives none.
type Side uint8

// The sides.
const (
	Buy Side = iota + 1
	Sell
)

// A TimeInForce says how long an order may rest.
type TimeInForce uint8

// The times in force.
const (
	Day TimeInForce = iota
	GTC
	IOC
	FOK
	GTD // until the row's Expires
)

// A SelfTrade says which order gives way when one owner's orders would trade with each other.
type SelfTrade uint8

// The self-trade choices.
const (
	CancelIncoming SelfTrade = iota
	CancelResting
	CancelBoth
)

// An Origin is House or Customer, or zero for the account's default.
type Origin uint8

// The origins.
const (
	House Origin = iota + 1
	Customer
)

// A Row is one instruction, holding every field that its Action needs. Its strings stay valid, but
// share the memory of their whole line: clone one that is kept for long.
type Row struct {
	Line                  int // the physical line on which the row starts; zero from ParseFields
	Action                Action
	ID, Account, Symbol   string
	OtherID, OtherAccount string // of a cross, the side that is not shown
	Side                  Side
	TIF                   TimeInForce
	SelfTrade             SelfTrade

	Price, Qty, Stop unit.Number
	Display          unit.Number // zero unless the order is an iceberg

	HasPrice, HasQty, HasStop bool // HasPrice is false for a market order
	Market, PostOnly          bool

	CTI    uint8 // customer type indicator, 1 to 4; zero for the account's default
	Origin Origin

	Time, Expires time.Time // in UTC; zero when the row has none
}

// Enters reports whether the row brings a new order, or the two of a cross, and so names a symbol.
func (r *Row) Enters() bool { return r.Action == New || r.Action == Cross }

// String returns the action's name in a file.
func (a Action) String() string { return actions.name(a) }

// String returns "buy" or "sell", or nothing for the zero Side.
func (s Side) String() string { return sides.name(s) }

// String returns the value's name in a file.
func (t TimeInForce) String() string { return timesInForce.name(t) }
