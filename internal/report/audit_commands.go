package report

import (
	"cmp"

	"github.com/outcry/outcry/internal/msg"
)

// asked returns an entry with what the command itself says.
func (a *audit) asked(event, detail string) entry {
	e := a.sent(entry{event: event, detail: detail})
	switch m := a.command; m.Template() {
	case msg.NewOrderID:
		e.describe(m.NewOrder())
	case msg.CancelOrderID:
		a.aim(&e, orderKey{m.CancelOrder().Account, m.CancelOrder().ClientID})
	case msg.ChangeOrderID:
		a.askedChange(&e, m.ChangeOrder())
	case msg.NewCrossID:
		c := m.NewCross()
		e.account, e.contract, e.clientID, e.side, e.price, e.qty = c.Account, c.Contract, c.ClientID, c.Side, &c.Price, &c.Qty
	case msg.MassQuoteID:
		e.account = m.MassQuote().Account
	case msg.MassCancelID:
		c := m.MassCancel()
		e.account, e.product, e.contract, e.side = c.Account, c.Product, c.Contract, c.Side
	case msg.KillSwitchID:
		if e.account, e.firm = m.KillSwitch().Account, m.KillSwitch().Firm; m.KillSwitch().Reset != msg.BoolFalse {
			e.note = []byte("reset")
		}
	case msg.SetProtectionID:
		e.account, e.product = m.SetProtection().Account, m.SetProtection().Product
	case msg.ResetProtectionID:
		e.account, e.product = m.ResetProtection().Account, m.ResetProtection().Product
	case msg.OpenDealID, msg.StepDealID, msg.BreakDownID, msg.ReviseID:
		a.askedOfDeal(&e, m)
	default:
		askedOfOperator(&e, m)
		e.detail = cmp.Or(e.detail, directionOf(m))
	}
	return e
}

// aim describes the live order that a command names, if there is one.
func (a *audit) aim(e *entry, key orderKey) {
	e.account, e.clientID = key.account, key.clientID
	if o := a.orders.live[key]; o != nil && o.open > 0 {
		e.describe(&o.NewOrder)
		e.order, e.open = o.id, &o.open
	}
}

func (a *audit) askedChange(e *entry, c *msg.ChangeOrder) {
	a.aim(e, orderKey{c.Account, c.ClientID})
	e.contract, e.note = cmp.Or(c.Contract, e.contract), []byte(c.Change.String())
	if c.Change != msg.ChangeReduce && c.Keep&msg.KeepPrice == 0 {
		e.price = &c.Price
	}
	if c.Keep&msg.KeepQty == 0 {
		e.qty = &c.Qty
	}
}

func askedOfOperator(e *entry, m msg.Message) {
	switch m.Template() {
	case msg.SetCreditLimitID:
		l := m.SetCreditLimit()
		if e.account, e.note = l.Account, []byte(l.Credit.String()); l.Credit == msg.CreditLimited {
			e.note, _ = l.Limit.MarshalText() // it never fails
		}
	case msg.SetGuaranteeID:
		e.account = m.SetGuarantee().Account
	case msg.SetAllowancesID:
		e.account = m.SetAllowances().Account
	case msg.DefineAccountID:
		e.account = m.DefineAccount().Account
	case msg.DefineFirmID:
		e.firm = m.DefineFirm().Firm
	case msg.DefineUserID:
		e.firm, e.note = m.DefineUser().Firm, m.DefineUser().Name.Text()
	case msg.RestrictID:
		e.account, e.note = m.Restrict().Account, m.Restrict().Why.Text()
	case msg.ApproveDeliveryID:
		e.account = m.ApproveDelivery().Account
	case msg.DeclareDefaultID:
		e.firm, e.note = m.DeclareDefault().Firm, m.DeclareDefault().Why.Text()
	case msg.SetHaltID:
		e.product, e.note = m.SetHalt().Product, m.SetHalt().Why.Text()
	case msg.SetHoursID:
		e.product, e.note = m.SetHours().Product, m.SetHours().Why.Text()
	case msg.SetPriceLimitsID:
		e.product, e.note = m.SetPriceLimits().Product, m.SetPriceLimits().Why.Text()
	case msg.SetPositionLimitsID:
		e.product, e.note = m.SetPositionLimits().Product, m.SetPositionLimits().Why.Text()
	case msg.AnnounceID:
		e.product, e.note = m.Announce().Product, m.Announce().Why.Text()
	case msg.SetPriceID:
		e.contract, e.value, e.note = m.SetPrice().Contract, &m.SetPrice().Value, m.SetPrice().Why.Text()
	case msg.SetReferenceRateID:
		e.product, e.value = m.SetReferenceRate().Product, &m.SetReferenceRate().Value
	case msg.SetExchangeRateID:
		e.value, e.note = &m.SetExchangeRate().Value, m.SetExchangeRate().Currency.Text()
	}
}

