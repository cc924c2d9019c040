package fix

import (
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// revised tells one side of a revision, in the message by which it heard of the trade.
// One that moves no position is an addendum: after a correction, the offsetting trade does that.
func (l *Ledger) revised(m msg.Message) {
	e := m.Revised()
	b, c, original := l.draft(), l.names.Contracts.ByID(e.Contract), execID(e.Trade, e.Side)
	report := capture{
		id: fmt.Sprintf("%s:%d", original, l.nextExec()), refers: original, kind: reportAddendum, execType: 'D', block: e.TradeKind == msg.TradeKindBlock,
		symbol: c.Name, qty: c.Qty(e.Qty), price: c.Price(e.Price), at: e.Time, executed: e.ExecutedAt,
	}
	if e.Revision.Undoes() {
		report.trans, report.kind, report.execType = transCancel, reportBreak, 'H'
	} else if e.Revision == msg.RevisionAdjust {
		report.trans, report.kind, report.execType = transReplace, reportNoWas, 'G'
	}
	b.text(tagExecID, report.id)
	if b.whole(tagSecondaryExecID, uint64(e.Trade)); c.Near != 0 {
		b.char(tagMultiLegReportingType, reportsSpread)
	} else if e.TradeKind == msg.TradeKindLeg {
		b.char(tagMultiLegReportingType, reportsLeg)
	}
	kind := typeTradeCaptureReport
	if e.TradeKind <= msg.TradeKindLeg && report.kind != reportAddendum {
		kind = typeExecutionReport
		b.revisedFill(&report, e.Side)
	} else {
		b.capture(&report)
		b.ownSide(e.Side, &msg.ClientID{})
	}
	if b.account(&l.names, e.Account); c.Near == 0 {
		l.swapID(b, e.Trade)
	}
	b.text(tagText, e.Revision.String())
	var more stipulations
	if more.flag("unpriced", e.Priced^msg.BoolTrue); e.Ground != msg.GroundNone {
		more.add("ground", e.Ground.String())
	}
	more.add("why", e.Why.String())
	b.stipulations(ofDeal, more)
	l.tellAccount(m, e.Account, kind, e.Time, b)
}

// revisedFill writes a trade cancel or correct. The order is not remembered, so the totals are those of the trade alone.
func (b *body) revisedFill(r *capture, side msg.Side) {
	status, filled, average := byte('2'), r.qty, r.price
	if r.trans == transCancel {
		status, filled, average = '4', "0", "0"
	}
	b.text(tagOrderID, noOrderID)
	b.text(tagExecRefID, r.refers)
	b.char(tagExecType, r.execType)
	b.char(tagOrdStatus, status)
	b.text(tagSymbol, r.symbol)
	b.side(side)
	b.text(tagLastQty, r.qty)
	b.text(tagLastPx, r.price)
	b.whole(tagLeavesQty, 0)
	b.text(tagCumQty, filled)
	b.text(tagAvgPx, average)
	b.time(tagTransactTime, r.at)
}
