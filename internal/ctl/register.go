package ctl

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/url"
	"strings"
)

// A listing is one page of a list from the register.
type listing interface {
	view
	// next returns the cursor of the page after, or "".
	next() string
}

type paged struct{ Next string }

func (p *paged) next() string { return p.Next }

// pages shows one page and says how to get the rest, or with all shows each in turn.
func pages[T any, L interface {
	*T
	listing
}](ctx context.Context, c *Client, path string, t Terms, all bool) error {
	for t = maps.Clone(t); ; {
		page := L(new(T))
		if err := c.show(ctx, get(path+t.query()), page); err != nil || page.next() == "" {
			return err
		}
		if t["after"] = page.next(); !all {
			c.options.Warn(Printable(fmt.Sprintf("there are more; add --after %s for the next page, or --all", page.next())))
			return nil
		}
	}
}

type pastOrder struct {
	order
	Order              uint64
	Time, Account, Qty string
}

func (o *pastOrder) status() string { return o.Status + when(o.Cause != "", " ("+o.Cause+")") }

type pastOrders struct {
	paged
	Orders []pastOrder
}

func (l *pastOrders) draw(p *page) {
	p.row("ORDER", "TIME", "ACCOUNT", "ID", "SYMBOL", "SIDE", "PRICE", "QTY", "FILLED", "OPEN", "STATUS")
	for _, o := range l.Orders {
		p.row(fmt.Sprint(o.Order), o.Time, o.Account, o.ID, o.Symbol, o.Side, o.Price, o.Qty, o.Filled, o.Open, o.status())
	}
}

// PastOrders lists orders, ended ones too.
func (c *Client) PastOrders(ctx context.Context, t Terms, all bool) error {
	return pages[pastOrders](ctx, c, "/v1/history/orders", t, all)
}

type orderHistory struct {
	paged
	pastOrder
	History []struct {
		fill
		Time, Event, Filled, Open, Cause string
	}
}

func (h *orderHistory) draw(p *page) {
	p.row(fmt.Sprintf("order %d: %s %s %s %s %s@%s, %s", h.Order, h.Account, h.ID, h.Side, h.Symbol, h.Qty, h.Price, h.status()))
	p.row("TIME", "EVENT", "PRICE", "QTY", "FILLED", "OPEN", "NOTE")
	for _, e := range h.History {
		p.row(e.Time, e.Event, e.Price, e.Qty, e.Filled, e.Open, listOf(numbered("trade ", e.Trade), e.Cause))
	}
}

// OrderHistory shows every change to an order, by the venue's number for it.
func (c *Client) OrderHistory(ctx context.Context, number string, t Terms, all bool) error {
	return pages[orderHistory](ctx, c, "/v1/history/orders/"+url.PathEscape(number), t, all)
}

type pastTrade struct {
	fill
	custom
	Time, Account, ID, Symbol, Side, Kind, Status, Counterparty, Part string
	Original, Leg                                                     uint64
	LegCount                                                          uint64 `json:"leg_count"`
	PackagePrice                                                      string `json:"package_price"`
	Revisions                                                         []struct {
		Time, Revision, Ground, Why string
		OldPrice                    string `json:"old_price"`
	}
}

func (t *pastTrade) notes() string {
	notes := []string{
		clause("with ", t.Counterparty), numbered("from trade ", t.Original),
		when(t.Leg != 0, fmt.Sprintf("leg %d of %d at %s", t.Leg, t.LegCount, t.PackagePrice)),
		when(t.Leg == 0, clause("package at ", t.PackagePrice)), clause("part ", t.Part), t.custom.String(),
	}
	for _, r := range t.Revisions {
		notes = append(notes, r.Revision+clause(" from ", r.OldPrice)+clause(" for ", r.Ground)+clause(": ", r.Why))
	}
	return listOf(notes...)
}

type pastTrades struct {
	paged
	Trades []pastTrade
}

func (l *pastTrades) draw(p *page) {
	p.row("TRADE", "TIME", "ACCOUNT", "ID", "SYMBOL", "SIDE", "PRICE", "QTY", "KIND", "STATUS", "NOTES")
	for _, t := range l.Trades {
		p.row(fmt.Sprint(t.Trade), t.Time, t.Account, t.ID, t.Symbol, t.Side, t.Price, t.Qty, t.Kind, t.Status, t.notes())
	}
}

// Trades lists the user's sides of trades.
func (c *Client) Trades(ctx context.Context, t Terms, all bool) error {
	return pages[pastTrades](ctx, c, "/v1/trades", t, all)
}

type confirmations struct {
	paged
	Confirmations []struct {
		pastTrade
		Venue, Repository, Principal, Product, UPI, Underlier, Currency, Starts, Maturity, Clearing, Statement string

		SwapID          string `json:"swap_id"`
		ReportedBy      string `json:"reported_by"`
		PrincipalLEI    string `json:"principal_lei"`
		CounterpartyLEI string `json:"counterparty_lei"`
		ClearingFirm    string `json:"clearing_firm"`
		SettlementAgent string `json:"settlement_agent"`
		ContractSize    string `json:"contract_size"`
	}
}

func (l *confirmations) draw(p *page) {
	for _, c := range l.Confirmations {
		p.row(fmt.Sprintf("swap %s: %s %ss %s %s%s, %s", c.SwapID, c.Account, c.Side, c.Symbol, c.Qty, clause("@", c.Price), c.Status))
		for _, line := range [][2]string{
			{"executed", listOf(c.Time, clause("on ", c.Venue), c.Kind, numbered("trade ", c.Trade), clause("id ", c.ID))},
			{"product", listOf(c.Product, clause("UPI ", c.UPI), clause("on ", c.Underlier), c.Currency, "contract size "+c.ContractSize,
				clause("starts ", c.Starts), clause("matures ", c.Maturity))},
			{"principal", listOf(c.Principal, c.PrincipalLEI)},
			{"counterparty", listOf(cmp.Or(c.Counterparty, "anonymous"), c.CounterpartyLEI)},
			{"clearing", listOf(c.Clearing, clause("clearing firm ", c.ClearingFirm), clause("settlement agent ", c.SettlementAgent))},
			{"reported", "by the " + c.ReportedBy + clause(", to ", c.Repository)},
			{"notes", c.notes()},
			{"statement", c.Statement},
		} {
			if line[1] != "" {
				p.row("  "+line[0], line[1])
			}
		}
	}
	if len(l.Confirmations) == 0 {
		p.row("no confirmations")
	}
}

// Confirmations shows the user's sides of trades with their terms.
func (c *Client) Confirmations(ctx context.Context, t Terms, all bool) error {
	return pages[confirmations](ctx, c, "/v1/confirmations", t, all)
}

type reviews struct {
	paged
	Reviews []struct {
		pastTrade
		Ground, Why, Outcome string
		AskedAt              string `json:"asked_at"`
	}
}

func (l *reviews) draw(p *page) {
	p.row("ASKED", "TRADE", "ACCOUNT", "SYMBOL", "SIDE", "PRICE", "QTY", "OUTCOME", "WHY")
	for _, r := range l.Reviews {
		p.row(r.AskedAt, fmt.Sprint(r.Trade), r.Account, r.Symbol, r.Side, r.Price, r.Qty, cmp.Or(r.Outcome, "none"), strings.TrimPrefix(r.Ground+clause(": ", r.Why), ": "))
	}
}

// Reviews lists the requests that the operator look at a trade.
func (c *Client) Reviews(ctx context.Context, t Terms, all bool) error {
	return pages[reviews](ctx, c, "/v1/reviews", t, all)
}
