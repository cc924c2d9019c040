package venue

import (
	"cmp"
	"slices"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A respondent is a firm that was asked for a quote, or to affirm a reported trade.
type respondent struct {
	firm      msg.FirmID
	offers    [2]offer // by its own side in the first leg
	made      uint64   // quotes so far
	passed    bool
	indicated bool // the request came of its indication
}

// An offer is one live quote. Its id counts only its own firm's, so it says nothing of the others.
type offer struct {
	id       msg.OfferID
	value    msg.Decimal
	account  msg.AccountID
	from     msg.Party
	clientID msg.ClientID
	side     msg.Side
}

func (d *deal) respondent(firm msg.FirmID) *respondent {
	if at := slices.IndexFunc(d.respondents, func(r respondent) bool { return r.firm == firm }); at >= 0 {
		return &d.respondents[at]
	}
	return nil
}

// offer finds a live quote, or returns nils.
func (d *deal) offer(id msg.OfferID) (*respondent, *offer) {
	for i := range d.respondents {
		for side := range d.respondents[i].offers {
			if r := &d.respondents[i]; id != 0 && r.offers[side].id == id {
				return r, &r.offers[side]
			}
		}
	}
	return nil, nil
}

func (v *Venue) stepDeal(m *msg.StepDeal) {
	v.current.faulty = 0
	quote, why := m.Quote, msg.ReasonUnknownDeal
	switch d := v.deals.byID[m.Deal]; {
	case m.DealStep == msg.StepNone || m.DealStep > msg.StepCancel || m.Side > msg.SideSell:
		why = msg.ReasonBadMessage
	case !m.ClientID.Printable():
		why = msg.ReasonBadID
	case m.Account != 0 && v.actsFor(m.Account) != msg.ReasonNone: // first, or the answer would say whether the deal exists
		why = v.actsFor(m.Account)
	case d == nil || d.traded:
	case m.DealStep >= msg.StepTarget:
		why = v.openersStep(d, m)
	default:
		quote, why = v.respondentsStep(d, m)
	}
	v.answerDeal(why, m.Account, &m.ClientID, m.Deal, quote)
}

func (v *Venue) openersStep(d *deal, m *msg.StepDeal) msg.Reason {
	switch {
	case v.admit(d.Account) != msg.ReasonNone && (d.Form < msg.FormBlock || v.actsFor(d.Account) != msg.ReasonNone):
		return v.strangerTo(d)
	case d.accepted != 0:
		return breach(v, msg.ReasonAffirming, 0, d.affirmBy)
	case m.DealStep == msg.StepCancel:
		v.endDeal(d, msg.NewsCancelled)
	case !d.isRequest():
		return msg.ReasonBadMessage
	case m.DealStep == msg.StepAccept:
		return v.accept(d, m.Quote)
	default:
		news, level := msg.NewsRefresh, offer{}
		if m.DealStep == msg.StepTarget {
			news, level.value = msg.NewsTarget, msg.DecimalNear(m.Value.Exact())
		}
		v.tell(d, news, nil, level, nil)
		for i := range d.respondents {
			if r := &d.respondents[i]; !r.passed {
				v.tellRespondent(d, r, news, level)
			}
		}
	}
	return msg.ReasonNone
}

// strangerTo refuses a step that is not the sender's to take. Only a party learns that the deal exists.
func (v *Venue) strangerTo(d *deal) msg.Reason {
	sender := v.sender()
	if r := d.respondent(sender.firm); sender.role == msg.RoleTrader && (r != nil && !r.passed || v.admit(d.Account) == msg.ReasonNone) {
		return msg.ReasonNotPermitted
	}
	return msg.ReasonUnknownDeal
}

func (v *Venue) accept(d *deal, id msg.OfferID) msg.Reason {
	r, o := d.offer(id)
	if o == nil {
		return msg.ReasonUnknownQuote
	}
	b := d.booking(*o)
	if d.Form == msg.FormFirm {
		why := v.checkTrade(b)
		if why == msg.ReasonNone {
			d.user = v.current.from.User
			v.execute(d, r, *o)
		}
		return why
	}
	if why := cmp.Or(v.checkTerms(b), v.checkParties(b, 0)); why != msg.ReasonNone {
		return why
	}
	wait := span(v.settings.CoreAffirm, 30*time.Second)
	if d.Form == msg.FormPortfolio {
		wait = span(v.settings.PortfolioAffirm, time.Minute)
	}
	d.accepted, d.affirmBy, d.user = id, min(within(v.clock, wait), cmp.Or(d.until, never)), v.current.from.User
	v.timeDeal(d)
	v.tell(d, msg.NewsAccepted, r, *o, nil)
	return msg.ReasonNone
}

// responding finds the respondent for which the sender acts.
func (v *Venue) responding(d *deal, m *msg.StepDeal) (*respondent, msg.Reason) {
	admit, account := v.admit, m.Account
	if !d.isRequest() {
		admit = v.actsFor
	}
	if _, o := d.offer(m.Quote); account == 0 && o != nil && v.admit(o.account) == msg.ReasonNone {
		account = o.account
	}
	var r *respondent
	if account != 0 {
		if admit(account) != msg.ReasonNone { // a broker, in a request
			return nil, v.strangerTo(d)
		}
		r = d.respondent(v.accounts[account].firm)
	} else if sender := v.sender(); sender.role == msg.RoleTrader {
		r = d.respondent(sender.firm)
	}
	if r == nil || r.passed {
		return nil, v.strangerTo(d)
	}
	return r, msg.ReasonNone
}

func (v *Venue) respondentsStep(d *deal, m *msg.StepDeal) (msg.OfferID, msg.Reason) {
	r, why := v.responding(d, m)
	holder, o := d.offer(m.Quote)
	switch step := m.DealStep; {
	case why != msg.ReasonNone:
		return 0, why
	case !d.isRequest():
		return 0, v.answerReport(d, r, m)
	case step == msg.StepQuote:
		return v.quoteDeal(d, r, m)
	case step == msg.StepPass:
		v.withdraw(d, r, func(*offer) bool { return true })
		v.tell(d, msg.NewsPassed, r, offer{}, nil)
		r.passed = true
	case step == msg.StepWithdraw && m.Quote == 0:
		v.withdraw(d, r, func(*offer) bool { return true })
	case holder != r:
		return 0, msg.ReasonUnknownQuote
	case step == msg.StepWithdraw:
		v.withdraw(d, r, func(o *offer) bool { return o.id == m.Quote })
	case v.admit(o.account) != msg.ReasonNone:
		return 0, msg.ReasonNotPermitted
	case d.accepted != m.Quote:
		return 0, msg.ReasonNotAccepted
	default:
		affirmed := *o
		affirmed.from = v.current.from
		return m.Quote, v.affirm(d, r, affirmed)
	}
	return m.Quote, msg.ReasonNone
}

func (v *Venue) answerReport(d *deal, r *respondent, m *msg.StepDeal) msg.Reason {
	switch {
	case m.DealStep == msg.StepPass:
		v.endDeal(d, msg.NewsPassed)
		return msg.ReasonNone
	case m.DealStep != msg.StepAffirm:
		return msg.ReasonBadMessage
	case m.Account == 0:
		return msg.ReasonUnknownAccount
	}
	return v.affirm(d, r, offer{value: d.Value, account: m.Account, from: v.current.from, clientID: m.ClientID, side: d.legs[0].Side.Opposite()})
}

func (v *Venue) affirm(d *deal, r *respondent, o offer) msg.Reason {
	b := d.booking(o)
	b.asking = 1
	why := v.checkTrade(b)
	if why == msg.ReasonNone {
		v.execute(d, r, o)
	}
	return why
}

func (v *Venue) quoteDeal(d *deal, r *respondent, m *msg.StepDeal) (msg.OfferID, msg.Reason) {
	asked := d.legs[0].Side.Opposite()
	o := offer{value: msg.DecimalNear(m.Value.Exact()), account: m.Account, from: v.current.from, clientID: m.ClientID, side: cmp.Or(m.Side, asked)}
	switch {
	case m.Account == 0:
		return 0, msg.ReasonUnknownAccount
	case o.side != asked && d.TwoWay == msg.BoolFalse:
		return 0, msg.ReasonWrongSide
	}
	b := d.booking(o)
	b.asking = 1
	if why := v.checkTerms(b); why != msg.ReasonNone {
		return 0, why
	}
	if why := v.checkParties(b, 1); why != msg.ReasonNone {
		return 0, why
	}
	old := r.offers[bookSide(o.side)]
	r.made++
	o.id = msg.OfferID((r.made-1)*msg.MaxRespondents + uint64(slices.IndexFunc(d.respondents, func(x respondent) bool { return x.firm == r.firm })) + 1)
	r.offers[bookSide(o.side)] = o
	v.reopenIfAccepted(d, r, old)
	v.tell(d, msg.NewsQuoted, r, o, v.firstQuoteBooks(d))
	return o.id, msg.ReasonNone
}

// firstQuoteBooks returns the books' best prices if they must come with this quote.
func (v *Venue) firstQuoteBooks(d *deal) (books []msg.DealNewsBook) {
	for i := 0; i < len(d.legs) && !d.quoted && v.required(d); i++ {
		id := d.legs[i].Contract
		top := msg.DealNewsBook{Contract: id}
		if price, ok := v.books.Best(bookOf(id), book.Buy); ok {
			top.BidPrice, top.BidQty = price, v.books.ShownAt(bookOf(id), book.Buy, price)
		}
		if price, ok := v.books.Best(bookOf(id), book.Sell); ok {
			top.AskPrice, top.AskQty = price, v.books.ShownAt(bookOf(id), book.Sell, price)
		}
		books = append(books, top)
	}
	d.quoted = true
	return books
}

func (v *Venue) withdraw(d *deal, r *respondent, chosen func(*offer) bool) {
	for side := range r.offers {
		if old := r.offers[side]; old.id != 0 && chosen(&old) {
			r.offers[side] = offer{}
			v.reopenIfAccepted(d, r, old)
			v.tell(d, msg.NewsWithdrawn, r, old, nil)
		}
	}
}

func (v *Venue) reopenIfAccepted(d *deal, r *respondent, gone offer) {
	if gone.id != 0 && gone.id == d.accepted {
		d.accepted, d.affirmBy = 0, 0
		v.timeDeal(d)
		v.tell(d, msg.NewsReopened, r, gone, nil)
	}
}

// withdrawQuotes takes back the chosen quotes from every request.
func (v *Venue) withdrawQuotes(chosen func(*deal, *offer) bool) {
	for _, d := range v.openDeals() {
		for i := range d.respondents {
			v.withdraw(d, &d.respondents[i], func(o *offer) bool { return chosen(d, o) })
		}
	}
}
