package fix

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// Values of IOITransType(28).
const ioiNew, ioiCancel = 'N', 'C'

func (c *connection) indicate(m *message) {
	m.require(tagIOIID, tagIOITransType)
	if m.choice(tagIOITransType, "NC") == ioiCancel {
		e := c.stepEntry(m, msg.FIXRequestIndication, tagIOIID, tagIOIRefID)
		e.step(msg.StepDeal{Deal: e.find(useOpenDeal).deal, DealStep: msg.StepCancel})
		return
	}
	m.require(tagSymbol, tagSide, tagIOIQty)
	e := c.entryOf(m, msg.FIXRequestIndication, m.id(tagIOIID), msg.ClientID{})
	e.note.Account = c.neededAccount(m)
	var price *unit.Number
	if m.has(tagPrice) {
		price = new(m.decimal(tagPrice))
	}
	e.forbid(tagValidUntilTime, tagNoLegs, tagNoStipulations, tagNoRoutingIDs)
	e.addLeg(msg.OpenDealLeg{Side: m.side()}, m.name(tagSymbol), m.decimal(tagIOIQty), price)
	e.open(&msg.OpenDeal{Form: msg.FormIndication})
}

// indicated shows an indication, or its end, to the sessions that are logged on.
func (l *Ledger) indicated(e *msg.Indicated) {
	for _, s := range l.sessions {
		if s.online {
			l.showIndication(s, e)
		}
	}
}

// showIndication passes over a user who could not ask for a quote.
func (l *Ledger) showIndication(s *session, e *msg.Indicated) {
	if role := l.names.Users.ByID(s.archive.user).Role; role != msg.RoleTrader && role != msg.RoleDesk {
		return
	}
	b, c, name := l.draft(), l.names.Contracts.ByID(e.Contract), nameOfDeal(e.Deal)
	if e.Qty == 0 {
		b.text(tagIOIID, name+":end")
		b.char(tagIOITransType, ioiCancel)
		b.text(tagIOIRefID, name)
	} else {
		b.text(tagIOIID, name)
		b.char(tagIOITransType, ioiNew)
	}
	b.text(tagSymbol, c.Name)
	b.side(e.Side)
	if b.qty(tagIOIQty, c, e.Qty); e.Priced != msg.BoolFalse {
		b.price(tagPrice, c, e.Price)
	}
	b.time(tagTransactTime, e.Time)
	l.post(s, formBody, typeIOI, e.Time, *b)
}
