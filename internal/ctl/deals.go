package ctl

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"strings"
)

// A Proposal is a new deal.
type Proposal struct {
	Terms Terms
	Legs  Legs
	To    []string
}

// A DealKind is what a proposal opens.
type DealKind string

// The kinds of deal that have legs.
const (
	Request  DealKind = "rfqs"
	Block    DealKind = "blocks"
	Arranged DealKind = "arranged-trades"
)

type custom struct {
	StartDate string `json:"start_date"`
	EndDate   string `json:"end_date"`
	Terms     string
}

func (c custom) String() string {
	return listOf(clause("from ", c.StartDate), clause("to ", c.EndDate), clause("terms ", c.Terms))
}

type dealLeg struct {
	Side, Symbol, Qty, Price string
	custom
}

func (l *dealLeg) String() string {
	return listOf(fmt.Sprintf("%s %s %s%s", l.Side, l.Symbol, l.Qty, clause("@", l.Price)), l.custom.String())
}

func numbered(label string, n uint64) string { return when(n != 0, fmt.Sprint(label, n)) }

type offer struct {
	Quote                    uint64
	Firm, Side, Price, Until string
}

func (o *offer) String() string {
	var does string
	if o.Side != "" {
		does = " " + o.Side + "s"
	}
	return listOf(numbered("quote ", o.Quote), strings.TrimSpace(o.Firm+does+clause(" at ", o.Price)), clause("until ", o.Until))
}

// A deal is an open one, or the answer to a command about one.
type deal struct {
	Deal, Quote, Asked, Indication                           uint64
	Form, Status, Firm, Account, ID, Price, Exemption, Until string
	Own, Required, Block                                     bool
	TwoWay                                                   bool `json:"two_way"`
	Legs                                                     []dealLeg
	Fills                                                    []ownFill
	Parts                                                    []string
	Quotes                                                   []struct {
		offer
		Status string
	}
}

func (d *deal) String() string {
	return fmt.Sprintf("deal %d: %s", d.Deal, listOf(
		d.Status, d.Form, clause("for ", d.Account), when(d.Form != "" && !d.Own, "from "+cmp.Or(d.Firm, "an anonymous firm")), clause("id ", d.ID),
		numbered("quote ", d.Quote), clause("at ", d.Price), numbered("firms asked ", d.Asked), when(d.Required, "required"), clause("exempt as ", d.Exemption),
		when(d.TwoWay, "two-way"), when(d.Block && d.Form != "block", "as a block"), numbered("of indication ", d.Indication),
		clause("broken down as ", strings.Join(d.Parts, ", ")), clause("until ", d.Until),
	))
}

func (d *deal) draw(p *page) {
	p.row(d.String())
	d.drawDetails(p)
}

func (d *deal) drawDetails(p *page) {
	for i := range d.Legs {
		p.row("  " + d.Legs[i].String())
	}
	for _, q := range d.Quotes {
		p.row("  " + listOf(q.String(), when(q.Status == "accepted", "awaiting affirmation")))
	}
	for i := range d.Fills {
		p.row("  " + d.Fills[i].String())
	}
}

// Propose opens a deal.
func (c *Client) Propose(ctx context.Context, kind DealKind, d Proposal) error {
	body := object{"legs": d.Legs, "to": d.To}
	maps.Copy(body, d.Terms.object()) // a reported trade's "to" is one firm
	return c.show(ctx, post("/v1/"+string(kind), body), new(deal))
}

// Indicate shows an indication of interest.
func (c *Client) Indicate(ctx context.Context, t Terms) error {
	return c.show(ctx, post("/v1/indications", t), new(deal))
}

func dealPath(number uint64) string { return fmt.Sprint("/v1/deals/", number) }

// Step takes the step in a deal that ends its route's path.
func (c *Client) Step(ctx context.Context, number uint64, step string, t Terms) error {
	return c.show(ctx, post(dealPath(number)+"/"+step, t), new(deal))
}

// CancelDeal ends a deal that the user opened.
func (c *Client) CancelDeal(ctx context.Context, number uint64) error {
	return c.show(ctx, &call{method: http.MethodDelete, path: dealPath(number)}, new(deal))
}

// BreakDown gives each leg of a traded package its part of the price.
func (c *Client) BreakDown(ctx context.Context, number uint64, parts []string) error {
	return c.show(ctx, post(dealPath(number)+"/breakdown", object{"parts": parts}), new(deal))
}

// Deal shows an open deal.
func (c *Client) Deal(ctx context.Context, number uint64) error {
	return c.show(ctx, get(dealPath(number)), new(deal))
}

type deals struct{ Deals []deal }

func (list *deals) draw(p *page) {
	for i := range list.Deals {
		list.Deals[i].draw(p)
	}
	if len(list.Deals) == 0 {
		p.row("no open deals")
	}
}

// Deals shows the open deals in which the user has a part.
func (c *Client) Deals(ctx context.Context) error { return c.show(ctx, get("/v1/deals"), new(deals)) }

type indication struct {
	Deal uint64
	dealLeg
	Time string
}

func (i *indication) draw(p *page) {
	if i.Qty == "0" {
		p.row(fmt.Sprintf("%s indication %d is gone", i.Time, i.Deal))
	} else {
		p.row(fmt.Sprintf("%s indication %d: %v", i.Time, i.Deal, &i.dealLeg))
	}
}

type indications struct{ Indications []indication }

func (list *indications) draw(p *page) {
	p.row("DEAL", "SYMBOL", "SIDE", "QTY", "PRICE")
	for _, i := range list.Indications {
		p.row(fmt.Sprint(i.Deal), i.Symbol, i.Side, i.Qty, i.Price)
	}
}

// Indications lists the indications of interest.
func (c *Client) Indications(ctx context.Context) error {
	return c.show(ctx, get("/v1/indications"), new(indications))
}

type respondents struct {
	Respondents []struct {
		Firm, Group string
		Affiliated  bool
	}
}

func (list *respondents) draw(p *page) {
	p.row("FIRM", "GROUP")
	for _, r := range list.Respondents {
		p.row(r.Firm, listOf(r.Group, when(r.Affiliated, "your affiliate")))
	}
}

// Respondents lists the firms that the user may ask for quotes.
func (c *Client) Respondents(ctx context.Context) error {
	return c.show(ctx, get("/v1/respondents"), new(respondents))
}
