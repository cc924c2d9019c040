package venue_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

var hardDealCases = []string{
	"traded core", "traded portfolio", "traded firm", "traded block", "traded arranged", "traded a package", "traded in reverse", "traded anonymously",
	"published late", "news reopened", "news lapsed", "news expired", "news withdrawn", "news cancelled",
	"revised bust", "revised void", "revised adjust", "revised reject", "revised resubmit", "revised correct", "revised allocate",
	"refused unknown_quote", "refused not_accepted", "refused affirming", "refused counterparty", "refused credit_limit", "refused position_limit",
	"refused stale_trade", "refused no_bust_range", "refused below_block_size", "refused is_offset",
}

// A clerk works out from commands alone which quotes stand, and holds the venue's trades to that.
type clerk struct {
	t       *testing.T
	flow    *dealFlow
	deals   map[msg.DealID]*clerked
	reached map[string]int
}

type clerked struct {
	msg.OpenDeal
	legs     []msg.OpenDealLeg
	live     map[msg.OfferID]msg.StepDeal
	accepted msg.OfferID
	tradedAt msg.Time
}

func TestDealsTradeOnceWholeAndAtALivePrice(t *testing.T) {
	reached := map[string]int{}
	for seed := range *flows {
		r, twin := newRig(t, 1), newRig(t, 2)
		c := &clerk{t: t, flow: newDealFlow(seed, &r.next), deals: map[msg.DealID]*clerked{}, reached: reached}
		for step := range 300 {
			copies, command := twin.apply(r.next.Run), slices.Clone(r.next.Run.First())
			events := r.send()
			if !slices.EqualFunc(copies, events, func(x, y msg.Event) bool { return bytes.Equal(x, y) }) {
				t.Fatalf("seed %d, step %d: a venue loaded from a snapshot differs", seed, step)
			}
			c.follow(command, events)
			if c.recount(r); step%20 == int(seed%20) {
				twin = twin.reloaded(3)
			}
			if t.Failed() {
				t.Fatalf("at seed %d, step %d: %s", seed, step, show(command.Message()))
			}
			c.flow.step()
		}
		r.close()
		twin.close()
	}
	requireReached(t, reached, hardDealCases)
}

func TestExtremeValuesInADealOrRevisionLeaveTheVenueSound(t *testing.T) {
	for seed := range *flows {
		r := newRig(t, 1)
		f := newDealFlow(seed, &r.next)
		for range 300 {
			for _, e := range r.send() {
				f.hear(e.Message())
			}
			if f.step(); f.oneIn(5) {
				f.distort(r.next.Run.First().Message())
			}
		}
		r.survive()
	}
}

func (c *clerk) follow(command msg.Command, events []msg.Event) {
	var booked []msg.Booked
	for _, e := range events {
		m := e.Message()
		switch c.flow.hear(m); m.Template() {
		case msg.BookedID:
			booked = append(booked, *m.Booked())
		case msg.RefusedID:
			c.reached["refused "+m.Refused().Reason.String()]++
		case msg.RevisedID:
			c.reached["revised "+m.Revised().Revision.String()]++
		case msg.DoneID:
			c.done(command, m.Done(), booked)
			booked = nil
		}
	}
	if len(booked) > 0 && (command.Message().Template() != msg.ReviseID || has(events, msg.RefusedID)) {
		c.t.Errorf("a command that was not done booked %+v", booked)
	}
	for _, e := range events {
		c.checkAudience(e.Message())
	}
}

func (c *clerk) done(command msg.Command, done *msg.Done, booked []msg.Booked) {
	m, firm := command.Message(), msg.AccountID(command.From().User)
	if m.Template() == msg.OpenDealID {
		d := &clerked{OpenDeal: *m.OpenDeal(), legs: m.OpenDealLegs(), live: map[msg.OfferID]msg.StepDeal{}}
		c.deals[done.Deal] = d
		c.expect(d, d.OtherAccount != 0, msg.StepDeal{Account: d.OtherAccount, Value: d.Value}, booked)
		return
	}
	step, d := *m.StepDeal(), c.deals[done.Deal]
	forget := func(chosen func(msg.OfferID, msg.StepDeal) bool) {
		for id, q := range d.live {
			if traderOf(q.Account) == traderOf(firm) && chosen(id, q) {
				delete(d.live, id)
			}
		}
	}
	quote, live := d.live[step.Quote]
	switch reported := d.Form >= msg.FormBlock; {
	case step.DealStep == msg.StepQuote:
		if step.Side == msg.SideNone {
			step.Side = d.legs[0].Side.Opposite()
		}
		forget(func(_ msg.OfferID, q msg.StepDeal) bool { return q.Side == step.Side })
		d.live[done.Quote] = step
	case step.DealStep == msg.StepWithdraw || step.DealStep == msg.StepPass:
		forget(func(id msg.OfferID, _ msg.StepDeal) bool {
			return step.Quote == 0 || step.Quote == id || step.DealStep == msg.StepPass
		})
	case step.DealStep == msg.StepAffirm && reported:
		c.expect(d, true, msg.StepDeal{Account: step.Account, Value: d.Value}, booked)
		return
	case step.DealStep != msg.StepAffirm && step.DealStep != msg.StepAccept:
	case !live:
		c.t.Errorf("quote %d is stale", step.Quote)
	case step.DealStep == msg.StepAccept:
		d.accepted = step.Quote
		c.expect(d, d.Form == msg.FormFirm, quote, booked)
		return
	case d.accepted != step.Quote || traderOf(quote.Account) != traderOf(firm):
		c.t.Errorf("quote %d was not this firm's to affirm", step.Quote)
	default:
		c.expect(d, true, quote, booked)
		return
	}
	c.expect(d, false, quote, booked)
}

