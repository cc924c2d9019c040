package fix

import (
	"cmp"
	"math"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// Values of MassCancelRequestType(530).
const (
	massSymbol  = 1
	massProduct = 2
	massAll     = 7
)

func (c *connection) massCancel(m *message) {
	m.require(tagClOrdID, tagMassCancelRequestType)
	r := &request{FIXRequestNote: msg.FIXRequestNote{
		Kind: msg.FIXRequestMassCancel, ClientID: m.id(tagClOrdID), Account: c.namedAccount(m.fields), Scope: m.digit(tagMassCancelRequestType, "1234567"),
	}}
	contract, product := c.about(m, r), m.name(tagUnderlyingSymbol)
	if m.has(tagKillSwitch) {
		c.killSwitch(m, r)
		return
	}
	command := msg.MassCancel{Request: c.requestID(), Account: r.Account, Side: r.Side}
	why := msg.ReasonNone
	switch r.Scope {
	case massSymbol:
		if m.require(tagSymbol); contract == nil {
			why = msg.ReasonUnknownSymbol
		}
		command.Contract = r.Contract
	case massProduct:
		m.require(tagUnderlyingSymbol)
		if member := c.Directory.ListedIn(product); member != nil {
			command.Product = member.Product
		} else {
			why = msg.ReasonUnknownProduct
		}
	}
	switch {
	case m.faulty():
	case r.Scope > massProduct && r.Scope < massAll:
		c.declineFor(r, msg.MassCancelID, "MassCancelRequestType(530) must be 1 symbol, 2 product or 7 all")
	case why != msg.ReasonNone:
		c.decline(r, msg.MassCancelID, why)
	default:
		*c.command.MassCancel(c.party) = command
		c.noteSweep(r)
	}
}

// noteSweep adds a command that may end any order, and so may free any id.
func (c *connection) noteSweep(r *request) {
	c.noteRequest(r)
	c.swept = true
}

func (c *connection) killSwitch(m *message, r *request) {
	command := msg.KillSwitch{Request: c.requestID(), Account: r.Account, Reset: msg.BoolOf(!m.flag(tagKillSwitch))}
	firm := c.Directory.Firms.ByName(m.name(tagFirm))
	if firm != nil {
		command.Firm = firm.Firm
	}
	switch {
	case m.faulty():
	case r.Scope != massAll || r.Side != msg.SideNone:
		c.declineFor(r, msg.KillSwitchID, "the kill switch takes MassCancelRequestType(530) 7 and no Side(54)")
	case firm == nil && m.has(tagFirm):
		c.decline(r, msg.KillSwitchID, msg.ReasonUnknownFirm)
	default:
		*c.command.KillSwitch(c.party) = command
		c.noteSweep(r)
	}
}

// protect sets or resets an account's protection in a product.
func (c *connection) protect(m *message) {
	const longestWindow = math.MaxInt64 / uint64(time.Millisecond)
	m.require(tagQuoteStatusReqID, tagSymbol, tagProtectionAction)
	r := &request{FIXRequestNote: msg.FIXRequestNote{Kind: msg.FIXRequestProtection, ClientID: m.id(tagQuoteStatusReqID), Account: c.neededAccount(m)}}
	member := cmp.Or(c.Directory.ListedIn(m.name(tagSymbol)), c.Directory.Listed(m.name(tagSymbol)))
	action, qty, delta := m.choice(tagProtectionAction, "SR"), m.decimal(tagProtectionQty), m.decimal(tagProtectionDelta)
	command := msg.SetProtection{
		Request: c.requestID(), Account: r.Account, MaxFills: uint32(m.whole(tagProtectionFills, math.MaxUint32)),
		Window: msg.Duration(m.whole(tagProtectionWindow, longestWindow) * uint64(time.Millisecond)),
	}
	switch {
	case m.faulty():
	case member == nil:
		c.decline(r, msg.SetProtectionID, msg.ReasonUnknownProduct)
	case action == 'R':
		*c.command.ResetProtection(c.party) = msg.ResetProtection{Request: c.requestID(), Account: r.Account, Product: member.Product}
		c.noteRequest(r)
	default:
		maxQty, qtyReason := lotsOf(member, qty)
		maxDelta, deltaReason := lotsOf(member, delta)
		if why := cmp.Or(qtyReason, deltaReason); why != msg.ReasonNone {
			r.Contract = member.Contract
			c.decline(r, msg.SetProtectionID, why)
			return
		}
		command.Product, command.MaxQty, command.MaxDelta = member.Product, maxQty, maxDelta
		*c.command.SetProtection(c.party) = command
		c.noteRequest(r)
	}
}
