package fix

import "github.com/outcry/outcry/internal/msg"

func (l *Ledger) inSpread(e *msg.Filled) bool { return l.names.Contracts.ByID(e.Contract).Near != 0 }

// legFilled reports one leg of a calendar spread's fill to those who heard of that fill.
// The trade is the leg's, and the order's status and totals are the spread's.
func (l *Ledger) legFilled(to msg.Party, e *msg.LegFilled) {
	owner, copiers := l.ownerOf(to), l.copiersOf(e.Account)
	if owner == nil && len(copiers) == 0 {
		return
	}
	o := &l.spreadFills[msg.SideBuy]
	if o.id != e.Order {
		o = &l.spreadFills[msg.SideSell]
	}
	b, leg, spread := l.draft(), l.names.Contracts.ByID(e.Contract), l.names.Contracts.ByID(o.contract)
	b.whole(tagOrderID, uint64(o.id))
	b.id(tagClOrdID, &o.current)
	b.id(tagCrossID, &o.cross)
	b.traded(e.Trade, e.SpreadTrade, e.Side)
	b.qty(tagLastQty, leg, e.Qty)
	b.price(tagLastPx, leg, e.Price)
	b.char(tagOrdStatus, o.status())
	b.account(&l.names, e.Account)
	b.text(tagSymbol, leg.Name)
	b.side(e.Side)
	b.qty(tagOrderQty, spread, o.qty)
	b.char(tagMultiLegReportingType, reportsLeg)
	b.progress(o, spread, e.Time)
	l.swapParties(b, e.Principal, 0, e.Reports)
	l.swapID(b, e.Trade)
	if owner != nil {
		l.post(owner, formBody, typeExecutionReport, e.Time, *b)
	}
	b.flag(tagCopyMsgIndicator, true)
	for _, copier := range copiers {
		l.post(copier, formBody, typeExecutionReport, e.Time, *b)
	}
}