// directionOf tells apart the acts that share a command.
func directionOf(m msg.Message) string {
	either := func(flag msg.Bool, set, unset string) string {
		if flag != msg.BoolFalse {
			return set
		}
		return unset
	}
	switch m.Template() {
	case msg.SetHaltID:
		return either(m.SetHalt().Resume, "resume", "halt")
	case msg.SetPriceID:
		return m.SetPrice().PriceKind.String()
	case msg.SetGuaranteeID:
		return either(m.SetGuarantee().Revoked, "revoke", "restore")
	case msg.RestrictID:
		return either(m.Restrict().ClosingOnly, "restrict", "lift")
	case msg.ApproveDeliveryID:
		return either(m.ApproveDelivery().Approved, "approve", "withdraw")
	case msg.DeclareDefaultID:
		return either(m.DeclareDefault().Lifted, "lift", "declare")
	case msg.DefineFirmID:
		return either(m.DefineFirm().Suspended, "suspended", "active")
	case msg.DefineAccountID:
		return either(m.DefineAccount().Disabled, "revoked", either(m.DefineAccount().Suspended, "suspended", "active"))
	case msg.DefineUserID:
		return either(msg.BoolOf(m.DefineUser().Role == msg.RoleDisabled), "revoked", either(m.DefineUser().Suspended, "suspended", "active"))
	}
	return ""
}

func (a *audit) refusal(r *msg.Refused) {
	e := a.asked("refused", r.Reason.String())
	switch m := a.command; {
	case m.Template() == msg.MassQuoteID:
		for _, pair := range m.MassQuotePairs() {
			side := msg.NewOrder{Account: r.Account, Contract: pair.Contract, Side: msg.SideBuy, Price: pair.BidPrice, Qty: pair.BidQty, Flags: m.MassQuote().Flags}
			if r.ClientID == msg.QuoteID(pair.Contract, msg.SideSell) {
				side.Side, side.Price, side.Qty = msg.SideSell, pair.AskPrice, pair.AskQty
			}
			if pair.Contract == r.Contract && r.ClientID[0] != 0 {
				e.describe(&side)
			}
		}
	case m.Template() == msg.NewCrossID && (r.Account != e.account || r.ClientID != e.clientID):
		e.side = e.side.Opposite()
	}
	e.command, e.account, e.contract = r.RefusedTemplate, cmp.Or(r.Account, e.account), cmp.Or(e.contract, r.Contract)
	e.clientID = cmp.Or(r.ClientID, e.clientID)
	a.put(e)
}

// done gives a row to a request that may have no other.
func (a *audit) done(d *msg.Done) {
	switch d.DoneTemplate {
	case msg.StepDealID:
		a.tellStep(d.Deal)
	case msg.MassQuoteID, msg.MassCancelID, msg.KillSwitchID, msg.SetProtectionID, msg.ResetProtectionID:
		a.put(a.asked("done", ""))
	}
}
