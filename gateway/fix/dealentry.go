package fix

import (
	"cmp"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// A dealEntry is a message about a deal on its way to becoming a command. The first objection to it stands.
type dealEntry struct {
	*connection
	m         *message
	note      request
	why       msg.Reason
	objection string

	legs  []msg.OpenDealLeg
	firms []msg.OpenDealFirm
}

// entryOf begins one whose answer repeats the message's own id, and its id for what it is about.
func (c *connection) entryOf(m *message, kind msg.FIXRequest, own, about msg.ClientID) *dealEntry {
	e := &dealEntry{connection: c, m: m}
	e.note.Kind, e.note.ClientID, e.note.OtherID = kind, own, about
	c.contractOf(m, &e.note)
	return e
}

func (e *dealEntry) refuse(why msg.Reason) {
	if e.objection == "" {
		e.why = cmp.Or(e.why, why)
	}
}

func (e *dealEntry) object(format string, args ...any) {
	if e.why == msg.ReasonNone && e.objection == "" {
		e.objection = fmt.Sprintf(format, args...)
	}
}

func (e *dealEntry) forbid(tags ...tag) {
	if objection := unwanted(e.m, tags...); objection != "" {
		e.object("%s", objection)
	}
}

// declined reports whether the message has failed or been refused, and puts a refusal on the record.
func (e *dealEntry) declined(t msg.Template) bool {
	switch {
	case e.m.faulty():
	case e.objection != "":
		e.declineFor(&e.note, t, e.objection)
	case e.why != msg.ReasonNone:
		e.decline(&e.note, t, e.why)
	default:
		e.dealt = true
		return false
	}
	return true
}

// needFreeID objects to an id of the client's that could pass for the venue's.
func (e *dealEntry) needFreeID() {
	if isDealName(e.note.ClientID) {
		e.object("an id may not begin with %q, as the venue's own do", dealPrefix)
	}
}

func (e *dealEntry) open(command *msg.OpenDeal) {
	e.needFreeID()
	if taken := e.findDeal(e.note.ClientID, useOpenDeal, msg.ClientID{}); taken.deal != 0 {
		e.object("%s is open under this id", taken.dealName)
	}
	if len(e.firms) > msg.MaxRespondents { // the venue would say the same, but so many may not fit a command
		e.refuse(msg.ReasonTooManyRespondents)
	}
	if !e.declined(msg.OpenDealID) {
		command.Request, command.Account, command.ClientID = e.requestID(), e.note.Account, e.note.ClientID
		*e.command.OpenDeal(e.party, e.legs, e.firms) = *command
		e.noteRequest(&e.note)
	}
}

// find resolves what the message is about.
func (e *dealEntry) find(use idUse) dealFound {
	d := e.findDeal(e.note.OtherID, use, e.note.ClientID)
	if d.ambiguous {
		e.object("you have used the id %v in several deals; give the venue's, which begins with %q", e.note.OtherID, dealPrefix)
	}
	return d
}

func (e *dealEntry) step(command msg.StepDeal) {
	if !e.declined(msg.StepDealID) {
		command.Request, command.Account = e.requestID(), e.note.Account
		*e.command.StepDeal(e.party) = command
		e.noteRequest(&e.note)
	}
}

// value converts a price that need not be on a tick, and never rounds it.
func (e *dealEntry) value(n unit.Number) msg.Decimal {
	value := msg.DecimalNear(n.Decimal())
	if !value.Exact().Equal(n.Decimal()) {
		e.refuse(msg.ReasonOutOfRange)
	}
	return value
}

// addLeg completes a leg that has its side and custom terms. The price may be nil.
func (e *dealEntry) addLeg(leg msg.OpenDealLeg, symbol string, qty unit.Number, price *unit.Number) {
	c := e.Directory.Listed(symbol)
	if c == nil {
		e.blame(msg.ReasonUnknownSymbol, symbol, nil)
		return
	}
	lots, why := lotsOf(c, qty)
	if leg.Contract, leg.Qty = c.Contract, lots; price != nil {
		ticks, priceReason := ticksOf(c, *price)
		leg.Price, leg.Priced, why = ticks, msg.BoolTrue, cmp.Or(why, priceReason)
	}
	if e.legs = append(e.legs, leg); why != msg.ReasonNone {
		e.blame(why, symbol, c)
	}
}

// blame refuses a deal for one of its legs, whose symbol the answer then has.
func (e *dealEntry) blame(why msg.Reason, symbol string, c *directory.Contract) {
	if e.why != msg.ReasonNone || e.objection != "" {
		return
	}
	e.why, e.note.Contract, e.note.remarks = why, 0, []msg.FIXRequestNoteRemark{{Symbol: msg.NameOf(symbol)}}
	if c != nil {
		e.note.Contract = c.Contract
	}
}

// legEntries returns the entries of NoLegs, having made sure that none was cut short.
func (e *dealEntry) legEntries() []fields {
	entries := e.m.group(dealLegs)
	if requireInside(e.m, entries, tagLegSide, tagLegQty, tagLegPrice, tagLegLastPx, tagNoLegStipulations); len(entries) > msg.MaxLegs {
		e.refuse(msg.ReasonBadLegs)
		return nil
	}
	return entries
}

// readLegs reads a package's legs, or else the one that the message itself describes. A side that is given is that of the first leg.
func (e *dealEntry) readLegs(side msg.Side, qtyTag tag, terms *stipulated) {
	m := e.m
	if !m.has(tagNoLegs) {
		m.require(tagSymbol, qtyTag)
		leg := msg.OpenDealLeg{Side: cmp.Or(side, msg.SideBuy)}
		terms.customTerms(&leg)
		e.addLeg(leg, m.name(tagSymbol), m.decimal(qtyTag), nil)
		return
	}
	legs, stipulated := e.legEntries(), []fields{}
	if len(legs) == 0 {
		e.refuse(msg.ReasonBadLegs)
	}
	for _, entry := range legs {
		entry.require(tagLegSide, tagLegQty)
		leg, entries := msg.OpenDealLeg{Side: msg.Side(entry.digit(tagLegSide, "12"))}, entry.group(legStipulations)
		own := readStipulations(m, ofLeg, entries)
		own.customTerms(&leg)
		e.addLeg(leg, entry.name(tagLegSymbol), entry.decimal(tagLegQty), legPrice(entry, own))
		own.done()
		stipulated = append(stipulated, entries...)
	}
	if len(legs) > 0 {
		requireInside(m, stipulated, tagLegStipulationValue)
	}
	if len(e.legs) > 0 && side != msg.SideNone && side != e.legs[0].Side {
		e.object("Side(54) of a package must be B, as defined, or the first leg's")
	}
	if m.has(qtyTag) && !m.decimal(qtyTag).Decimal().Equal(decimal.NewFromInt(1)) {
		e.object("tag %d of a package must be 1: its legs have the sizes", qtyTag)
	}
}

// legPrice returns a leg's own price, or nil.
func legPrice(entry fields, terms *stipulated) *unit.Number {
	for _, t := range [...]tag{tagLegLastPx, tagLegPrice} {
		if entry.has(t) {
			return new(entry.decimal(t))
		}
	}
	text := terms.take("price")
	if text == "" {
		return nil
	}
	price, err := unit.Parse(text)
	if err != nil {
		terms.wrong("price", err.Error())
	}
	return &price
}

// The values of Side that take a package's legs as they are listed, and the other way.
const asDefined, opposite = "B", "C"

// sideOr reads a Side for which a package may have a code, which gives no side.
func sideOr(f fields, code string) msg.Side {
	if f.of.has(tagNoLegs) && f.text(tagSide) == code {
		return msg.SideNone
	}
	return f.side()
}

func (e *dealEntry) addFirms(entries []fields, roles ...partyRole) {
	firms, unknown := e.firmsNamed(entries, roles...)
	if e.firms = append(e.firms, firms...); unknown != "" {
		e.object("there is no firm %q", unknown)
	}
}
