package venue

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue/auction"
)

// hideBook collects the orders that were resting when collection began.
func (v *Venue) hideBook(id msg.ContractID) {
	for side := book.Buy; side <= book.Sell; side++ {
		for h := v.books.FirstResting(bookOf(id), side); h != 0; h = v.books.FirstResting(bookOf(id), side) {
			v.hide(h, collected)
		}
	}
}

// An entrant is a collected order.
type entrant struct {
	h book.Handle
	book.Order
}

// uncross opens a contract that has collected orders.
func (v *Venue) uncross(id msg.ContractID) {
	price, willing := v.findAuctionPrice(id)
	for v.weed(willing, price) {
		price, willing = v.findAuctionPrice(id)
	}
	if len(willing) > 0 {
		v.fillAuction(willing, price)
		if v.contracts[id].watched && !v.staysCalm(id, price) {
			v.haltByTrade(id, price)
			return
		}
	}
	v.releaseCollected(id)
	if len(willing) > 0 {
		v.books.FireStops(bookOf(id), price)
	}
	v.confine(id)
}

// findAuctionPrice also returns the orders willing to trade at it, oldest first: none if nothing can trade.
func (v *Venue) findAuctionPrice(id msg.ContractID) (book.Price, []entrant) {
	line := v.appendQueue(v.appendQueue(v.doomed[:0], id, book.Buy, collected), id, book.Sell, collected)
	slices.SortFunc(line, v.byTurn)
	entrants, interest := make([]entrant, len(line)), make([]auction.Interest, len(line))
	for i, h := range line {
		s, _ := v.books.Status(h)
		entrants[i], interest[i] = entrant{h, s.Order}, auction.Interest{Side: s.Side, Price: s.Price, Qty: s.Qty}
	}
	c := &v.contracts[id]
	price, trades := auction.Price(interest, c.mark, c.marked)
	return price, slices.DeleteFunc(entrants, func(e entrant) bool { return !trades || !e.Takes(price) })
}

// weed cancels the orders that may not trade at the auction's price, and reports whether there were any.
func (v *Venue) weed(willing []entrant, price book.Price) (cancelled bool) {
	before := v.current.cancelled
	for _, e := range willing { // holds for an earlier price must not count against this one
		v.holdFor(e.h, e.Price)
	}
	kept := map[book.Owner][]entrant{} // each owner's are on one side
	for _, e := range willing {
		for own := kept[e.Owner]; len(own) > 0 && own[0].Side != e.Side && v.live(e.h); own = kept[e.Owner] {
			if v.preventWash(e.h, own[0].h, e.SelfTrade); !v.live(own[0].h) {
				kept[e.Owner] = own[1:]
			}
		}
		switch {
		case !v.live(e.h):
		case !v.covers(e.h, price):
			v.drop(e.h, msg.CauseRisk)
		default:
			if v.holdFor(e.h, price); e.Owner != book.NoOwner {
				kept[e.Owner] = append(kept[e.Owner], e)
			}
		}
	}
	return v.current.cancelled != before
}

// fillAuction fills by price, then time.
func (v *Venue) fillAuction(willing []entrant, price book.Price) {
	var sides [2][]entrant
	for _, e := range willing {
		sides[e.Side] = append(sides[e.Side], e)
	}
	bids, offers := sides[book.Buy], sides[book.Sell]
	slices.SortStableFunc(bids, func(x, y entrant) int { return cmp.Compare(y.Price, x.Price) })
	slices.SortStableFunc(offers, func(x, y entrant) int { return cmp.Compare(x.Price, y.Price) })
	for len(bids) > 0 && len(offers) > 0 {
		bid, bidLive := v.books.Status(bids[0].h)
		switch offer, offerLive := v.books.Status(offers[0].h); {
		case !bidLive:
			bids = bids[1:]
		case !offerLive:
			offers = offers[1:]
		default:
			v.meet(bids[0].h, offers[0].h, price, min(bid.Qty, offer.Qty), msg.TradeKindAuction)
		}
	}
}
