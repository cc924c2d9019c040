package rest

import (
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// The venue has already blanked, in each party's copy of an event, whatever that party may not know.

func isRequest(form msg.Form) bool { return form <= msg.FormFirm }

// priceIf returns "" for a leg with no price.
func priceIf(c *directory.Contract, price msg.Price, priced msg.Bool) string {
	if priced == msg.BoolFalse {
		return ""
	}
	return c.Price(price)
}

type dealNumberJSON struct {
	RFQ  msg.DealID `json:"rfq,omitzero"`
	Deal msg.DealID `json:"deal"`
}

func numberOf(id msg.DealID, request bool) dealNumberJSON {
	if request {
		return dealNumberJSON{id, id}
	}
	return dealNumberJSON{Deal: id}
}

type dealHeadJSON struct {
	dealNumberJSON
	Form       msg.Form      `json:"form"`
	Own        msg.Bool      `json:"own"`
	Firm       string        `json:"firm,omitempty"`
	Account    string        `json:"account,omitempty"`
	ID         msg.ClientID  `json:"id,omitzero"`
	Price      string        `json:"price,omitempty"`
	AgreedAt   msg.Time      `json:"agreed_at,omitzero"`
	Asked      uint32        `json:"asked,omitzero"`
	Required   msg.Bool      `json:"required"`
	Exemption  msg.Exemption `json:"exemption,omitzero"`
	TwoWay     msg.Bool      `json:"two_way,omitzero"`
	Block      msg.Bool      `json:"block,omitzero"`
	Indication msg.DealID    `json:"indication,omitzero"`
	Until      msg.Time      `json:"until,omitzero"`
}

func (s *Server) dealHeadJSON(e *msg.DealOpened) dealHeadJSON {
	body := dealHeadJSON{
		dealNumberJSON: numberOf(e.Deal, isRequest(e.Form)), Form: e.Form, Own: e.Own, Firm: s.Directory.FirmName(e.Firm),
		Account: s.Directory.AccountName(e.ToAccount), ID: e.ClientID, AgreedAt: e.AgreedAt, Required: e.Required, Exemption: e.Exemption,
		TwoWay: e.TwoWay, Block: e.Block, Indication: e.Indication, Until: e.Until,
	}
	if isRequest(e.Form) {
		body.Asked = e.Asked
	} else if e.Form != msg.FormIndication {
		body.Price = decimalText(e.Value)
	}
	return body
}

type customJSON struct {
	StartDate string   `json:"start_date,omitempty"`
	EndDate   string   `json:"end_date,omitempty"`
	Terms     msg.Name `json:"terms,omitzero"`
}

type dealLegJSON struct {
	Symbol string   `json:"symbol"`
	Side   msg.Side `json:"side"`
	Qty    string   `json:"qty"`
	Price  string   `json:"price,omitempty"`
	customJSON
}

type dealJSON struct {
	dealHeadJSON
	Time msg.Time      `json:"time,omitzero"`
	To   string        `json:"to,omitempty"`
	Legs []dealLegJSON `json:"legs"`
}

func (s *Server) dealJSON(e *msg.DealOpened, legs []msg.DealOpenedLeg) dealJSON {
	body := dealJSON{dealHeadJSON: s.dealHeadJSON(e), Time: e.Time, Legs: make([]dealLegJSON, len(legs))}
	if e.Own == msg.BoolFalse {
		body.To = s.Directory.FirmName(e.ToFirm)
	}
	for i, l := range legs {
		c := s.Directory.Contracts.ByID(l.Contract)
		body.Legs[i] = dealLegJSON{c.Name, l.Side, c.Qty(l.Qty), priceIf(c, l.Price, l.Priced), customJSON{dayText(l.StartDate), dayText(l.EndDate), l.Terms}}
	}
	return body
}

type offerJSON struct {
	Quote msg.OfferID `json:"quote,omitzero"`
	Firm  string      `json:"firm,omitempty"`
	Side  msg.Side    `json:"side,omitzero"`
	Price string      `json:"price,omitempty"`
	Until msg.Time    `json:"until,omitzero"`
}

func (s *Server) offerJSON(e *msg.DealNews) offerJSON {
	body := offerJSON{Quote: e.Quote, Firm: s.Directory.FirmName(e.Firm), Side: e.Side, Until: e.Until}
	if e.Side != msg.SideNone || e.News == msg.NewsTarget { // zero is a price too
		body.Price = decimalText(e.Value)
	}
	return body
}

type liveQuoteJSON struct {
	offerJSON
	Status msg.News `json:"status"`
}

type openDealJSON struct {
	dealJSON
	Quotes []liveQuoteJSON `json:"quotes,omitzero"`
}

func (s *Server) openDealJSON(view *venue.DealView) openDealJSON {
	body := openDealJSON{dealJSON: s.dealJSON(&view.DealOpened, view.Legs)}
	if body.Time = 0; isRequest(view.Form) { // the time is that of the reading
		body.Quotes = make([]liveQuoteJSON, len(view.Quotes))
	}
	for i := range body.Quotes {
		body.Quotes[i] = liveQuoteJSON{s.offerJSON(&view.Quotes[i]), view.Quotes[i].News}
	}
	return body
}

type touchJSON struct {
	Symbol   string `json:"symbol"`
	BidPrice string `json:"bid_price,omitempty"`
	BidQty   string `json:"bid_qty,omitempty"`
	AskPrice string `json:"ask_price,omitempty"`
	AskQty   string `json:"ask_qty,omitempty"`
}

type newsJSON struct {
	Deal msg.DealID   `json:"deal"`
	News msg.News     `json:"news"`
	Own  msg.Bool     `json:"own"`
	ID   msg.ClientID `json:"id,omitzero"`
	offerJSON
	Books []touchJSON `json:"books,omitempty"`
	Time  msg.Time    `json:"time"`
}

func (s *Server) touchJSON(top *msg.DealNewsBook) touchJSON {
	c := s.Directory.Contracts.ByID(top.Contract)
	body := touchJSON{Symbol: c.Name}
	if top.BidQty != 0 {
		body.BidPrice, body.BidQty = c.Price(top.BidPrice), c.Qty(top.BidQty)
	}
	if top.AskQty != 0 {
		body.AskPrice, body.AskQty = c.Price(top.AskPrice), c.Qty(top.AskQty)
	}
	return body
}

func (s *Server) newsJSON(e *msg.DealNews, books []msg.DealNewsBook) newsJSON {
	body := newsJSON{Deal: e.Deal, News: e.News, Own: e.Own, ID: e.ClientID, offerJSON: s.offerJSON(e), Time: e.Time}
	for i := range books {
		body.Books = append(body.Books, s.touchJSON(&books[i]))
	}
	return body
}

type indicationJSON struct {
	Deal msg.DealID `json:"deal"`
	dealLegJSON
	Time msg.Time `json:"time,omitzero"`
}

func (s *Server) indicationJSON(e *msg.Indicated) indicationJSON {
	c := s.Directory.Contracts.ByID(e.Contract)
	return indicationJSON{e.Deal, dealLegJSON{Symbol: c.Name, Side: e.Side, Qty: c.Qty(e.Qty), Price: priceIf(c, e.Price, e.Priced)}, e.Time}
}

// legTradeJSON is a trade that may be a leg of a package, with no price of its own.
type legTradeJSON struct {
	Trade msg.TradeID `json:"trade"`
	Price string      `json:"price,omitempty"`
	Qty   string      `json:"qty"`
}

// bookedJSON is one side of a trade made away from the book.
type bookedJSON struct {
	legTradeJSON
	Time         msg.Time      `json:"time"`
	Account      string        `json:"account"`
	ID           msg.ClientID  `json:"id,omitzero"`
	Symbol       string        `json:"symbol"`
	Side         msg.Side      `json:"side"`
	Kind         msg.TradeKind `json:"kind"`
	Deal         msg.DealID    `json:"deal,omitzero"`
	Original     msg.TradeID   `json:"original,omitzero"`
	Counterparty string        `json:"counterparty,omitempty"`
	Leg          int           `json:"leg,omitzero"`
	Legs         uint16        `json:"leg_count,omitzero"`
	PackagePrice string        `json:"package_price,omitempty"`
	PublishAt    msg.Time      `json:"publish_at,omitzero"`
	customJSON
}

func (s *Server) bookedJSON(e *msg.Booked) bookedJSON {
	c := s.Directory.Contracts.ByID(e.Contract)
	body := bookedJSON{
		legTradeJSON: legTradeJSON{e.Trade, priceIf(c, e.Price, e.Priced), c.Qty(e.Qty)}, Time: e.Time, Account: s.Directory.AccountName(e.Account), ID: e.ClientID,
		Symbol: c.Name, Side: e.Side, Kind: e.TradeKind, Deal: e.Deal, Original: e.Original, Counterparty: s.Directory.FirmName(e.Counterparty),
		customJSON: customJSON{dayText(e.StartDate), dayText(e.EndDate), e.Terms},
	}
	if e.Legs > 1 {
		body.Leg, body.Legs = int(e.Leg)+1, e.Legs
	}
	if e.HasPackagePrice() {
		body.PackagePrice = decimalText(e.PackagePrice)
	}
	if e.PublishAt > e.Time {
		body.PublishAt = e.PublishAt
	}
	return body
}

type breakdownJSON struct {
	Deal    msg.DealID  `json:"deal"`
	Trade   msg.TradeID `json:"trade"`
	Account string      `json:"account"`
	Parts   []string    `json:"parts"`
	Time    msg.Time    `json:"time"`
}

func (s *Server) breakdownJSON(e *msg.BrokenDown, parts []msg.BrokenDownPart) breakdownJSON {
	body := breakdownJSON{Deal: e.Deal, Trade: e.Trade, Account: s.Directory.AccountName(e.Account), Time: e.Time}
	for _, part := range parts {
		body.Parts = append(body.Parts, decimalText(part.Value))
	}
	return body
}

type ownRevisionJSON struct {
	legTradeJSON
	Time     msg.Time     `json:"time"`
	Account  string       `json:"account"`
	Symbol   string       `json:"symbol"`
	Side     msg.Side     `json:"side"`
	Revision msg.Revision `json:"revision"`
	Undone   bool         `json:"undone"`
	Ground   msg.Ground   `json:"ground,omitzero"`
	Why      msg.Text     `json:"why,omitzero"`
}

func (s *Server) ownRevisionJSON(e *msg.Revised) ownRevisionJSON {
	c := s.Directory.Contracts.ByID(e.Contract)
	return ownRevisionJSON{
		legTradeJSON{e.Trade, priceIf(c, e.Price, e.Priced), c.Qty(e.Qty)}, e.Time, s.Directory.AccountName(e.Account),
		c.Name, e.Side, e.Revision, e.Revision.Undoes(), e.Ground, e.Why,
	}
}
