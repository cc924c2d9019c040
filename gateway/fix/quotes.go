package fix

import (
	"cmp"
	"fmt"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// Values of QuoteCancelType(298), and of the QuoteStatus(297) that answers each.
const (
	cancelSymbols = 1
	cancelProduct = 3
	cancelAll     = 4
)

// quoteSide reads one side of an entry, given the message's default size.
// As in the venue, a side that is refused is pulled: a stale quote is worse than none.
func quoteSide(entry fields, c *directory.Contract, priceTag, sizeTag tag, size unit.Number) (msg.Price, msg.Lots, msg.Reason) {
	price := entry.decimal(priceTag)
	switch {
	case entry.has(sizeTag):
		size = entry.decimal(sizeTag)
	case !entry.has(priceTag):
		size = unit.Number{}
	case size.Sign() == 0:
		entry.require(sizeTag)
	}
	if size.Sign() != 0 {
		entry.require(priceTag)
	}
	if c == nil {
		return 0, 0, msg.ReasonUnknownSymbol
	}
	ticks, priceReason := ticksOf(c, price)
	lots, sizeReason := lotsOf(c, size)
	if why := cmp.Or(priceReason, sizeReason); why != msg.ReasonNone && size.Sign() != 0 {
		return 0, 0, why
	}
	return ticks, lots, msg.ReasonNone
}

func (c *connection) massQuote(m *message) {
	m.require(tagQuoteID, tagNoQuoteSets)
	r := &request{FIXRequestNote: msg.FIXRequestNote{Kind: msg.FIXRequestMassQuote, ClientID: m.id(tagQuoteID), Account: c.neededAccount(m)}}
	command := msg.MassQuote{Request: c.requestID(), Account: r.Account, SelfTrade: msg.SelfTrade(selfTrade(m))}
	if m.choice(tagExecInst, postOnly) != 0 {
		command.Flags = msg.FlagPostOnly
	}
	bidSize, offerSize := m.decimal(tagDefBidSize), m.decimal(tagDefOfferSize)
	var pairs []msg.MassQuotePair
	var all []fields
	for _, set := range m.group(quoteSets) {
		set.require(tagNoQuoteEntries)
		entries := set.group(quoteEntries)
		if all = append(all, entries...); len(entries) > 0 {
			r.sets = append(r.sets, msg.FIXRequestNoteSet{Quotes: uint32(len(entries)), ClientID: set.id(tagQuoteSetID)})
		}
		for _, entry := range entries {
			entry.require(tagSymbol)
			contract, q := c.Directory.Listed(entry.name(tagSymbol)), msg.FIXRequestNoteQuote{ClientID: entry.id(tagQuoteEntryID)}
			if contract != nil {
				q.Contract = contract.Contract
			}
			pair := msg.MassQuotePair{Contract: q.Contract}
			pair.BidPrice, pair.BidQty, q.BidReason = quoteSide(entry, contract, tagBidPx, tagBidSize, bidSize)
			pair.AskPrice, pair.AskQty, q.AskReason = quoteSide(entry, contract, tagOfferPx, tagOfferSize, offerSize)
			pairs, r.quotes = append(pairs, pair), append(r.quotes, q)
		}
	}
	requireInside(m, all, tagBidPx, tagOfferPx, tagBidSize, tagOfferSize)
	switch {
	case m.faulty():
	case m.has(tagValidUntilTime) || m.has(tagQuoteSetValidUntilTime):
		r.sets, r.quotes = nil, nil
		c.declineFor(r, msg.MassQuoteID, fmt.Sprintf("quotes do not expire; leave out tags %d and %d", tagValidUntilTime, tagQuoteSetValidUntilTime))
	case len(pairs) > msg.MaxQuotePairs: // the venue would say the same, but so many may not fit a command
		r.sets, r.quotes = nil, nil
		c.decline(r, msg.MassQuoteID, msg.ReasonBadQuotes)
	default:
		*c.command.MassQuote(c.party, pairs) = command
		c.noteRequest(r)
	}
}

// cancelQuotes quotes a size of zero in each contract concerned, unless it is about a request for quote.
func (c *connection) cancelQuotes(m *message) {
	if m.has(tagQuoteReqID) {
		c.cancelInRequest(m)
		return
	}
	m.require(tagQuoteID, tagQuoteCancelType)
	r := &request{FIXRequestNote: msg.FIXRequestNote{
		Kind: msg.FIXRequestQuoteCancel, ClientID: m.id(tagQuoteID), Account: c.neededAccount(m), Scope: m.digit(tagQuoteCancelType, "134"),
	}}
	symbols, products, why := c.quotesNamed(m, r.Scope)
	if m.faulty() {
		return
	}
	if why != msg.ReasonNone {
		c.decline(r, msg.MassQuoteID, why)
		return
	}
	command := msg.MassQuote{Request: c.requestID(), Account: r.Account}
	var pairs []msg.MassQuotePair
	for _, contract := range c.Directory.AllListed() {
		if r.Scope != cancelAll && !symbols[contract.Contract] && !products[contract.Product] {
			continue
		}
		// Only the last command counts the message and answers it. The others can safely run twice.
		if len(pairs) == msg.MaxQuotePairs {
			*c.command.MassQuote(c.party, pairs) = command
			c.noteSession(msg.FIXStepNone)
			c.makeRoom()
			pairs = pairs[:0]
		}
		pairs = append(pairs, msg.MassQuotePair{Contract: contract.Contract})
	}
	*c.command.MassQuote(c.party, pairs) = command
	c.noteRequest(r)
}

// quotesNamed reads the contracts or the products that a QuoteCancel lists.
func (c *connection) quotesNamed(m *message, scope uint8) (symbols map[msg.ContractID]bool, products map[msg.ProductID]bool, why msg.Reason) {
	if scope == cancelAll {
		return nil, nil, msg.ReasonNone
	}
	symbols, products = map[msg.ContractID]bool{}, map[msg.ProductID]bool{}
	m.require(tagNoQuoteEntries)
	for _, entry := range m.group(cancelledEntries) {
		name := entry.name(tagSymbol)
		contract := c.Directory.Listed(name)
		if scope == cancelProduct {
			if named := entry.group(underlyings); len(named) > 0 {
				name, contract = named[0].name(tagUnderlyingSymbol), nil
			}
			contract = cmp.Or(c.Directory.ListedIn(name), contract)
		}
		switch {
		case contract == nil && scope == cancelSymbols:
			why = msg.ReasonUnknownSymbol
		case contract == nil:
			why = msg.ReasonUnknownProduct
		case scope == cancelSymbols:
			symbols[contract.Contract] = true
		default:
			products[contract.Product] = true
		}
	}
	return symbols, products, why
}
