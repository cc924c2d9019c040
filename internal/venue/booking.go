package venue

import (
	"slices"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A booking is trades about to be made away from the book, between two accounts.
type booking struct {
	legs      []leg // with the first party's sides
	value     msg.Decimal
	parties   [2]dealer
	asking    int // the party whose command this is, and who may be told its figures
	kind      msg.TradeKind
	deal      msg.DealID
	originals []msg.TradeID // by leg, if a revision makes it
	exemption msg.Exemption
	agreedAt  msg.Time
	publishAt msg.Time
	block     bool
	atValue   bool // its one leg has yet to take the deal's price
}

// A dealer is one party to a booking. The second is the one who provides the price.
type dealer struct {
	account   msg.AccountID
	user      msg.UserID
	clientID  msg.ClientID
	anonymous bool
	uncharged bool // it has already paid, or the trade only reverses another
}

// sideOf returns a party's side in a leg.
func sideOf(party int, l *leg) book.Side { return bookSide(l.Side) ^ book.Side(party) }

// booking returns what a deal would trade with an offer.
func (d *deal) booking(o offer) *booking {
	b := &booking{
		legs: slices.Clone(d.legs), value: o.value, kind: msg.TradeKindQuote, deal: d.id, exemption: d.Exemption, agreedAt: d.AgreedAt,
		block: d.Block != msg.BoolFalse, atValue: len(d.legs) == 1,
		parties: [2]dealer{
			{account: d.Account, user: d.user, clientID: d.ClientID, anonymous: d.Anonymous != msg.BoolFalse},
			{account: o.account, user: o.from.User, clientID: o.clientID},
		},
	}
	for i := 0; i < len(b.legs) && o.side == d.legs[0].Side; i++ {
		b.legs[i].Side = b.legs[i].Side.Opposite()
	}
	if b.block {
		b.kind = msg.TradeKindBlock
	} else if d.Form == msg.FormArranged {
		b.kind = msg.TradeKindArranged
	}
	return b
}

// chargedAt returns the price at which a leg uses credit.
func (v *Venue) chargedAt(l *leg, value msg.Decimal) book.Price {
	if c := &v.contracts[l.Contract]; l.Priced != msg.BoolFalse {
		return l.Price
	} else if c.marked {
		return c.mark
	}
	return v.ticksNear(l.Contract, value.Exact())
}

// execute trades a deal that has passed checkTrade with this offer.
func (v *Venue) execute(d *deal, r *respondent, o offer) {
	b := d.booking(o)
	v.priceOneLeg(b)
	b.publishAt = v.clock
	for i := 0; i < len(b.legs) && b.block; i++ {
		b.publishAt = max(b.publishAt, v.later(v.productOf(b.legs[i].Contract).rules.BlockDelay))
	}
	first := v.book(b)
	v.tellEnd(d, msg.NewsTraded, r, o)
	d.traded, d.first, d.kind, d.publishAt, d.legs, d.Value, d.OtherAccount = true, first, b.kind, b.publishAt, b.legs, b.value, o.account
	if d.respondents, d.accepted, d.affirmBy = nil, 0, 0; len(d.legs) > 1 {
		d.breakDownBy = within(v.clock, msg.Duration(24*time.Hour))
	}
	v.publishIfDue(d)
	v.timeDeal(d)
}

func (v *Venue) publishIfDue(d *deal) {
	if d.publishAt <= v.clock && (d.publishAt != 0 || v.clock == 0) {
		if d.publishAt = 0; d.first != 0 {
			v.publish(d.first, d.legs, d.kind)
		}
	}
}

func (v *Venue) publish(first msg.TradeID, legs []leg, kind msg.TradeKind) {
	for i, l := range legs {
		*v.Out.Traded(msg.Party{}) = msg.Traded{
			Time: v.clock, Price: l.Price, Qty: l.Qty, Trade: first + msg.TradeID(i), Contract: l.Contract, TradeKind: kind, Unpriced: l.Priced ^ msg.BoolTrue,
		}
	}
}

// book makes a booking's trades, and returns the number of the first.
func (v *Venue) book(b *booking) msg.TradeID {
	buyer := int(bookSide(b.legs[0].Side)) // of the first leg
	principals, reporter := v.principals(b.parties[buyer].account, b.parties[buyer^1].account, b.legs[0].Contract, sideOf(1, &b.legs[0]))
	for i := range b.legs {
		l := &b.legs[i]
		v.lastTrade++
		e := msg.Booked{
			Time: v.clock, Trade: v.lastTrade, Deal: b.deal, Price: l.Price, Qty: l.Qty, PackagePrice: b.value, AgreedAt: b.agreedAt, PublishAt: b.publishAt,
			Contract: l.Contract, StartDate: l.StartDate, EndDate: l.EndDate, Leg: uint16(i), Legs: uint16(len(b.legs)), Terms: l.Terms,
			TradeKind: b.kind, Exemption: b.exemption, Priced: l.Priced,
		}
		if e.Bid, e.Ask, e.TwoSided = v.touch(l.Contract); b.originals != nil {
			e.Original = b.originals[i]
		}
		for side := book.Buy; side <= book.Sell; side++ {
			party := int(side ^ bookSide(l.Side))
			e.Principal, e.Counterparty = principals[party^buyer], principals[party^buyer^1]
			if e.Reports, e.Provider = msg.BoolOf(party^buyer == int(reporter)), msg.BoolOf(party == 1); b.parties[party^1].anonymous {
				e.Counterparty = 0
			}
			v.bookParty(b, l, &b.parties[party], side, e)
		}
	}
	return v.lastTrade - msg.TradeID(len(b.legs)) + 1
}

func (v *Venue) bookParty(b *booking, l *leg, who *dealer, side book.Side, e msg.Booked) {
	acct := &v.accounts[who.account]
	var charge risk.Amount
	if !who.uncharged {
		charge = v.contracts[l.Contract].hold(v.chargedAt(l, b.value), l.Qty)
		acct.credit.Use(charge)
	}
	e.Account, e.User, e.ClientID, e.Side, e.Charged = who.account, who.user, who.clientID, wireSide(side), msg.Amount(charge)
	e.CTI, e.Origin = acct.customer.cti(), acct.customer.origin()
	if *v.Out.Booked(msg.Party{}) = e; b.kind == msg.TradeKindOffset { // its trade has been unwound already
		return
	}
	s := v.stakeOf(who.account, l.Contract)
	st := &v.stakes[s]
	v.addOpen(s, st, side, l.Qty)
	if st.Fill(side, l.Qty); st.watched {
		v.countFill(s, side, l.Qty)
	}
}

// touch returns a book's best prices, if it has both.
func (v *Venue) touch(id msg.ContractID) (bid, ask book.Price, twoSided msg.Bool) {
	bid, hasBid := v.books.Best(bookOf(id), book.Buy)
	if ask, hasAsk := v.books.Best(bookOf(id), book.Sell); hasBid && hasAsk {
		return bid, ask, msg.BoolTrue
	}
	return 0, 0, msg.BoolFalse
}
