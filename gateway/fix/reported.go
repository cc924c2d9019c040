package fix

import (
	"cmp"

	"github.com/outcry/outcry/internal/msg"
)

// Values of TradeReportType(856), TradeReportTransType(487) and TrdType(828).
const (
	reportSubmit, reportAlleged, reportAccept, reportDecline, reportAddendum, reportNoWas, reportCancel, reportBreak = 0, 1, 2, 3, 4, 5, 6, 7

	transNew, transCancel, transReplace = 0, 1, 2

	tradeRegular, tradeBlock = 0, 1
)

func (c *connection) tradeReport(m *message) {
	m.require(tagTradeReportID)
	e := c.entryOf(m, msg.FIXRequestTradeReport, m.id(tagTradeReportID), m.id(tagTradeReportRefID))
	if e.note.Scope = m.digit(tagTradeReportType, "02346"); m.digit(tagTradeReportTransType, "01") == transCancel {
		e.note.Scope = cmp.Or(e.note.Scope, reportCancel)
		if e.note.Scope != reportCancel && e.note.Scope != reportDecline {
			m.wrong(tagTradeReportTransType, rejectValue, "must be 0 with this TradeReportType(856)")
		}
	}
	sides := m.group(reportSides)
	requireInside(m, sides, tagSide, tagAccount, tagNoPartyIDs, tagNoStipulations)
	if e.note.Scope == reportSubmit {
		e.submit(sides)
		return
	}
	if m.require(tagTradeReportRefID); e.note.Scope == reportAddendum {
		e.breakDown()
		return
	}
	var own *fields
	for i := range sides {
		if sides[i].has(tagAccount) || len(sides) == 1 {
			own = cmp.Or(own, &sides[i])
		}
	}
	e.answerReport(own)
}

// tradeReportAck takes only one that says accept or decline: an engine that acknowledges whatever it receives must not trade by that.
func (c *connection) tradeReportAck(m *message) {
	if kind := m.digit(tagTradeReportType, "01234567"); kind == reportAccept || kind == reportDecline {
		e := c.stepEntry(m, msg.FIXRequestTradeReport, tagTradeReportID, tagTradeReportID)
		if e.note.Scope = kind; kind == reportAccept && m.text(tagTrdRptStatus) == "1" {
			m.wrong(tagTrdRptStatus, rejectValue, "must be 0 to accept")
		}
		e.answerReport(&m.fields)
	}
}

// submit enters a block or an arranged trade. The first side is the sender's own.
func (e *dealEntry) submit(sides []fields) {
	m := e.m
	if m.require(tagTrdType, tagLastPx, tagNoSides); len(sides) != 1 && len(sides) != 2 {
		m.wrong(tagNoSides, rejectValue, "must be 1 or 2")
		return
	}
	own, stipulated, named := sides[0], []fields{}, []fields{}
	for _, side := range sides {
		stipulated, named = append(stipulated, side.group(dealStipulations)...), append(named, side.group(parties)...)
	}
	requireInside(m, stipulated, tagStipulationValue)
	requireInside(m, named, tagPartyID)
	terms := readStipulations(m, ofDeal, stipulated)
	command := msg.OpenDeal{Form: msg.FormArranged, Value: e.value(m.decimal(tagLastPx)), Exemption: terms.exemption()}
	if m.digit(tagTrdType, "01") == tradeBlock {
		command.Form = msg.FormBlock
	}
	if agreed := m.timestamp(tagTransactTime); !agreed.IsZero() {
		command.AgreedAt = msg.Time(agreed.UnixNano())
	}
	if e.note.Account = e.namedAccount(own); e.note.Account == 0 {
		e.note.Account = e.defaultAccount(m)
	}
	e.readLegs(sideOr(own, asDefined), tagLastQty, terms)
	terms.done()
	if len(sides) == 2 {
		if command.OtherAccount = e.namedAccount(sides[1]); len(e.legs) > 0 && sideOr(sides[1], opposite) == e.legs[0].Side {
			m.wrong(tagSide, rejectValue, "must be opposite in the two sides")
		}
	}
	if command.OtherAccount == 0 {
		if e.addFirms(own.group(parties), roleContra); len(e.firms) == 0 && len(sides) == 2 {
			e.addFirms(sides[1].group(parties), rolePrincipal)
		}
		if len(e.firms) != 1 {
			e.object("name one counterparty: a firm with PartyRole(452) 17, or the second side's Account(1)")
		}
	}
	e.open(&command)
}

// answerReport affirms, declines or cancels a reported trade. own has the sender's account and side, unless it is nil.
func (e *dealEntry) answerReport(own *fields) {
	d := e.find(useOpenDeal)
	command := msg.StepDeal{Deal: d.deal, DealStep: msg.StepCancel}
	if e.note.Account = e.account; own != nil {
		e.note.Account = cmp.Or(e.namedAccount(*own), e.account)
	}
	if d.quote != 0 || len(d.legs) > 0 && d.price == nil {
		e.object("%v is not a block or an arranged trade", d.dealName)
	}
	switch e.note.Scope {
	case reportDecline:
		command.DealStep = msg.StepPass
	case reportAccept:
		if command.DealStep = msg.StepAffirm; !isDealName(e.note.ClientID) {
			command.ClientID = e.note.ClientID
		}
		e.agree(&d, tagLastQty)
		if e.agreeOnPrice(&d, tagLastPx); own != nil && len(d.legs) > 0 && sideOr(*own, opposite) == d.legs[0].Side {
			e.object("Side(54) must be your own, the opposite of the reporter's")
		}
		if e.note.Account == 0 {
			e.object("name the Account(1) that affirms")
		}
	}
	e.step(command)
}

func (e *dealEntry) breakDown() {
	e.m.require(tagNoLegs)
	d, legs := e.find(useTradedDeal), e.legEntries()
	var parts []msg.BreakDownPart
	for _, entry := range legs {
		entry.require(tagLegLastPx)
		parts = append(parts, msg.BreakDownPart{Value: e.value(entry.decimal(tagLegLastPx))})
	}
	e.agreeOnLegs(&d, legs)
	if !e.declined(msg.BreakDownID) {
		*e.command.BreakDown(e.party, parts) = msg.BreakDown{Request: e.requestID(), Deal: d.deal}
		e.noteRequest(&e.note)
	}
}
