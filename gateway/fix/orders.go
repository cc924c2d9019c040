package fix

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
)

func (c *connection) enter(r *request, row *flow.Row, contract *directory.Contract) {
	t := ticket.Ticket{Row: row, From: c.party, Request: c.requestID(), Account: r.Account, Contract: contract}
	if err := t.Append(&c.command); err != nil {
		t.Refuse(&c.command, err.Reason)
	}
	c.named[r.ClientID], c.named[r.OtherID], c.named[msg.ClientIDOf(row.ID)] = true, true, true
	delete(c.named, msg.ClientID{})
	c.noteRequest(r)
}

// unsupported says what an order asks for that the venue does not offer, or nothing.
// Such a term is never passed over, because the order would then do what its sender ruled out.
func unsupported(m *message) string {
	oneOf := func(t tag, codes string) bool {
		value := m.text(t)
		return len(value) <= 1 && strings.Contains(codes, value)
	}
	switch {
	case !oneOf(tagOrdType, ordTypes):
		return "OrdType(40) must be 1 market, 2 limit, 3 stop or 4 stop-limit"
	case !oneOf(tagTimeInForce, timesInForce):
		return "TimeInForce(59) must be 0 day, 1 GTC, 3 IOC, 4 FOK or 6 GTD"
	case !oneOf(tagExecInst, postOnly):
		return "ExecInst(18) may only be 6, post-only"
	}
	return unwanted(m, tagMinQty, tagEffectiveTime)
}

var (
	rowSides = [...]flow.Side{msg.SideBuy: flow.Buy, msg.SideSell: flow.Sell}
	rowTIFs  = map[string]flow.TimeInForce{"0": flow.Day, "1": flow.GTC, "3": flow.IOC, "4": flow.FOK, goodTillDate: flow.GTD}
)

// selfTrade relies on the tag, the schema and order-flow files numbering the choices alike.
func selfTrade(m *message) uint8 { return m.digit(tagSelfTrade, "012") }

func orderRow(m *message, r *request) *flow.Row {
	kind := m.text(tagOrdType)
	row := &flow.Row{
		ID: r.ClientID.String(), Side: rowSides[r.Side], TIF: rowTIFs[m.text(tagTimeInForce)], SelfTrade: flow.SelfTrade(selfTrade(m)),
		Price: m.decimal(tagPrice), Qty: m.decimal(tagOrderQty), Stop: m.decimal(tagStopPx), Display: m.decimal(tagMaxFloor),
		HasQty: true, HasPrice: kind == "2" || kind == "4", HasStop: kind == "3" || kind == "4", Market: kind == "1" || kind == "3",
		PostOnly: m.has(tagExecInst), CTI: m.digit(tagCustOrderCapacity, "1234"),
	}
	if row.HasPrice {
		m.require(tagPrice)
	}
	if row.HasStop {
		m.require(tagStopPx)
	}
	return row
}

func (c *connection) newOrder(m *message) {
	m.require(tagClOrdID, tagSymbol, tagSide, tagOrderQty, tagOrdType)
	r := &request{FIXRequestNote: msg.FIXRequestNote{Kind: msg.FIXRequestNewOrder, ClientID: m.id(tagClOrdID), Account: c.neededAccount(m)}}
	contract := c.about(m, r)
	row, resent := orderRow(m, r), m.header.flag(tagPossResend)
	expires, objection := c.expiry(m, contract)
	row.Expires, objection = expires, cmp.Or(unsupported(m), objection, untimely(m))
	if m.faulty() {
		return
	}
	switch known, forgot := c.lookUp(r.ClientID, 0); {
	case resent && known.id != 0:
		r.Kind, r.Account = msg.FIXRequestStatus, 0
		c.command.Tick(c.party)
		c.noteRequest(r)
	case resent && forgot:
		m.fail(businessReject("the order may have ended too long ago to be remembered; send it without PossResend(97) if it is still wanted", rejectBusiness))
	case known.live():
		c.decline(r, msg.NewOrderID, msg.ReasonDuplicateID)
	case objection != "":
		c.declineFor(r, msg.NewOrderID, objection)
	default:
		c.enter(r, row, contract)
	}
}

func (c *connection) cancel(m *message) {
	c.alter(m, msg.FIXRequestCancel, msg.CancelOrderID, &flow.Row{Action: flow.Cancel})
}

