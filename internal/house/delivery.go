package house

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// A delivery is one seller's coins against one buyer's cash.
type delivery struct {
	Number   serial
	Contract msg.ContractID
	Parties  [2]holder
	Qty      msg.Lots
	Price    decimal.Decimal
	Final    bool // a swap's initial notice is not

	Paid, Delivered bool
	Confirmations   uint64
	Reference       string // the latest given
	Dispute         string // while it is unresolved
	Failed          bool
	Failer          side
	Cost            money
	Why             string // it failed, or how its dispute was resolved
}

func (d *delivery) done() bool { return d.Failed || d.Paid && d.Delivered && d.Dispute == "" }

// pair matches a contract's shorts with its longs, the oldest first.
func (h *House) pair(c *contract, final bool) {
	type claim struct {
		holder
		parcel
	}
	var claims [2][]claim
	for _, x := range c.holders() {
		s := buyer
		if c.position(x) < 0 {
			s = seller
		}
		for _, part := range c.Holdings[x].Dated {
			claims[s] = append(claims[s], claim{x, part})
		}
	}
	for _, list := range claims {
		slices.SortStableFunc(list, func(x, y claim) int { return cmp.Compare(x.Date, y.Date) })
	}
	made := map[[2]holder]*delivery{}
	for len(claims[buyer]) > 0 {
		parties, qty := [2]holder{claims[buyer][0].holder, claims[seller][0].holder}, min(claims[buyer][0].Qty, claims[seller][0].Qty)
		if made[parties] == nil {
			h.LastDelivery++
			made[parties] = &delivery{Number: h.LastDelivery, Contract: c.Contract, Parties: parties, Price: c.price().Decimal, Final: final}
			h.Deliveries[h.LastDelivery] = made[parties]
		}
		made[parties].Qty += qty
		for s := range claims {
			if claims[s][0].Qty -= qty; claims[s][0].Qty == 0 {
				claims[s] = claims[s][1:]
			}
		}
	}
}

func (h *House) forgetDeliveries() {
	maps.DeleteFunc(h.Deliveries, func(_ serial, d *delivery) bool {
		return (d.done() || !d.Final) && h.longOver(h.Contracts[d.Contract])
	})
}

// delivery reads one of which the sender acts for a side.
func (a *args) delivery() (*delivery, *contract) {
	d := a.h.Deliveries[a.serial("delivery")]
	if d == nil || !a.h.actsFor(a.by, d.Parties[buyer]) && !a.h.actsFor(a.by, d.Parties[seller]) {
		a.refuse("unknown_delivery", "there is no such delivery that this user may see")
		return new(delivery), new(contract)
	}
	c := a.h.Contracts[d.Contract]
	if d.Failed {
		a.refuse("failed", "delivery %d has been recorded as failed", d.Number)
	} else if !d.Final && c.Ended {
		a.refuse("superseded", "the final notices have taken the place of this one")
	}
	return d, c
}

// finalDelivery also takes the instruction's reference.
func (a *args) finalDelivery() (d *delivery, c *contract, reference string) {
	if d, c = a.delivery(); !d.Final {
		a.refuse("not_final", "that is an initial notice; wait for the final one")
	}
	return d, c, cmp.Or(optional(a, "reference", a.text), d.Reference)
}

// paid records the buyer's payment. Its member confirms it, or for a swap the agent that holds the cash.
func (h *House) paid(a *args) result {
	d, c, reference := a.finalDelivery()
	if a.permit(a.by.keeps(d.Parties[buyer].ledger()) || c.bilateral()); a.refused() {
		return nil
	}
	d.Paid, d.Reference = true, reference
	return h.deliveryFor(a.by, d)
}

func (h *House) dispute(a *args) result {
	d, _ := a.delivery()
	why := a.text("why")
	if d.done() {
		a.refuse("settled", "delivery %d is settled", d.Number)
	}
	if a.refused() {
		return nil
	}
	d.Dispute = why
	return h.deliveryFor(a.by, d)
}

