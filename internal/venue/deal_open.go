package venue

import (
	"cmp"
	"slices"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// requiredRespondents is how many unaffiliated firms a required transaction must be shown to.
const requiredRespondents = 3

func (v *Venue) openDeal(m *msg.OpenDeal, legs []leg, firms []msg.OpenDealFirm) {
	v.current.faulty = 0
	d := &deal{OpenDeal: *m, id: v.deals.last + 1, user: v.current.from.User}
	d.Request = 0
	why := v.vetDeal(d, legs, firms)
	if why == msg.ReasonNone && m.OtherAccount != 0 {
		why = v.checkTrade(d.booking(offer{account: m.OtherAccount, value: m.Value, side: legs[0].Side.Opposite()}))
	}
	if why == msg.ReasonNone {
		v.deals.last++
		v.keepDeal(d)
		v.announce(d)
	}
	v.answerDeal(why, m.Account, &m.ClientID, d.id, 0)
}

// announce tells the parties of a new deal, and trades one for which both sides were entered.
func (v *Venue) announce(d *deal) {
	e, legs := v.opening(d, nil)
	*v.Out.DealOpened(msg.Party{}, legs) = e
	for i := range d.respondents {
		e, legs := v.opening(d, &d.respondents[i])
		*v.Out.DealOpened(msg.Party{}, legs) = e
	}
	if d.Form == msg.FormIndication {
		v.indicate(d, d.legs[0].Qty)
	} else if d.OtherAccount != 0 {
		v.execute(d, &d.respondents[0], offer{account: d.OtherAccount, value: d.Value, side: d.legs[0].Side.Opposite(), from: v.current.from})
	}
}

// actsFor is admit for a reported trade, which an account's broker may also enter.
func (v *Venue) actsFor(id msg.AccountID) msg.Reason {
	why := v.admit(id)
	if sender := v.sender(); why == msg.ReasonNotPermitted && sender.role == msg.RoleBroker && sender.firm == v.accounts[id].broker {
		return msg.ReasonNone
	}
	return why
}

func (d *deal) wellFormed() bool {
	reported, flags := d.Form >= msg.FormBlock, d.TwoWay|d.Anonymous|d.Block
	return d.Form <= msg.FormArranged && d.Exemption <= msg.ExemptionSecurityBasedSwap && flags <= msg.BoolTrue &&
		(d.isRequest() || flags == 0 && d.Indication == 0) &&
		(d.Form == msg.FormFirm || d.Anonymous == 0 && d.EndsAt == 0) &&
		(reported || d.OtherAccount == 0 && d.AgreedAt == 0 && d.Value.Mantissa == 0)
}

// vetDeal checks a new deal, and fills in the rest of it.
func (v *Venue) vetDeal(d *deal, legs []leg, firms []msg.OpenDealFirm) msg.Reason {
	admit := v.admit
	if d.Form >= msg.FormBlock {
		admit = v.actsFor
	}
	switch why := admit(d.Account); {
	case why != msg.ReasonNone:
		return why
	case !d.ClientID.Printable():
		return msg.ReasonBadID
	case !d.wellFormed():
		return msg.ReasonBadMessage
	case d.OtherAccount != 0 && admit(d.OtherAccount) != msg.ReasonNone:
		return msg.ReasonNotPermitted
	}
	d.firm, d.legs, d.Value = v.accounts[d.Account].firm, slices.Clone(legs), msg.DecimalNear(d.Value.Exact())
	if why := v.vetLegs(d); why != msg.ReasonNone {
		return why
	}
	if !v.roomForDeal(d.firm) {
		return msg.ReasonDealsFull
	}
	if v.required(d) && (d.Form == msg.FormIndication || d.Form == msg.FormArranged) {
		return msg.ReasonRequired
	}
	if d.Form >= msg.FormBlock {
		return v.vetReport(d, firms)
	}
	if why := v.checkAccess(d.Account, d.legs, d.Anonymous == msg.BoolFalse); why != msg.ReasonNone || d.Form == msg.FormIndication {
		return why
	}
	return v.vetRequest(d, firms)
}

func (v *Venue) vetLegs(d *deal) msg.Reason {
	most := msg.MaxLegs
	if d.Form == msg.FormIndication {
		most = 1
	}
	for i := range d.legs {
		l := &d.legs[i]
		if !v.listed(l.Contract) {
			return msg.ReasonUnknownSymbol
		}
		v.current.faulty = l.Contract
		c, rules := &v.contracts[l.Contract], &v.productOf(l.Contract).rules
		if d.Form == msg.FormCore || d.Form == msg.FormFirm {
			most = min(most, msg.MaxCoreLegs, int(cmp.Or(rules.CoreLegs, msg.MaxCoreLegs)))
		}
		switch {
		case l.Side != msg.SideBuy && l.Side != msg.SideSell || l.Priced > msg.BoolTrue || l.Priced == msg.BoolFalse && l.Price != 0 || !l.Terms.Printable():
			return msg.ReasonBadMessage
		case c.spread || len(d.legs) == 1 && l.Priced != msg.BoolFalse && d.Form != msg.FormIndication:
			return msg.ReasonBadLegs
		case rules.Currency != v.productOf(d.legs[0].Contract).rules.Currency:
			return msg.ReasonMixedCurrencies
		}
	}
	if v.current.faulty = 0; len(d.legs) == 0 || len(d.legs) > most {
		return breach(v, msg.ReasonBadLegs, int64(len(d.legs)), int64(most))
	}
	return v.checkLegs(d.legs)
}

// required reports whether a deal is a required transaction, as opposed to a permitted one.
func (v *Venue) required(d *deal) bool {
	return d.Exemption == msg.ExemptionNone && slices.ContainsFunc(d.legs, func(l leg) bool { return v.contracts[l.Contract].defined.Required != msg.BoolFalse })
}

func (v *Venue) vetRequest(d *deal, firms []msg.OpenDealFirm) msg.Reason {
	switch d.Form {
	case msg.FormCore:
		d.until = v.later(span(v.settings.RequestLife, 30*time.Minute))
	case msg.FormFirm:
		if d.until = min(d.EndsAt, never-1); d.EndsAt != 0 && d.EndsAt <= v.clock {
			return breach(v, msg.ReasonAlreadyExpired, d.EndsAt, v.clock)
		}
	}
	needed := 1
	if d.Block != msg.BoolFalse {
		if why := v.checkBlock(d.Account, d.legs, nil); why != msg.ReasonNone {
			return why
		}
	} else if v.required(d) {
		needed = requiredRespondents
	}
	if why := v.gather(d, firms); why != msg.ReasonNone {
		return why
	}
	count := len(d.respondents)
	if needed > 1 {
		count = v.unaffiliated(d)
	}
	if count < needed {
		return breach(v, msg.ReasonTooFewRespondents, int64(count), int64(needed))
	}
	return msg.ReasonNone
}

// gather makes respondents of the firms that can be asked.
func (v *Venue) gather(d *deal, firms []msg.OpenDealFirm) msg.Reason {
	if len(firms) > msg.MaxRespondents {
		return msg.ReasonTooManyRespondents
	}
	ask := func(id msg.FirmID) {
		if f := &v.firms[id]; id != d.firm && !f.suspended && !f.ineligible && d.respondent(id) == nil {
			d.respondents = append(d.respondents, respondent{firm: id})
		}
	}
	for _, f := range firms {
		if !v.knownFirm(f.Firm) {
			return msg.ReasonUnknownFirm
		}
		ask(f.Firm)
	}
	if d.Indication != 0 {
		shown := v.deals.byID[d.Indication]
		if shown == nil || shown.Form != msg.FormIndication || !slices.ContainsFunc(d.legs, func(l leg) bool { return l.Contract == shown.legs[0].Contract }) {
			return msg.ReasonUnknownDeal
		}
		if ask(shown.firm); d.respondent(shown.firm) != nil {
			d.respondent(shown.firm).indicated = true
		}
	}
	if len(d.respondents) > msg.MaxRespondents {
		return msg.ReasonTooManyRespondents
	}
	return msg.ReasonNone
}

// unaffiliated counts the respondents, taking affiliates once and the requester's not at all.
func (v *Venue) unaffiliated(d *deal) (count int) {
	groups := []msg.Name{v.firms[d.firm].affiliation}
	for i := range d.respondents {
		if group := v.firms[d.respondents[i].firm].affiliation; group == (msg.Name{}) || !slices.Contains(groups, group) {
			groups, count = append(groups, group), count+1
		}
	}
	return count
}

func (v *Venue) vetReport(d *deal, firms []msg.OpenDealFirm) msg.Reason {
	switch {
	case d.OtherAccount != 0 && len(firms) == 0:
		d.respondents = []respondent{{firm: v.accounts[d.OtherAccount].firm}}
	case d.OtherAccount != 0 || len(firms) != 1:
		return msg.ReasonBadMessage
	case !v.knownFirm(firms[0].Firm):
		return msg.ReasonUnknownFirm
	default:
		d.respondents = []respondent{{firm: firms[0].Firm}}
	}
	window := span(v.settings.ArrangedWindow, 15*time.Minute)
	if d.Form == msg.FormBlock {
		d.Block, window = msg.BoolTrue, span(v.settings.BlockWindow, 10*time.Minute)
	}
	d.AgreedAt = cmp.Or(d.AgreedAt, v.clock)
	if d.until = within(d.AgreedAt, window); d.AgreedAt > v.clock {
		return msg.ReasonBadTime
	} else if d.until <= v.clock {
		return breach(v, msg.ReasonTooLate, v.clock, d.until-1)
	}
	if slices.ContainsFunc(d.legs, func(l leg) bool { return d.AgreedAt < v.openedAt(v.productOf(l.Contract)) }) {
		return msg.ReasonBadTime
	}
	b := d.booking(offer{value: d.Value, side: d.legs[0].Side.Opposite()})
	if why := v.checkTerms(b); why != msg.ReasonNone {
		return why
	}
	return v.checkParties(b, 0)
}

// openedAt returns when an open product's trading day began.
func (v *Venue) openedAt(p *product) msg.Time {
	for _, day := range p.days {
		if p.hasHours && v.clock < day.ClosesAt {
			return day.OpensAt
		}
	}
	return v.dayBegan
}
