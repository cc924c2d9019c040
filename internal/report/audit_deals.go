package report

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// An openDeal is what a deal's later events do not repeat.
type openDeal struct {
	msg.DealOpened // the opener's copy
	legs           []msg.DealOpenedLeg
	actors         map[msg.UserID]session // the latest of each user who has taken a step
}

// concern names a deal's contract, or keeps its legs for the filter.
func (e *entry) concern(id msg.DealID, legs []msg.DealOpenedLeg) {
	if e.deal, e.legs = id, legs; len(legs) == 1 {
		e.contract, e.qty = legs[0].Contract, &legs[0].Qty
	}
}

func priceIf(priced msg.Bool, price *msg.Price) *msg.Price {
	if priced == msg.BoolFalse {
		return nil
	}
	return price
}

func (a *audit) dealEvent(m msg.Message) {
	switch m.Template() {
	case msg.DealOpenedID:
		a.dealOpened(m.DealOpened(), m.DealOpenedLegs())
	case msg.DealNewsID:
		a.dealNews(m.DealNews())
	case msg.BookedID:
		b := m.Booked()
		a.tellStep(b.Deal)
		e := entry{
			event: "fill", detail: b.TradeKind.String(), by: a.sender(), account: b.Account, other: b.Counterparty, cti: b.CTI, origin: b.Origin,
			contract: b.Contract, side: b.Side, price: priceIf(b.Priced, &b.Price), qty: &b.Qty, clientID: b.ClientID,
			trade: b.Trade, original: b.Original, deal: b.Deal, note: b.Terms.Text(),
		}
		if d := a.deals[b.Deal]; d != nil {
			e.by = d.actors[b.User]
		}
		a.put(e)
	case msg.BrokenDownID:
		b := m.BrokenDown()
		for i, part := range m.BrokenDownParts() {
			a.put(a.sent(entry{event: "broken_down", account: b.Account, deal: b.Deal, trade: b.Trade + msg.TradeID(i), value: &part.Value}))
		}
	case msg.RevisedID:
		r := m.Revised()
		e := a.asked("revised", r.Revision.String())
		e.account, e.contract, e.side, e.price, e.qty, e.trade, e.legs = r.Account, r.Contract, r.Side, priceIf(r.Priced, &r.Price), &r.Qty, r.Trade, nil
		a.put(e)
	case msg.ReviseID:
		if m.Revise().Revision == msg.RevisionResubmit {
			a.put(a.asked("consent", msg.RevisionResubmit.String()))
		}
	}
}

func (a *audit) dealOpened(d *msg.DealOpened, legs []msg.DealOpenedLeg) {
	if d.Own == msg.BoolFalse {
		e := a.sent(entry{event: "deal_sent", detail: d.Form.String(), account: a.deals[d.Deal].ToAccount, other: d.ToFirm})
		e.concern(d.Deal, legs)
		a.put(e)
		return
	}
	a.deals[d.Deal] = &openDeal{*d, slices.Clone(legs), map[msg.UserID]session{a.sender().User: a.sender()}}
	for _, l := range legs {
		e := a.sent(entry{
			event: "deal", detail: d.Form.String(), account: d.ToAccount, clientID: d.ClientID, deal: d.Deal,
			contract: l.Contract, side: l.Side, qty: &l.Qty, price: priceIf(l.Priced, &l.Price), note: l.Terms.Text(),
		})
		if d.Form >= msg.FormBlock && e.price == nil {
			e.value = &d.Value
		}
		a.put(e)
	}
}

// dealNews gives a row to what no step says: a deal's end, or a quote that the venue has withdrawn.
func (a *audit) dealNews(n *msg.DealNews) {
	d := a.deals[n.Deal]
	if d == nil || n.Own == msg.BoolFalse {
		return
	}
	stepped := a.tellStep(n.Deal)
	e := entry{event: "deal_ended", detail: n.News.String(), account: d.ToAccount, clientID: d.ClientID, quote: n.Quote, other: n.Firm}
	e.concern(n.Deal, d.legs)
	switch {
	case n.News >= msg.NewsTraded || n.News == msg.NewsPassed && d.Form >= msg.FormBlock:
		if n.News == msg.NewsTraded {
			e.value = &n.Value
		}
		delete(a.deals, n.Deal)
		a.put(e)
	case n.News == msg.NewsWithdrawn && !stepped:
		e.event, e.account, e.clientID, e.firm, e.other = "deal_step", 0, msg.ClientID{}, n.Firm, 0
		e.detail, e.side, e.value = msg.StepWithdraw.String(), n.Side, &n.Value
		a.put(e)
	}
}

// tellStep writes the command's row, once, if it is a step that the deal has taken, and reports whether it is.
// That row comes before those of what the step caused, so its Done is looked up ahead.
func (a *audit) tellStep(id msg.DealID) bool {
	if a.told || a.command.Template() != msg.StepDealID || a.command.StepDeal().Deal != id {
		return a.told && a.command.StepDeal().Deal == id
	}
	for event := range a.step.Events.All() {
		if m := event.Message(); m.Template() == msg.DoneID {
			e := a.asked("deal_step", a.command.StepDeal().DealStep.String())
			a.told, e.quote, e.note = true, cmp.Or(m.Done().Quote, e.quote), nil
			a.deals[id].actors[e.by.User] = e.by
			a.put(e)
		}
	}
	return a.told
}

func (a *audit) askedOfDeal(e *entry, m msg.Message) {
	switch m.Template() {
	case msg.OpenDealID:
		d := m.OpenDeal()
		var legs []msg.DealOpenedLeg
		for _, l := range m.OpenDealLegs() {
			legs = append(legs, msg.DealOpenedLeg(l))
		}
		if e.concern(0, legs); len(legs) == 1 {
			e.side = legs[0].Side
		}
		if e.account, e.clientID, e.note = d.Account, d.ClientID, []byte(d.Form.String()); d.Form >= msg.FormBlock {
			e.value = &d.Value
		}
	case msg.StepDealID:
		s := m.StepDeal()
		e.deal, e.account, e.clientID, e.quote, e.side, e.note = s.Deal, s.Account, s.ClientID, s.Quote, s.Side, []byte(s.DealStep.String())
		if s.DealStep == msg.StepQuote || s.DealStep == msg.StepTarget {
			e.value = &s.Value
		}
		if d := a.deals[s.Deal]; d != nil {
			if e.concern(s.Deal, d.legs); s.DealStep >= msg.StepTarget && e.event != "refused" {
				e.account = d.ToAccount
			}
		}
	case msg.BreakDownID:
		e.deal = m.BreakDown().Deal
	case msg.ReviseID:
		r, trades := m.Revise(), m.ReviseTrades()
		if e.deal, e.note = r.Deal, r.Why.Text(); r.Ground != msg.GroundNone {
			e.note = bytes.TrimSuffix(append([]byte(r.Ground.String()+": "), e.note...), []byte(": "))
		}
		if e.event == "refused" {
			e.note = bytes.TrimSuffix(append([]byte(r.Revision.String()+": "), e.note...), []byte(": "))
		}
		if len(trades) > 0 {
			e.trade, e.contract = trades[0].Trade, trades[0].Contract
		}
	}
}
