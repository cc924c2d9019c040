package fix

import (
	"cmp"

	"github.com/outcry/outcry/internal/msg"
)

// quoteRequest opens a request. It has one entry, whose fields are therefore read as the message's own.
func (c *connection) quoteRequest(m *message) {
	m.require(tagQuoteReqID, tagNoRelatedSym)
	if m.text(tagNoRelatedSym) != "1" {
		m.wrong(tagNoRelatedSym, rejectValue, "must be 1; a package has its legs in NoLegs(555)")
	}
	e := c.entryOf(m, msg.FIXRequestQuoteRequest, m.id(tagQuoteReqID), msg.ClientID{})
	e.note.Account = c.neededAccount(m)
	stipulated, asked := m.group(dealStipulations), m.group(parties)
	requireInside(m, stipulated, tagStipulationValue)
	requireInside(m, asked, tagPartyID)
	terms := readStipulations(m, ofDeal, stipulated)
	command := msg.OpenDeal{
		TwoWay: msg.BoolOf(!m.has(tagSide)), Anonymous: terms.flag("anonymous"), Block: terms.flag("block"), Exemption: terms.exemption(),
	}
	if ends := m.timestamp(tagExpireTime); !ends.IsZero() {
		command.EndsAt = msg.Time(ends.UnixNano())
	}
	if name := terms.take("ioi"); name != "" {
		if command.Indication = parseDealName(name).deal; command.Indication == 0 {
			terms.wrong("ioi", "must be an IOIID like deal:17")
		}
	}
	e.forbid(tagPrice, tagValidUntilTime)
	e.readLegs(sideOr(m.fields, asDefined), tagOrderQty, terms)
	e.chooseForm(&command, terms)
	terms.done()
	e.addFirms(asked, roleContra, roleQuoter)
	e.open(&command)
}

// chooseForm takes the form that is named, or else the one that the other terms call for.
func (e *dealEntry) chooseForm(command *msg.OpenDeal, terms *stipulated) {
	needsFirm := command.EndsAt != 0 || command.Anonymous == msg.BoolTrue
	switch named := terms.choice("form", msg.FormCore.String(), msg.FormPortfolio.String(), msg.FormFirm.String()); {
	case named >= 0:
		command.Form = msg.Form(named)
	case e.m.digit(tagQuoteType, "12") == quoteTradeable || needsFirm && !e.m.has(tagQuoteType):
		command.Form = msg.FormFirm
	case len(e.legs) > msg.MaxCoreLegs:
		command.Form = msg.FormPortfolio
	}
	if needsFirm && command.Form != msg.FormFirm {
		e.object("only a request with form=firm may be anonymous or have ExpireTime(126)")
	}
}

// quote gives a bid, an offer or both. Each is a command, and has an answer, of its own.
func (c *connection) quote(m *message) {
	m.require(tagQuoteReqID, tagQuoteID)
	if !m.has(tagBidPx) {
		m.require(tagOfferPx)
	}
	e := c.entryOf(m, msg.FIXRequestQuote, m.id(tagQuoteID), m.id(tagQuoteReqID))
	e.note.Account = c.neededAccount(m)
	d := e.find(0)
	e.needFreeID()
	e.agree(&d, tagOrderQty, tagBidSize, tagOfferSize)
	if e.forbid(tagValidUntilTime, tagNoStipulations, tagLegBidPx, tagLegOfferPx); m.digit(tagQuoteType, "0123") == 0 && m.has(tagQuoteType) {
		e.object("a quote cannot be indicative; send an IOI")
	}
	values := [...]msg.Decimal{msg.SideBuy: e.value(m.decimal(tagBidPx)), msg.SideSell: e.value(m.decimal(tagOfferPx))}
	if e.declined(msg.StepDealID) {
		return
	}
	for side := msg.SideBuy; side <= msg.SideSell; side++ {
		if e.note.Side = side; m.has(quotePriceTags[side]) {
			e.step(msg.StepDeal{Deal: d.deal, DealStep: msg.StepQuote, Side: side, Value: values[side], ClientID: e.note.ClientID})
		}
	}
}

