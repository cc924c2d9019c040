package client

import (
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/mirror"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// A FeedState says whether a contract trades. Later venues may add states.
type FeedState uint8

// The trading states.
const (
	FeedClosed     = FeedState(msg.StateClosed)
	FeedOpen       = FeedState(msg.StateOpen)
	FeedPreOpen    = FeedState(msg.StatePreOpen)
	FeedHalted     = FeedState(msg.StateHalted)
	FeedWorkUp     = FeedState(msg.StateWorkUp)     // an initial work-up session
	FeedContinuing = FeedState(msg.StateContinuing) // a continuing one
	FeedExpired    = FeedState(msg.StateExpired)
)

func (s FeedState) String() string { return msg.State(s).String() }

// A FeedContract is an entry of the contract directory, with its state.
type FeedContract struct {
	ID              ContractID // as in order entry
	Symbol, Product string
	MinQty          book.Lots
	Expires         time.Time  // zero is never
	Near, Far       ContractID // the legs of a calendar spread; otherwise 0

	State       FeedState
	Until       time.Time  // when the state is due to end; zero if that is not known
	WorkUpPrice book.Price // in FeedWorkUp and FeedContinuing, the only price that trades
	Collecting  bool       // orders are being collected, unseen, for an auction

	tick, lot unit.Step
}

func feedContractOf(c *mirror.Contract) FeedContract {
	l, s := &c.Listed, &c.State
	return FeedContract{
		ID: l.Contract, Symbol: l.Symbol.String(), Product: l.ProductName.String(), MinQty: l.MinQty,
		Expires: deadlineOf(l.Expires).UTC(), Near: l.Near, Far: l.Far,
		State: FeedState(s.State), Until: deadlineOf(s.Until).UTC(), WorkUpPrice: s.Price, Collecting: s.Collecting != msg.BoolFalse,
		tick: directory.StepOf(l.Tick), lot: directory.StepOf(l.Lot),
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

// Contracts returns the directory, in order of ID.
func (s *Subscriber) Contracts() (all []FeedContract) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, c := range s.tracker.day.market.Contracts() {
		all = append(all, feedContractOf(c))
	}
	return all
}

// FeedPrices are a contract's daily prices and the limits around them.
type FeedPrices struct {
	// Opening and the latest Settlement need not lie on a tick. Rate is the latest
	// reference rate of the product's underlying. Each is Valid once there is one.
	Opening, Settlement, Rate decimal.NullDecimal
	// Reference is the latest trade on the book, spread legs aside, or else the opening price on the nearest tick.
	Reference    book.Price
	HasReference bool
	// Band is how far above Reference a bid may be, or below it an offer: a distance as
	// a decimal price or, if BandRelative, a fraction. It is zero if there is none.
	Band         decimal.Decimal
	BandRelative bool
	// The daily limit allows LowLimit to HighLimit, and a trade from LowCalm to HighCalm
	// sets off no halt. A bound that is not set is the lowest or highest book.Price.
	LowLimit, HighLimit, LowCalm, HighCalm book.Price
}

// Prices returns a contract's prices. It reports false if the symbol is not in the directory.
func (s *Subscriber) Prices(symbol string) (FeedPrices, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	market := s.tracker.day.market
	c := market.BySymbol(symbol)
	if c == nil {
		return FeedPrices{}, false
	}
	p := &c.Prices
	rate, rated := market.Rate(c.Listed.Product)
	return FeedPrices{
		Opening:    decimal.NullDecimal{Decimal: p.Opening.Exact(), Valid: p.Known&msg.KnownOpening != 0},
		Settlement: decimal.NullDecimal{Decimal: p.Settlement.Exact(), Valid: p.Known&msg.KnownSettlement != 0},
		Rate:       decimal.NullDecimal{Decimal: rate.Value.Exact(), Valid: rated},
		Reference:  p.Reference, HasReference: p.Known&msg.KnownReference != 0,
		Band: p.Band.Exact(), BandRelative: p.BandRelative != msg.BoolFalse,
		LowLimit: p.LowLimit, HighLimit: p.HighLimit, LowCalm: p.LowCalm, HighCalm: p.HighCalm,
	}, true
}
