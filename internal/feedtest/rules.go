package feedtest

import (
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

// Span is the length of every timer that Rule sets. No test runs so long, so only Pass fires one.
const Span = 10 * time.Minute

// The contracts that Rule adds, all of one product.
const (
	Near   msg.ContractID = 3
	Far    msg.ContractID = 4
	Spread msg.ContractID = 5
)

// The products.
const (
	XBTProduct  msg.ProductID = 1
	GOLDProduct msg.ProductID = 2
	OILProduct  msg.ProductID = 3
)

// Self is the venue itself, which may send any command.
var Self msg.Party

// Clock returns the venue's time, which Pass moves ahead of the real one.
func (v *Venue) Clock() msg.Time { return max(msg.Now(), msg.Time(v.ahead.Load())) }

// Send runs commands at the venue's time.
func (v *Venue) Send(write func(*msg.Commands)) error {
	var b msg.Commands
	write(&b)
	b.Run.Stamp(v.Clock())
	ticket, err := v.Venue.Submit(&b, tuning.Now())
	if err != nil {
		return err
	}
	return v.Venue.Await(ticket)
}

// Pass moves the venue's clock on, and so fires its timers.
func (v *Venue) Pass(d time.Duration) error {
	v.ahead.Store(int64(v.Clock()) + int64(d))
	return v.Send(func(b *msg.Commands) { b.Tick(Self) })
}

// Rule gives XBT work-up sessions, and GOLD crosses and a halt at a move of a half,
// with an auction to end it. It lists two maturities of OIL and their spread.
func (v *Venue) Rule() error {
	const span = msg.Duration(Span)
	one, oil := msg.Decimal{Mantissa: 1}, msg.NameOf("OIL")
	return v.Send(func(b *msg.Commands) {
		*b.DefineProduct(Self, nil) = msg.DefineProduct{Product: XBTProduct, ProductName: msg.NameOf("XBT"), WorkUp: span}
		*b.DefineProduct(Self, []msg.DefineProductHalt{{Move: msg.Decimal{Mantissa: 5, Exponent: -1}, Pause: span}}) = msg.DefineProduct{
			Product: GOLDProduct, ProductName: msg.NameOf("GOLD"), CrossExposure: span, ReopenAuction: msg.BoolTrue,
		}
		expiry := v.Clock() + msg.Time(1000*Span)
		for _, c := range []msg.DefineContract{
			{Contract: Near, Symbol: msg.NameOf("OIL-NEAR"), Expires: expiry},
			{Contract: Far, Symbol: msg.NameOf("OIL-FAR"), Expires: expiry + msg.Time(Span)},
			{Contract: Spread, Symbol: msg.NameOf("OIL-SPREAD"), Expires: expiry, Near: Near, Far: Far},
		} {
			c.Product, c.ProductName, c.Tick, c.Lot, c.ContractSize, c.MarginRate, c.MinQty, c.MinPrice = OILProduct, oil, one, one, one, one, 1, -1000
			*b.DefineContract(Self) = c
		}
	})
}

// PreOpen has a product collect orders for one Span, and then trade for many.
func (v *Venue) PreOpen(product msg.ProductID) error {
	now, span := v.Clock(), msg.Time(Span)
	return v.Send(func(b *msg.Commands) {
		b.SetSchedule(Self, []msg.SetScheduleDay{{PreOpenAt: now, OpensAt: now + span, ClosesAt: now + 100*span}}).Product = product
	})
}

// Cross shows the side of one account in a cross with the other.
func (v *Venue) Cross(contract msg.ContractID, shown msg.Side, qty msg.Lots, price msg.Price) error {
	return v.Send(func(b *msg.Commands) {
		id := freshID()
		*b.NewCross(theFlow) = msg.NewCross{
			Contract: contract, Side: shown, Qty: qty, Price: price,
			Account: msg.AccountID(shown), OtherAccount: 3 - msg.AccountID(shown), ClientID: id, OtherID: id,
		}
	})
}

// In moves an order to a contract.
func In(contract msg.ContractID, o msg.NewOrder) msg.NewOrder {
	o.Contract = contract
	return o
}
