package fix

import (
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// agree objects if a message repeats a deal's symbols or sizes wrongly: its sender would trade what it did not mean to.
func (e *dealEntry) agree(d *dealFound, qtyTags ...tag) {
	switch len(d.legs) {
	case 0:
	case 1:
		e.agreeOnLeg(e.m.fields, &d.legs[0], tagSymbol, qtyTags...)
	default:
		e.agreeOnSize(e.m.fields, decimal.NewFromInt(1), qtyTags...)
		e.agreeOnLegs(d, e.legEntries())
	}
}

func (e *dealEntry) agreeOnLegs(d *dealFound, entries []fields) {
	if len(d.legs) == 0 || len(entries) == 0 {
		return
	}
	if len(entries) != len(d.legs) {
		e.object("NoLegs(555) must be the deal's own, %d", len(d.legs))
		return
	}
	for i, entry := range entries {
		e.agreeOnLeg(entry, &d.legs[i], tagLegSymbol, tagLegQty)
	}
}

func (e *dealEntry) agreeOnLeg(f fields, leg *msg.DealOpenedLeg, symbolTag tag, qtyTags ...tag) {
	own, symbol := e.Directory.Contracts.ByID(leg.Contract), f.name(symbolTag)
	if named := e.Directory.Contracts.ByName(symbol); symbol != "" && symbol != noSymbol && (named == nil || named.Contract != own.Contract) {
		e.object("tag %d must be the deal's own, %s, and not %s", symbolTag, own.Name, symbol)
	}
	e.agreeOnSize(f, own.LotStep.Decimal().Mul(decimal.NewFromInt(int64(leg.Qty))), qtyTags...)
}

func (e *dealEntry) agreeOnSize(f fields, size decimal.Decimal, tags ...tag) {
	for _, t := range tags {
		if f.has(t) && !f.decimal(t).Decimal().Equal(size) {
			e.object("tag %d must be %s: a deal trades whole or not at all", t, size)
		}
	}
}

// agreeOnPrice is agree for the price of a quote or a reported trade.
func (e *dealEntry) agreeOnPrice(d *dealFound, tags ...tag) {
	for _, t := range tags {
		if d.price != nil && e.m.has(t) && !e.m.decimal(t).Decimal().Equal(d.price.Exact()) {
			e.object("tag %d must be %v, the price of %v", t, d.price.Exact(), d.dealName)
		}
	}
}

// agreeOnQuote is agreeOnPrice for a quote, whose other side may be repeated beside it.
func (e *dealEntry) agreeOnQuote(d *dealFound) {
	if d.side == msg.SideNone {
		return
	}
	own, other := quotePriceTags[d.side], quotePriceTags[d.side.Opposite()]
	if e.agreeOnPrice(d, tagPrice, own); e.m.has(other) && !e.m.has(own) {
		e.object("tag %d is the other side from %v", other, d.dealName)
	}
}
