package rest

import (
	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

type depthJSON struct {
	Bids      []levelJSON `json:"bids"`
	Asks      []levelJSON `json:"asks"`
	Truncated bool        `json:"truncated,omitempty"`
}

type levelJSON struct {
	Price string `json:"price"`
	Qty   string `json:"qty"`
}

type bookJSON struct {
	depthJSON
	conditionJSON
}

func (s *Server) getBook(r *request) *problem {
	c := s.Directory.Listed(r.name)
	if c == nil {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownSymbol)
	}
	depth, p := r.count("depth", defaultRows, maxRows)
	if p != nil {
		return p
	}
	book, p := s.readBook(c, depth)
	if p == nil {
		reply(r.RequestCtx, book)
	}
	return p
}

func (s *Server) readBook(c *directory.Contract, depth int) (bookJSON, *problem) {
	bids, asks := make([]venue.Level, 0, depth+1), make([]venue.Level, 0, depth+1)
	var now condition
	if err := s.Venue.Query(func(v *venue.Venue) {
		now = conditionOf(v, c)
		bids, asks = v.Depth(bids, c.Contract, msg.SideBuy), v.Depth(asks, c.Contract, msg.SideSell)
	}); err != nil {
		return bookJSON{}, unavailable(err)
	}
	return bookJSON{depthJSON{levelsJSON(c, bids, depth), levelsJSON(c, asks, depth), max(len(bids), len(asks)) > depth}, s.conditionJSON(c, &now)}, nil
}

func levelsJSON(c *directory.Contract, levels []venue.Level, depth int) []levelJSON {
	out := make([]levelJSON, min(len(levels), depth))
	for i := range out {
		out[i] = levelJSON{c.Price(levels[i].Price), c.Qty(levels[i].Qty)}
	}
	return out
}
