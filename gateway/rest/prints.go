package rest

import (
	"math"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

const (
	keptPrints = 50
	keptBars   = 120
)

var barWidths = [...]time.Duration{time.Second, 15 * time.Second, 5 * time.Minute}

// A printed is a published trade as it now stands.
type printed struct {
	time      msg.Time
	trade     msg.TradeID
	price     msg.Price
	qty       msg.Lots
	aggressor msg.Side
	kind      msg.TradeKind

	unpriced, undone, adjusted bool
}

// A bar sums up the trades from start until before end.
type bar struct {
	start, end             msg.Time
	open, high, low, close msg.Price
	volume                 msg.Lots
}

// A contractPrints is one contract's latest trades, and its latest bars of each width.
type contractPrints struct {
	trades recent[printed]
	bars   [len(barWidths)]recent[bar]
}

func (c *contractPrints) add(e *msg.Traded) {
	c.trades.put(printed{
		time: e.Time, trade: e.Trade, price: e.Price, qty: e.Qty, aggressor: e.Aggressor, kind: e.TradeKind, unpriced: e.Unpriced != msg.BoolFalse,
	}, keptPrints)
	if k := e.TradeKind; k != msg.TradeKindBook && k != msg.TradeKindWorkUp && k != msg.TradeKindAuction {
		return
	}
	for i := range c.bars {
		b := c.bars[i].newest()
		if b == nil || e.Time >= b.end {
			width := msg.Time(barWidths[i])
			start := e.Time - e.Time%width
			c.bars[i].put(bar{start, start + width, e.Price, e.Price, e.Price, e.Price, e.Qty}, keptBars)
			continue
		}
		b.high, b.low, b.close = max(b.high, e.Price), min(b.low, e.Price), e.Price
		b.volume += min(e.Qty, math.MaxInt64-b.volume)
	}
}

func (c *contractPrints) revise(e *msg.TradeRevised) {
	for i := range c.trades.ring {
		switch p := &c.trades.ring[i]; {
		case p.trade != e.Trade:
		case e.Undone != msg.BoolFalse:
			p.undone = true
		default:
			p.price, p.adjusted = e.Price, true
		}
	}
}

// prints are what a screen shows of the past. No snapshot has them, so after a restart they begin where the replay did.
type prints struct {
	mu         sync.Mutex
	byContract []contractPrints
}

func (p *prints) take(m msg.Message) {
	switch m.Template() {
	case msg.TradedID:
		p.mu.Lock()
		p.of(m.Traded().Contract).add(m.Traded())
		p.mu.Unlock()
	case msg.TradeRevisedID:
		p.mu.Lock()
		p.of(m.TradeRevised().Contract).revise(m.TradeRevised())
		p.mu.Unlock()
	}
}

func (p *prints) of(id msg.ContractID) *contractPrints {
	for int(id) >= len(p.byContract) {
		p.byContract = append(p.byContract, contractPrints{})
	}
	return &p.byContract[id]
}

func (p *prints) trades(id msg.ContractID) []printed {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.of(id).trades.all()
}

// bars takes an index into barWidths.
func (p *prints) bars(id msg.ContractID, width int) []bar {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.of(id).bars[width].all()
}
