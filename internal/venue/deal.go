package venue

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// A deal is a request for quote, an indication, or a reported trade. Deals are few
// beside orders and vary in size, so they live on the heap, bounded by limits.Deals.
type deal struct {
	msg.OpenDeal // as it was opened, without its request number
	id           msg.DealID
	firm         msg.FirmID
	user         msg.UserID // who opened it, or accepted its quote
	legs         []leg
	respondents  []respondent
	until        msg.Time // zero if only the close ends it
	quoted       bool
	accepted     msg.OfferID // awaiting affirmation
	affirmBy     msg.Time

	// Once it has traded, it stays only until it is published and can no longer be broken down.
	traded      bool
	first       msg.TradeID // zero while its trades stand undone
	kind        msg.TradeKind
	publishAt   msg.Time
	breakDownBy msg.Time

	slot dealSlot
}

type (
	leg      = msg.OpenDealLeg
	dealSlot uint32
)

// deals are those that are open or waiting. Slots exist only for the agenda.
type deals struct {
	byID  map[msg.DealID]*deal
	slots []*deal // from 1
	free  []dealSlot
	last  msg.DealID
}

func (d *deal) isRequest() bool { return d.Form <= msg.FormFirm }

func (v *Venue) roomForDeal(firm msg.FirmID) bool {
	return uint32(len(v.deals.byID)) < v.limits.Deals && v.firms[firm].deals < max(1, v.limits.Deals/4)
}

func (v *Venue) addDealSlot() {
	t := &v.timers.deals
	v.deals.slots, t.heap, t.timers = append(v.deals.slots, nil), append(t.heap, 0), append(t.timers, timer{})
}

func (v *Venue) keepDeal(d *deal) {
	all := &v.deals
	if len(all.free) == 0 {
		all.free = append(all.free, dealSlot(len(all.slots)))
		v.addDealSlot()
	}
	d.slot, all.free = all.free[len(all.free)-1], all.free[:len(all.free)-1]
	all.slots[d.slot], all.byID[d.id] = d, d
	v.firms[d.firm].deals++
	for i := range d.legs {
		v.markets[d.legs[i].Contract].deals++
	}
	v.timeDeal(d)
}

func (v *Venue) dropDeal(d *deal) {
	v.timers.deals.set(d.slot, never, 0)
	v.noteDue()
	v.deals.slots[d.slot], v.deals.free = nil, append(v.deals.free, d.slot)
	delete(v.deals.byID, d.id)
	v.firms[d.firm].deals--
	for i := range d.legs {
		v.markets[d.legs[i].Contract].deals--
	}
}

// timeDeal sets a deal's timer, or lets go of one that has traded and has nothing left to wait for.
func (v *Venue) timeDeal(d *deal) {
	at := min(cmp.Or(d.until, never), cmp.Or(d.affirmBy, never))
	if d.traded {
		if at = min(cmp.Or(d.publishAt, never), cmp.Or(d.breakDownBy, never)); at == never {
			v.dropDeal(d)
			return
		}
	}
	v.timers.deals.set(d.slot, at, uint64(d.id))
	v.noteDue()
}

func (v *Venue) dealDue(d *deal) {
	switch {
	case d.traded:
		if d.breakDownBy <= v.clock {
			d.breakDownBy = 0
		}
		v.publishIfDue(d)
		v.timeDeal(d)
	case d.accepted != 0 || !d.isRequest():
		v.endDeal(d, msg.NewsLapsed)
	default:
		v.endDeal(d, msg.NewsExpired)
	}
}

// openDeals returns those that have not traded, oldest first.
func (v *Venue) openDeals() (open []*deal) {
	for _, d := range v.deals.slots {
		if d != nil && !d.traded {
			open = append(open, d)
		}
	}
	slices.SortFunc(open, func(x, y *deal) int { return cmp.Compare(x.id, y.id) })
	return open
}

// endDealsIn ends the open deals with a leg in a contract.
func (v *Venue) endDealsIn(id msg.ContractID) {
	if v.markets[id].deals == 0 {
		return
	}
	for _, d := range v.openDeals() {
		if slices.ContainsFunc(d.legs, func(l leg) bool { return l.Contract == id }) {
			v.endDeal(d, msg.NewsExpired)
		}
	}
}

// leaveDeals ends the open deals of an account, and takes back its quotes.
func (v *Venue) leaveDeals(id msg.AccountID) {
	for _, d := range v.openDeals() {
		if d.Account == id {
			v.endDeal(d, msg.NewsCancelled)
		}
	}
	v.withdrawQuotes(func(_ *deal, o *offer) bool { return o.account == id })
}

// endDeal ends a deal that has not traded.
func (v *Venue) endDeal(d *deal, why msg.News) {
	if d.Form == msg.FormIndication {
		v.indicate(d, 0)
	}
	concerned, _ := d.offer(d.accepted)
	if !d.isRequest() && len(d.respondents) > 0 {
		concerned = &d.respondents[0]
	}
	v.tellEnd(d, why, concerned, offer{id: d.accepted})
	v.dropDeal(d)
}
