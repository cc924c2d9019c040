package rest

import (
	"strconv"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// Depth is read on the pinned goroutine, so these bound what one request can cost it.
const (
	defaultDepth = 1000
	maxDepth     = 10_000
)

type levelJSON struct {
	Price string `json:"price"`
	Qty   string `json:"qty"`
}

func (s *Server) getBook(r *request) *problem {
	c := s.directory.Contracts.ByName(r.name)
	if c == nil || c.Disabled != msg.BoolFalse {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownSymbol)
	}
	depth := defaultDepth
	if r.QueryArgs().Has("depth") {
		var err error
		if depth, err = strconv.Atoi(string(r.QueryArgs().Peek("depth"))); err != nil || depth < 1 || depth > maxDepth {
			return malformed("depth must be a whole number from 1 to %d", maxDepth)
		}
	}
	bids, asks := make([]venue.Level, 0, depth+1), make([]venue.Level, 0, depth+1)
	if err := s.venue.Query(func(v *venue.Venue) {
		bids, asks = v.Depth(bids, c.Contract, msg.SideBuy), v.Depth(asks, c.Contract, msg.SideSell)
	}); err != nil {
		return unavailable(err)
	}
	reply(r.RequestCtx, struct {
		Bids      []levelJSON `json:"bids"`
		Asks      []levelJSON `json:"asks"`
		Truncated bool        `json:"truncated,omitempty"`
	}{levelsJSON(c, bids, depth), levelsJSON(c, asks, depth), max(len(bids), len(asks)) > depth})
	return nil
}

func levelsJSON(c *directory.Contract, levels []venue.Level, depth int) []levelJSON {
	out := make([]levelJSON, min(len(levels), depth))
	for i := range out {
		out[i] = levelJSON{c.Price(levels[i].Price), c.Qty(levels[i].Qty)}
	}
	return out
}

func (s *Server) getContracts(r *request) *problem {
	type contractJSON struct {
		Symbol string `json:"symbol"`
		Tick   string `json:"tick"`
		Lot    string `json:"lot"`
	}
	listed := []contractJSON{}
	for _, c := range s.directory.Contracts.All() {
		if c.Disabled == msg.BoolFalse {
			listed = append(listed, contractJSON{c.Name, c.Price(1), c.Qty(1)})
		}
	}
	reply(r.RequestCtx, struct {
		Contracts []contractJSON `json:"contracts"`
	}{listed})
	return nil
}
