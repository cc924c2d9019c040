package fix

import (
	"cmp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// A crossSide is one entry of NoSides(552).
type crossSide struct {
	side    msg.Side
	id      msg.ClientID
	account msg.AccountID
	qty     unit.Number
}

// sidesOf returns the side of a cross that is shown first, and the other. It fails the message unless there are a buy and a sell.
func (c *connection) sidesOf(m *message) (shown, hidden crossSide) {
	entries := m.group(crossSides)
	if len(entries) != 2 {
		m.wrong(tagNoSides, rejectValue, "must be 2")
		return shown, hidden
	}
	each := []tag{tagSide, tagClOrdID, tagAccount, tagOrderQty}
	read := func(entry fields) crossSide {
		entry.require(each...)
		return crossSide{entry.side(), entry.id(tagClOrdID), c.namedAccount(entry), entry.decimal(tagOrderQty)}
	}
	shown, hidden = read(entries[0]), read(entries[1])
	for _, t := range each {
		if m.occurrences(t) > len(entries) {
			m.wrong(t, rejectRepeated, "must appear once in each side")
		}
	}
	if shown.side == hidden.side {
		m.wrong(tagSide, rejectValue, "must be 1 in one side and 2 in the other")
	}
	// CrossPrioritization numbers the sides as Side does.
	if msg.Side(m.digit(tagCrossPrioritization, "012")) == hidden.side {
		return hidden, shown
	}
	return shown, hidden
}

// unsupportedCross is unsupported for a cross, which is two plain limit day orders.
func unsupportedCross(m *message) string {
	switch kind := m.choice(tagCrossType, "1234"); {
	case kind == '1' || kind == '2':
		return "CrossType(549) must be 3 or 4: others may trade with a cross, and what is left of it rests"
	case m.text(tagOrdType) != "2" || cmp.Or(m.text(tagTimeInForce), "0") != "0":
		return "a cross needs OrdType(40) 2, limit, and TimeInForce(59) 0, day"
	}
	m.require(tagPrice)
	return unwanted(m, tagExecInst, tagMinQty, tagMaxFloor, tagStopPx, tagEffectiveTime, tagExpireTime, tagExpireDate, tagCustOrderCapacity, tagSelfTrade)
}

func (c *connection) newCross(m *message) {
	m.require(tagCrossID, tagCrossType, tagCrossPrioritization, tagNoSides, tagSymbol, tagOrdType)
	shown, hidden := c.sidesOf(m)
	r := &request{
		FIXRequestNote: msg.FIXRequestNote{Kind: msg.FIXRequestCross, ClientID: shown.id, OtherID: hidden.id, Account: shown.account, Side: shown.side},
		crossings:      []msg.FIXRequestNoteCrossing{{OtherAccount: hidden.account, ClientID: m.id(tagCrossID)}},
	}
	contract, price, objection := c.contractOf(m, r), m.decimal(tagPrice), unsupportedCross(m)
	if m.faulty() {
		return
	}
	first, _ := c.lookUp(shown.id, 0)
	second, _ := c.lookUp(hidden.id, 0)
	switch {
	case first.live():
		c.decline(r, msg.NewCrossID, msg.ReasonDuplicateID)
	case second.live():
		r.Account, r.crossings[0].OtherAccount = hidden.account, shown.account // a refusal is about the note's first side
		r.ClientID, r.OtherID, r.Side = hidden.id, shown.id, hidden.side
		c.decline(r, msg.NewCrossID, msg.ReasonDuplicateID)
	case shown.id == hidden.id:
		c.declineFor(r, msg.NewCrossID, "each side of a cross needs a ClOrdID(11) of its own")
	case objection != "":
		c.declineFor(r, msg.NewCrossID, objection)
	case contract == nil:
		c.decline(r, msg.NewCrossID, msg.ReasonUnknownSymbol)
	default:
		c.enterCross(r, contract, price, shown, hidden)
	}
}

func (c *connection) enterCross(r *request, contract *directory.Contract, price unit.Number, shown, hidden crossSide) {
	ticks, priceReason := ticksOf(contract, price)
	lots, qtyReason := lotsOf(contract, shown.qty)
	otherLots, otherReason := lotsOf(contract, hidden.qty)
	switch why := cmp.Or(priceReason, qtyReason, otherReason); {
	case why != msg.ReasonNone:
		c.decline(r, msg.NewCrossID, why)
	case lots != otherLots:
		c.declineFor(r, msg.NewCrossID, "both sides of a cross must have the same OrderQty(38)")
	default:
		*c.command.NewCross(c.party) = msg.NewCross{
			Request: c.requestID(), Contract: contract.Contract, Price: ticks, Qty: lots, Side: shown.side,
			Account: shown.account, ClientID: shown.id, OtherAccount: hidden.account, OtherID: hidden.id,
		}
		c.named[shown.id], c.named[hidden.id] = true, true
		c.noteRequest(r)
	}
}

// refuseCross reports each side, since a client follows them as two orders.
func (l *Ledger) refuseCross(why *msg.Refused) {
	shown, hidden := l.call.request, l.call.request
	hidden.ClientID, hidden.Account, hidden.Side = shown.OtherID, l.call.crossing.OtherAccount, shown.Side.Opposite()
	refuse := func(side *msg.FIXRequestNote) {
		text := l.explain(why)
		if side.ClientID != why.ClientID {
			text = "the other side was refused: " + text
		}
		l.reply(typeExecutionReport, l.noOrder('8', side, why.Reason, text))
	}
	refuse(&shown)
	refuse(&hidden)
}
