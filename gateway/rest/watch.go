package rest

import (
	"bufio"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/msg"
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
	c := s.listed(r.name)
	if c == nil {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownSymbol)
	}
	return s.stream(r, func() (source, *problem) {
		tokens := make(chan struct{}, 1)
		return &bookSource{c, s.Market.Watch(c.Contract, depth, tokens), tokens}, nil
	})
}

// A bookSource has one contract's depth and trades.
type bookSource struct {
	contract *directory.Contract
	watcher  *market.Watcher
	tokens   chan struct{}
}

func (b *bookSource) ready() <-chan struct{} { return b.tokens }
func (b *bookSource) close()                 { b.watcher.Close() }

func (b *bookSource) send(out *bufio.Writer) *problem {
	depth, trades, err := b.watcher.Take()
	if err != nil {
		return &problem{Reason: "too_slow", Message: "the stream " + err.Error() + "; connect again and read faster"}
	}
	c := b.contract
	for _, t := range trades {
		event(out, "trade", struct {
			fillJSON
			Time      msg.Time `json:"time"`
			Aggressor msg.Side `json:"aggressor"`
		}{fillJSON{t.Trade, c.Price(t.Price), c.Qty(t.Qty)}, t.Time, t.Aggressor})
	}
	if depth != nil {
		event(out, "depth", depthJSON{Bids: levelsJSON(c, depth.Bids, market.MaxDepth), Asks: levelsJSON(c, depth.Asks, market.MaxDepth)})
	}
	return nil
}
