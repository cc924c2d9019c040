package fix

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/refusal"
)

// A call is the FIX command whose events are passing. Between commands it is zero.
type call struct {
	session  *session
	request  msg.FIXRequestNote // zero under the other notes
	remark   msg.FIXRequestNoteRemark
	sets     []msg.FIXRequestNoteSet
	quotes   []msg.FIXRequestNoteQuote
	crossing msg.FIXRequestNoteCrossing
	sides    []msg.Refused // of a mass quote
	answered bool          // a QuoteStatusReport has told the session what it did
}

// begin takes a note, which opens a call.
func (l *Ledger) begin(user msg.UserID, m msg.Message) {
	s := l.session(user)
	l.call = call{session: s}
	switch m.Template() {
	case msg.FIXSessionNoteID:
		note := m.FIXSessionNote()
		for range note.Unkept {
			l.post(s, formUnkept, 0, note.Time, nil)
		}
		s.nextIn = note.NextIn
		isNew := s.greeting == 0
		if s.step(note.Step, note.Time); note.Step == msg.FIXStepLogon || note.Step == msg.FIXStepReset {
			l.welcome(s, isNew)
		}
	case msg.FIXRejectNoteID:
		s.nextIn = m.FIXRejectNote().NextIn
		l.reject(m.FIXRejectNote())
	case msg.FIXRequestNoteID:
		l.call.request, s.nextIn = *m.FIXRequestNote(), m.FIXRequestNote().NextIn
		l.call.sets, l.call.quotes = slices.Clone(m.FIXRequestNoteSets()), slices.Clone(m.FIXRequestNoteQuotes())
		if remarks := m.FIXRequestNoteRemarks(); len(remarks) > 0 {
			l.call.remark = remarks[0]
		}
		if crossings := m.FIXRequestNoteCrossings(); len(crossings) > 0 {
			l.call.crossing = crossings[0]
		}
		if l.call.request.Kind == msg.FIXRequestStatus {
			l.status()
		}
	}
}

// answer takes the events of a call that are not about one order.
func (l *Ledger) answer(m msg.Message) {
	var refusal *msg.Refused
	switch m.Template() {
	case msg.CallEndedID:
		l.call = call{}
		return
	case msg.RefusedID:
		if refusal = m.Refused(); refusal.Request == 0 {
			l.call.sides = append(l.call.sides, *refusal)
			return
		}
	}
	switch kind := l.call.request.Kind; {
	case kind == msg.FIXRequestMassCancel && refusal == nil:
		l.massCancelled(m.Done().Cancelled, nil)
	case kind == msg.FIXRequestMassCancel:
		l.massCancelled(0, refusal)
	case kind == msg.FIXRequestMassQuote || kind == msg.FIXRequestQuoteCancel || kind == msg.FIXRequestProtection:
		l.acknowledge(refusal)
	case l.caller() != 0:
		l.answerDeal(m, refusal)
	case refusal == nil:
	case kind == msg.FIXRequestNewOrder:
		l.reply(typeExecutionReport, l.noOrder('8', &l.call.request, refusal.Reason, l.explain(refusal)))
	case kind == msg.FIXRequestCross:
		l.refuseCross(refusal)
	case kind == msg.FIXRequestCancel || kind == msg.FIXRequestReplace:
		l.refuseCancel(refusal)
	}
}

func (l *Ledger) reply(kind msgType, b *body) {
	l.post(l.call.session, formBody, kind, l.call.request.Time, *b)
}

func (l *Ledger) explain(e *msg.Refused) string {
	if text := l.call.remark.Text.String(); text != "" && e.Reason == msg.ReasonBadMessage {
		return text
	}
	return refusal.Explain(e, &l.names)
}

func (l *Ledger) symbol() string {
	if c := l.names.Contracts.ByID(l.call.request.Contract); c != nil {
		return c.Name
	}
	return l.call.remark.Symbol.String()
}

func (l *Ledger) reject(note *msg.FIXRejectNote) {
	b, kind := l.draft(), typeReject
	b.whole(tagRefSeqNum, uint64(note.NextIn-1))
	b.text(tagRefMsgType, note.MsgType.String())
	if note.Business == msg.BoolTrue {
		kind = typeBusinessMessageReject
		b.whole(tagBusinessRejectReason, uint64(note.Code))
	} else {
		if note.Tag != 0 {
			b.whole(tagRefTagID, uint64(note.Tag))
		}
		b.whole(tagSessionRejectReason, uint64(note.Code))
	}
	b.text(tagText, note.Text.String())
	l.post(l.call.session, formBody, kind, note.Time, *b)
}

func (l *Ledger) status() {
	r := &l.call.request
	var b *body
	if o := l.call.session.find(r.ClientID, r.Account); o != nil {
		b = l.draft()
		b.execution(&execution{order: *o, number: l.nextExec(), at: r.Time}, &l.names)
	} else {
		b = l.noOrder('I', r, msg.ReasonUnknownOrder, msg.ReasonUnknownOrder.Meaning())
	}
	b.id(tagOrdStatusReqID, &r.OtherID)
	l.reply(typeExecutionReport, b)
}

