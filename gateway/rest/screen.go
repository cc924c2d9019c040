package rest

import (
	"bytes"
	"slices"
	"sync"
	"time"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
)

const (
	screenDepth = 25
	// frameLasts is how long one reading serves everyone who asks for it.
	frameLasts = 200 * time.Millisecond
)

// A frameKey names a contract's screen, or with a width its bars.
type frameKey struct {
	contract msg.ContractID
	width    time.Duration
}

// A frame is a public answer, read and encoded once for all who ask while it lasts.
type frame struct {
	mu     sync.Mutex
	readAt time.Time
	body   []byte
}

// share answers with a frame, first making it anew if it is stale. answer must reply.
func (s *Server) share(r *request, key frameKey, answer func() *problem) *problem {
	if err := s.Venue.Err(); err != nil {
		return unavailable(err)
	}
	found, _ := s.frames.LoadOrStore(key, new(frame))
	f := found.(*frame)
	f.mu.Lock()
	defer f.mu.Unlock()
	now := time.Now()
	if now.Sub(f.readAt) < frameLasts {
		markJSON(r.RequestCtx)
		r.SetBody(f.body)
		return nil
	}
	p := answer()
	if p == nil {
		f.readAt, f.body = now, bytes.Clone(r.Response.Body())
	}
	return p
}

type printedJSON struct {
	Trade     msg.TradeID   `json:"trade"`
	Price     string        `json:"price,omitempty"`
	Qty       string        `json:"qty"`
	Time      msg.Time      `json:"time"`
	Aggressor msg.Side      `json:"aggressor,omitzero"`
	Kind      msg.TradeKind `json:"kind"`
	Undone    bool          `json:"undone,omitempty"`
	Adjusted  bool          `json:"adjusted,omitempty"`
}

type screenJSON struct {
	bookJSON
	Trades []printedJSON `json:"trades"`
}

func (s *Server) getScreen(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	c := s.Directory.Listed(r.name)
	if c == nil {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownSymbol)
	}
	return s.share(r, frameKey{contract: c.Contract}, func() *problem {
		book, p := s.readBook(c, screenDepth)
		if p != nil {
			return p
		}
		trades := []printedJSON{}
		for _, t := range slices.Backward(s.Memory.prints.trades(c.Contract)) {
			price := c.Price(t.price)
			if t.unpriced {
				price = ""
			}
			trades = append(trades, printedJSON{t.trade, price, c.Qty(t.qty), t.time, t.aggressor, t.kind, t.undone, t.adjusted})
		}
		reply(r.RequestCtx, screenJSON{book, trades})
		return nil
	})
}

type barJSON struct {
	Time   msg.Time `json:"time"`
	Open   string   `json:"open"`
	High   string   `json:"high"`
	Low    string   `json:"low"`
	Close  string   `json:"close"`
	Volume string   `json:"volume"`
}

type barListJSON struct {
	Bars []barJSON `json:"bars"`
}

func (s *Server) getBars(r *request) *problem {
	args, p := r.query("width")
	if p != nil {
		return p
	}
	width := 0
	if text, given := args["width"]; given {
		d, _ := time.ParseDuration(text) // zero is no width
		if width = slices.Index(barWidths[:], d); width < 0 {
			return malformed("width must be 1s, 15s or 5m")
		}
	}
	c := s.Directory.Listed(r.name)
	if c == nil {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownSymbol)
	}
	return s.share(r, frameKey{c.Contract, barWidths[width]}, func() *problem {
		if p := s.stillLeading(); p != nil {
			return p
		}
		bars := []barJSON{}
		for _, b := range s.Memory.prints.bars(c.Contract, width) {
			bars = append(bars, barJSON{b.start, c.Price(b.open), c.Price(b.high), c.Price(b.low), c.Price(b.close), c.Qty(b.volume)})
		}
		reply(r.RequestCtx, barListJSON{bars})
		return nil
	})
}
