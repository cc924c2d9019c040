package house

import (
	"fmt"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
)

// seller reads a short position in a future whose depository is open.
func (a *args) seller() (*contract, holder, *holding) {
	c, x, p := a.holding()
	switch {
	case c.Settles != msg.SettlesDelivery:
		a.refuse("not_deliverable", "%s is not a future that is delivered", c.Symbol)
	case p.Qty > 0:
		a.refuse("not_short", "only a seller deposits coins and gives notice")
	case a.h.today() < c.DepositoryOpens:
		a.refuse("too_early", "the depository opens on %s", calendar.FormatDate(c.DepositoryOpens))
	}
	return c, x, p
}

// coins records for how many contracts, in all, a seller has coins in the depository.
func (h *House) coins(a *args) result {
	c, x, p := a.seller()
	qty := a.lots(c, 0)
	if a.refused() {
		return nil
	}
	p.Coins = qty
	return resultOf(h.positionView(c, x))
}

func (h *House) notice(a *args) result {
	c, x, p := a.seller()
	if a.refused() {
		return nil
	}
	p.Noticed = true
	return resultOf(h.positionView(c, x))
}

func (h *House) checkSellers(deadline msg.Moment, date msg.Date) {
	for _, c := range h.held() {
		if c.Settles != msg.SettlesDelivery || c.LastTradingDay != date {
			continue
		}
		for _, x := range c.holders() {
			switch p, name := c.Holdings[x], h.Accounts[x.Account].Name; {
			case deadline == msg.MomentCoins && p.Coins < -p.Qty:
				h.miss(x.Firm, deadline, date, fmt.Sprintf("%s had coins for %s of %s in %s", name, c.qty(p.Coins), c.qty(-p.Qty), c.Symbol))
			case deadline == msg.MomentDeliveryNotices && p.Qty < 0 && !p.Noticed:
				h.miss(x.Firm, deadline, date, name+" gave no notice in "+c.Symbol)
			}
		}
	}
}

// deliverFutures is the delivery report. Every position that is left is delivered, with or without its notice.
func (h *House) deliverFutures(date msg.Date) {
	for _, c := range inOrder(h.Contracts) {
		if c.Settles == msg.SettlesDelivery && !c.Ended && date >= c.LastTradingDay && h.expired(c) {
			h.pair(c, true)
			h.end(c, c.price().Decimal, kindDelivery)
		}
	}
}

func (h *House) delivered(a *args) result {
	d, c, reference := a.finalDelivery()
	if a.permit(a.by.keeps(d.Parties[seller].ledger())); c.bilateral() {
		a.refuse("not_cleared", "a swap is delivered once its transfer has enough confirmations; report those")
	}
	if a.refused() {
		return nil
	}
	d.Delivered, d.Reference = true, reference
	return h.deliveryFor(a.by, d)
}

func (h *House) checkDeliveries(deadline msg.Moment, date msg.Date) {
	for _, d := range inOrder(h.Deliveries) {
		switch c := h.Contracts[d.Contract]; {
		case !c.novated() || c.SettlementDay != date || d.Failed:
		case deadline == msg.MomentDeliveryPayment && !d.Paid:
			h.miss(d.Parties[buyer].Firm, deadline, date, fmt.Sprintf("delivery %d was unpaid", d.Number))
		case deadline == msg.MomentDelivery && !d.Delivered && d.Paid:
			h.miss(d.Parties[seller].Firm, deadline, date, fmt.Sprintf("delivery %d was not made", d.Number))
		}
	}
}