func (h *House) resolve(a *args) result {
	d, _ := a.delivery()
	why := a.text("why")
	if d.Dispute == "" {
		a.refuse("not_disputed", "delivery %d is not disputed", d.Number)
	}
	if a.refused() {
		return nil
	}
	d.Dispute, d.Why = "", why
	return h.deliveryFor(a.by, d)
}

// fail charges the cost to the side that failed, and pays it to the other. An agent reports only its own client.
func (h *House) fail(a *args) result {
	d, c, _ := a.finalDelivery()
	s, cost, why := a.side(), a.amount("cost"), a.text("why")
	if a.permit(a.by.keeps(d.Parties[s].ledger())); d.done() {
		a.refuse("settled", "delivery %d is settled", d.Number)
	}
	if a.refused() {
		return nil
	}
	d.Failed, d.Failer, d.Cost, d.Why = true, s, cost, why
	h.enterFor(d.Parties[s], c, "failure", cost.Neg(), why)
	h.enterFor(d.Parties[s^1], c, "failure", cost, why)
	return h.deliveryFor(a.by, d)
}

// A DeliveryView is one side's notice. It does not name the other.
type DeliveryView struct {
	Delivery      serial `json:"delivery"`
	Notice        string `json:"notice"`
	Status        string `json:"status"`
	Member        string `json:"member"`
	Account       string `json:"account"`
	Symbol        string `json:"symbol"`
	Side          string `json:"side"`
	Qty           string `json:"qty"`
	Coins         string `json:"coins"`
	Price         string `json:"price"`
	Amount        money  `json:"amount"`
	Due           string `json:"due"`
	Paid          bool   `json:"paid"`
	Delivered     bool   `json:"delivered"`
	Confirmations uint64 `json:"confirmations,omitempty"`
	Reference     string `json:"reference,omitempty"`
	FailedSide    string `json:"failed_side,omitempty"`
	Cost          money  `json:"cost,omitzero"`
	Why           string `json:"why,omitempty"`
}

func (h *House) deliveryStatus(d *delivery, c *contract) string {
	switch {
	case d.Failed:
		return "failed"
	case !d.Final && c.Ended:
		return "superseded"
	case d.Dispute != "":
		return "disputed"
	case d.done():
		return "settled"
	case h.today() > c.SettlementDay && h.Now > min(h.timeOf(c.SettlementDay, msg.MomentDelivery), h.timeOf(c.SettlementDay, msg.MomentDeliveryReport)):
		return "overdue"
	case d.Paid:
		return "cash_held"
	}
	return "open"
}

func (h *House) deliveryViews(u *user, d *delivery) (views []DeliveryView) {
	c := h.Contracts[d.Contract]
	for s, x := range d.Parties {
		if !h.actsFor(u, x) {
			continue
		}
		v := DeliveryView{
			Delivery: d.Number, Notice: "initial", Status: h.deliveryStatus(d, c), Member: h.Firms[x.Firm], Account: h.Accounts[x.Account].Name, Symbol: c.Symbol,
			Side: side(s).String(), Qty: c.qty(d.Qty), Coins: c.size(d.Qty).String(), Price: d.Price.String(), Amount: clearing.Round(c.value(d.Qty, d.Price)),
			Due: calendar.FormatDate(c.SettlementDay), Paid: d.Paid, Delivered: d.Delivered, Confirmations: d.Confirmations, Reference: d.Reference,
			Cost: d.Cost, Why: cmp.Or(d.Dispute, d.Why),
		}
		if d.Final {
			v.Notice = "final"
		}
		if d.Failed {
			v.FailedSide, v.Why = d.Failer.String(), d.Why
		}
		views = append(views, v)
	}
	return views
}

func (h *House) deliveryFor(u *user, d *delivery) result {
	return listed("deliveries", h.deliveryViews(u, d))
}
