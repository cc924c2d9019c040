package fix

import (
	"slices"

	"github.com/quickfixgo/quickfix"
)

// group returns the entries of a repeating group, or none if it is absent.
func (f fields) group(shape *quickfix.RepeatingGroup) []fields {
	if !f.has(shape.Tag()) || f.of.faulty() { // quickfixgo panics on a count with no value
		return nil
	}
	read := shape.Clone().(*quickfix.RepeatingGroup)
	if fault := f.values.GetGroup(read); fault != nil {
		f.of.fail(fault)
		return nil
	}
	entries := make([]fields, read.Len())
	for i := range entries {
		entries[i] = fields{values: &read.Get(i).FieldMap, of: f.of}
	}
	return entries
}

// groupOf describes a group by its count, its tags with the first one first, and the groups inside it.
func groupOf(count tag, tags []tag, nested ...quickfix.GroupItem) *quickfix.RepeatingGroup {
	var items quickfix.GroupTemplate
	for _, t := range tags {
		items = append(items, quickfix.GroupElement(t))
	}
	return quickfix.NewRepeatingGroup(count, append(items, nested...))
}

// The groups that clients send, which stand in for a dictionary. A tag that is not
// listed ends its group, so those that engines commonly add are listed by number, to be passed over.
var (
	instrument = []tag{tagSymbol, 65, 48, 22, 460, 461, 167, 762, 200, 541, 202, 231, 207, 106, 107, 15}
	underlying = []tag{tagUnderlyingSymbol, 312, 309, 305, 462, 463, 310, 763, 313, 542, 316, 436, 308, 306, 307, 318}

	quoteEntries = groupOf(tagNoQuoteEntries, slices.Concat(
		[]tag{tagQuoteEntryID, tagBidPx, tagOfferPx, tagBidSize, tagOfferSize, tagValidUntilTime, tagTransactTime, tagOrdType}, instrument))
	quoteSets = groupOf(tagNoQuoteSets, slices.Concat(
		[]tag{tagQuoteSetID, tagQuoteSetValidUntilTime, 304, tagLastFragment}, underlying), quoteEntries)
	underlyings      = groupOf(tagNoUnderlyings, underlying)
	cancelledEntries = groupOf(tagNoQuoteEntries, instrument, underlyings)
	relatedSymbols   = groupOf(tagNoRelatedSym, instrument)
	entryTypes       = groupOf(tagNoMDEntryTypes, []tag{tagMDEntryType})

	parties    = groupOf(tagNoPartyIDs, []tag{tagPartyID, tagPartyIDSource, tagPartyRole}, groupOf(tagNoPartySubIDs, []tag{tagPartySubID, tagPartySubIDType}))
	crossSides = groupOf(tagNoSides, []tag{
		tagSide, tagClOrdID, tagAccount, tagOrderQty, tagCustOrderCapacity, tagText, 526, 583, 75, 660, 581, 854, 528, 529, 77, 635, 377, 659,
	}, parties)

	dealStipulations = groupOf(tagNoStipulations, []tag{tagStipulationType, tagStipulationValue})
	legStipulations  = groupOf(tagNoLegStipulations, []tag{tagLegStipulationType, tagLegStipulationValue})
	dealLegs         = groupOf(tagNoLegs, []tag{
		tagLegSymbol, tagLegSide, tagLegQty, tagLegRefID, tagLegPrice, tagLegLastPx, 601, 602, 603, 607, 608, 609, 764, 610, 611, 614, 616, 620, 556,
	}, legStipulations)
	reportSides = groupOf(tagNoSides, []tag{
		tagSide, tagOrderID, tagClOrdID, tagAccount, tagText, tagCurrency, tagComplianceID, 198, 526, 660, 581, 578, 579, 377, 528, 529, 77, 635,
	}, parties, dealStipulations)
)

// requireInside catches a last entry that an unknown tag cut short, which would pass for one that pulls its quotes.
func requireInside(m *message, entries []fields, tags ...tag) {
	for _, t := range tags {
		outside := m.occurrences(t)
		for _, entry := range entries {
			if entry.has(t) {
				outside--
			}
		}
		if outside != 0 {
			m.wrong(t, rejectMisplaced, "is repeated in its entry, or follows a tag that entries may not hold")
		}
	}
}
