package rest

import (
	"strings"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/register"
)

type pastOrderJSON struct {
	liveJSON
	Qty      string      `json:"qty"`
	TIF      msg.TIF     `json:"tif"`
	PostOnly bool        `json:"post_only,omitempty"`
	Cause    string      `json:"cause,omitempty"`
	Account  string      `json:"account"`
	User     string      `json:"user,omitempty"`
	Channel  msg.Channel `json:"channel"`
	Date     string      `json:"date,omitempty"`
	Time     msg.Time    `json:"time"`
	Updated  msg.Time    `json:"updated"`
}

func stateAfter(o *register.Order, e register.Change) state {
	switch {
	case e.Event == msg.CancelledID:
		return stateCancelled
	case e.Open == 0:
		return stateFilled
	case e.Event == msg.AcceptedID && o.Type >= msg.OrderTypeStop:
		return stateWaiting
	}
	return stateOpen
}

func hasLimit(o *register.Order) bool {
	return o.Type == msg.OrderTypeLimit || o.Type == msg.OrderTypeStopLimit
}

func (s *Server) pastOrderJSON(o *register.Order) pastOrderJSON {
	c := s.Directory.Contracts.ByID(o.Contract)
	body := pastOrderJSON{
		liveJSON: liveJSON{
			orderJSON: orderJSON{o.ClientID.String(), o.ID, c.Name, stateAfter(o, o.Last).String(), c.Qty(o.Last.Filled), c.Qty(o.Last.Open)},
			Side:      o.Side, Price: "market", Expires: o.Expires,
		},
		Qty: c.Qty(o.Qty), TIF: o.TIF, PostOnly: o.Flags&msg.FlagPostOnly != 0, Account: s.Directory.AccountName(o.Account),
		User: s.Directory.UserName(o.By.User), Channel: o.By.Channel, Date: dayText(o.Date), Time: o.Time, Updated: o.Last.Time,
	}
	if hasLimit(o) {
		body.Price = c.Price(o.Price)
	}
	if o.Type >= msg.OrderTypeStop {
		body.Stop = c.Price(o.Stop)
	}
	if o.Display != 0 {
		body.Display = c.Qty(o.Display)
	}
	if o.Last.Event == msg.CancelledID {
		body.Cause = o.Last.Cause.String()
	}
	return body
}

type changeJSON struct {
	Time   msg.Time    `json:"time"`
	Event  string      `json:"event"`
	Status string      `json:"status"`
	Trade  msg.TradeID `json:"trade,omitzero"`
	Price  string      `json:"price,omitempty"`
	Qty    string      `json:"qty,omitempty"`
	Filled string      `json:"filled"`
	Open   string      `json:"open"`
	Cause  string      `json:"cause,omitempty"`
}

func (s *Server) changeJSON(o *register.Order, e register.Change) changeJSON {
	c := s.Directory.Contracts.ByID(o.Contract)
	body := changeJSON{
		Time: e.Time, Event: strings.ToLower(e.Event.String()), Status: stateAfter(o, e).String(), Trade: e.Trade,
		Price: priceIf(c, e.Price, msg.BoolOf(e.Event == msg.FilledID || hasLimit(o))), Filled: c.Qty(e.Filled), Open: c.Qty(e.Open),
	}
	if e.Qty != 0 {
		body.Qty = c.Qty(e.Qty)
	}
	if e.Event == msg.CancelledID {
		body.Cause = e.Cause.String()
	}
	return body
}

type pastRevisionJSON struct {
	Time     msg.Time     `json:"time"`
	Revision msg.Revision `json:"revision"`
	Ground   msg.Ground   `json:"ground,omitzero"`
	Why      msg.Text     `json:"why,omitzero"`
	OldPrice string       `json:"old_price,omitempty"`
	NewPrice string       `json:"new_price,omitempty"`
}

type pastTradeJSON struct {
	bookedJSON
	Date        string             `json:"date,omitempty"`
	Status      string             `json:"status"`
	Order       msg.OrderID        `json:"order,omitzero"`
	SpreadTrade msg.TradeID        `json:"spread_trade,omitzero"`
	Part        string             `json:"part,omitempty"`
	Revisions   []pastRevisionJSON `json:"revisions,omitempty"`
}

// statusAfter words a trade's status by the revision that ended it.
var statusAfter = map[msg.Revision]string{
	msg.RevisionNone: "standing", msg.RevisionBust: "busted", msg.RevisionVoid: "voided", msg.RevisionBrokerCancel: "cancelled",
	msg.RevisionReject: "rejected", msg.RevisionCorrect: "corrected", msg.RevisionAllocate: "allocated",
}