// expect requires all of a deal's legs at a quote's price, or none.
func (c *clerk) expect(d *clerked, trades bool, quote msg.StepDeal, booked []msg.Booked) {
	var want, got []string
	for i := 0; i < len(d.legs) && trades; i++ {
		l, accounts := d.legs[i], []msg.AccountID{d.Account, quote.Account}
		if len(d.legs) == 1 {
			l.Price = msg.Price(quote.Value.Mantissa)
		}
		if (l.Side == msg.SideSell) != (quote.Side == d.legs[0].Side) {
			slices.Reverse(accounts)
		}
		for side, account := range accounts {
			want = append(want, fmt.Sprint(account, sides[side], l.Qty, l.Price, l.Contract, quote.Value.Exact()))
		}
	}
	for _, e := range booked {
		got = append(got, fmt.Sprint(e.Account, e.Side, e.Qty, e.Price, e.Contract, e.PackagePrice.Exact()))
	}
	if !slices.Equal(got, want) || trades && d.tradedAt != 0 {
		c.t.Errorf("booked %q, want %q; traded before at %d", got, want, d.tradedAt)
	} else if trades {
		d.tradedAt = booked[0].Time
		for name, so := range map[string]bool{d.Form.String(): true, "a package": len(d.legs) > 1, "in reverse": quote.Side == d.legs[0].Side, "anonymously": d.Anonymous != 0} {
			c.reached["traded "+name] += int(msg.BoolOf(so))
		}
	}
}

// checkAudience requires that an event tells its reader nothing that is not theirs to know.
func (c *clerk) checkAudience(m msg.Message) {
	leaks := false
	switch m.Template() {
	case msg.DealOpenedID:
		e := m.DealOpened()
		leaks = e.Own == msg.BoolFalse && (e.ToAccount != 0 || c.deals[e.Deal].Anonymous != msg.BoolFalse && e.Firm != 0)
	case msg.DealNewsID:
		e := m.DealNews()
		c.reached["news "+e.News.String()]++
		gave := func(q msg.DealNews) bool { return q.Deal == e.Deal && q.Quote == e.Quote && q.Firm == e.ToFirm }
		leaks = e.Own == msg.BoolFalse && (e.Firm != e.ToFirm || len(m.DealNewsBooks()) > 0 || e.Quote != 0 && !slices.ContainsFunc(c.flow.quotes, gave))
	case msg.BookedID:
		e := m.Booked()
		leaks = e.TradeKind <= msg.TradeKindArranged && c.deals[e.Deal].Anonymous != msg.BoolFalse && e.Provider != msg.BoolFalse && e.Counterparty != 0
	case msg.TradedID:
		e := m.Traded()
		if d := c.deals[c.flow.past.trades[e.Trade].deal]; d != nil && (d.Form == msg.FormBlock || d.Block != msg.BoolFalse) {
			leaks = e.Time < d.tradedAt+msg.Time(blockDelay) || c.flow.past.trades[e.Trade].withdrawn
			c.reached["published late"]++
		}
	}
	if leaks {
		c.t.Errorf("%s says too much", show(m))
	}
}

// recount requires that positions and credit are those of the trades that stand.
func (c *clerk) recount(r *rig) {
	var nets [dealAccounts + 1][dealLegs + 1]msg.Lots
	var used [dealAccounts + 1]decimal.Decimal
	for _, t := range c.flow.past.trades {
		if t.Undone != msg.BoolFalse || t.TradeKind == msg.TradeKindOffset {
			continue
		}
		nets[t.BuyAccount][t.Contract] += t.Qty
		nets[t.SellAccount][t.Contract] -= t.Qty
		if t.Date == c.flow.past.date {
			used[t.BuyAccount] = used[t.BuyAccount].Add(decimal.RequireFromString(risk.Amount(t.BuyCharged).String()))
			used[t.SellAccount] = used[t.SellAccount].Add(decimal.RequireFromString(risk.Amount(t.SellCharged).String()))
		}
	}
	for id := msg.AccountID(1); id <= dealAccounts; id++ {
		credit, holdings := r.account(id)
		var got [dealLegs + 1]msg.Lots
		for _, h := range holdings {
			got[h.Contract] = h.Net
		}
		if _, figure := credit.Figures(); got != nets[id] || figure != used[id].String() {
			c.t.Errorf("account %d has %v and has used %s; the recount gives %v and %v", id, got, figure, nets[id], used[id])
		}
	}
}
