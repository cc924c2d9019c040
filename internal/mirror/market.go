package mirror

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A Market is every contract's book as of one message of a day's feed.
type Market struct {
	contracts map[msg.ContractID]*Contract
	bySymbol  map[msg.Name]*Contract
	orders    map[msg.OrderID]*order
	rates     map[msg.ProductID]msg.ReferenceRate

	indications map[msg.DealID]msg.Indicated
}

// New returns the market before a day's first message.
func New() *Market {
	return &Market{
		contracts: map[msg.ContractID]*Contract{},
		bySymbol:  map[msg.Name]*Contract{},
		orders:    map[msg.OrderID]*order{},
		rates:     map[msg.ProductID]msg.ReferenceRate{},

		indications: map[msg.DealID]msg.Indicated{},
	}
}

// Contract returns a contract, or nil.
func (m *Market) Contract(id msg.ContractID) *Contract { return m.contracts[id] }

// BySymbol returns a contract, or nil.
func (m *Market) BySymbol(symbol string) *Contract {
	if len(symbol) > len(msg.Name{}) {
		return nil
	}
	return m.bySymbol[msg.NameOf(symbol)]
}

// Contracts returns the directory in order of number.
func (m *Market) Contracts() []*Contract {
	return slices.SortedFunc(maps.Values(m.contracts), func(a, b *Contract) int { return cmp.Compare(a.Listed.Contract, b.Listed.Contract) })
}

// Rate returns a product's latest reference rate, if it has had one.
func (m *Market) Rate(id msg.ProductID) (rate msg.ReferenceRate, ok bool) {
	rate, ok = m.rates[id]
	return rate, ok
}

// Indications returns the live indications of interest, oldest first.
func (m *Market) Indications() []msg.Indicated {
	return slices.SortedFunc(maps.Values(m.indications), func(a, b msg.Indicated) int { return cmp.Compare(a.Deal, b.Deal) })
}

// Messages yields what makes a new Market equal to this one: each contract with its state
// and any prices, the reference rates, the indications, then each contract's bids and offers by priority.
// A message is valid until the next.
func (m *Market) Messages() iter.Seq[msg.Message] {
	return func(yield func(msg.Message) bool) {
		out, more := msg.Events{Space: make([]byte, 1<<10)}, true
		flush := func() bool {
			for e := range msg.EventRun(out.Space[:out.Used]).All() {
				more = more && yield(e.Message())
			}
			out.Used = 0
			return more
		}
		contracts := m.Contracts()
		for _, c := range contracts {
			*out.ContractListed(msg.Party{}) = c.Listed
			*out.TradingState(msg.Party{}) = c.State
			if c.Prices != msg.NoPrices(c.Listed.Contract) {
				*out.ContractPrices(msg.Party{}) = c.Prices
			}
			if !flush() {
				return
			}
		}
		for _, product := range slices.Sorted(maps.Keys(m.rates)) {
			*out.ReferenceRate(msg.Party{}) = m.rates[product]
			if !flush() {
				return
			}
		}
		for _, shown := range m.Indications() {
			*out.Indicated(msg.Party{}) = shown
			if !flush() {
				return
			}
		}
		for _, c := range contracts {
			for side, l := range c.ladders {
				for o := range c.Orders(book.Side(side)) {
					*out.OrderShown(msg.Party{}) = msg.OrderShown{Time: o.Time, Ref: o.Ref, Price: o.Price, Qty: o.Qty, Contract: l.contract, Side: l.side}
					if !flush() {
						return
					}
				}
			}
		}
	}
}
