package house

import (
	"fmt"
	"maps"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// A defaulter is a member's latest default.
type defaulter struct {
	Firm     msg.FirmID
	Declared msg.Time
	Date     msg.Date
	Why      string
	Stopped  bool // until it is reinstated

	// Held is its collateral, by origin, at the declaration or after the last waterfall. Whatever it has less than that is a loss.
	Held    map[origin]money
	Margin  money  // how much of the house's was margin, and not excess
	Tranche string // of the whole loss, if the operator has said

	Met                  bool                              // the waterfall has been run, and runs again after each cycle
	Deposits             map[msg.FirmID]clearing.ByTranche // what is left of those made before then; later ones are for other defaults
	OtherAssets, Surplus money
	Pledged              map[msg.FirmID]money
	HaircutDays, Haircut int // decided on, and gone by
	Terminated           bool

	Loss, Uncovered, Recovered money
	Draws, Owed                []clearing.Draw // as made, and less what has been returned
}

func (h *House) stopped(firm msg.FirmID) bool {
	return h.Defaults[firm] != nil && h.Defaults[firm].Stopped
}

// declare is never refused, since the venue has already stopped the firm.
func (h *House) declare(m *msg.DeclareDefault) {
	d := h.Defaults[m.Firm]
	if lifted := m.Lifted != msg.BoolFalse; lifted || h.stopped(m.Firm) {
		if d != nil {
			d.Stopped = !lifted
		}
		return
	}
	next := &defaulter{
		Firm: m.Firm, Declared: h.Now, Date: h.today(), Why: m.Why.String(), Stopped: true,
		Held: map[origin]money{}, Deposits: map[msg.FirmID]clearing.ByTranche{}, Pledged: map[msg.FirmID]money{},
	}
	if d != nil { // what its last default still owes stays owed
		next.Owed, next.Uncovered, next.Loss = d.Owed, d.Uncovered, d.Uncovered
	}
	for _, o := range [...]origin{ofHouse, ofCustomer} {
		next.Held[o] = h.ledger(ledgerKey{m.Firm, o}).Collateral.Over(money{})
	}
	next.Margin, h.Defaults[m.Firm] = h.ledger(ledgerKey{m.Firm, ofHouse}).Margin, next
	maps.DeleteFunc(h.Offers, func(_ serial, o *offer) bool { return o.From.Firm == m.Firm || o.To.Firm == m.Firm })
}

func (a *args) defaulter() *defaulter {
	d := a.h.Defaults[a.firm("defaulter")]
	if d == nil {
		a.refuse("not_in_default", "that firm has not been declared in default")
		return new(defaulter)
	}
	return d
}

// unmet reads a default that the waterfall has not covered.
func (a *args) unmet() *defaulter {
	d := a.defaulter()
	if !d.Met || d.Uncovered.IsZero() || !d.Stopped {
		a.refuse("covered", "that comes only after the waterfall has left a loss uncovered")
	}
	return d
}

// waterfall meets what the defaulter has lost up to the last cycle. Each amount that it is given adds to any given before.
func (h *House) waterfall(a *args) result {
	d, tranche := a.defaulter(), optional(a, "tranche", a.tranche)
	other, surplus, credit := optional(a, "other_assets", a.amount), optional(a, "surplus", a.amount), optional(a, "credit_lines", a.amount)
	if !d.Stopped {
		a.refuse("not_in_default", "that firm has been reinstated")
	}
	if a.refused() {
		return nil
	}
	if !d.Met {
		for firm, m := range h.Members {
			d.Deposits[firm] = maps.Clone(m.Deposits)
		}
	}
	if d.Met, d.OtherAssets, d.Surplus = true, d.OtherAssets.Add(other), d.Surplus.Add(surplus); tranche != "" {
		d.Tranche = tranche
	}
	if !credit.IsZero() {
		d.Owed = append(d.Owed, clearing.Draw{Layer: clearing.CreditLines, Amount: credit})
	}
	h.meet(d, nil, false)
	return resultOf(h.defaultView(a.by, d))
}

func (h *House) contribute(a *args) result {
	d, firm, amount := a.unmet(), a.ownFirm(), a.payment()
	if h.stopped(firm) {
		a.refuse(msg.ReasonInDefault.String(), "a member in default cannot contribute")
	}
	if a.refused() {
		return nil
	}
	h.member(firm)
	d.Pledged[firm] = d.Pledged[firm].Add(amount)
	h.meet(d, nil, false)
	return resultOf(h.defaultView(a.by, d))
}

// Haircuts run for so many business days, give or take the change.
const haircutDays, haircutChange = 3, 2

// haircut begins the haircuts with the next cycle, or changes for how many days they run in all.
func (h *House) haircut(a *args) result {
	d, days := a.unmet(), uint64(haircutDays)
	if a.has("days") {
		days = a.whole("days", haircutDays-haircutChange, haircutDays+haircutChange)
	}
	if a.refused() {
		return nil
	}
	d.HaircutDays = int(days)
	return resultOf(h.defaultView(a.by, d))
}

// terminate closes every cleared position at its latest price, in a cycle of its own whose gains take a last haircut.
func (h *House) terminate(a *args) result {
	d := a.unmet()
	if a.text("why"); d.HaircutDays == 0 || d.Haircut < d.HaircutDays {
		a.refuse("too_early", "termination comes only after the days of haircuts")
	} else if d.Terminated {
		a.refuse("terminated", "all contracts have been terminated for this default already")
	}
	if a.refused() {
		return nil
	}
	d.Terminated = true
	for _, c := range h.held() {
		if c.novated() {
			h.closeAll(c, c.priceDuring(h.today()).Decimal, kindTermination)
		}
	}
	clear(h.Offers)
	h.runCycle(fmt.Sprintf("%s-termination-%d", calendar.FormatDate(h.today()), len(h.Cycles)+1), statement.Termination, h.today())
	return resultOf(h.defaultView(a.by, d))
}

// recovery first covers what is uncovered. What is left once everyone is repaid is the defaulter's.
func (h *House) recovery(a *args) result {
	d, amount := a.defaulter(), a.payment()
	if !d.Met {
		a.refuse("too_early", "the waterfall has not been run; until then, record the money as the defaulter's deposit")
	}
	if a.refused() {
		return nil
	}
	returns, owed, left := clearing.Recover(amount.Over(d.Uncovered), d.Owed)
	d.Recovered, d.Uncovered, d.Owed = d.Recovered.Add(amount), d.Uncovered.Over(amount), owed
	for _, r := range returns {
		h.credit(d, r, r.Amount, "recovery")
	}
	if !left.IsZero() {
		h.enter(ledgerKey{d.Firm, ofHouse}, statement.Entry{Kind: "recovery", Amount: left, Note: "left once the default was repaid"})
	}
	return resultOf(h.defaultView(a.by, d))
}

// A DefaultView is a default as one user may see it.
type DefaultView struct {
	Defaulter   string          `json:"defaulter"`
	Declared    string          `json:"declared"`
	Stage       string          `json:"stage"`
	Why         string          `json:"why,omitempty"`
	Loss        money           `json:"loss"`
	Uncovered   money           `json:"uncovered"`
	Recovered   money           `json:"recovered"`
	HaircutDays int             `json:"haircut_days_left"`
	Draws       []clearing.Draw `json:"draws"`
	Owed        []clearing.Draw `json:"owed,omitempty"` // once anything has been recovered
}

func (d *defaulter) stage() string {
	switch {
	case !d.Stopped:
		return "reinstated"
	case !d.Met:
		return "declared"
	case d.Terminated:
		return "terminated"
	case d.Uncovered.IsZero():
		return "covered"
	case d.Haircut < d.HaircutDays:
		return "haircuts"
	}
	return "uncovered"
}

// defaultView shows a member the size of the loss, and only its own part in it.
func (h *House) defaultView(u *user, d *defaulter) DefaultView {
	own := func(draws []clearing.Draw) []clearing.Draw {
		shown := []clearing.Draw{}
		for _, draw := range draws {
			if u.operates() || draw.Member == h.Firms[u.Firm] {
				shown = append(shown, draw)
			}
		}
		return shown
	}
	v := DefaultView{h.Firms[d.Firm], instant(d.Declared), d.stage(), "", d.Loss, d.Uncovered, d.Recovered, max(d.HaircutDays-d.Haircut, 0), own(d.Draws), nil}
	if u.keeps(ledgerKey{d.Firm, ofHouse}) {
		v.Why = d.Why
	}
	if !d.Recovered.IsZero() {
		v.Owed = own(d.Owed)
	}
	return v
}
