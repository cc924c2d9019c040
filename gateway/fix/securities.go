package fix

import (
	"cmp"
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// securitiesPerMessage keeps a SecurityList within what small engines will read.
const securitiesPerMessage = 100

// maturityZone is where listings count their dates.
const maturityZone = "America/New_York"

func (c *connection) listSecurities(m *message) {
	const bySymbol, all = '0', '4'                // SecurityListRequestType
	const valid, unsupported, noneFound = 0, 1, 2 // SecurityRequestResult
	m.require(tagSecurityReqID, tagSecurityListRequestType)
	id, kind, symbol := m.name(tagSecurityReqID), m.choice(tagSecurityListRequestType, "01234"), m.name(tagSymbol)
	if m.faulty() {
		return
	}
	opening := func(result uint64) (b body) {
		b.text(tagSecurityReqID, id)
		b.whole(tagSecurityResponseID, uint64(m.seq))
		b.whole(tagSecurityRequestResult, result)
		return b
	}
	contracts := slices.DeleteFunc(c.Directory.AllListed(), func(contract *directory.Contract) bool {
		return kind == bySymbol && symbol != "" && contract.Name != symbol
	})
	switch {
	case kind != bySymbol && kind != all:
		c.say(typeSecurityList, opening(unsupported))
		return
	case len(contracts) == 0:
		c.say(typeSecurityList, opening(noneFound))
	}
	left := len(contracts)
	for fragment := range slices.Chunk(contracts, securitiesPerMessage) {
		left -= len(fragment)
		b := opening(valid)
		b.count(tagTotNoRelatedSym, len(contracts))
		b.flag(tagLastFragment, left == 0)
		b.count(tagNoRelatedSym, len(fragment))
		for _, contract := range fragment {
			b.security(contract, c.Directory)
		}
		c.say(typeSecurityList, b)
	}
}

func (b *body) security(c *directory.Contract, names *directory.Directory) {
	product := productOf(names, c)
	b.text(tagSymbol, c.Name)
	if c.Near != 0 {
		b.text(tagSecurityType, "MLEG")
	}
	if zone, err := calendar.CachedZone(maturityZone); c.Expires != 0 && err == nil {
		b.text(tagMaturityDate, time.Unix(0, int64(c.Maturity)).In(zone).Format(dateLayout))
	}
	b.text(tagContractMultiplier, directory.StepOf(c.ContractSize).String())
	b.attributes(contractTerms(c, product))
	b.count(tagNoUnderlyings, 1)
	b.text(tagUnderlyingSymbol, c.ProductName.String())
	b.text(tagCurrency, product.Currency.String())
	if c.Near != 0 {
		b.count(tagNoLegs, 2)
		b.leg(names.Contracts.ByID(c.Near), msg.SideBuy)
		b.leg(names.Contracts.ByID(c.Far), msg.SideSell)
	}
	b.qty(tagRoundLot, c, 1)
	b.qty(tagMinTradeVol, c, max(1, c.MinQty))
}

func contractTerms(c *directory.Contract, product *directory.Product) []string {
	seconds := func(d msg.Duration) string { return decimal.New(int64(d), -9).String() }
	terms := []string{"tick=" + c.Price(1)}
	if c.Expires != 0 {
		terms = append(terms, "expires="+string(stamp(c.Expires)))
	}
	if product.WorkUp != 0 {
		terms = append(terms, "workup="+seconds(product.WorkUp))
	}
	if product.CrossExposure != 0 {
		terms = append(terms, "cross_exposure="+seconds(product.CrossExposure))
	}
	return terms
}

// leg writes what a buyer of a calendar spread does in one of its legs.
func (b *body) leg(c *directory.Contract, side msg.Side) {
	b.text(tagLegSymbol, c.Name)
	b.whole(tagLegRatioQty, 1)
	b.whole(tagLegSide, uint64(side))
}

// productOf returns a contract's product, or one with no rules.
func productOf(names *directory.Directory, c *directory.Contract) *directory.Product {
	return cmp.Or(names.Products.ByID(c.Product), new(directory.Product))
}
