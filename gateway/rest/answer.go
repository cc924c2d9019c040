package rest

import (
	"cmp"
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// An answer is what the venue made of one write.
type answer struct {
	content msg.Digest // of the request
	// settled is open while a handler has the request under way, and nil otherwise.
	settled chan struct{}
	known   bool // the venue has answered

	refusal   *msg.Refused // of the whole command
	echo      msg.Message  // a command that runs the venue, as the venue repeated it
	cancelled int          // orders
	outcome   outcome      // of a cross, the side that waits
	shown     *outcome     // a cross's other side
	sides     []quoteSide  // those of a mass quote that had events
	deal      *dealt       // of a command about a deal
}

// An outcome is an order as it stood when the command ended.
type outcome struct {
	order        msg.OrderID
	open, filled msg.Lots
	fills        []fill
	contract     msg.ContractID
	clientID     msg.ClientID
	state        state
	cause        msg.Cause
}

type fill struct {
	trade msg.TradeID
	price msg.Price
	qty   msg.Lots
	legs  []leg // of a calendar spread
}

type leg struct {
	trade    msg.TradeID
	price    msg.Price
	qty      msg.Lots
	contract msg.ContractID
	side     msg.Side
}

type quoteSide struct {
	outcome
	refusal *msg.Refused
}

// weight is how many keys an answer counts as, so that the limit on keys bounds memory under large requests too.
func (a *answer) weight() int {
	const sidesPerKey, bytesPerKey = 10, 1 << 10
	return 1 + len(a.sides)/sidesPerKey + (len(a.echo)+a.deal.bytes())/bytesPerKey
}

// A subject is the order that an event is about. A refused one has no number, and a leg does not say its contract.
type subject struct {
	order    msg.OrderID
	account  msg.AccountID
	contract msg.ContractID
	clientID msg.ClientID
}

func subjectOf(m msg.Message) (_ subject, ok bool) {
	switch m.Template() {
	case msg.AcceptedID:
		e := m.Accepted()
		return subject{e.Order, e.Account, e.Contract, e.ClientID}, true
	case msg.ChangedID:
		e := m.Changed()
		return subject{e.Order, e.Account, e.Contract, e.ClientID}, true
	case msg.FilledID:
		e := m.Filled()
		return subject{e.Order, e.Account, e.Contract, e.ClientID}, true
	case msg.LegFilledID:
		e := m.LegFilled()
		return subject{e.Order, e.Account, 0, e.ClientID}, true
	case msg.TriggeredID:
		e := m.Triggered()
		return subject{e.Order, e.Account, e.Contract, e.ClientID}, true
	case msg.CancelledID:
		e := m.Cancelled()
		return subject{e.Order, e.Account, e.Contract, e.ClientID}, true
	case msg.RefusedID:
		e := m.Refused()
		return subject{0, e.Account, e.Contract, e.ClientID}, true
	}
	return subject{}, false
}

// A draft builds an answer from a command's events, which do not say what the
// command was until the last. The first is always about the sender's own business:
// the order that it named, the account that it quotes for, or a cross's waiting side.
// The events of timers come before the request's note, so a draft never sees them.
type draft struct {
	*answer
	first   subject
	entered bool                       // the first order has been triggered
	second  outcome                    // the next order to be accepted
	quotes  map[msg.ClientID]quoteSide // of the first event's account
}

func (d *draft) take(m msg.Message) {
	switch m.Template() {
	case msg.RefusedID:
		d.refusal = new(*m.Refused())
	case msg.CancelledID:
		d.cancelled++
	case msg.DoneID:
		d.conclude(m.Done().DoneTemplate)
	}
	if m.Template().Administrative() {
		d.echo = slices.Clone(m)
	}
	d.takeDeal(m)
	about, ok := subjectOf(m)
	if !ok {
		return
	}
	if d.first == (subject{}) {
		d.first = about
	}
	switch {
	case about.order == d.first.order:
		d.outcome.take(about, m)
		d.entered = d.entered || m.Template() == msg.TriggeredID
	case about.order == d.second.order || d.second.order == 0 && m.Template() == msg.AcceptedID:
		d.second.take(about, m)
	}
	if about.account == d.first.account && about.clientID.IsQuote() {
		d.takeQuote(about, m)
	}
}

func (d *draft) conclude(request msg.Template) {
	switch request {
	case msg.MassQuoteID:
		d.refusal, d.sides = nil, slices.AppendSeq(make([]quoteSide, 0, len(d.quotes)), maps.Values(d.quotes))
	case msg.NewCrossID:
		if d.shown = new(d.second); !d.entered && d.outcome.state == stateOpen {
			d.outcome.state = stateWaiting
		}
	}
}

func (d *draft) takeQuote(about subject, m msg.Message) {
	side := d.quotes[about.clientID]
	if side.order != about.order { // the quote that it replaces is done with
		side = quoteSide{}
	}
	if side.take(about, m); m.Template() == msg.RefusedID {
		side.refusal = d.refusal
	}
	if d.quotes == nil {
		d.quotes = map[msg.ClientID]quoteSide{}
	}
	d.quotes[about.clientID] = side
}

func (o *outcome) take(about subject, m msg.Message) {
	o.order, o.contract, o.clientID = about.order, cmp.Or(about.contract, o.contract), about.clientID
	switch m.Template() {
	case msg.AcceptedID:
		if o.open = m.Accepted().Qty; m.Accepted().OrderType >= msg.OrderTypeStop {
			o.state = stateWaiting
		}
	case msg.ChangedID:
		o.open, o.filled = m.Changed().Open, m.Changed().Filled
	case msg.FilledID:
		e := m.Filled()
		o.open, o.filled, o.fills = e.Open, e.Filled, append(o.fills, fill{trade: e.Trade, price: e.Price, qty: e.Qty})
		if e.Open == 0 {
			o.state = stateFilled
		}
	case msg.LegFilledID:
		e := m.LegFilled()
		for i := range slices.Backward(o.fills) {
			if f := &o.fills[i]; f.trade == e.SpreadTrade {
				f.legs = append(f.legs, leg{e.Trade, e.Price, e.Qty, e.Contract, e.Side})
				break
			}
		}
	case msg.CancelledID:
		o.open, o.filled, o.state, o.cause = 0, m.Cancelled().Filled, stateCancelled, m.Cancelled().Cause
	}
}
