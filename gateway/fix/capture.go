package fix

import (
	"slices"
	"strconv"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// A capture is the fields that every TradeCaptureReport has.
type capture struct {
	id, refers   string
	trans, kind  uint64 // TradeReportTransType, TradeReportType
	execType     byte
	block        bool
	symbol       string
	qty, price   string
	deal         msg.DealID // 0 is none
	at, executed msg.Time
}

func (b *body) capture(c *capture) {
	b.text(tagTradeReportID, c.id)
	b.whole(tagTradeReportTransType, c.trans)
	if b.whole(tagTradeReportType, c.kind); c.block {
		b.whole(tagTrdType, tradeBlock)
	} else if c.kind != reportAddendum {
		b.whole(tagTrdType, tradeRegular)
	}
	b.char(tagExecType, c.execType)
	if b.text(tagTradeReportRefID, c.refers); c.deal != 0 {
		b.text(tagTradeLinkID, nameOfDeal(c.deal))
	}
	b.flag(tagPreviouslyReported, c.refers != "")
	b.text(tagSymbol, c.symbol)
	b.text(tagLastQty, c.qty)
	b.text(tagLastPx, c.price)
	b.text(tagTradeDate, c.executed.DateAt(time.UTC).Session().String())
	b.time(tagTransactTime, c.at)
}

// ownSide opens the one side that a report has, its reader's. The caller goes on in the group's order.
func (b *body) ownSide(side msg.Side, id *msg.ClientID) {
	b.count(tagNoSides, 1)
	b.side(side)
	b.text(tagOrderID, noOrderID)
	b.id(tagClOrdID, id)
}

// A reportEnd is how a reported trade's news is told.
type reportEnd struct {
	kind     uint64
	execType byte
}

var reportEnds = map[msg.News]reportEnd{
	msg.NewsTraded: {reportAccept, '3'}, msg.NewsPassed: {reportDecline, '8'}, msg.NewsCancelled: {reportCancel, '4'},
	msg.NewsLapsed: {reportCancel, 'C'}, msg.NewsExpired: {reportCancel, 'C'}, msg.NewsEnded: {reportCancel, 'C'},
}

// tellReported tells a party of a block or an arranged trade that awaits affirmation, or with some news that it no longer does.
// Whoever's request did that has its acknowledgement instead.
func (l *Ledger) tellReported(s *session, d *deal, p *dealParty, news msg.News, at msg.Time) {
	if s.archive.user == l.caller() && l.call.request.Kind == msg.FIXRequestTradeReport {
		return
	}
	b, side, other, more := l.draft(), d.legs[0].Side, party{}, p.stipulations(d)
	c := capture{
		id: nameOfDeal(p.Deal), kind: reportSubmit, execType: 'A', block: p.Form == msg.FormBlock,
		symbol: l.dealSymbol(d), qty: "1", price: p.Value.Exact().String(), deal: p.Deal, at: p.AgreedAt, executed: p.AgreedAt,
	}
	if len(d.legs) == 1 {
		c.qty = l.names.Contracts.ByID(d.legs[0].Contract).Qty(d.legs[0].Qty)
	}
	if p.Own == msg.BoolFalse {
		c.kind, side, other = reportAlleged, side.Opposite(), l.firmAs(roleContra, p.Firm)
	}
	if end, ended := reportEnds[news]; ended {
		c.id, c.refers, c.kind, c.execType = c.id+":end", p.dealName(s), end.kind, end.execType
	} else {
		more.time("until", p.Until)
	}
	b.capture(&c)
	l.packageLegs(b, d, nil)
	b.ownSide(side, &p.ClientID)
	b.parties(other)
	if b.account(&l.names, p.ToAccount); news != msg.NewsNone {
		b.text(tagText, news.String())
	}
	b.stipulations(ofDeal, more)
	l.post(s, formBody, typeTradeCaptureReport, at, *b)
}

func (l *Ledger) acknowledgeReport(m msg.Message, why *msg.Refused, symbol string) {
	const accepted, rejected = 0, 1 // TrdRptStatus
	b, r := l.draft(), &l.call.request
	b.id(tagTradeReportID, &r.ClientID)
	b.whole(tagTradeReportType, uint64(r.Scope))
	b.id(tagTradeReportRefID, &r.OtherID)
	if why == nil {
		b.char(tagExecType, '0')
		b.whole(tagTrdRptStatus, accepted)
		if deal := m.Done().Deal; deal != 0 {
			b.text(tagTradeLinkID, nameOfDeal(deal))
		}
	} else {
		b.char(tagExecType, '8')
		b.whole(tagTrdRptStatus, rejected)
		b.whole(tagTradeReportRejectReason, reportRejReasons.of(why.Reason))
		b.text(tagText, l.explain(why))
	}
	b.text(tagSymbol, symbol)
	b.time(tagTransactTime, r.Time)
	l.reply(typeTradeCaptureReportAck, b)
}

// tellAccount sends the report of an event about an account to those who hear of it, and flags the drop copies.
func (l *Ledger) tellAccount(event msg.Message, id msg.AccountID, kind msgType, at msg.Time, b *body) {
	copiers, plain := l.copiersOf(id), len(*b)
	b.flag(tagCopyMsgIndicator, true)
	for s := range l.hearers(event) {
		if slices.Contains(copiers, s) {
			l.post(s, formBody, kind, at, *b)
		} else {
			l.post(s, formBody, kind, at, (*b)[:plain])
		}
	}
}

// booked confirms one side of a trade made away from the book.
func (l *Ledger) booked(m msg.Message) {
	e := m.Booked()
	b, c, id := l.draft(), l.names.Contracts.ByID(e.Contract), execID(e.Trade, e.Side)
	b.capture(&capture{
		id: id, kind: reportSubmit, execType: 'F', block: e.TradeKind == msg.TradeKindBlock,
		symbol: c.Name, qty: c.Qty(e.Qty), price: c.Price(e.Price), deal: e.Deal, at: e.Time, executed: e.Time,
	})
	b.text(tagExecID, id)
	b.whole(tagSecondaryExecID, uint64(e.Trade))
	var more stipulations
	if more.add("kind", e.TradeKind.String()); e.Legs > 1 {
		b.char(tagMultiLegReportingType, reportsLeg)
		b.whole(tagTradeLegRefID, uint64(e.Leg)+1)
		b.whole(tagTotNumTradeReports, uint64(e.Legs))
	}
	if e.HasPackagePrice() {
		more.add("package_price", e.PackagePrice.Exact().String())
	}
	if more.flag("unpriced", e.Priced^msg.BoolTrue); e.Original != 0 {
		more.add("original", strconv.FormatUint(uint64(e.Original), 10))
	}
	more.exemption(e.Exemption)
	more.customTerms(e.StartDate, e.EndDate, &e.Terms)
	if more.time("agreed", e.AgreedAt); e.PublishAt > e.Time {
		more.time("published", e.PublishAt)
	}
	b.ownSide(e.Side, &e.ClientID)
	l.swapParties(b, e.Principal, e.Counterparty, e.Reports)
	b.account(&l.names, e.Account)
	if l.swapID(b, e.Trade); l.names.Products.ByID(c.Product).Clearing == msg.ClearingUncleared {
		b.text(tagText, msg.MasterAgreements)
	}
	b.stipulations(ofDeal, more)
	l.tellAccount(m, e.Account, typeTradeCaptureReport, e.Time, b)
}

func (l *Ledger) brokenDown(m msg.Message) {
	e, parts := m.BrokenDown(), m.BrokenDownParts()
	if d := l.deals[e.Deal]; d != nil {
		l.closing = d
		delete(l.deals, e.Deal)
	}
	var legs body
	var sum decimal.Decimal
	d := l.dealOf(e.Deal)
	for i, part := range parts {
		if sum = sum.Add(part.Value.Exact()); d != nil {
			legs.text(tagLegSymbol, l.names.Contracts.ByID(d.legs[i].Contract).Name)
		} else {
			legs.text(tagLegSymbol, noSymbol)
		}
		legs.whole(tagLegRefID, uint64(e.Trade)+uint64(i))
		legs.decimal(tagLegLastPx, part.Value)
	}
	b, first := l.draft(), execID(e.Trade, e.Side)
	b.capture(&capture{
		id: first + ":parts", refers: first, kind: reportAddendum, execType: 'D',
		symbol: noSymbol, qty: "1", price: sum.String(), deal: e.Deal, at: e.Time, executed: e.Time,
	})
	b.count(tagNoLegs, len(parts))
	*b = append(*b, legs...)
	b.ownSide(e.Side, &msg.ClientID{})
	b.account(&l.names, e.Account)
	b.text(tagText, "broken_down")
	l.tellAccount(m, e.Account, typeTradeCaptureReport, e.Time, b)
}
