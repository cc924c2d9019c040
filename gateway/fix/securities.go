package fix

import (
	"slices"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// securitiesPerMessage keeps a SecurityList within what small engines will read.
const securitiesPerMessage = 100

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
	contracts := slices.DeleteFunc(c.Directory.Contracts.All(), func(contract *directory.Contract) bool {
		return contract.Disabled != msg.BoolFalse || kind == bySymbol && symbol != "" && contract.Name != symbol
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
			b.security(contract)
		}
		c.say(typeSecurityList, b)
	}
}

func (b *body) security(c *directory.Contract) {
	const freeText = 99 // InstrAttribType; FIX 4.4 has no field for a tick
	b.text(tagSymbol, c.Name)
	b.text(tagContractMultiplier, directory.StepOf(c.ContractSize).String())
	b.count(tagNoInstrAttrib, 1)
	b.whole(tagInstrAttribType, freeText)
	b.text(tagInstrAttribValue, "tick="+c.Price(1))
	b.count(tagNoUnderlyings, 1)
	b.text(tagUnderlyingSymbol, c.ProductName.String())
	b.qty(tagRoundLot, c, 1)
	b.qty(tagMinTradeVol, c, max(1, c.MinQty))
}
