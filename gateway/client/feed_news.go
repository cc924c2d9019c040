package client

import (
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/mirror"
	"github.com/outcry/outcry/internal/msg"
)

// A TradeKind says how a trade came about. Later venues may add kinds.
type TradeKind = msg.TradeKind

// The kinds of trade.
const (
	BookTrade    TradeKind = msg.TradeKindBook
	WorkUpTrade  TradeKind = msg.TradeKindWorkUp
	AuctionTrade TradeKind = msg.TradeKindAuction
	LegTrade     TradeKind = msg.TradeKindLeg // one of the two that follow a calendar spread's own

	QuoteTrade        TradeKind = msg.TradeKindQuote // this and the rest are made away from the book
	BlockTrade        TradeKind = msg.TradeKindBlock
	ArrangedTrade     TradeKind = msg.TradeKindArranged
	AllocationTrade   TradeKind = msg.TradeKindAllocation
	ResubmissionTrade TradeKind = msg.TradeKindResubmission
	OffsetTrade       TradeKind = msg.TradeKindOffset
	CorrectionTrade   TradeKind = msg.TradeKindCorrection
)

// A FeedTrade is one trade, on the book or away from it.
type FeedTrade struct {
	ID       TradeID // counts the venue's trades from 1; a block comes late, and some are never public
	Time     time.Time
	Contract FeedContract
	Kind     TradeKind
	Price    book.Price
	Unpriced bool // a package's leg with no price of its own
	Qty      book.Lots
	// Aggressor means nothing without HasAggressor, which auctions and deals lack.
	Aggressor    book.Side
	HasAggressor bool
	Ref          FeedRef // of the resting order; 0 if the trade touched no shown order
}

func feedTradeOf(e *msg.Traded, market *mirror.Market) FeedTrade {
	return FeedTrade{
		ID: e.Trade, Time: timeOf(e.Time).UTC(), Contract: feedContractOf(market.Contract(e.Contract)), Kind: e.TradeKind,
		Price: e.Price, Unpriced: e.Unpriced != msg.BoolFalse, Qty: e.Qty, Aggressor: mirror.SideOf(e.Aggressor), HasAggressor: e.Aggressor != msg.SideNone, Ref: FeedRef(e.Ref),
	}
}

// A FeedRevision says that a published trade has been undone, or else given another price.
type FeedRevision struct {
	Trade    TradeID
	Time     time.Time
	Contract FeedContract // only its ID, if it is no longer listed
	Undone   bool
	Price    book.Price
}

// A FeedIndication is an indication of interest. It cannot be traded, but a Deal can name it to ask its author.
type FeedIndication struct {
	Deal     DealID
	Contract FeedContract
	Side     book.Side
	Qty      book.Lots   // 0 when it is taken away
	Price    *book.Price // nil if it shows none
}

func feedIndicationOf(e *msg.Indicated, market *mirror.Market) FeedIndication {
	return FeedIndication{e.Deal, feedContractOf(market.Contract(e.Contract)), mirror.SideOf(e.Side), e.Qty, priceIf(e.Priced, e.Price)}
}

// Indications returns the live indications of interest, oldest first.
func (s *Subscriber) Indications() (all []FeedIndication) {
	s.mu.Lock()
	defer s.mu.Unlock()
	market := s.tracker.day.market
	for _, e := range market.Indications() {
		all = append(all, feedIndicationOf(&e, market))
	}
	return all
}

// An Act says what a notice is about. String gives a word such as announcement, halt,
// resume or price_limits. `outcry schema` lists them.
type Act = msg.Act

// A FeedNotice is an act of the operator.
type FeedNotice struct {
	Time            time.Time
	Act             Act
	Product, Symbol string // each empty if the act concerns none in the directory
	Why             string // in the operator's words
}

func feedNoticeOf(e *msg.Notice, market *mirror.Market) FeedNotice {
	n := FeedNotice{Time: timeOf(e.Time).UTC(), Act: e.Act, Why: e.Why.String()}
	for _, c := range market.Contracts() {
		if c.Listed.Product == e.Product {
			n.Product = c.Listed.ProductName.String()
		}
		if c.Listed.Contract == e.Contract {
			n.Symbol = c.Listed.Symbol.String()
		}
	}
	return n
}

// report queues the callback for a message that the market has taken. It copies now
// what the callback will get, since later messages are applied before it runs.
func (t *feedTracker) report(m msg.Message) {
	switch market := t.day.market; {
	case m.Template() == msg.TradedID && t.config.OnTrade != nil && market.Contract(m.Traded().Contract) != nil:
		trade := feedTradeOf(m.Traded(), market)
		t.news = append(t.news, func() { t.config.OnTrade(trade) })
	case m.Template() == msg.TradeRevisedID && t.config.OnRevision != nil:
		e := m.TradeRevised()
		revision := FeedRevision{e.Trade, timeOf(e.Time).UTC(), FeedContract{ID: e.Contract}, e.Undone != msg.BoolFalse, e.Price}
		if c := market.Contract(e.Contract); c != nil {
			revision.Contract = feedContractOf(c)
		}
		t.news = append(t.news, func() { t.config.OnRevision(revision) })
	case m.Template() == msg.IndicatedID && t.config.OnIndication != nil && market.Contract(m.Indicated().Contract) != nil:
		indication := feedIndicationOf(m.Indicated(), market)
		t.news = append(t.news, func() { t.config.OnIndication(indication) })
	case m.Template() == msg.NoticeID && t.config.OnNotice != nil:
		notice := feedNoticeOf(m.Notice(), market)
		t.news = append(t.news, func() { t.config.OnNotice(notice) })
	case m.Template() == msg.TradingStateID:
		t.reportState(market.Contract(m.TradingState().Contract))
	}
}

func (t *feedTracker) reportState(c *mirror.Contract) {
	if t.config.OnState != nil {
		contract := feedContractOf(c)
		t.news = append(t.news, func() { t.config.OnState(contract) })
	}
}
