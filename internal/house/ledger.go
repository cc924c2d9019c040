package house

import (
	"cmp"
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
)

type ledgerKey struct {
	Firm   msg.FirmID
	Origin origin
}

// A ledger is the collateral of one member in one origin, or of one agent's clients. Each cycle's net is booked to it.
type ledger struct {
	Collateral      money
	Opening, Margin money             // as of the last cycle
	Pending         []statement.Entry // for the next
	// What is still unpaid of the calls that each deadline is for.
	DailyCall, IntradayCall money
}

func (h *House) ledger(key ledgerKey) *ledger {
	if h.Ledgers[key] == nil {
		if h.Ledgers[key] = new(ledger); key.Origin != uncleared {
			h.member(key.Firm)
		}
	}
	return h.Ledgers[key]
}

func (h *House) ledgerKeys() []ledgerKey {
	return slices.SortedFunc(maps.Keys(h.Ledgers), func(x, y ledgerKey) int {
		return cmp.Or(cmp.Compare(x.Firm, y.Firm), cmp.Compare(x.Origin, y.Origin))
	})
}

// enter puts an amount in the next statement of a ledger.
func (h *House) enter(key ledgerKey, e statement.Entry) {
	l := h.ledger(key)
	l.Pending = append(l.Pending, e)
}

// enterFor is enter for one account's business in one contract.
func (h *House) enterFor(x holder, c *contract, kind string, amount money, note string) {
	h.enter(x.ledger(), statement.Entry{Kind: kind, Account: h.Accounts[x.Account].Name, Symbol: c.Symbol, Amount: amount, Note: note})
}

// warn raises an alarm about some holders' business, and puts it where they and the operator will see it.
func (h *House) warn(c *contract, kind, note string, concerned ...holder) {
	h.alarm(note)
	for _, x := range concerned {
		h.enterFor(x, c, kind, money{}, note)
	}
}

// spare returns the collateral that neither margin nor a coming charge needs.
func (l *ledger) spare() money {
	needed := l.Margin
	for _, e := range l.Pending {
		needed = needed.Add(money{}.Over(e.Amount))
	}
	return l.Collateral.Over(needed)
}

// ledger reads the member and the origin. An agent has only its own.
func (a *args) ledger() ledgerKey {
	key := ledgerKey{a.by.Firm, uncleared}
	if a.by.operates() || a.has("member") || a.has("origin") {
		key = ledgerKey{a.firm("member"), origin(a.choice("origin", string(ofHouse), string(ofCustomer), string(uncleared)))}
	}
	a.permit(a.by.keeps(key))
	return key
}

func (h *House) deposit(a *args) result {
	key, amount := a.ledger(), a.payment()
	if a.refused() {
		return nil
	}
	l := h.ledger(key)
	l.Collateral, l.DailyCall, l.IntradayCall = l.Collateral.Add(amount), l.DailyCall.Over(amount), l.IntradayCall.Over(amount)
	return resultOf(h.ledgerView(key))
}

func (h *House) withdraw(a *args) result {
	key, amount := a.ledger(), a.payment()
	switch l := cmp.Or(h.Ledgers[key], new(ledger)); {
	case a.refused():
	case h.stopped(key.Firm) && key.Origin == ofHouse && !h.Defaults[key.Firm].Met:
		a.refuse("in_default", "%s is in default, and its own collateral is held until the waterfall has run", h.Firms[key.Firm])
	case amount.Over(l.spare()).Sign() > 0:
		a.refuse("no_excess", "only %v is above the margin and the coming charges", l.spare())
	default:
		if l.Collateral = l.Collateral.Sub(amount); h.stopped(key.Firm) {
			held := h.Defaults[key.Firm].Held
			held[key.Origin] = held[key.Origin].Over(amount)
		}
		return resultOf(h.ledgerView(key))
	}
	return nil
}

func (h *House) checkCalls(moment msg.Moment, date msg.Date) {
	for _, key := range h.ledgerKeys() {
		call := &h.Ledgers[key].DailyCall
		if moment == msg.MomentIntradayPayment {
			call = &h.Ledgers[key].IntradayCall
		}
		if !call.IsZero() && key.Origin != uncleared {
			h.miss(key.Firm, moment, date, call.String()+" of the "+string(key.Origin)+" call was unpaid")
		}
		*call = money{}
	}
}

// A LedgerView is a member's money in one origin.
type LedgerView struct {
	Member     string `json:"member"`
	Origin     origin `json:"origin"`
	Collateral money  `json:"collateral"`
	Margin     money  `json:"initial_margin"`
	Call       money  `json:"call"`
	Excess     money  `json:"excess"`
}

func (h *House) ledgerView(key ledgerKey) LedgerView {
	l := h.Ledgers[key]
	return LedgerView{h.Firms[key.Firm], key.Origin, l.Collateral, l.Margin, l.Margin.Over(l.Collateral), l.spare()}
}