// stepEntry is entryOf for a step that needs no account.
func (c *connection) stepEntry(m *message, kind msg.FIXRequest, own, about tag) *dealEntry {
	m.require(own, about)
	e := c.entryOf(m, kind, m.id(own), m.id(about))
	e.note.Account = cmp.Or(c.namedAccount(m.fields), c.account)
	return e
}

func (c *connection) quoteResponse(m *message) {
	m.require(tagQuoteRespType)
	e := c.stepEntry(m, msg.FIXRequestQuoteResponse, tagQuoteRespID, tagQuoteID)
	response := m.digit(tagQuoteRespType, "1256")
	if response == respondHit {
		e.hit()
		return
	}
	d := e.find(useOpenDeal | useQuote)
	command, opens := msg.StepDeal{Deal: d.deal, DealStep: msg.StepCancel}, c.opens(&d, e.note.Account)
	switch {
	case opens && d.quote != 0:
		e.object("this goes to every respondent, so QuoteID(117) must name the request and not a quote")
	case response == respondCounter && m.has(tagPrice):
		command.DealStep, command.Value = msg.StepTarget, e.value(m.decimal(tagPrice))
	case response == respondCounter:
		command.DealStep = msg.StepRefresh
		e.forbid(tagBidPx, tagOfferPx)
	case !opens:
		command.DealStep = msg.StepPass
	}
	e.step(command)
}

// hit is the requester's acceptance of a quote, or its respondent's affirmation.
func (e *dealEntry) hit() {
	d := e.find(useAcceptedQuote)
	command := msg.StepDeal{Deal: d.deal, Quote: d.quote, DealStep: msg.StepAffirm}
	switch {
	case !isDealName(e.note.OtherID) && d.deal == 0:
		e.refuse(msg.ReasonNotAccepted)
	case d.quote == 0:
		e.object("QuoteID(117) must name a quote")
	case isDealName(e.note.OtherID) && e.opens(&d, e.note.Account):
		if command.DealStep = msg.StepAccept; d.side != msg.SideNone && e.m.text(tagSide) != asDefined && e.m.side() == d.side {
			e.object("Side(54) must be your own, the opposite of the quote's")
		}
	}
	e.agree(&d, tagOrderQty, tagBidSize, tagOfferSize)
	e.agreeOnQuote(&d)
	e.step(command)
}

// cancelInRequest is a QuoteCancel that names a request: its opener ends it, and a respondent withdraws.
func (c *connection) cancelInRequest(m *message) {
	m.require(tagQuoteCancelType)
	e := c.stepEntry(m, msg.FIXRequestQuote, tagQuoteID, tagQuoteReqID)
	d, name := e.find(useOpenDeal), parseDealName(e.note.ClientID.String())
	command, all := msg.StepDeal{Deal: d.deal, DealStep: msg.StepWithdraw}, m.digit(tagQuoteCancelType, "14") == cancelAll
	switch opens := c.opens(&d, e.note.Account); {
	case opens && name.quote != 0:
		e.object("a requester cancels the whole request, so QuoteID(117) may not name a quote")
	case opens:
		command.DealStep = msg.StepCancel
	case all || len(d.named) > 1 || len(d.legs) == 0:
	case len(d.named) == 1:
		command.Quote = d.named[0]
	case name.deal == d.deal && name.quote != 0:
		command.Quote = name.quote
	default:
		e.refuse(msg.ReasonUnknownQuote)
	}
	e.step(command)
}

// pass is a respondent's QuoteRequestReject.
func (c *connection) pass(m *message) {
	e := c.stepEntry(m, msg.FIXRequestQuote, tagQuoteReqID, tagQuoteReqID)
	e.step(msg.StepDeal{Deal: e.find(0).deal, DealStep: msg.StepPass})
}
