package client

import (
	"encoding/binary"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/mirror"
	"github.com/outcry/outcry/internal/msg"
)

type (
	// News says what has happened in a deal.
	News = msg.News
	// A Revision says what was done about a trade. String gives a word such as bust, adjust or
	// allocate, and Undoes reports whether it took the trade out of the position.
	Revision = msg.Revision
	// A Ground says why a trade was revised. String gives a word such as system_error.
	Ground = msg.Ground
)

// The news of a deal. The last five end it.
const (
	QuoteGiven     News = msg.NewsQuoted
	QuoteWithdrawn News = msg.NewsWithdrawn
	QuoteAccepted  News = msg.NewsAccepted // and awaits affirmation
	FirmPassed     News = msg.NewsPassed   // which ends a reported trade
	TargetSent     News = msg.NewsTarget
	RefreshAsked   News = msg.NewsRefresh
	DealReopened   News = msg.NewsReopened // the accepted quote was changed or withdrawn
	DealTraded     News = msg.NewsTraded
	DealCancelled  News = msg.NewsCancelled
	DealLapsed     News = msg.NewsLapsed // affirmation did not come in time
	DealExpired    News = msg.NewsExpired
	DealEnded      News = msg.NewsEnded // for a cause that this firm is not told
)

// DealOpened tells the opener, and each firm that is asked, of a new deal.
type DealOpened struct {
	Time      time.Time
	Deal      DealID
	Form      Form
	Own       bool      // this is the opener's copy
	Account   AccountID // only in that copy, as is ID
	ID        ID
	Firm      FirmID    // the opener's; 0 if it is anonymous
	Legs      []Leg     // with the opener's sides
	Asked     int       // firms
	Until     time.Time // zero is the close
	Exemption Exemption

	TwoWay, AsBlock, Required bool
	Indication                DealID

	Price    decimal.Decimal // of a reported trade
	AgreedAt time.Time
}

// DealNews tells a party what has happened in a deal.
type DealNews struct {
	Time  time.Time
	Deal  DealID
	News  News
	Own   bool   // this is the opener's copy
	ID    ID     // the recipient's own, for the deal or its quote
	Firm  FirmID // the respondent concerned, if any
	Quote QuoteID
	Price decimal.Decimal // of a quote or a target
	Side  *book.Side      // the quoter's own in the first leg, or nil
	Until time.Time       // of an affirmation
	Books []Quote         // each leg's best bid and offer, with the first quote of a required request
}

// Booked confirms one side of one trade made away from the book. It is to a deal what Filled is to an order.
type Booked struct {
	Time     time.Time
	Trade    TradeID
	Kind     TradeKind
	Deal     DealID
	Original TradeID // that a revision made it from, or 0
	Account  AccountID
	ID       ID
	Leg      // with this account's side; Price is nil only in a package

	// A package's trades are numbered in a row.
	LegIndex, Legs int
	PackagePrice   decimal.Decimal // if Legs is above 1

	Principal    FirmID    // the account's firm, or the prime broker that stands in for it
	Counterparty FirmID    // 0 if it is anonymous
	Reports      bool      // the principal reports the swap
	PublishAt    time.Time // when the feed shows it; zero is never
}

// BrokenDown gives the parts of a package's price, leg by leg.
type BrokenDown struct {
	Time    time.Time
	Deal    DealID
	Trade   TradeID // of the first leg
	Account AccountID
	Parts   []decimal.Decimal
}

// Revised tells one side of a revision of a trade, on or off the book. Any new trades follow as Booked.
type Revised struct {
	Time     time.Time
	Trade    TradeID
	Revision Revision
	Ground   Ground
	Why      string
	Account  AccountID
	Contract ContractID
	Side     book.Side
	Qty      book.Lots
	Price    *book.Price // as it now stands; nil only in a package
}

// Answers implements Event.
func (*DealOpened) Answers() Request { return 0 }

// Answers implements Event.
func (*DealNews) Answers() Request { return 0 }

// Answers implements Event.
func (*Booked) Answers() Request { return 0 }

// Answers implements Event.
func (*BrokenDown) Answers() Request { return 0 }

// Answers implements Event.
func (*Revised) Answers() Request { return 0 }

