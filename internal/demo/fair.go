package demo

import (
	"cmp"
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/config"
)

// A temper says how a product moves and trades. Prices are in ticks.
type temper struct {
	wander float64 // the standard deviation of a second's move
	impact float64 // how far each lot taken from a maker moves it
	depth  book.Lots
	pause  time.Duration // between a taker's orders
}

var tempers = map[string]temper{
	"XBT":         {wander: 3, impact: 0.04, depth: 12, pause: 150 * time.Millisecond},
	"OIL":         {wander: 0.8, impact: 0.01, depth: 30, pause: 400 * time.Millisecond},
	"SWAP-5Y":     {wander: 0.15, impact: 0.01, depth: 20, pause: 500 * time.Millisecond},
	"SWP-XBT-USD": {wander: 3, impact: 0.1, depth: 4, pause: time.Second},
}

// homeward is how soon a price forgets a move, which keeps it inside the day's limits however long the demo runs.
const homeward = 10 * time.Minute

// fairPrices are what every simulated firm believes. A product's contracts move together, away from their opening prices.
type fairPrices struct {
	opening map[string]string // decimals, by symbol or by a template's product

	mu    sync.Mutex
	moves map[string]move // by product
}

type move struct {
	ticks float64
	at    time.Time
}

func newFairPrices(file *config.File) *fairPrices {
	f := &fairPrices{opening: map[string]string{}, moves: map[string]move{}}
	for _, p := range file.Products {
		f.opening[cmp.Or(p.Symbol, p.Product)] = p.OpeningPrice.String()
	}
	return f
}

// shift brings a product's price up to now, pushes it by some lots bought, and returns its move since the opening.
func (f *fairPrices) shift(product string, bought book.Lots) float64 {
	f.mu.Lock()
	defer f.mu.Unlock()
	m, now, t := f.moves[product], time.Now(), tempers[product]
	passed := min(now.Sub(m.at), time.Second).Seconds()
	m.ticks += rand.NormFloat64()*t.wander*math.Sqrt(passed) - m.ticks*passed/homeward.Seconds() + t.impact*float64(bought)
	f.moves[product] = move{m.ticks, now}
	return m.ticks
}

func (f *fairPrices) of(c client.Contract) book.Price {
	opening, _ := c.ParsePrice(cmp.Or(f.opening[c.Symbol], f.opening[c.ProductName])) // venue.toml has each on its tick
	return opening + book.Price(math.Round(f.shift(c.ProductName, 0)))
}

// towards returns 1 for a buy and -1 for a sell: the way in which that side pays more.
func towards(side book.Side) book.Price {
	if side == book.Buy {
		return 1
	}
	return -1
}

func anySide() book.Side { return []book.Side{book.Buy, book.Sell}[rand.IntN(2)] }

// about returns a time from half to one and a half times d.
func about(d time.Duration) time.Duration { return d/2 + rand.N(d) }
