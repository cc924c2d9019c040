package venue

import (
	"cmp"
	"slices"
	"time"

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

// span returns a time limit of the venue's, or its default.
func span(set msg.Duration, otherwise time.Duration) msg.Duration {
	return cmp.Or(set, msg.Duration(otherwise))
}

// within returns the first instant that is not within a span of a time.
func within(from msg.Time, span msg.Duration) msg.Time {
	return from + min(msg.Time(span), never-2-max(from, 0)) + 1
}

func (v *Venue) defineVenue(m *msg.DefineVenue) msg.Reason {
	if min(m.RequestLife, m.CoreAffirm, m.PortfolioAffirm, m.BlockWindow, m.ArrangedWindow,
		m.ReviewWindow, m.ErrorReviewWindow, m.BrokerWindow, m.ResubmitWindow, m.CorrectionWindow) < 0 {
		return msg.ReasonBadMessage
	}
	v.settings = *m
	return msg.ReasonNone
}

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

// tellEnd gives the cause to the opener and at most one respondent. The others learn only that it is over.
func (v *Venue) tellEnd(d *deal, why msg.News, concerned *respondent, o offer) {
	v.tell(d, why, concerned, o, nil)
	for i := range d.respondents {
		if r := &d.respondents[i]; r != concerned && !r.passed {
			v.tellRespondent(d, r, msg.NewsEnded, offer{})
		}
	}
}

// tell gives news to a deal's opener, and to the respondent that it concerns, if any.
func (v *Venue) tell(d *deal, news msg.News, r *respondent, o offer, books []msg.DealNewsBook) {
	e := v.Out.DealNews(msg.Party{}, books)
	*e = msg.DealNews{
		Time: v.clock, Deal: d.id, Quote: o.id, Value: o.value, ToFirm: d.firm, ToAccount: d.Account, ToUser: d.user,
		ClientID: d.ClientID, News: news, Side: o.side, Own: msg.BoolTrue,
	}
	if news == msg.NewsAccepted {
		e.Until = d.affirmBy
	}
	if r != nil {
		if !r.indicated || r.made != 0 { // only its quote names an indication's author
			e.Firm = r.firm
		}
		v.tellRespondent(d, r, news, o)
	}
}

func (v *Venue) tellRespondent(d *deal, r *respondent, news msg.News, o offer) {
	e := v.Out.DealNews(msg.Party{}, nil)
	*e = msg.DealNews{
		Time: v.clock, Deal: d.id, Quote: o.id, Value: o.value, ToFirm: r.firm, ToUser: cmp.Or(o.from.User, r.offers[0].from.User, r.offers[1].from.User),
		Firm: r.firm, ClientID: o.clientID, News: news, Side: o.side,
	}
	if news == msg.NewsAccepted {
		e.Until = d.affirmBy
	}
}

// opening returns a deal as one of its parties may see it: the opener, if r is nil.
func (v *Venue) opening(d *deal, r *respondent) (msg.DealOpened, []msg.DealOpenedLeg) {
	e := msg.DealOpened{
		Time: v.clock, Deal: d.id, Value: d.Value, AgreedAt: d.AgreedAt, Until: d.until, Firm: d.firm, Asked: uint32(len(d.respondents)),
		Form: d.Form, Exemption: d.Exemption, TwoWay: d.TwoWay, Block: d.Block, Required: msg.BoolOf(v.required(d)),
	}
	if r == nil {
		e.ToFirm, e.ToAccount, e.ToUser, e.ClientID, e.Indication, e.Own = d.firm, d.Account, d.user, d.ClientID, d.Indication, msg.BoolTrue
	} else if e.ToFirm = r.firm; d.Anonymous != msg.BoolFalse {
		e.Firm = 0
	}
	if r != nil && r.indicated {
		e.Indication = d.Indication
	}
	legs := make([]msg.DealOpenedLeg, len(d.legs))
	for i, l := range d.legs {
		legs[i] = msg.DealOpenedLeg(l)
	}
	return e, legs
}

func (v *Venue) indicate(d *deal, qty msg.Lots) {
	*v.Out.Indicated(msg.Party{}) = d.indication(v.clock, qty)
}

func (d *deal) indication(now msg.Time, qty msg.Lots) msg.Indicated {
	l := &d.legs[0]
	return msg.Indicated{Time: now, Deal: d.id, Price: l.Price, Qty: qty, Contract: l.Contract, Side: l.Side, Priced: l.Priced}
}

// answerDeal answers a command about a deal.
func (v *Venue) answerDeal(why msg.Reason, account msg.AccountID, id *msg.ClientID, deal msg.DealID, quote msg.OfferID) {
	if why != msg.ReasonNone {
		v.explain(v.refuse(why, account, v.current.faulty, id))
		return
	}
	*v.Out.Done(v.current.from) = msg.Done{Time: v.clock, Request: v.answer(), DoneTemplate: v.current.template, Deal: deal, Quote: quote}
}
