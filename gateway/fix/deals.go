package fix

import (
	"iter"
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// packageDays is how many days a traded package is held after its own, which outlasts the time to break it down.
const packageDays = 2

// A deal is what messages about one must repeat. It is held while the venue holds it
// open, whichever gateway opened it, and a traded package until it is broken down.
type deal struct {
	legs     []msg.DealOpenedLeg // never changed
	parties  []dealParty         // the opener first
	quotes   []dealQuote         // live
	traded   bool
	tradedOn msg.Date
}

// A dealParty is a firm in a deal, and the deal as that firm was shown it.
type dealParty struct {
	msg.DealOpened
	by msg.UserID // who opened it, if this is the opener and did so through FIX
}

type dealQuote struct {
	id       msg.OfferID
	value    msg.Decimal
	firm     msg.FirmID
	by       msg.UserID // if through FIX
	clientID msg.ClientID
	side     msg.Side
	accepted bool
}

func (d *deal) opener() *dealParty { return &d.parties[0] }

func (d *deal) reported() bool { return d.opener().Form >= msg.FormBlock }

// respondent returns the place of a firm among the parties after the opener, or 0.
func (d *deal) respondent(firm msg.FirmID) int {
	return 1 + slices.IndexFunc(d.parties[1:], func(p dealParty) bool { return p.ToFirm == firm })
}

// quote returns a live quote, or else a new one whose id is 0.
func (d *deal) quote(id msg.OfferID) *dealQuote {
	if at := slices.IndexFunc(d.quotes, func(q dealQuote) bool { return q.id == id }); at >= 0 {
		return &d.quotes[at]
	}
	return new(dealQuote)
}

// hearers yields the sessions that may be told of an event. A user who has never logged on has none, unless it is a drop copy.
func (l *Ledger) hearers(event msg.Message) iter.Seq[*session] {
	return func(yield func(*session) bool) {
		for user, s := range l.sessions {
			if l.names.Hears(l.names.Users.ByID(user), event) && !yield(s) {
				return
			}
		}
	}
}

// mayKnow reports whether a user may be told what a party was shown.
func (l *Ledger) mayKnow(user msg.UserID, p *dealParty) bool {
	events := msg.Events{Space: make([]byte, 256)}
	*events.DealOpened(msg.Party{}, nil) = p.DealOpened
	return l.names.Hears(l.names.Users.ByID(user), msg.Event(events.Space[:events.Used]).Message())
}

// caller returns the user whose request about a deal is passing, or 0.
func (l *Ledger) caller() msg.UserID {
	if l.call.request.Kind < msg.FIXRequestQuoteRequest {
		return 0
	}
	return l.call.session.archive.user
}

func (l *Ledger) dealOpened(m msg.Message) {
	e := m.DealOpened()
	p := dealParty{DealOpened: *e}
	if e.Own == msg.BoolTrue {
		p.by, l.deals[e.Deal] = l.caller(), &deal{legs: slices.Clone(m.DealOpenedLegs())}
	}
	d := l.deals[e.Deal]
	d.parties = append(d.parties, p)
	for s := range l.hearers(m) {
		l.tellOpening(s, d, &p)
	}
}

// dealNews follows a step. The opener's copy comes first, and the respondents' straight after it.
func (l *Ledger) dealNews(m msg.Message) {
	e := m.DealNews()
	if e.Own == msg.BoolTrue && (e.News >= msg.NewsTraded || e.News == msg.NewsPassed && l.deals[e.Deal].reported()) {
		l.closeDeal(e)
	}
	d, at := l.dealOf(e.Deal), 0
	if e.Own == msg.BoolFalse {
		at = d.respondent(e.ToFirm)
	}
	step := dealStep{DealNews: e, deal: d, party: &d.parties[at], books: m.DealNewsBooks()}
	step.replaced = l.noteQuote(d, e)
	step.quote = *d.quote(e.Quote)
	for s := range l.hearers(m) {
		l.tellStep(s, &step)
	}
	switch {
	case at == 0:
	case e.News == msg.NewsWithdrawn:
		d.quotes = slices.DeleteFunc(d.quotes, func(q dealQuote) bool { return q.id == e.Quote })
	case e.News == msg.NewsPassed:
		d.parties = slices.Delete(d.parties, at, at+1)
	}
}

// noteQuote brings a quote up to some news, and returns the one that it replaces, or 0.
func (l *Ledger) noteQuote(d *deal, e *msg.DealNews) (replaced msg.OfferID) {
	switch {
	case e.News == msg.NewsAccepted || e.News == msg.NewsReopened:
		d.quote(e.Quote).accepted = e.News == msg.NewsAccepted
	case e.News != msg.NewsQuoted:
	case e.Own == msg.BoolFalse:
		q := d.quote(e.Quote)
		q.clientID, q.by = e.ClientID, l.caller()
	default:
		if at := slices.IndexFunc(d.quotes, func(q dealQuote) bool { return q.firm == e.Firm && q.side == e.Side }); at >= 0 {
			replaced = d.quotes[at].id
			d.quotes = slices.Delete(d.quotes, at, at+1)
		}
		d.quotes = append(d.quotes, dealQuote{id: e.Quote, value: e.Value, firm: e.Firm, side: e.Side})
	}
	return replaced
}

func (l *Ledger) closeDeal(e *msg.DealNews) {
	d := l.deals[e.Deal]
	l.closing = d
	delete(l.deals, e.Deal)
	if e.News == msg.NewsTraded && len(d.legs) > 1 {
		l.deals[e.Deal] = &deal{legs: d.legs, parties: []dealParty{*d.opener(), d.parties[d.respondent(e.Firm)]}, traded: true, tradedOn: l.date}
	}
}

// dealOf returns a deal whose events are passing, even if the first of them has closed it.
func (l *Ledger) dealOf(id msg.DealID) *deal {
	if l.closing != nil && l.closing.opener().Deal == id {
		return l.closing
	}
	return l.deals[id]
}

func (l *Ledger) forgetPackages() {
	l.closing = nil
	maps.DeleteFunc(l.deals, func(_ msg.DealID, d *deal) bool { return d.traded && d.tradedOn < l.date-packageDays })
}

// welcome tells a session that has logged on of the live indications. One that is
// new also hears of the deals that await its firm, since nothing was held for it.
func (l *Ledger) welcome(s *session, isNew bool) {
	for _, id := range slices.Sorted(maps.Keys(l.deals)) {
		d := l.deals[id]
		if d.opener().Form == msg.FormIndication {
			leg := &d.legs[0]
			l.showIndication(s, &msg.Indicated{
				Time: d.opener().Time, Deal: id, Price: leg.Price, Qty: leg.Qty, Contract: leg.Contract, Side: leg.Side, Priced: leg.Priced,
			})
		}
		for i := 1; i < len(d.parties) && isNew && !d.traded; i++ {
			if l.mayKnow(s.archive.user, &d.parties[i]) {
				l.tellOpening(s, d, &d.parties[i])
			}
		}
	}
}
