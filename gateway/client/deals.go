package client

import (
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

type (
	// DealID is the venue's number for a deal.
	DealID = msg.DealID
	// QuoteID names one quote within a request for quote.
	QuoteID = msg.OfferID
	// A Form says what kind of deal it is.
	Form = msg.Form
	// An Exemption names the other part of a package that frees it from being required.
	Exemption = msg.Exemption
	// An Action is what a party does in a deal.
	Action = msg.Step
)

// The forms of a deal.
const (
	CoreRequest      Form = msg.FormCore
	PortfolioRequest Form = msg.FormPortfolio
	FirmRequest      Form = msg.FormFirm // its quotes trade on acceptance
	Indication       Form = msg.FormIndication
	Block            Form = msg.FormBlock
	Arranged         Form = msg.FormArranged
)

// The exemptions. Zero claims none.
const (
	WithNewBond           Exemption = msg.ExemptionNewBond
	WithFuture            Exemption = msg.ExemptionFuture
	WithUnclearedSwap     Exemption = msg.ExemptionUnclearedSwap
	WithNonSwap           Exemption = msg.ExemptionNonSwap
	WithSecurityBasedSwap Exemption = msg.ExemptionSecurityBasedSwap
)

// A respondent's actions.
const (
	GiveQuote     Action = msg.StepQuote
	WithdrawQuote Action = msg.StepWithdraw
	Pass          Action = msg.StepPass
	Affirm        Action = msg.StepAffirm // its accepted quote, or a trade reported with it
)

// The opener's actions.
const (
	SendTarget  Action = msg.StepTarget
	Refresh     Action = msg.StepRefresh
	AcceptQuote Action = msg.StepAccept
	CancelDeal  Action = msg.StepCancel
)

// A Leg is one contract of a deal. Past Qty, its fields are custom terms.
type Leg struct {
	Contract ContractID
	Side     book.Side
	Qty      book.Lots

	Price      *book.Price // of a package's leg or an indication; a lone leg trades at its deal's
	Start, End time.Time   // only the dates count; zero is the contract's own
	Terms      string      // up to 64 bytes
}

// A Deal is a request for quote, an indication of interest, or a block or arranged trade.
type Deal struct {
	Form      Form
	Account   AccountID
	ID        string // optional; as for an Order, but it need not be unique
	Legs      []Leg
	To        []FirmID // the respondents, or the one counterparty
	Exemption Exemption

	// Of a request for quote:
	TwoWay     bool      // quotes may also be for the reverse of the legs
	AsBlock    bool      // it is elected as a block
	Indication DealID    // whose author is asked too
	Anonymous  bool      // only a FirmRequest
	EndsAt     time.Time // only a FirmRequest; zero is the close

	// Of a Block or an Arranged trade:
	Price        decimal.Decimal
	AgreedAt     time.Time // zero is now
	OtherAccount AccountID // in place of To, to enter both sides at once
}

// OpenDeal opens a deal. DealOpened comes first, and then Done with its number; or the answer is Refused.
func (c *Client) OpenDeal(d Deal) (Request, error) {
	if len(d.Legs) > msg.MaxLegs || len(d.To) > msg.MaxRespondents {
		return 0, fmt.Errorf("a deal has at most %d legs and %d respondents, not %d and %d", msg.MaxLegs, msg.MaxRespondents, len(d.Legs), len(d.To))
	}
	var w wiring
	m := msg.OpenDeal{
		Value: w.decimal(d.Price), AgreedAt: w.time(d.AgreedAt), EndsAt: w.time(d.EndsAt), Indication: d.Indication,
		Account: d.Account, OtherAccount: d.OtherAccount, ClientID: w.id(d.ID), Form: d.Form, Exemption: d.Exemption,
		TwoWay: msg.BoolOf(d.TwoWay), Anonymous: msg.BoolOf(d.Anonymous), Block: msg.BoolOf(d.AsBlock),
	}
	legs, firms := make([]msg.OpenDealLeg, len(d.Legs)), make([]msg.OpenDealFirm, len(d.To))
	for i, l := range d.Legs {
		legs[i] = msg.OpenDealLeg{Qty: l.Qty, Contract: l.Contract, StartDate: wireDate(l.Start), EndDate: wireDate(l.End), Terms: w.terms(l.Terms), Side: wireSide(l.Side)}
		if l.Price != nil {
			legs[i].Price, legs[i].Priced = *l.Price, msg.BoolTrue
		}
	}
	for i, firm := range d.To {
		firms[i].Firm = firm
	}
	return w.send(c, func(b *msg.Commands, r Request) {
		m.Request = r
		*b.OpenDeal(msg.Party{}, legs, firms) = m
	})
}

// A Step is one party's move in a deal.
type Step struct {
	Deal    DealID
	Action  Action
	Quote   QuoteID         // to accept, affirm or withdraw; 0 withdraws both sides
	Price   decimal.Decimal // of a quote or a target
	Side    *book.Side      // of a quote, in the first leg; nil is the one asked for
	Account AccountID       // that quotes, or affirms a reported trade; a desk user names one in every step of a respondent
	ID      string          // optional, for a quote or an affirmation
}

// StepDeal takes a step. Its events come first, and then Done, with the number of a new quote; or the answer is Refused.
func (c *Client) StepDeal(s Step) (Request, error) {
	var w wiring
	m := msg.StepDeal{Deal: s.Deal, Quote: s.Quote, Value: w.decimal(s.Price), Account: s.Account, ClientID: w.id(s.ID), DealStep: s.Action}
	if s.Side != nil {
		m.Side = wireSide(*s.Side)
	}
	return w.send(c, func(b *msg.Commands, r Request) {
		m.Request = r
		*b.StepDeal(msg.Party{}) = m
	})
}

// BreakDown gives each leg of a traded package its part of the price. BrokenDown comes first, and then Done; or the answer is Refused.
func (c *Client) BreakDown(deal DealID, parts []decimal.Decimal) (Request, error) {
	if len(parts) > msg.MaxLegs {
		return 0, fmt.Errorf("a package has at most %d parts, not %d", msg.MaxLegs, len(parts))
	}
	var w wiring
	values := make([]msg.BreakDownPart, len(parts))
	for i, part := range parts {
		values[i].Value = w.decimal(part)
	}
	return w.send(c, func(b *msg.Commands, r Request) {
		*b.BreakDown(msg.Party{}, values) = msg.BreakDown{Request: r, Deal: deal}
	})
}
