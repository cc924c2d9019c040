package venue

import (
	"bytes"
	"cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// principal returns the firm that stands behind an account's trades.
func (v *Venue) principal(id msg.AccountID) msg.FirmID {
	return cmp.Or(v.accounts[id].primeBroker, v.accounts[id].firm)
}

// principals returns a trade's, by side, and the side that reports it.
func (v *Venue) principals(buyer, seller msg.AccountID, id msg.ContractID, provider book.Side) (firms [2]msg.FirmID, reporter book.Side) {
	if firms = [2]msg.FirmID{v.principal(buyer), v.principal(seller)}; firms[0] == firms[1] {
		firms[book.Sell] = v.accounts[seller].firm
	}
	b, s := &v.firms[firms[book.Buy]], &v.firms[firms[book.Sell]]
	sellerIf := func(so bool) book.Side { return book.Side(msg.BoolOf(so)) }
	switch {
	case max(b.entity, s.entity) < msg.EntityMajorParticipant && b.usPerson != s.usPerson:
		return firms, sellerIf(s.usPerson)
	case b.entity != s.entity:
		return firms, sellerIf(s.entity > b.entity)
	}
	switch v.productOf(id).rules.AssetClass {
	case msg.AssetClassRates, msg.AssetClassOption:
		return firms, book.Buy
	case msg.AssetClassCredit:
		return firms, book.Sell
	case msg.AssetClassCurrency, msg.AssetClassCommodity:
		return firms, provider
	}
	return firms, sellerIf(bytes.Compare(s.lei[:], b.lei[:]) > 0)
}
