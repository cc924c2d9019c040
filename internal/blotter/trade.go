package blotter

import (
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// A Party is one side of a trade, as it stood at the time.
type Party struct {
	Account                       msg.AccountID
	Firm, Principal, ClearingFirm msg.FirmID
	SettlementAgent               msg.FirmID
	User                          msg.UserID
	Order                         msg.OrderID
	ClientID                      msg.ClientID
	CTI                           msg.CTI
	Origin                        msg.Origin
}

// A Trade has both its sides, and whatever may since have changed of its contract's terms.
// It is stored as it is declared, so a change here is a new version of the queue of swap reports.
type Trade struct {
	ID, Original msg.TradeID
	Package      msg.TradeID // the first trade of its package, or its spread's; 0 if it stands alone
	Deal         msg.DealID
	Time         msg.Time
	AgreedAt     msg.Time
	Date         msg.Date
	Contract     msg.ContractID
	Kind         msg.TradeKind
	Qty          msg.Lots
	FirstPrice   msg.Price // of a leg that is not Priced, the contract's reference price
	PackagePrice msg.Decimal
	Priced       bool
	Block        bool
	Spread       bool // it holds no position: its two legs follow

	Buyer, Seller       Party
	Aggressor, Reporter msg.Side

	StartDate, EndDate msg.Date // its own, or else its contract's when it was first executed
	Terms              msg.Name // custom ones

	ContractSize msg.Decimal
	Quoted       msg.Quoted
	AssetClass   msg.AssetClass
	Clearing     msg.Clearing
	Currency     msg.Currency
	Dollars      msg.Decimal // what one unit of Currency was worth; 0 if that is not known

	// Report is the number of the swap report that announced it, for whoever makes those to set.
	Report msg.ReportID

	// The rest changes with revisions.
	Price    msg.Price
	Revision msg.Revision // the latest that took effect
	Ground   msg.Ground
	// The trades that took its place, after an allocation, a correction or a resubmission.
	FirstHeir, LastHeir msg.TradeID
	Part                msg.Decimal // of its package's price, if BrokenDown
	BrokenDown          bool
}

// Party returns the buyer or the seller.
func (t *Trade) Party(side msg.Side) *Party {
	if side == msg.SideBuy {
		return &t.Buyer
	}
	return &t.Seller
}

// Stands reports whether a trade is in force and not cancelled out by another.
func (t *Trade) Stands() bool {
	return t.Kind != msg.TradeKindOffset && (t.Revision == msg.RevisionNone || t.Revision == msg.RevisionAdjust)
}

// SizedInMoney reports whether the trade's size is an amount of its currency, whatever its price.
func (t *Trade) SizedInMoney() bool {
	return t.Quoted != msg.QuotedAsPrice || t.AssetClass == msg.AssetClassCredit
}

// Valued reports whether the trade's notional is known. It is not if that needs a price, and neither the leg nor its contract had one.
func (t *Trade) Valued() bool { return t.Priced || t.Price != 0 || t.SizedInMoney() }

// Notional returns the trade's amount in its own currency.
func (t *Trade) Notional(c *directory.Contract) decimal.Decimal {
	size := c.Lot.Exact().Mul(decimal.NewFromInt(int64(t.Qty)))
	switch {
	case t.Quoted != msg.QuotedAsPrice:
		return size.Mul(t.ContractSize.Exact())
	case t.SizedInMoney(): // its contract size only says that the price is per 100
		return size
	}
	return size.Mul(t.ContractSize.Exact()).Mul(c.Tick.Exact()).Mul(decimal.NewFromInt(int64(t.Price)).Abs())
}

var assetCodes = map[msg.AssetClass]string{
	msg.AssetClassRates: "IR", msg.AssetClassCredit: "CR", msg.AssetClassCurrency: "FX", msg.AssetClassCommodity: "CO",
}

// AssetCode returns the two letters by which swap reports name the asset class, or "".
func (t *Trade) AssetCode() string { return assetCodes[t.AssetClass] }
