package fix

import (
	"math/big"
	"math/bits"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// An order is what a report says of one. One that the gateway does not follow is made from a single event.
type order struct {
	id       msg.OrderID
	user     msg.UserID // whose session indexes it
	account  msg.AccountID
	contract msg.ContractID
	// first is the id by which the venue knows it, and current the latest ClOrdID.
	first, current       msg.ClientID
	cross                msg.ClientID // CrossID, if it is one side of a cross
	expires              msg.Time
	price, stop          msg.Price
	qty, filled, display msg.Lots
	cost                 cost
	side                 msg.Side
	kind                 msg.OrderType
	tif                  msg.TIF
	flags                msg.Flag
	hasTerms, hasPrice   bool
	cancelled, expired   bool // expired says how it was cancelled
}

func (o *order) live() bool { return !o.cancelled && o.filled < o.qty }

// status returns OrdStatus(39).
func (o *order) status() byte {
	switch {
	case o.expired:
		return 'C'
	case o.cancelled:
		return '4'
	case o.filled == 0:
		return '0'
	case o.live():
		return '1'
	}
	return '2'
}

// apply brings the order up to an event about it, all but its cost, and returns the event's time.
func (o *order) apply(m msg.Message) (at msg.Time) {
	switch m.Template() {
	case msg.AcceptedID:
		e := m.Accepted()
		at, o.id, o.account, o.contract, o.first, o.side = e.Time, e.Order, e.Account, e.Contract, e.ClientID, e.Side
		o.price, o.stop, o.qty, o.display, o.kind, o.tif, o.flags = e.Price, e.StopPrice, e.Qty, e.Display, e.OrderType, e.TIF, e.Flags
		o.expires, o.hasTerms, o.hasPrice = e.Expires, true, e.OrderType == msg.OrderTypeLimit || e.OrderType == msg.OrderTypeStopLimit
	case msg.ChangedID:
		e := m.Changed()
		at, o.id, o.account, o.contract, o.first, o.side = e.Time, e.Order, e.Account, e.Contract, e.ClientID, e.Side
		o.price, o.hasPrice, o.qty, o.filled = e.Price, true, e.Open+e.Filled, e.Filled
	case msg.FilledID:
		e := m.Filled()
		at, o.id, o.account, o.contract, o.first, o.side = e.Time, e.Order, e.Account, e.Contract, e.ClientID, e.Side
		o.qty, o.filled = e.Open+e.Filled, e.Filled
	case msg.CancelledID:
		e := m.Cancelled()
		at, o.id, o.account, o.contract, o.first, o.side = e.Time, e.Order, e.Account, e.Contract, e.ClientID, e.Side
		o.qty, o.filled, o.cancelled = e.Qty+e.Filled, e.Filled, true
		// DoneForDay would not do for the close: it lets an order come back, and the close ends good-till orders in a work-up.
		o.expired = e.Cause == msg.CauseClose || e.Cause == msg.CauseExpired || e.Cause == msg.CauseContractExpired
	}
	if o.current[0] == 0 {
		o.current = o.first
	}
	return at
}

// A cost is the sum of ticks times lots over an order's fills, in 128-bit two's
// complement. It cannot overflow, because the lots add up to less than 2^63.
type cost struct{ hi, lo uint64 }

func (c cost) plus(price msg.Price, qty msg.Lots) cost {
	hi, lo := bits.Mul64(uint64(price), uint64(qty))
	if price < 0 {
		hi -= uint64(qty)
	}
	lo, carry := bits.Add64(c.lo, lo, 0)
	return cost{c.hi + hi + carry, lo}
}

// average returns AvgPx(6), rounded to eight places more than the tick has.
func (c cost) average(of *directory.Contract, filled msg.Lots) string {
	const extraPlaces = 8
	if filled == 0 {
		return "0"
	}
	if small := int64(c.lo); int64(c.hi) == small>>63 && small%int64(filled) == 0 {
		return of.Price(msg.Price(small / int64(filled)))
	}
	sum := big.NewInt(int64(c.hi))
	sum.Lsh(sum, 64).Add(sum, new(big.Int).SetUint64(c.lo))
	places := extraPlaces + max(0, -int32(of.TickStep.Exponent))
	return decimal.NewFromBigInt(sum, 0).Mul(of.TickStep.Decimal()).DivRound(decimal.NewFromInt(int64(filled)), places).String()
}
