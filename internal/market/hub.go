package market

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
)

const (
	// MaxDepth is the most levels a side that can be watched.
	MaxDepth = 1000
	// Interval is the least time between two readings of a book.
	Interval = 25 * time.Millisecond
	// maxNews is how far a watcher may fall behind.
	maxNews = 1 << 16
)

// ErrBehind ends a watcher that did not keep up with the trades.
var ErrBehind = errors.New("fell too far behind the market's trades")

// Depth is the top of a book, best first. It is shared, so it must not be changed.
type Depth struct{ Bids, Asks []venue.Level }

// News is one thing that watchers hear in order and without loss: a trade, unless Other is set.
type News struct {
	Trade msg.Traded
	Other msg.Message // the contract's TradingState, ContractPrices, TradeRevised or Indicated, or any Notice; shared, like a Depth
}

// A Hub follows the contracts that someone watches. Make one with NewHub.
type Hub struct {
	watched atomic.Bool
	changed chan struct{}

	mu     sync.Mutex
	topics map[msg.ContractID]*topic
}

type topic struct {
	watchers []*Watcher
	stale    bool
	// news holds the latest, shared by the watchers; passed counts what came before.
	news   []News
	passed int
}

func (t *topic) add(n News) {
	if len(t.news) == 2*maxNews {
		t.drop(maxNews)
	}
	t.news = append(t.news, n)
}

func (t *topic) drop(oldest int) {
	t.news, t.passed = slices.Delete(t.news, 0, oldest), t.passed+oldest
}

// NewHub returns a hub. Give it events through Take, and start Run.
func NewHub() *Hub { return &Hub{changed: make(chan struct{}, 1), topics: map[msg.ContractID]*topic{}} }

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// Take is a sequencer.Sink.
func (h *Hub) Take(events msg.EventRun) {
	if !h.watched.Load() {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for e := range events.All() {
		switch m := e.Message(); m.Template() {
		case msg.OrderShownID:
			h.touch(m.OrderShown().Contract)
		case msg.OrderResizedID:
			h.touch(m.OrderResized().Contract)
		case msg.TradedID:
			if t := h.touch(m.Traded().Contract); t != nil {
				t.add(News{Trade: *m.Traded()})
			}
		case msg.TradingStateID:
			h.tell(m.TradingState().Contract, e)
		case msg.ContractPricesID:
			h.tell(m.ContractPrices().Contract, e)
		case msg.TradeRevisedID:
			h.tell(m.TradeRevised().Contract, e)
		case msg.IndicatedID:
			h.tell(m.Indicated().Contract, e)
		case msg.NoticeID:
			for id := range h.topics {
				h.tell(id, e)
			}
		}
	}
}

// tell passes on an event that is for the market, and not a copy for a session that logs in.
func (h *Hub) tell(id msg.ContractID, e msg.Event) {
	if e.To() == (msg.Party{}) && h.topics[id] != nil {
		h.touch(id).add(News{Other: slices.Clone(e.Message())})
	}
}

func (h *Hub) touch(id msg.ContractID) *topic {
	t := h.topics[id]
	if t != nil && !t.stale {
		t.stale = true
		signal(h.changed)
	}
	return t
}

// Run reads changed books and hands them to their watchers, until ctx ends or the venue stops.
func (h *Hub) Run(ctx context.Context, seq *sequencer.Sequencer) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-h.changed:
		}
		for id, levels := range h.takeStale() {
			d := &Depth{make([]venue.Level, 0, levels), make([]venue.Level, 0, levels)}
			if seq.Query(func(v *venue.Venue) {
				d.Bids, d.Asks = v.Depth(d.Bids, id, msg.SideBuy), v.Depth(d.Asks, id, msg.SideSell)
			}) != nil {
				return
			}
			h.publish(id, d, levels)
		}
		time.Sleep(Interval)
	}
}

// takeStale returns how many levels to read of each changed book.
func (h *Hub) takeStale() map[msg.ContractID]int {
	h.mu.Lock()
	defer h.mu.Unlock()
	levels := map[msg.ContractID]int{}
	for id, t := range h.topics {
		for _, w := range t.watchers {
			if t.stale {
				levels[id] = max(levels[id], w.levels)
			}
		}
		t.stale = false
	}
	return levels
}

func (h *Hub) publish(id msg.ContractID, d *Depth, levels int) {
	h.mu.Lock()
	defer h.mu.Unlock()
	t := h.topics[id]
	if t == nil {
		return
	}
	oldest := t.passed + len(t.news)
	for _, w := range t.watchers {
		if w.levels <= levels { // a deeper watcher came since, and has its own reading due
			w.depth = d
			signal(w.ready)
		}
		oldest = min(oldest, max(w.heard, t.passed))
	}
	t.drop(oldest - t.passed)
}

// A Watcher follows one contract. TakeNews belongs to one goroutine.
type Watcher struct {
	hub      *Hub
	contract msg.ContractID
	levels   int
	ready    chan struct{}
	depth    *Depth // not yet taken
	heard    int    // news taken, as topic.passed counts them
	last     *Depth
}

// Watch follows the best levels of a contract, from 1 to MaxDepth a side. Whenever
// there may be something to take, first the book as it stands, a token is put in
// ready, which must have a buffer and may be shared by watchers.
func (h *Hub) Watch(id msg.ContractID, levels int, ready chan struct{}) *Watcher {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.topics[id] == nil {
		h.topics[id] = new(topic)
	}
	t := h.touch(id)
	w := &Watcher{hub: h, contract: id, levels: levels, ready: ready, heard: t.passed + len(t.news)}
	t.watchers = append(t.watchers, w)
	h.watched.Store(true)
	return w
}

// TakeNews returns the watched levels if they have changed, and the news since the last call. It never waits.
func (w *Watcher) TakeNews() (*Depth, []News, error) {
	w.hub.mu.Lock()
	t, d := w.hub.topics[w.contract], w.depth
	if w.heard < t.passed {
		w.hub.mu.Unlock()
		return nil, nil, ErrBehind
	}
	news := slices.Clone(t.news[w.heard-t.passed:])
	w.depth, w.heard = nil, w.heard+len(news)
	w.hub.mu.Unlock()
	if d == nil {
		return nil, news, nil
	}
	d = &Depth{d.Bids[:min(len(d.Bids), w.levels)], d.Asks[:min(len(d.Asks), w.levels)]}
	if w.last != nil && slices.Equal(d.Bids, w.last.Bids) && slices.Equal(d.Asks, w.last.Asks) {
		return nil, news, nil
	}
	w.last = d
	return d, news, nil
}

// Close ends the watch. It must be called once, and TakeNews not after it.
func (w *Watcher) Close() {
	h := w.hub
	h.mu.Lock()
	defer h.mu.Unlock()
	t := h.topics[w.contract]
	if t.watchers = slices.DeleteFunc(t.watchers, func(other *Watcher) bool { return other == w }); len(t.watchers) == 0 {
		delete(h.topics, w.contract)
	}
	h.watched.Store(len(h.topics) > 0)
}
