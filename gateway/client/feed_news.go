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
)

// A FeedTrade is one trade between two orders.
type FeedTrade struct {
	ID       uint64 // counts the venue's trades from 1, so a skip or a repeat shows
	Time     time.Time
	Contract FeedContract
	Kind     TradeKind
	Price    book.Price
	Qty      book.Lots
	// Aggressor means nothing without HasAggressor, which an auction's trades lack.
	Aggressor    book.Side
	HasAggressor bool
	Ref          uint64 // of the resting order; 0 if the trade touched no shown order
}

func feedTradeOf(e *msg.Traded, market *mirror.Market) FeedTrade {
	return FeedTrade{
		ID: uint64(e.Trade), Time: timeOf(e.Time).UTC(), Contract: feedContractOf(market.Contract(e.Contract)), Kind: e.TradeKind,
		Price: e.Price, Qty: e.Qty, Aggressor: mirror.SideOf(e.Aggressor), HasAggressor: e.Aggressor != msg.SideNone, Ref: uint64(e.Ref),
	}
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
	case m.Template() == msg.TradedID && t.config.OnTrade != nil:
		trade := feedTradeOf(m.Traded(), market)
		t.news = append(t.news, func() { t.config.OnTrade(trade) })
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