func (c *connection) replace(m *message) {
	m.require(tagSymbol, tagOrderQty)
	c.alter(m, msg.FIXRequestReplace, msg.ChangeOrderID, &flow.Row{
		Action: flow.Amend, Price: m.decimal(tagPrice), HasPrice: m.has(tagPrice), Qty: m.decimal(tagOrderQty), HasQty: true,
	})
}

// alter cancels or amends the session's order with that OrigClOrdID. If it has none,
// the id goes to the venue as it is, which finds the account's order or refuses.
func (c *connection) alter(m *message, kind msg.FIXRequest, t msg.Template, row *flow.Row) {
	m.require(tagClOrdID, tagOrigClOrdID)
	r := &request{FIXRequestNote: msg.FIXRequestNote{Kind: kind, ClientID: m.id(tagClOrdID), OtherID: m.id(tagOrigClOrdID), Account: c.namedAccount(m.fields)}}
	contract := c.about(m, r)
	taken, _ := c.lookUp(r.ClientID, 0)
	o, _ := c.lookUp(r.OtherID, r.Account)
	var objection string
	if kind == msg.FIXRequestReplace {
		objection = unsupported(m)
	}
	if row.ID = r.OtherID.String(); o.id == 0 {
		r.Account = c.neededAccount(m)
		if kind == msg.FIXRequestReplace { // the order's own is not known here, so it could be one that differs
			objection = cmp.Or(objection, unwanted(m, tagExpireTime, tagExpireDate))
		}
	} else {
		r.Account, row.ID = o.account, o.first.String()
		objection = cmp.Or(objection, c.mismatch(m, r, &o))
	}
	switch {
	case m.faulty():
	case o.id != 0 && !o.live():
		c.decline(r, t, msg.ReasonUnknownOrder)
	case objection != "":
		c.declineFor(r, t, objection)
	case taken.live() && taken.id != o.id:
		c.decline(r, t, msg.ReasonDuplicateID)
	case r.ClientID.IsQuote():
		c.decline(r, t, msg.ReasonReservedID)
	default:
		c.enter(r, row, contract)
	}
}

// mismatch says how a cancel or a replace differs from its order in more than price and size, or nothing.
func (c *connection) mismatch(m *message, r *request, o *order) string {
	contract := c.Directory.Contracts.ByID(o.contract)
	differs := func(t tag, own byte) bool { return m.has(t) && m.text(t) != string(own) }
	differsIn := func(t tag, step unit.Step, own int64) bool {
		count, err := step.Count(m.decimal(t))
		return m.has(t) && (err != nil || count != own)
	}
	movesExpiry := func() bool { // reports give it in milliseconds, and a client may repeat that
		expires, objection := c.expiry(m, contract)
		return objection != "" || !expires.IsZero() && expires.UnixMilli() != time.Unix(0, int64(o.expires)).UnixMilli()
	}
	switch {
	case r.OtherID != o.current:
		return fmt.Sprintf("the order has been replaced; its ClOrdID is now %v", o.current)
	case m.has(tagSymbol) && r.Contract != o.contract || r.Side != msg.SideNone && r.Side != o.side:
		return "Symbol(55) and Side(54) must be the order's own"
	case r.Kind == msg.FIXRequestCancel:
	case differs(tagOrdType, ordTypeOf[o.kind]), differs(tagTimeInForce, timesInForce[o.tif]), m.has(tagExecInst) && o.flags&msg.FlagPostOnly == 0,
		differsIn(tagMaxFloor, contract.LotStep, int64(o.display)), differsIn(tagStopPx, contract.TickStep, int64(o.stop)), movesExpiry():
		return "only Price(44) and OrderQty(38) can change; cancel the order and enter another"
	}
	return ""
}

func (c *connection) status(m *message) {
	m.require(tagClOrdID, tagSymbol, tagSide)
	r := &request{FIXRequestNote: msg.FIXRequestNote{
		Kind: msg.FIXRequestStatus, ClientID: m.id(tagClOrdID), OtherID: m.id(tagOrdStatusReqID), Account: c.namedAccount(m.fields),
	}}
	if c.about(m, r); !m.faulty() {
		c.command.Tick(c.party)
		c.noteRequest(r)
	}
}
