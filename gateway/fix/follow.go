package fix

import (
	"fmt"

	"github.com/outcry/outcry/internal/msg"
)

// A subject is the part of an event about an order that decides who hears of it.
type subject struct {
	order    msg.OrderID
	account  msg.AccountID
	clientID *msg.ClientID
	cost     cost
	at       msg.Time
	// requested is set if a cancel or a change did this, and requoted if a mass quote could have.
	requested, requoted bool
}

// tally keeps an order's cost up to an event. An order that has no fills, or fills at once, touches no map.
func (l *Ledger) tally(m msg.Message) (s subject) {
	switch m.Template() {
	case msg.AcceptedID:
		e := m.Accepted()
		s = subject{order: e.Order, account: e.Account, clientID: &e.ClientID, at: e.Time, requoted: true}
	case msg.TriggeredID:
		e := m.Triggered()
		s = subject{order: e.Order, account: e.Account, clientID: &e.ClientID, at: e.Time}
	case msg.ChangedID:
		e := m.Changed()
		s = subject{order: e.Order, account: e.Account, clientID: &e.ClientID, at: e.Time, requested: true, requoted: true}
		if e.Filled > 0 {
			s.cost = l.costs[e.Order]
		}
	case msg.CancelledID:
		e := m.Cancelled()
		s = subject{order: e.Order, account: e.Account, clientID: &e.ClientID, at: e.Time}
		s.requested, s.requoted = e.Cause == msg.CauseRequested, e.Cause == msg.CauseRequoted
		if e.Filled > 0 {
			s.cost = l.costs[e.Order]
			delete(l.costs, e.Order)
		}
	case msg.FilledID:
		e := m.Filled()
		s = subject{order: e.Order, account: e.Account, clientID: &e.ClientID, at: e.Time}
		if e.Filled > e.Qty {
			s.cost = l.costs[e.Order]
		}
		if s.cost = s.cost.plus(e.Price, e.Qty); e.Open > 0 {
			l.costs[e.Order] = s.cost
		} else if e.Filled > e.Qty {
			delete(l.costs, e.Order)
		}
	}
	return s
}

// follow reports an event about an order to the session that entered it, to one that asked for it, and to the drop copies.
func (l *Ledger) follow(to msg.Party, m msg.Message) {
	s := l.tally(m)
	copiers, owner := l.copiersOf(s.account), l.ownerOf(to)
	var asker *session
	if kind := l.call.request.Kind; s.requested && (kind == msg.FIXRequestCancel || kind == msg.FIXRequestReplace) {
		asker = l.call.session
	}
	if owner == nil && asker == nil && len(copiers) == 0 {
		return
	}
	if m.Template() == msg.CancelledID && m.Cancelled().Cause == msg.CauseRestart {
		// These come before the Restart event, and nobody is connected to take them.
		for _, other := range append([]*session{owner}, copiers...) {
			if other != nil {
				other.online = false
			}
		}
	}
	if owner != nil && !s.clientID.IsQuote() {
		l.followOwn(owner, asker, copiers, to.User, m, s)
		return
	}
	if m.Template() == msg.TriggeredID {
		return // it gives no size, and the report of a fill or a cancel will
	}
	if m.Template() == msg.FilledID && l.inSpread(m.Filled()) {
		o := &l.spreadFills[m.Filled().Side]
		*o = order{cost: s.cost}
		o.apply(m)
	}
	number := l.nextExec()
	if asker != nil {
		x := execution{event: m, number: number, at: s.at, order: order{cost: s.cost}}
		x.order.apply(m)
		l.reportTo(asker, x)
	}
	packed := l.draft()
	*packed = pack(*packed, m, s.cost, number)
	l.confirmFill(packed, m)
	// The acknowledgement of a mass quote stands for its own entries and cancels.
	if owner != nil && owner != asker && (!s.requoted || owner != l.call.session) {
		l.post(owner, formEvent, typeExecutionReport, s.at, *packed)
	}
	for _, copier := range copiers {
		if copier != asker {
			l.post(copier, formCopy, typeExecutionReport, s.at, *packed)
		}
	}
}

// ownerOf returns the session that an event is for, or nil if it is another gateway's.
func (l *Ledger) ownerOf(to msg.Party) *session {
	if to.Channel != msg.ChannelFIX {
		return nil
	}
	return l.session(to.User)
}

// followOwn is follow for the orders whose ClOrdID chains the gateway keeps.
func (l *Ledger) followOwn(owner, asker *session, copiers []*session, user msg.UserID, m msg.Message, s subject) {
	o := l.orders[s.order]
	if o == nil {
		o = &order{user: user, cross: l.call.crossing.ClientID}
		l.orders[s.order], owner.byClOrdID[*s.clientID] = o, o
	}
	o.apply(m)
	o.cost = s.cost
	x := execution{event: m, number: l.nextExec(), at: s.at}
	x.hidden = m.Template() == msg.AcceptedID && l.call.request.Kind == msg.FIXRequestCross && *s.clientID == l.call.request.OtherID
	if m.Template() == msg.FilledID && l.inSpread(m.Filled()) {
		l.spreadFills[o.side] = *o
	}
	if asker == owner {
		x.replaces = o.current
		owner.rename(o, l.call.request.ClientID)
	}
	if x.order = *o; !o.live() {
		delete(l.orders, s.order)
		owner.retire(o)
	}
	l.report(owner, &x)
	if asker != nil && asker != owner {
		l.reportTo(asker, x)
	}
	x.copied = true
	for _, copier := range copiers {
		if copier != asker {
			l.report(copier, &x)
		}
	}
}

// reportTo answers a request about another session's order, or a quote, under the request's own ids.
func (l *Ledger) reportTo(asker *session, x execution) {
	x.order.current, x.replaces = l.call.request.ClientID, l.call.request.OtherID
	l.report(asker, &x)
}

func (l *Ledger) report(s *session, x *execution) {
	b := l.draft()
	b.execution(x, &l.names)
	l.confirmFill(b, x.event)
	l.post(s, formBody, typeExecutionReport, x.at, *b)
}

func (l *Ledger) tripped(to msg.Party, e *msg.ProtectionTripped) {
	b := l.draft()
	b.whole(tagQuoteStatus, cancelProduct)
	b.account(&l.names, e.Account)
	b.text(tagText, fmt.Sprintf("protection tripped: %v", e.Breach))
	b.count(tagNoQuoteSets, 1)
	b.text(tagQuoteSetID, "protection")
	b.text(tagUnderlyingSymbol, l.names.ProductName(e.Product))
	if owner := l.ownerOf(to); owner != nil {
		l.post(owner, formBody, typeMassQuoteAcknowledgement, e.Time, *b)
	}
	for _, copier := range l.copiersOf(e.Account) {
		l.post(copier, formBody, typeMassQuoteAcknowledgement, e.Time, *b)
	}
}
