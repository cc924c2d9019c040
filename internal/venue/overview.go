package venue

import (
	"github.com/outcry/outcry/internal/msg"
)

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
	if id-1 >= v.lastContract {
		return state, prices
	}
	return v.markets[id].state, v.pricesOf(id)
}

// ExchangeRates fills into with the latest rate of each currency.
func (v *Venue) ExchangeRates(into []msg.SetExchangeRate) []msg.SetExchangeRate {
	return append(into, v.rates[:min(len(v.rates), cap(into)-len(into))]...)
}

// A Standing is what others have decided about an account.
type Standing struct {
	ClosingOnly, GuaranteeRevoked bool
	Narrowed                      bool                         // to the products in Allowances
	Allowances                    []msg.SetAllowancesAllowance // never changed afterwards
}

// Standing reads an account's standing.
func (v *Venue) Standing(id msg.AccountID) (s Standing) {
	if id-1 >= v.lastAccount {
		return s
	}
	return Standing{v.accounts[id].closingOnly, v.accounts[id].guaranteeRevoked, v.allowances[id].narrowed, v.allowances[id].list}
}

// A LargePosition is a controller's position at or above a level.
type LargePosition struct {
	Account  msg.AccountID // one of the controller's
	Product  msg.ProductID
	Contract msg.ContractID // zero is all maturities
	Net      msg.Lots
	Level    msg.Level
}

// LargePositions fills into with those that are reportable or accountable.
func (v *Venue) LargePositions(into []LargePosition) []LargePosition {
	for id := tallyID(1); id <= v.lastTally && len(into) < cap(into); id++ {
		t := &v.tallies[id]
		if level, _ := v.levelOf(t); level != msg.LevelNone {
			into = append(into, LargePosition{t.account, t.key.product, t.key.contract, t.Net, level})
		}
	}
	return into
}
