package venue

import (
	"encoding/binary"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/index"
	"github.com/outcry/outcry/internal/msg"
)

// An order is what the venue keeps beside the book's own record: one cache line.
// A live order is in byClientID and in its stake's list for its side.
type order struct {
	id           msg.OrderID
	stake        stakeID
	older, newer book.Handle
	user         msg.UserID
	clientID     msg.ClientID
	channel      msg.Channel
	tif          msg.TIF
	customer     customer
	marks        marks
}

// customer packs the CTI, in the low four bits, with the origin.
type customer uint8

func customerOf(cti msg.CTI, origin msg.Origin) customer { return customer(cti) | customer(origin)<<4 }
func (c customer) cti() msg.CTI                          { return msg.CTI(c & 15) }
func (c customer) origin() msg.Origin                    { return msg.Origin(c >> 4) }

type marks uint8

const (
	// hasRef marks an iceberg or a stop. The market sees each slice after the first, and
	// a stop that has fired, under a fresh number: the order's own would give away what it is.
	hasRef marks = 1 << iota
	// keepsRef marks an order that is new or replaced, and so is next shown under the number that it has.
	keepsRef
	// isQuote marks one side of a mass quote.
	isQuote
	// heldApart marks an order that holds credit at extra.heldAt, and not at its own price.
	heldApart
	// timed marks an order that has a timer.
	timed
	// inCross marks a side of a cross during its exposure, and abandoned a hidden side whose other was cancelled.
	inCross
	abandoned
)

// An extra lies beside an order, and is touched only under the mark that each field names.
type extra struct {
	heldAt  book.Price  // under heldApart
	partner book.Handle // under inCross; zero once the other side has ended
}

func (o *order) party() msg.Party { return msg.Party{User: o.user, Channel: o.channel} }

// ref returns the number by which the market knows a shown order.
func (v *Venue) ref(h book.Handle, o *order) msg.OrderID {
	if o.marks&hasRef != 0 {
		return v.refs[h]
	}
	return o.id
}

func (v *Venue) hashOf(account msg.AccountID, id *msg.ClientID) index.Hash {
	le, seed := binary.LittleEndian, v.seed^0xe7037ed1a0b428db
	sum := index.Mix(le.Uint64(id[0:])^seed, le.Uint64(id[8:])^seed*0x8ebc6af09c88c6e3) +
		index.Mix(le.Uint64(id[16:])^seed*0x589965cc75374cc3, le.Uint64(id[24:])^seed*0x1d8e4e27c47d124f)
	return index.Hash(index.Mix(sum^seed, (uint64(le.Uint32(id[32:]))<<32|uint64(account))^0x9e3779b97f4a7c15) >> 16)
}

// find returns an account's live order with the given id, or zero, and the id's hash.
func (v *Venue) find(account msg.AccountID, id *msg.ClientID) (book.Handle, index.Hash) {
	hash := v.hashOf(account, id)
	for s := v.byClientID.First(hash); s != 0; s = v.byClientID.Next(s) {
		if o := &v.orders[s]; o.clientID.Is(id) && v.stakes[o.stake].account == account {
			return book.Handle(s), hash
		}
	}
	return 0, hash
}

// enlist makes an order live. Here and in delist, the unused order 0 absorbs
// the writes meant for a missing neighbour.
func (v *Venue) enlist(h book.Handle, o *order, st *stake, side book.Side, hash index.Hash) {
	o.older, o.newer = st.newest[side&1], 0
	v.orders[o.older].newer = h
	st.newest[side&1] = h
	v.accounts[st.account].orders++
	v.byClientID.Insert(hash, index.Slot(h))
}

func (v *Venue) delist(h book.Handle, o *order, st *stake, side book.Side) {
	older, newer, newest := o.older, o.newer, st.newest[side&1]
	v.orders[older].newer = newer
	v.orders[newer].older = older
	if newer == 0 {
		newest = older
	}
	st.newest[side&1] = newest
	if o.marks&(isQuote|timed|inCross) != 0 {
		v.forget(h, o, st, side)
	}
	v.accounts[st.account].orders--
	v.byClientID.Remove(index.Slot(h))
}

// forget undoes what only some orders have.
func (v *Venue) forget(h book.Handle, o *order, st *stake, side book.Side) {
	if o.marks&isQuote != 0 {
		st.quotes[side&1] = 0
	}
	if o.marks&inCross != 0 {
		v.unlink(h)
	}
	if o.marks&timed != 0 {
		v.timeOrder(h, never)
	}
}
