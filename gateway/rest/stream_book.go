package rest

import (
	"bufio"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

const defaultWatchedDepth = 10

func (s *Server) streamBook(r *request) *problem {
	if _, p := r.query("depth"); p != nil {
		return p
	}
	depth, p := r.count("depth", defaultWatchedDepth, market.MaxDepth)
	if p != nil {
		return p
	}
	c := s.Directory.Listed(r.name)
	if c == nil {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownSymbol)
	}
	return s.stream(r, func() (source, *problem) {
		tokens := make(chan struct{}, 1)
		// The watch comes first, so that no change falls between it and the reading.
		b := &bookSource{server: s, contract: c, watcher: s.Market.Watch(c.Contract, depth, tokens), tokens: tokens, opening: new(condition)}
		if err := s.Venue.Query(func(v *venue.Venue) { *b.opening, b.shown = conditionOf(v, c), v.Indications() }); err != nil {
			b.close()
			return nil, unavailable(err)
		}
		return b, nil
	})
}

// A bookSource has one contract's depth, trades, state, prices, indications and notices.
type bookSource struct {
	server   *Server
	contract *directory.Contract
	watcher  *market.Watcher
	tokens   chan struct{}
	opening  *condition      // nil once it has been sent
	shown    []msg.Indicated // at the opening, in any contract
}

func (b *bookSource) ready() <-chan struct{} { return b.tokens }
func (b *bookSource) close()                 { b.watcher.Close() }

func (b *bookSource) send(out *bufio.Writer) *problem {
	c := b.contract
	if b.opening != nil {
		event(out, "state", stateOf(c, &b.opening.state))
		event(out, "prices", pricesOf(c, &b.opening.prices))
		for i := range b.shown {
			if b.shown[i].Contract == c.Contract {
				event(out, "indication", b.server.indicationJSON(&b.shown[i]))
			}
		}
		b.opening, b.shown = nil, nil
	}
	depth, news, err := b.watcher.TakeNews()
	if err != nil {
		return &problem{Reason: "too_slow", Message: "the stream " + err.Error() + "; connect again and read faster"}
	}
	for i := range news {
		b.tell(out, &news[i])
	}
	if depth != nil {
		event(out, "depth", depthJSON{Bids: levelsJSON(c, depth.Bids, market.MaxDepth), Asks: levelsJSON(c, depth.Asks, market.MaxDepth)})
	}
	return nil
}

type publicTradeJSON struct {
	legTradeJSON
	Time      msg.Time      `json:"time"`
	Aggressor msg.Side      `json:"aggressor,omitzero"`
	Kind      msg.TradeKind `json:"kind"`
}

type stateChangeJSON struct {
	stateJSON
	Time msg.Time `json:"time"`
}

type pricesChangeJSON struct {
	pricesJSON
	Time msg.Time `json:"time"`
}

type tradeRevisedJSON struct {
	Trade  msg.TradeID `json:"trade"`
	Price  string      `json:"price,omitempty"`
	Undone msg.Bool    `json:"undone"`
	Time   msg.Time    `json:"time"`
}

func (b *bookSource) tell(out *bufio.Writer, n *market.News) {
	switch c, m := b.contract, n.Other; {
	case m == nil:
		t := &n.Trade
		event(out, "trade", publicTradeJSON{legTradeJSON{t.Trade, priceIf(c, t.Price, t.Unpriced^msg.BoolTrue), c.Qty(t.Qty)}, t.Time, t.Aggressor, t.TradeKind})
	case m.Template() == msg.TradingStateID:
		event(out, "state", stateChangeJSON{stateOf(c, m.TradingState()), m.TradingState().Time})
	case m.Template() == msg.ContractPricesID:
		event(out, "prices", pricesChangeJSON{pricesOf(c, m.ContractPrices()), m.ContractPrices().Time})
	case m.Template() == msg.TradeRevisedID:
		e := m.TradeRevised()
		event(out, "trade_revised", tradeRevisedJSON{e.Trade, priceIf(c, e.Price, e.Undone^msg.BoolTrue), e.Undone, e.Time})
	case m.Template() == msg.IndicatedID:
		event(out, "indication", b.server.indicationJSON(m.Indicated()))
	case m.Template() == msg.NoticeID && concerns(m.Notice(), c):
		event(out, "notice", b.server.noticeJSON(m.Notice()))
	}
}

func concerns(n *msg.Notice, c *directory.Contract) bool {
	return (n.Product == 0 || n.Product == c.Product) && (n.Contract == 0 || n.Contract == c.Contract)
}