// noOrder drafts the ExecutionReport for an order that does not exist.
func (l *Ledger) noOrder(execType byte, r *msg.FIXRequestNote, why msg.Reason, text string) *body {
	b := l.draft()
	b.text(tagOrderID, noOrderID)
	b.id(tagClOrdID, &r.ClientID)
	b.id(tagCrossID, &l.call.crossing.ClientID)
	b.whole(tagExecID, l.nextExec())
	b.char(tagExecType, execType)
	b.char(tagOrdStatus, '8')
	b.whole(tagOrdRejReason, ordRejReasons.of(why))
	b.account(&l.names, r.Account)
	b.text(tagSymbol, l.symbol())
	b.side(r.Side)
	b.whole(tagLeavesQty, 0)
	b.whole(tagCumQty, 0)
	b.whole(tagAvgPx, 0)
	b.time(tagTransactTime, r.Time)
	b.text(tagText, text)
	return b
}

func (l *Ledger) refuseCancel(why *msg.Refused) {
	b, r := l.draft(), &l.call.request
	code := cxlRejReasons.of(why.Reason)
	if o := l.call.session.find(r.OtherID, r.Account); o == nil {
		b.text(tagOrderID, noOrderID)
		b.char(tagOrdStatus, '8')
	} else {
		b.whole(tagOrderID, uint64(o.id))
		b.char(tagOrdStatus, o.status())
		if !o.live() {
			code = tooLate
		}
	}
	b.id(tagClOrdID, &r.ClientID)
	b.id(tagOrigClOrdID, &r.OtherID)
	b.account(&l.names, r.Account)
	if r.Kind == msg.FIXRequestCancel {
		b.char(tagCxlRejResponseTo, '1')
	} else {
		b.char(tagCxlRejResponseTo, '2')
	}
	b.whole(tagCxlRejReason, code)
	b.time(tagTransactTime, r.Time)
	b.text(tagText, l.explain(why))
	l.reply(typeOrderCancelReject, b)
}

func (l *Ledger) massCancelled(orders uint32, why *msg.Refused) {
	b, r := l.draft(), &l.call.request
	b.id(tagClOrdID, &r.ClientID)
	b.text(tagOrderID, fmt.Sprint("M", l.nextExec()))
	b.whole(tagMassCancelRequestType, uint64(r.Scope))
	if why == nil {
		b.whole(tagMassCancelResponse, uint64(r.Scope))
		b.whole(tagTotalAffectedOrders, uint64(orders))
	} else {
		b.whole(tagMassCancelResponse, 0)
		// The field is one character, so the standard's own 99 fails validation.
		if code := massRejReasons[why.Reason]; code != 0 {
			b.whole(tagMassCancelRejectReason, code)
		}
		b.text(tagText, l.explain(why))
	}
	b.text(tagSymbol, l.symbol())
	b.side(r.Side)
	b.time(tagTransactTime, r.Time)
	l.reply(typeOrderMassCancelReport, b)
}

func (l *Ledger) acknowledge(why *msg.Refused) {
	b, r := l.draft(), &l.call.request
	b.id(tagQuoteID, &r.ClientID)
	b.account(&l.names, r.Account)
	if why != nil {
		b.whole(tagQuoteStatus, quoteRejected)
		b.whole(tagQuoteRejectReason, quoteRejReasons.of(why.Reason))
		b.text(tagText, l.explain(why))
	} else {
		b.whole(tagQuoteStatus, uint64(r.Scope)) // 0 is accepted, and QuoteCancelType's values mean the same here
		l.refusedQuotes(b)
	}
	l.reply(typeMassQuoteAcknowledgement, b)
}

// refusedQuotes lists, set by set, the entries of which a side was refused.
func (l *Ledger) refusedQuotes(b *body) {
	var sets body
	var texts []string
	setCount, quotes := 0, l.call.quotes
	for _, set := range l.call.sets {
		var entries body
		count := 0
		for _, q := range quotes[:set.Quotes] {
			first := msg.ReasonNone
			for side := msg.SideBuy; side <= msg.SideSell; side++ {
				if why := l.refusedSide(&q, side); why.Reason != msg.ReasonNone {
					first = cmp.Or(first, why.Reason)
					texts = append(texts, fmt.Sprintf("%v %s: %s", q.ClientID, [...]string{msg.SideBuy: "bid", msg.SideSell: "offer"}[side], l.explain(&why)))
				}
			}
			if first == msg.ReasonNone {
				continue
			}
			count++
			entries.id(tagQuoteEntryID, &q.ClientID)
			entries.text(tagSymbol, l.names.Symbol(q.Contract))
			entries.whole(tagQuoteEntryRejectReason, quoteRejReasons.of(first))
		}
		if quotes = quotes[set.Quotes:]; count > 0 {
			setCount++
			sets.id(tagQuoteSetID, &set.ClientID)
			sets.count(tagNoQuoteEntries, count)
			sets = append(sets, entries...)
		}
	}
	if setCount > 0 {
		b.text(tagText, strings.Join(texts, "; "))
		b.count(tagNoQuoteSets, setCount)
		*b = append(*b, sets...)
	}
}

// refusedSide returns the gateway's refusal of one side of a quote, or else the venue's, or one with no reason.
func (l *Ledger) refusedSide(q *msg.FIXRequestNoteQuote, side msg.Side) msg.Refused {
	own := msg.Refused{Contract: q.Contract, Reason: q.BidReason}
	if side == msg.SideSell {
		own.Reason = q.AskReason
	}
	if own.Reason == msg.ReasonNone && len(l.call.sides) > 0 {
		id := msg.QuoteID(q.Contract, side)
		if i := slices.IndexFunc(l.call.sides, func(e msg.Refused) bool { return e.ClientID == id }); i >= 0 {
			return l.call.sides[i]
		}
	}
	return own
}
