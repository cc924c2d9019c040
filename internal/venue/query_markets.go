package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A Level is the size shown at one price.
type Level struct {
	Price book.Price
	Qty   book.Lots
}

// Depth fills into with one side of a contract's book, best first.
func (v *Venue) Depth(into []Level, id msg.ContractID, side msg.Side) []Level {
	if !v.knownContract(id) {
		return into
	}
	for price, qty := range v.books.Depth(bookOf(id), bookSide(side)) {
		if len(into) == cap(into) {
			break
		}
		into = append(into, Level{price, qty})
	}
	return into
}

// A ProductStatus is what has been set for a product since its definition. Why is left empty.
type ProductStatus struct {
	PriceLimits    msg.SetPriceLimits
	PositionLimits msg.SetPositionLimits
	Primary        msg.ContractID // zero if none of its contracts expires
	Rate           msg.Decimal    // the latest reference rate
	RateAt         msg.Time       // zero if there has been none
	Halts          int            // set off by trades today
}

// Product reads a product's status.
func (v *Venue) Product(id msg.ProductID) (s ProductStatus) {
	if !v.knownProduct(id) {
		return s
	}
	p := &v.products[id]
	return ProductStatus{
		PriceLimits: msg.SetPriceLimits{
			Product: id, Band: p.band.Decimal, BandRelative: msg.BoolOf(p.band.relative),
			DailyLimit: p.dayLimit.Decimal, DailyLimitRelative: msg.BoolOf(p.dayLimit.relative),
		},
		PositionLimits: msg.SetPositionLimits{
			Product: id, NetLimit: p.positions.net, PrimaryLimit: p.positions.primary, Reportable: p.positions.reportable, Accountable: p.positions.accountable,
		},
		Primary: p.primary, Rate: p.rate.latest.Decimal, RateAt: p.rate.fedAt, Halts: p.steps,
	}
}

// Contract returns a contract's state and prices as they stand.
func (v *Venue) Contract(id msg.ContractID) (state msg.TradingState, prices msg.ContractPrices) {
	if !v.knownContract(id) {
		return state, prices
	}
	return v.markets[id].state, v.pricesOf(id)
}

// ExchangeRates fills into with the latest rate of each currency.
func (v *Venue) ExchangeRates(into []msg.SetExchangeRate) []msg.SetExchangeRate {
	return append(into, v.rates[:min(len(v.rates), cap(into)-len(into))]...)
}
