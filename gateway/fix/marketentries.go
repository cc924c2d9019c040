package fix

import (
	"cmp"
	"math/bits"
	"slices"
	"time"

	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// chosen leaves out the sides that the client did not ask for.
func (f *feed) chosen(d *market.Depth) *market.Depth {
	sides := new(market.Depth)
	if f.bids {
		sides.Bids = d.Bids
	}
	if f.offers {
		sides.Asks = d.Asks
	}
	return sides
}

func (f *feed) whole(d *market.Depth) body {
	b := textBody(tagMDReqID, f.id)
	b.text(tagSymbol, f.contract.Name)
	b.count(tagNoMDEntries, len(d.Bids)+len(d.Asks)+bits.OnesCount8(uint8(f.daily&f.prices.Known)))
	side := func(kind byte, levels []venue.Level) {
		for _, level := range levels {
			b.char(tagMDEntryType, kind)
			b.price(tagMDEntryPx, f.contract, level.Price)
			b.qty(tagMDEntrySize, f.contract, level.Qty)
		}
	}
	side(entryBid, d.Bids)
	side(entryOffer, d.Asks)
	for _, p := range dailyPrices {
		if value := f.dailyPrice(&f.prices, p.which); value != "" {
			b.char(tagMDEntryType, p.kind)
			b.text(tagMDEntryPx, value)
		}
	}
	return b
}

var dailyPrices = [...]struct {
	which msg.Known
	kind  byte
}{{msg.KnownOpening, entryOpening}, {msg.KnownSettlement, entrySettlement}}

// dailyPrice returns the opening or the settlement price, or "" if there is none or the client did not ask for it.
func (f *feed) dailyPrice(of *msg.ContractPrices, which msg.Known) string {
	switch f.daily & of.Known & which {
	case msg.KnownOpening:
		return of.Opening.Exact().String()
	case msg.KnownSettlement:
		return of.Settlement.Exact().String()
	}
	return ""
}

// priceChanges writes the entries that turn earlier daily prices into the feed's, and counts them.
func (f *feed) priceChanges(b *body, earlier *msg.ContractPrices) (entries int) {
	for _, p := range dailyPrices {
		was, now := f.dailyPrice(earlier, p.which), f.dailyPrice(&f.prices, p.which)
		switch {
		case was == now:
			continue
		case was == "":
			b.char(tagMDUpdateAction, actionNew)
		case now == "":
			b.char(tagMDUpdateAction, actionDelete)
		default:
			b.char(tagMDUpdateAction, actionChange)
		}
		entries++
		b.char(tagMDEntryType, p.kind)
		b.text(tagSymbol, f.contract.Name)
		b.text(tagMDEntryPx, now)
	}
	return entries
}

// changes writes the entries that turn one side of a book into another, and counts them.
// Deletions come first, so the client never holds more levels than it asked for.
func (f *feed) changes(b *body, kind byte, was, now []venue.Level) (entries int) {
	find := func(levels []venue.Level, price msg.Price) (int, bool) {
		return slices.BinarySearchFunc(levels, price, func(l venue.Level, price msg.Price) int {
			if kind == entryBid {
				return cmp.Compare(price, l.Price)
			}
			return cmp.Compare(l.Price, price)
		})
	}
	write := func(action byte, level venue.Level) {
		entries++
		b.char(tagMDUpdateAction, action)
		b.char(tagMDEntryType, kind)
		b.text(tagSymbol, f.contract.Name)
		b.price(tagMDEntryPx, f.contract, level.Price)
		if action != actionDelete {
			b.qty(tagMDEntrySize, f.contract, level.Qty)
		}
	}
	for _, level := range was {
		if _, stays := find(now, level.Price); !stays {
			write(actionDelete, level)
		}
	}
	for _, level := range now {
		if at, known := find(was, level.Price); !known {
			write(actionNew, level)
		} else if was[at] != level {
			write(actionChange, level)
		}
	}
	return entries
}

func (f *feed) traded(trades []market.News) body {
	b := textBody(tagMDReqID, f.id)
	b.count(tagNoMDEntries, len(trades))
	for _, news := range trades {
		if news.Other != nil {
			f.revised(&b, news.Other.TradeRevised())
			continue
		}
		t := &news.Trade
		at := time.Unix(0, int64(t.Time)).UTC()
		b.char(tagMDUpdateAction, actionNew)
		b.char(tagMDEntryType, entryTrade)
		b.whole(tagMDEntryID, uint64(t.Trade))
		if b.text(tagSymbol, f.contract.Name); t.Unpriced == msg.BoolFalse {
			b.price(tagMDEntryPx, f.contract, t.Price)
		}
		b.qty(tagMDEntrySize, f.contract, t.Qty)
		b.text(tagMDEntryDate, at.Format(dateLayout))
		b.text(tagMDEntryTime, at.Format("15:04:05.000"))
		if t.TradeKind != msg.TradeKindBook {
			b.text(tagText, t.TradeKind.String())
		}
	}
	return b
}

// revised writes the entry that deletes a trade or changes its price.
func (f *feed) revised(b *body, e *msg.TradeRevised) {
	const busted = '0' // DeleteReason
	if e.Undone == msg.BoolFalse {
		b.char(tagMDUpdateAction, actionChange)
	} else {
		b.char(tagMDUpdateAction, actionDelete)
		b.char(tagDeleteReason, busted)
	}
	b.char(tagMDEntryType, entryTrade)
	b.whole(tagMDEntryID, uint64(e.Trade))
	if b.text(tagSymbol, f.contract.Name); e.Undone == msg.BoolFalse {
		b.price(tagMDEntryPx, f.contract, e.Price)
	}
}
