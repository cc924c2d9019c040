package swapdata

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/csvrow"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// Price notations.
const monetary, asDecimal = "1", "3"

// terms fills the cells that describe a swap. Of a trade's revisable fields it may read only the price.
type terms struct {
	*csvrow.Row
	names *directory.Directory
	t     *blotter.Trade
	c     *directory.Contract
}

func (x terms) fill() {
	t := x.t
	x.identify("Unique swap identifier", t.ID)
	x.identify("Prior unique swap identifier", t.Original)
	x.Text("Platform identifier", x.names.Venue().Platform.Text())
	x.Text("Repository", x.names.Venue().Repository.Text())
	x.Word("Execution Timestamp", inSeconds(cmp.Or(t.AgreedAt, t.Time)))
	x.Word("Trade kind", t.Kind.String())
	x.Word("Block trade election indicator", indicator(t.Block))
	x.product()
	x.parties()
	x.size()
	if t.Priced {
		x.price(x.c.Tick.Exact().Mul(decimal.NewFromInt(int64(t.Price))))
	}
	if x.Word("Package indicator", indicator(t.Package != 0)); t.Package != 0 {
		x.identify("Package identifier", t.Package)
		x.packagePrice(t.PackagePrice.Exact())
	}
}

func (x terms) identify(column string, id msg.TradeID) {
	if id != 0 {
		x.Text(column, x.names.Venue().AppendSwapID(nil, id))
	}
}

func (x terms) product() {
	t := x.t
	x.Text("Contract", x.c.Symbol.Text())
	x.Text("Product name", x.c.ProductName.Text())
	x.Word("Asset Class", t.AssetCode())
	if p := x.names.Products.ByID(x.c.Product); p != nil {
		x.Text("Unique Product Identifier", p.UPI.Text())
		x.Text("UPI Underlier Name", p.Underlier.Text())
	}
	if x.Word("Cleared", "N"); t.Clearing == msg.ClearingCleared {
		x.Word("Cleared", "I") // intended
	}
	// A permitted swap may have to be cleared too, which the venue is not told.
	if t.Clearing != msg.ClearingCleared || x.c.Required != msg.BoolFalse {
		x.Word("Mandatory clearing indicator", indicator(t.Clearing == msg.ClearingCleared))
	}
	x.Date("Effective Date", t.StartDate)
	x.Date("Expiration Date", t.EndDate)
	x.Word("Non-standardized term indicator", indicator(t.Terms[0] != 0))
	x.Text("Custom terms", t.Terms.Text())
	// These two are in lower case in the public reports.
	x.Word("Post-priced swap indicator", "false")
	x.Word("Custom basket indicator", "false")
}

func (x terms) parties() {
	t, reporter, other := x.t, &x.t.Buyer, &x.t.Seller
	if t.Reporter == msg.SideSell {
		reporter, other = other, reporter
	}
	name := func(column string, p *blotter.Party) {
		if firm := x.names.Firms.ByID(p.Principal); firm != nil {
			x.Text(column, firm.Name.Text())
			x.Text(column+" LEI", firm.LEI.Text())
		}
	}
	name("Reporting counterparty", reporter)
	name("Other counterparty", other)
	x.Word("Reporting counterparty side", t.Reporter.String())
	x.Word("Prime brokerage transaction indicator", indicator(reporter.Principal != reporter.Firm || other.Principal != other.Firm))
}

func (x terms) size() {
	t := x.t
	if !t.SizedInMoney() {
		units := x.c.Lot.Exact().Mul(decimal.NewFromInt(int64(t.Qty))).Mul(t.ContractSize.Exact())
		x.Text("Total notional quantity-Leg 1", []byte(unit.Grouped(units.String())))
		if !t.Priced {
			return
		}
	}
	amount := []byte(unit.Grouped(t.Notional(x.c).String()))
	x.Text("Notional amount-Leg 1", amount)
	x.Text("Notional currency-Leg 1", t.Currency.Text())
	if t.AssetClass == msg.AssetClassRates {
		x.Text("Notional amount-Leg 2", amount)
		x.Text("Notional currency-Leg 2", t.Currency.Text())
	}
}

// decimals returns how far to move the point to write the contract's prices as plain fractions, or 0 if they are money.
func (x terms) decimals() int32 {
	switch t := x.t; {
	case t.Quoted == msg.QuotedAsSpread: // basis points
		return -4
	case t.AssetClass == msg.AssetClassCredit:
		return -2
	case t.AssetClass == msg.AssetClassRates && t.Quoted == msg.QuotedAsRate && x.c.Tick.Exponent < 0: // a whole tick means an upfront payment
		return -2
	}
	return 0
}

func (x terms) price(price decimal.Decimal) {
	switch text := price.Shift(x.decimals()).String(); {
	case x.t.Quoted == msg.QuotedAsSpread:
		x.Word("Spread-Leg 1", text)
		x.Word("Spread notation-Leg 1", asDecimal)
	case x.t.AssetClass == msg.AssetClassCurrency:
		x.Word("Exchange rate", text)
	case x.decimals() == 0:
		x.Word("Price", text)
		x.Word("Price notation", monetary)
		x.Text("Price currency", x.t.Currency.Text())
	case x.t.AssetClass == msg.AssetClassRates:
		x.Word("Fixed rate-Leg 1", text)
	default:
		x.Word("Price", text)
		x.Word("Price notation", asDecimal)
	}
}

func (x terms) packagePrice(price decimal.Decimal) {
	if x.decimals() != 0 {
		x.Word("Package transaction spread", price.Shift(x.decimals()).String())
		x.Word("Package transaction spread notation", asDecimal)
		return
	}
	x.Word("Package transaction price", price.String())
	x.Word("Package transaction price notation", monetary)
	x.Text("Package transaction price currency", x.t.Currency.Text())
}

func indicator(so bool) string { return strings.ToUpper(strconv.FormatBool(so)) }

func inSeconds(t msg.Time) string {
	if t == 0 {
		return ""
	}
	return time.Unix(0, int64(t)).UTC().Format(time.RFC3339)
}