// groupFits reports whether a message holds all of the group that decodeDeal would read.
func groupFits(m msg.Message) bool {
	if t := m.Template(); t != msg.DealOpenedID && t != msg.DealNewsID && t != msg.BrokenDownID {
		return true
	}
	le := binary.LittleEndian
	group := m[msg.HeaderBytes+int(le.Uint16(m)):]
	return len(group) >= 4 && len(group)-4 >= int(le.Uint16(group))*int(le.Uint16(group[2:]))
}

// decodeDeal allocates, as deals are few. It returns nil for any other message.
func decodeDeal(m msg.Message) Event {
	switch m.Template() {
	case msg.DealOpenedID:
		return dealOpenedOf(m.DealOpened(), m.DealOpenedLegs())
	case msg.DealNewsID:
		return dealNewsOf(m.DealNews(), m.DealNewsBooks())
	case msg.BookedID:
		return bookedOf(m.Booked())
	case msg.BrokenDownID:
		e := m.BrokenDown()
		down := &BrokenDown{Time: timeOf(e.Time), Deal: e.Deal, Trade: e.Trade, Account: e.Account}
		for _, part := range m.BrokenDownParts() {
			down.Parts = append(down.Parts, part.Value.Exact())
		}
		return down
	case msg.RevisedID:
		e := m.Revised()
		return &Revised{
			Time: timeOf(e.Time), Trade: e.Trade, Revision: e.Revision, Ground: e.Ground, Why: e.Why.String(),
			Account: e.Account, Contract: e.Contract, Side: mirror.SideOf(e.Side), Qty: e.Qty, Price: priceIf(e.Priced, e.Price),
		}
	}
	return nil
}

func legOf(l msg.DealOpenedLeg) Leg {
	return Leg{
		Contract: l.Contract, Side: mirror.SideOf(l.Side), Qty: l.Qty, Price: priceIf(l.Priced, l.Price),
		Start: dateOf(l.StartDate), End: dateOf(l.EndDate), Terms: l.Terms.String(),
	}
}

func dealOpenedOf(e *msg.DealOpened, legs []msg.DealOpenedLeg) *DealOpened {
	opened := &DealOpened{
		Time: timeOf(e.Time), Deal: e.Deal, Form: e.Form, Own: e.Own != msg.BoolFalse, Account: e.ToAccount, ID: e.ClientID, Firm: e.Firm,
		Asked: int(e.Asked), Until: deadlineOf(e.Until), Exemption: e.Exemption, Indication: e.Indication,
		TwoWay: e.TwoWay != msg.BoolFalse, AsBlock: e.Block != msg.BoolFalse, Required: e.Required != msg.BoolFalse,
		Price: e.Value.Exact(), AgreedAt: deadlineOf(e.AgreedAt),
	}
	for _, l := range legs {
		opened.Legs = append(opened.Legs, legOf(l))
	}
	return opened
}

func dealNewsOf(e *msg.DealNews, books []msg.DealNewsBook) *DealNews {
	news := &DealNews{
		Time: timeOf(e.Time), Deal: e.Deal, News: e.News, Own: e.Own != msg.BoolFalse, ID: e.ClientID, Firm: e.Firm,
		Quote: e.Quote, Price: e.Value.Exact(), Until: deadlineOf(e.Until),
	}
	if e.Side != msg.SideNone {
		news.Side = new(mirror.SideOf(e.Side))
	}
	for _, b := range books {
		news.Books = append(news.Books, Quote{Contract: b.Contract, BidPrice: b.BidPrice, BidQty: b.BidQty, AskPrice: b.AskPrice, AskQty: b.AskQty})
	}
	return news
}

func bookedOf(e *msg.Booked) *Booked {
	return &Booked{
		Time: timeOf(e.Time), Trade: e.Trade, Kind: e.TradeKind, Deal: e.Deal, Original: e.Original, Account: e.Account, ID: e.ClientID,
		Leg: legOf(msg.DealOpenedLeg{
			Contract: e.Contract, Side: e.Side, Qty: e.Qty, Price: e.Price, Priced: e.Priced, StartDate: e.StartDate, EndDate: e.EndDate, Terms: e.Terms,
		}),
		LegIndex: int(e.Leg), Legs: int(e.Legs), PackagePrice: e.PackagePrice.Exact(),
		Principal: e.Principal, Counterparty: e.Counterparty, Reports: e.Reports != msg.BoolFalse, PublishAt: deadlineOf(e.PublishAt),
	}
}
