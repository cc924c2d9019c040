package venue

import (
	"cmp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// The queues in which orders wait outside the book.
const (
	principals book.Queue = 1 + iota // of a work-up's two original parties
	joiners                          // everyone else in a work-up
	collected                        // for an auction, or on their way back to the book
	crossing                         // the hidden sides of crosses
)

// director is the Venue as a book under direction sees it.
type director Venue

func (d *director) Arrived(b book.ID, h book.Handle, o *book.Order) {
	v, id := (*Venue)(d), contractOf(b)
	switch m := &v.markets[id]; {
	case m.state.Collecting != msg.BoolFalse:
		v.books.Park(h, collected)
	case m.session.on():
		v.join(id, h, o)
	case v.books.Sweep(h) && m.state.State == msg.StateOpen:
		v.startWorkUp(id, h, o)
	case v.live(h) && mayRest(o):
		v.books.Show(h)
	}
}

func mayRest(o *book.Order) bool { return o.Type == book.Limit && o.TIF == book.Rest }

// live reports whether a handle still names an order. No new order may have been accepted since it did.
func (v *Venue) live(h book.Handle) bool {
	_, ok := v.books.Status(h)
	return ok
}

// hide takes a resting order off the book and the feed.
func (v *Venue) hide(h book.Handle, q book.Queue) {
	o := &v.orders[h]
	s, _ := v.books.Status(h)
	v.resized(h, o, &v.stakes[o.stake], s.Side, s.Price, s.Shown, 0)
	o.marks |= keepsRef
	v.books.Park(h, q)
}

// oldest returns the order that has waited longest in a queue, on either side, or zero.
func (v *Venue) oldest(id msg.ContractID, q book.Queue) book.Handle {
	bid, offer := v.books.First(bookOf(id), book.Buy, q), v.books.First(bookOf(id), book.Sell, q)
	if bid == 0 || offer != 0 && v.books.Turn(offer) < v.books.Turn(bid) {
		return offer
	}
	return bid
}

// releaseCollected lets a contract's collected orders into its book, oldest first. One that
// trades there may halt the product, and so cancel the rest.
func (v *Venue) releaseCollected(id msg.ContractID) {
	for h := v.oldest(id, collected); h != 0; h = v.oldest(id, collected) {
		s, _ := v.books.Status(h)
		best, ok := v.books.Best(bookOf(id), s.Side.Opposite())
		if v.holdFor(h, s.Price); ok && s.Takes(best) && !v.covers(h, best) {
			v.drop(h, msg.CauseRisk)
			continue
		}
		v.books.Release(h)
	}
}

// meet trades two parked orders, or keeps one owner's from trading.
func (v *Venue) meet(taker, maker book.Handle, price book.Price, qty book.Lots, kind msg.TradeKind) {
	in, _ := v.books.Status(taker)
	if resting, _ := v.books.Status(maker); in.Owner != book.NoOwner && in.Owner == resting.Owner {
		v.preventWash(taker, maker, in.SelfTrade)
		return
	}
	v.current.kind = kind
	v.books.Pair(taker, maker, price, qty)
	v.current.kind = msg.TradeKindBook
}

func (v *Venue) preventWash(later, earlier book.Handle, choice book.SelfTrade) {
	if choice != book.CancelIncoming {
		v.drop(earlier, msg.CauseSelfTrade)
	}
	if choice != book.CancelResting {
		v.drop(later, msg.CauseSelfTrade)
	}
}

func (v *Venue) appendQueue(line []book.Handle, id msg.ContractID, side book.Side, q book.Queue) []book.Handle {
	for h := v.books.First(bookOf(id), side, q); h != 0; h = v.books.Next(h) {
		line = append(line, h)
	}
	return line
}

func (v *Venue) byTurn(x, y book.Handle) int { return cmp.Compare(v.books.Turn(x), v.books.Turn(y)) }
