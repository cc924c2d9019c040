package fix

import (
	"cmp"
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// noSymbol is the standard's Symbol for what has none, as a package.
const noSymbol = "[N/A]"

// Values of QuoteStatus(297), QuoteType(537) and QuoteRespType(694).
const (
	quoteAccepted, quoteRejected, quoteRemoved, quoteExpired = 0, 5, 6, 7
	quotePending, quotePassed                                = 10, 11

	quoteTradeable, quoteRestricted = 1, 2

	respondHit, respondCounter, respondDoneAway, respondPass = 1, 2, 5, 6
)

// quoteStatuses lists the news whose status is not quoteAccepted.
var quoteStatuses = map[msg.News]uint64{
	msg.NewsWithdrawn: cancelSymbols, msg.NewsPassed: quotePassed, msg.NewsAccepted: quotePending, msg.NewsReopened: quoteRemoved,
	msg.NewsCancelled: cancelAll, msg.NewsLapsed: quoteExpired, msg.NewsExpired: quoteExpired, msg.NewsEnded: quoteRemoved,
}

// A dealStep is some news as one party may hear it.
type dealStep struct {
	*msg.DealNews
	deal     *deal
	party    *dealParty
	quote    dealQuote // whose id is 0 if the news concerns none
	replaced msg.OfferID
	books    []msg.DealNewsBook
}

// dealName returns a session's own id for the deal if it opened it, and otherwise the venue's.
func (p *dealParty) dealName(s *session) string {
	if p.Own == msg.BoolTrue && p.by == s.archive.user {
		return p.ClientID.String()
	}
	return nameOfDeal(p.Deal)
}

// quoteName is dealName for the quote. News of no quote has the venue's name for the deal.
func (n *dealStep) quoteName(s *session) string {
	if n.Own == msg.BoolFalse && n.quote.by == s.archive.user {
		return n.quote.clientID.String()
	}
	return dealName{n.Deal, n.quote.id}.String()
}

func (l *Ledger) dealSymbol(d *deal) string {
	if len(d.legs) > 1 {
		return noSymbol
	}
	return l.names.Contracts.ByID(d.legs[0].Contract).Name
}

// stipulations returns what a party is told of a deal, apart from a package's legs.
func (p *dealParty) stipulations(d *deal) (s stipulations) {
	s.add("form", p.Form.String())
	if p.Form <= msg.FormFirm {
		s.add("asked", fmt.Sprint(p.Asked))
		s.flag("block", p.Block)
	}
	s.flag("required", p.Required)
	s.exemption(p.Exemption)
	if p.Indication != 0 {
		s.add("ioi", nameOfDeal(p.Indication))
	}
	if leg := &d.legs[0]; len(d.legs) == 1 {
		s.customTerms(leg.StartDate, leg.EndDate, &leg.Terms)
	}
	return s
}

// packageLegs writes a package's legs with the opener's sides, and any book's prices.
func (l *Ledger) packageLegs(b *body, d *deal, books []msg.DealNewsBook) {
	if len(d.legs) == 1 {
		return
	}
	b.count(tagNoLegs, len(d.legs))
	for i := range d.legs {
		leg := &d.legs[i]
		c := l.names.Contracts.ByID(leg.Contract)
		b.text(tagLegSymbol, c.Name)
		b.whole(tagLegSide, uint64(leg.Side))
		b.qty(tagLegQty, c, leg.Qty)
		var s stipulations
		if leg.Priced != msg.BoolFalse {
			s.add("price", c.Price(leg.Price))
		}
		if s.customTerms(leg.StartDate, leg.EndDate, &leg.Terms); i < len(books) {
			l.stipulateBook(&s, &books[i])
		}
		b.stipulations(ofLeg, s)
	}
}

func (l *Ledger) stipulateBook(s *stipulations, top *msg.DealNewsBook) {
	c := l.names.Contracts.ByID(top.Contract)
	side := func(name string, price msg.Price, qty msg.Lots) {
		if qty == 0 {
			s.add(name, "none")
		} else {
			s.add(name, c.Qty(qty)+"@"+c.Price(price))
		}
	}
	side("book_bid", top.BidPrice, top.BidQty)
	side("book_offer", top.AskPrice, top.AskQty)
}

func (p *dealParty) quoteType() uint64 {
	if p.Form == msg.FormFirm {
		return quoteTradeable
	}
	return quoteRestricted
}

// tellOpening sends a respondent the request, and the opener's side its status. The order is that of a QuoteRequest's group.
func (l *Ledger) tellOpening(s *session, d *deal, p *dealParty) {
	if d.reported() {
		l.tellReported(s, d, p, msg.NewsNone, p.Time)
		return
	}
	b, kind, own := l.draft(), typeQuoteRequest, p.Own == msg.BoolTrue
	if b.text(tagQuoteReqID, p.dealName(s)); own {
		kind = typeQuoteStatusReport
		b.text(tagQuoteID, nameOfDeal(p.Deal))
		b.whole(tagQuoteStatus, quoteAccepted)
		b.text(tagText, "opened")
		l.answered(s, b)
	} else {
		b.count(tagNoRelatedSym, 1)
	}
	if b.text(tagSymbol, l.dealSymbol(d)); p.Form <= msg.FormFirm {
		b.whole(tagQuoteType, p.quoteType())
	}
	if p.TwoWay == msg.BoolFalse {
		b.side(d.legs[0].Side)
	}
	if len(d.legs) == 1 {
		b.qty(tagOrderQty, l.names.Contracts.ByID(d.legs[0].Contract), d.legs[0].Qty)
	}
	b.stipulations(ofDeal, p.stipulations(d))
	b.account(&l.names, p.ToAccount)
	if l.packageLegs(b, d, nil); p.Until != 0 {
		b.time(tagExpireTime, p.Until)
	}
	if b.time(tagTransactTime, p.Time); !own {
		b.parties(l.firmAs(roleRequester, p.Firm))
	}
	l.post(s, formBody, kind, p.Time, *b)
}

// answered notes that a QuoteStatusReport will answer the session's request, if one is passing.
func (l *Ledger) answered(s *session, b *body) {
	if s.archive.user != l.caller() {
		return
	}
	if l.call.answered = true; l.call.request.Kind == msg.FIXRequestQuoteResponse {
		b.id(tagQuoteRespID, &l.call.request.ClientID)
	}
}

// tellStep passes on what calls for an answer as the message that its sender would use, and the rest as a status.
func (l *Ledger) tellStep(s *session, n *dealStep) {
	if n.deal.reported() {
		l.tellReported(s, n.deal, n.party, n.News, n.Time)
		return
	}
	b, kind, own := l.draft(), typeQuoteStatusReport, n.Own == msg.BoolTrue
	var more stipulations
	b.text(tagQuoteID, n.quoteName(s))
	switch {
	case own && n.News == msg.NewsWithdrawn:
		l.tellWithdrawn(s, b, n)
		return
	case own && n.News == msg.NewsQuoted:
		kind, more = typeQuote, l.quoteTerms(b, n)
	case !own && n.News == msg.NewsAccepted:
		kind = typeQuoteResponse
		b.whole(tagQuoteRespType, respondHit)
	case !own && (n.News == msg.NewsTarget || n.News == msg.NewsRefresh):
		kind = typeQuoteResponse
		b.whole(tagQuoteRespType, respondCounter)
	default:
		b.whole(tagQuoteStatus, quoteStatuses[n.News])
		l.answered(s, b)
	}
	if kind == typeQuoteResponse { // which has no QuoteReqID. A count of executions would show what other respondents are sent.
		b.text(tagQuoteRespID, fmt.Sprintf("%s:r%d", nameOfDeal(n.Deal), s.archive.next))
		more.add("request", nameOfDeal(n.Deal))
	} else {
		b.text(tagQuoteReqID, n.party.dealName(s))
	}
	b.text(tagSymbol, l.dealSymbol(n.deal))
	if n.prices(b); own {
		b.parties(l.firmAs(roleQuoter, n.Firm))
	} else if n.quote.id != 0 {
		more.add("quote", dealName{n.Deal, n.quote.id}.String())
	}
	b.stipulations(ofDeal, more)
	b.time(tagTransactTime, n.Time)
	b.text(tagText, n.News.String())
	l.post(s, formBody, kind, n.Time, *b)
}

var quotePriceTags = [...]tag{msg.SideBuy: tagBidPx, msg.SideSell: tagOfferPx}

func (n *dealStep) prices(b *body) {
	if n.quote.id != 0 {
		b.decimal(quotePriceTags[n.quote.side], n.quote.value)
	}
	if n.News == msg.NewsTarget {
		b.decimal(tagPrice, n.Value)
	}
	if n.Until != 0 {
		b.time(tagValidUntilTime, n.Until)
	}
}

// quoteTerms writes what only a Quote has, and returns its stipulations.
func (l *Ledger) quoteTerms(b *body, n *dealStep) (s stipulations) {
	b.whole(tagQuoteType, n.party.quoteType())
	if n.replaced != 0 {
		s.add("replaces", dealName{n.Deal, n.replaced}.String())
	}
	if len(n.deal.legs) > 1 {
		if len(n.books) > 0 {
			l.packageLegs(b, n.deal, n.books)
		}
		return s
	}
	leg := &n.deal.legs[0]
	c := l.names.Contracts.ByID(leg.Contract)
	b.qty([...]tag{msg.SideBuy: tagBidSize, msg.SideSell: tagOfferSize}[n.Side], c, leg.Qty)
	for _, top := range n.books {
		if l.stipulateBook(&s, &top); top.BidQty != 0 {
			b.price(tagMktBidPx, c, top.BidPrice)
		}
		if top.AskQty != 0 {
			b.price(tagMktOfferPx, c, top.AskPrice)
		}
	}
	return s
}

func (l *Ledger) tellWithdrawn(s *session, b *body, n *dealStep) {
	b.text(tagQuoteReqID, n.party.dealName(s))
	b.whole(tagQuoteCancelType, cancelSymbols)
	b.parties(l.firmAs(roleQuoter, n.Firm))
	b.count(tagNoQuoteEntries, 1)
	b.text(tagSymbol, l.dealSymbol(n.deal))
	l.post(s, formBody, typeQuoteCancel, n.Time, *b)
}

// answerDeal ends a request about a deal. It repeats only what the client wrote, since a stranger may have sent it.
func (l *Ledger) answerDeal(m msg.Message, why *msg.Refused) {
	b, r, symbol := l.draft(), &l.call.request, cmp.Or(l.symbol(), noSymbol)
	switch {
	case r.Kind == msg.FIXRequestTradeReport:
		l.acknowledgeReport(m, why, symbol)
	case why == nil && l.call.answered:
	case r.Kind == msg.FIXRequestIndication && why != nil:
		b.whole(tagRefSeqNum, uint64(r.NextIn-1))
		b.text(tagRefMsgType, typeIOI.String())
		b.id(tagBusinessRejectRefID, &r.ClientID)
		b.whole(tagBusinessRejectReason, rejectBusiness)
		b.text(tagText, l.explain(why))
		l.reply(typeBusinessMessageReject, b)
	case r.Kind == msg.FIXRequestQuoteRequest && why != nil:
		b.id(tagQuoteReqID, &r.ClientID)
		b.whole(tagQuoteRequestRejectReason, requestRejReasons.of(why.Reason))
		b.count(tagNoRelatedSym, 1)
		b.text(tagSymbol, symbol)
		b.text(tagText, l.explain(why))
		l.reply(typeQuoteRequestReject, b)
	default:
		l.statusOfStep(b, why, symbol)
	}
}

func (l *Ledger) statusOfStep(b *body, why *msg.Refused, symbol string) {
	r := &l.call.request
	if r.Kind == msg.FIXRequestQuoteResponse {
		b.id(tagQuoteRespID, &r.ClientID)
		b.id(tagQuoteID, &r.OtherID)
	} else {
		b.id(tagQuoteReqID, &r.OtherID)
		b.id(tagQuoteID, &r.ClientID)
	}
	b.text(tagSymbol, symbol)
	b.side(r.Side)
	if b.time(tagTransactTime, r.Time); why != nil {
		b.whole(tagQuoteStatus, quoteRejected)
		b.text(tagText, l.explain(why))
	} else {
		b.whole(tagQuoteStatus, quoteAccepted)
		b.text(tagText, "done")
	}
	l.reply(typeQuoteStatusReport, b)
}
