package venue

import (
	"cmp"

	"github.com/outcry/outcry/internal/msg"
)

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
