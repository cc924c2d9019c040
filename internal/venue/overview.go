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
func (v *Venue) Product(id msg.ProductID) (s ProductStatus) { return s }

// Contract returns a contract's state and prices as they stand.
func (v *Venue) Contract(id msg.ContractID) (state msg.TradingState, prices msg.ContractPrices) {
	return state, prices
}

// ExchangeRates fills into with the latest rate of each currency.
func (v *Venue) ExchangeRates(into []msg.SetExchangeRate) []msg.SetExchangeRate { return into }

// A Standing is what others have decided about an account.
type Standing struct {
	ClosingOnly, GuaranteeRevoked bool
	Narrowed                      bool                         // to the products in Allowances
	Allowances                    []msg.SetAllowancesAllowance // never changed afterwards
}

// Standing reads an account's standing.
func (v *Venue) Standing(id msg.AccountID) (s Standing) { return s }

// A LargePosition is a controller's position at or above a level.
type LargePosition struct {
	Account  msg.AccountID // one of the controller's
	Product  msg.ProductID
	Contract msg.ContractID // zero is all maturities
	Net      msg.Lots
	Level    msg.Level
}

// LargePositions fills into with those that are reportable or accountable.
func (v *Venue) LargePositions(into []LargePosition) []LargePosition { return into }

// Due returns when the next timer falls due, or the highest time if none is set.
func (v *Venue) Due() msg.Time { return 1<<63 - 1 }