func (s *Server) pastTradeJSON(t *register.Trade) pastTradeJSON {
	c := s.Directory.Contracts.ByID(t.Contract)
	e := msg.Booked{
		Time: t.Time, Trade: t.ID, Deal: t.Deal, Original: t.Original, Price: t.Price, Priced: t.Priced, Qty: t.Qty, PackagePrice: t.PackagePrice,
		PublishAt: t.PublishAt, Account: t.Account, Contract: t.Contract, Counterparty: t.Counterparty, StartDate: t.StartDate, EndDate: t.EndDate,
		Leg: uint16(t.ID - t.First), Legs: uint16(t.Count), ClientID: t.ClientID, Terms: t.Terms, Side: t.Side, TradeKind: t.Kind,
	}
	body := pastTradeJSON{Date: dayText(t.Date), Status: statusAfter[t.EndedBy()], Order: t.Order}
	if c.Near != 0 { // a spread's own trade is no leg
		e.Legs = 1
	} else if t.Kind == msg.TradeKindLeg {
		body.SpreadTrade, e.Leg, e.Legs = t.First, e.Leg-1, e.Legs-1
	}
	if body.bookedJSON = s.bookedJSON(&e); t.Part != nil {
		body.Part = decimalText(*t.Part)
	}
	for _, r := range t.Revisions {
		shown := pastRevisionJSON{Time: r.Time, Revision: r.Kind, Ground: r.Ground, Why: r.Why}
		if r.Kind == msg.RevisionAdjust {
			shown.OldPrice, shown.NewPrice = c.Price(r.OldPrice), c.Price(r.Price)
		}
		body.Revisions = append(body.Revisions, shown)
	}
	return body
}

type confirmationJSON struct {
	SwapID string `json:"swap_id"`
	pastTradeJSON
	Venue           msg.Name       `json:"venue,omitzero"`
	VenueLEI        msg.LEI        `json:"venue_lei,omitzero"`
	Platform        msg.Name       `json:"platform,omitzero"`
	Repository      msg.Name       `json:"repository,omitzero"`
	ReportedBy      string         `json:"reported_by"`
	Firm            string         `json:"firm,omitempty"`
	User            string         `json:"user,omitempty"`
	Principal       msg.Name       `json:"principal,omitzero"`
	PrincipalLEI    msg.LEI        `json:"principal_lei,omitzero"`
	CounterpartyLEI msg.LEI        `json:"counterparty_lei,omitzero"`
	ClearingFirm    string         `json:"clearing_firm,omitempty"`
	SettlementAgent string         `json:"settlement_agent,omitempty"`
	PrimeBroker     string         `json:"prime_broker,omitempty"`
	CTI             msg.CTI        `json:"cti"`
	Origin          msg.Origin     `json:"origin"`
	Product         msg.Name       `json:"product,omitzero"`
	UPI             msg.Name       `json:"upi,omitzero"`
	Underlier       msg.Name       `json:"underlier,omitzero"`
	AssetClass      msg.AssetClass `json:"asset_class"`
	Currency        msg.Currency   `json:"currency,omitzero"`
	Quoted          msg.Quoted     `json:"quoted"`
	ContractSize    string         `json:"contract_size"`
	Starts          msg.Time       `json:"starts,omitzero"`
	Maturity        msg.Time       `json:"maturity,omitzero"`
	Required        msg.Bool       `json:"required"`
	Exemption       msg.Exemption  `json:"exemption,omitzero"`
	AgreedAt        msg.Time       `json:"agreed_at,omitzero"`
	Clearing        msg.Clearing   `json:"clearing,omitzero"`
	Statement       string         `json:"statement,omitempty"`
}

func (s *Server) confirmationJSON(c *register.Confirmation) confirmationJSON {
	d, listed, product := s.Directory, &c.Listing, &c.Product
	body := confirmationJSON{
		SwapID: string(c.Venue.AppendSwapID(nil, c.ID)), pastTradeJSON: s.pastTradeJSON(c.Trade),
		Venue: c.Venue.Name, VenueLEI: c.Venue.LEI, Platform: c.Venue.Platform, Repository: c.Venue.Repository, ReportedBy: "counterparty",
		Firm: d.FirmName(c.Firm), User: s.Directory.UserName(c.User), Principal: c.Firms[0].Name, PrincipalLEI: c.Firms[0].LEI, CounterpartyLEI: c.Firms[1].LEI,
		ClearingFirm: d.FirmName(c.ClearingFirm), SettlementAgent: d.FirmName(c.Agent), PrimeBroker: d.FirmName(c.PrimeBroker), CTI: c.CTI, Origin: c.Origin,
		Product: listed.ProductName, UPI: product.UPI, Underlier: product.Underlier, AssetClass: product.AssetClass, Currency: product.Currency,
		Quoted: listed.Quoted, ContractSize: decimalText(listed.ContractSize), Starts: listed.Starts, Maturity: listed.Maturity,
		Required: listed.Required, Exemption: c.Exemption, AgreedAt: c.AgreedAt, Clearing: product.Clearing,
	}
	if c.Reports != msg.BoolFalse {
		body.ReportedBy = "principal"
	}
	if body.Currency == (msg.Currency{}) {
		body.Currency = c.Venue.Currency
	}
	if product.Clearing == msg.ClearingUncleared {
		body.Statement = msg.MasterAgreements
	}
	return body
}

type reviewJSON struct {
	pastTradeJSON
	AskedAt msg.Time   `json:"asked_at"`
	Ground  msg.Ground `json:"ground,omitzero"`
	Why     msg.Text   `json:"why,omitzero"`
	// Outcome is the first revision since.
	Outcome msg.Revision `json:"outcome,omitzero"`
}

func (s *Server) reviewJSON(r register.Review) reviewJSON {
	asked := r.Trade.Revisions[r.Index]
	body := reviewJSON{pastTradeJSON: s.pastTradeJSON(r.Trade), AskedAt: asked.Time, Ground: asked.Ground, Why: asked.Why}
	for _, later := range r.Trade.Revisions[r.Index:] {
		if later.Kind != msg.RevisionReview {
			body.Outcome = later.Kind
			break
		}
	}
	body.Revisions = nil // with a row for each request, they would grow as its square
	return body
}
