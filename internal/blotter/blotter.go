package blotter

import (
	"cmp"
	"os"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// A Change says what has just happened to a trade.
type Change uint8

// The changes. A request for review alters no trade, so it is none of them.
const (
	Made Change = iota
	Revised
	BrokenDown
)

// State is what a Blotter needs, besides its file, to go on from a command.
type State struct {
	Days Days
	Last msg.TradeID
}

// A Blotter takes a journal's events in order. It may be taken back to an earlier State with the file
// as it is: then only the revisable fields of a trade can run ahead, and each Change sets those that it is about.
type Blotter struct {
	State
	Trades *Shelf[Trade]
	// Changed, if set, hears of each change before it is stored.
	Changed func(s *follower.Step, change Change, at msg.Time, t *Trade) error

	forming Trade
	spread  Trade // the latest on the book
	rates   []msg.SetExchangeRate
}

// New keeps trades in a file that its caller closes.
func New(file *os.File) *Blotter { return &Blotter{Trades: NewShelf[Trade](file)} }

// Take takes a command's events.
func (b *Blotter) Take(s *follower.Step) error {
	for e := range s.Events.All() {
		b.Days.Take(e.Message())
		if err := b.take(s, e.To().User, e.Message()); err != nil {
			return err
		}
	}
	return nil
}

func (b *Blotter) take(s *follower.Step, user msg.UserID, m msg.Message) error {
	switch m.Template() {
	case msg.FilledID:
		f := m.Filled()
		b.join(f.Trade, f.Side, f.Reports, Party{Account: f.Account, Principal: f.Principal, User: user, Order: f.Order, ClientID: f.ClientID, CTI: f.CTI, Origin: f.Origin})
	case msg.LegFilledID:
		b.joinLeg(s, m.LegFilled())
	case msg.TradedID: // one from a deal is only being published
		if e, t := m.Traded(), &b.forming; e.Trade == t.ID && e.Trade > b.Last {
			t.Time, t.Contract, t.Kind, t.Price, t.Qty, t.Priced, t.Aggressor = e.Time, e.Contract, e.TradeKind, e.Price, e.Qty, true, e.Aggressor
			if t.Spread = s.Names.Contracts.ByID(t.Contract).Near != 0; t.Spread {
				b.spread = *t
			}
			return b.add(s, t)
		}
	case msg.BookedID:
		return b.book(s, m.Booked())
	case msg.RevisedID:
		if e := m.Revised(); e.Side == msg.SideSell && e.Revision != msg.RevisionReview {
			return b.change(s, Revised, e.Time, e.Trade, func(t *Trade) {
				if t.Revision, t.Ground = e.Revision, e.Ground; t.Priced {
					t.Price = e.Price
				}
			})
		}
	case msg.BrokenDownID:
		e, parts := m.BrokenDown(), m.BrokenDownParts()
		for i := 0; i < len(parts) && e.Side == msg.SideBuy; i++ {
			if err := b.change(s, BrokenDown, e.Time, e.Trade+msg.TradeID(i), func(t *Trade) { t.Part, t.BrokenDown = parts[i].Value, true }); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *Blotter) join(id msg.TradeID, side msg.Side, reports msg.Bool, p Party) {
	if b.forming.ID != id {
		b.forming = Trade{ID: id}
	}
	if *b.forming.Party(side) = p; reports != msg.BoolFalse {
		b.forming.Reporter = side
	}
}

func (b *Blotter) joinLeg(s *follower.Step, f *msg.LegFilled) {
	p := b.spread.Buyer
	if p.Order != f.Order {
		p = b.spread.Seller
	}
	p.Principal = f.Principal
	b.join(f.Trade, f.Side, f.Reports, p)
	price := s.Names.Contracts.ByID(f.Contract).Tick.Exact().Mul(decimal.NewFromInt(int64(b.spread.Price)))
	b.forming.Package, b.forming.PackagePrice = f.SpreadTrade, msg.DecimalNear(price)
}

func (b *Blotter) book(s *follower.Step, e *msg.Booked) error {
	b.join(e.Trade, e.Side, e.Reports, Party{Account: e.Account, Principal: e.Principal, User: e.User, ClientID: e.ClientID, CTI: e.CTI, Origin: e.Origin})
	if e.Side == msg.SideBuy {
		return nil
	}
	t := &b.forming
	t.Time, t.Contract, t.Kind, t.Price, t.Qty, t.Priced = e.Time, e.Contract, e.TradeKind, e.Price, e.Qty, e.Priced != msg.BoolFalse
	t.Deal, t.Original, t.AgreedAt, t.Block = e.Deal, e.Original, e.AgreedAt, e.TradeKind == msg.TradeKindBlock
	t.StartDate, t.EndDate, t.Terms = e.StartDate, e.EndDate, e.Terms
	if e.Legs > 1 {
		t.Package, t.PackagePrice = e.Trade-msg.TradeID(e.Leg), e.PackagePrice
	}
	if !t.Priced {
		_, prices := s.Venue.Contract(t.Contract)
		t.Price = prices.Reference
	}
	if t.Original != 0 {
		if err := b.inherit(t); err != nil {
			return err
		}
	}
	return b.add(s, t)
}

// inherit gives a trade its original's terms, and makes it an heir unless it only offsets.
func (b *Blotter) inherit(t *Trade) error {
	var original Trade
	if err := b.Trades.Get(uint64(t.Original), &original); err != nil {
		return err
	}
	if t.Block, t.StartDate, t.EndDate, t.Terms = original.Block, original.StartDate, original.EndDate, original.Terms; !t.Priced {
		t.Price = original.FirstPrice
	}
	if t.Deal = original.Deal; t.Package == 0 { // a part of a leg
		t.Package, t.PackagePrice = original.Package, original.PackagePrice
	}
	if t.Kind == msg.TradeKindOffset {
		return nil
	}
	original.FirstHeir, original.LastHeir = cmp.Or(original.FirstHeir, t.ID), t.ID
	return b.Trades.Put(uint64(original.ID), &original)
}

func (b *Blotter) add(s *follower.Step, t *Trade) error {
	c := s.Names.Contracts.ByID(t.Contract)
	t.Date, t.FirstPrice, t.ContractSize, t.Quoted = b.Days.Of(t.Time), t.Price, c.ContractSize, c.Quoted
	p := s.Names.Products.ByID(c.Product)
	if t.fixTerm(c, p); p != nil {
		t.AssetClass, t.Clearing, t.Currency = p.AssetClass, p.Clearing, p.Currency
	}
	t.Currency = cmp.Or(t.Currency, s.Names.Venue().Currency)
	t.Dollars = b.dollars(s, t.Currency)
	for _, p := range []*Party{&t.Buyer, &t.Seller} {
		account := s.Names.Accounts.ByID(p.Account)
		p.Firm, p.ClearingFirm, p.SettlementAgent = account.Firm, account.ClearingFirm, account.SettlementAgent
	}
	b.Last = t.ID
	return b.store(s, Made, t.Time, t)
}

// dollars converts at the rates that the operator last fed. A venue that names no currency counts in dollars.
func (b *Blotter) dollars(s *follower.Step, currency msg.Currency) msg.Decimal {
	usd := msg.CurrencyOf("USD")
	if currency == usd || currency == (msg.Currency{}) {
		return msg.Decimal{Mantissa: 1}
	}
	b.rates = s.Venue.ExchangeRates(slices.Grow(b.rates[:0], venue.MaxCurrencies))
	inBase := map[msg.Currency]decimal.Decimal{cmp.Or(s.Names.Venue().Currency, usd): decimal.NewFromInt(1)}
	for _, rate := range b.rates {
		inBase[rate.Currency] = rate.Value.Exact()
	}
	if inBase[usd].IsZero() {
		return msg.Decimal{}
	}
	return msg.DecimalNear(inBase[currency].DivRound(inBase[usd], 18))
}

func (b *Blotter) change(s *follower.Step, change Change, at msg.Time, id msg.TradeID, apply func(*Trade)) error {
	var t Trade
	if err := b.Trades.Get(uint64(id), &t); err != nil {
		return err
	}
	apply(&t)
	return b.store(s, change, at, &t)
}

func (b *Blotter) store(s *follower.Step, change Change, at msg.Time, t *Trade) error {
	if b.Changed != nil {
		if err := b.Changed(s, change, at, t); err != nil {
			return err
		}
	}
	return b.Trades.Put(uint64(t.ID), t)
}
