package house

import (
	"fmt"
	"slices"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

type fixingKey struct {
	Product string
	Date    msg.Date
}

// fix gives a product's fixing. It may be given again, but what has been paid on it stands.
func (h *House) fix(a *args) result {
	key, price := fixingKey{a.text("product"), a.date("date")}, a.number("price")
	switch {
	case !slices.ContainsFunc(inOrder(h.Contracts), func(c *contract) bool { return c.Product == key.Product && c.Settles == msg.SettlesForward }):
		a.refuse(msg.ReasonUnknownProduct.String(), "there is no product of forwards with that name")
	case price.Sign() <= 0:
		a.refuse(malformed, "price must be above zero")
	case key.Date > h.today():
		a.refuse("too_early", "%s has not come yet", calendar.FormatDate(key.Date))
	}
	if a.refused() {
		return nil
	}
	h.Fixings[key] = price
	return a.noted()
}

// payForwards settles those whose value date has come. One with no fixing waits, and says so in each statement.
func (h *House) payForwards(c *contract, date msg.Date) {
	c.Forwards = slices.DeleteFunc(c.Forwards, func(number tradeNumber) bool {
		t := h.Trades[number]
		if t == nil || t.undone() || date < t.Pays {
			return t == nil || t.undone()
		}
		if t.Fixes == 0 { // it was recalled, or came of one that was, and must not be paid a second time
			t.Paid = true
			h.settleForward(c, t, money{}, -t.Qty, fmt.Sprintf("trade %v was paid before it was revised", t.Number))
			return true
		}
		fixing, fixed := h.Fixings[fixingKey{c.Product, t.Fixes}]
		if !fixed || t.Price.Sign() <= 0 {
			for _, p := range t.Parties {
				h.enterFor(p.Holder, c, "unfixed", money{}, fmt.Sprintf("trade %v needs a price above zero, and the fixing of %s", t.Number, calendar.FormatDate(t.Fixes)))
			}
			return false
		}
		t.Paid, t.Payment = true, clearing.Forward(c.size(t.Qty), t.Price, fixing, c.Inverse != msg.BoolFalse)
		h.settleForward(c, t, t.Payment, -t.Qty, fmt.Sprintf("trade %v at %v, fixed at %v", t.Number, t.Price, fixing))
		return true
	})
}

// settleForward pays the buyer an amount and changes its position by a size, and does the opposite to the seller.
func (h *House) settleForward(c *contract, t *trade, amount money, qty msg.Lots, note string) {
	for _, p := range t.Parties {
		h.enterFor(p.Holder, c, "forward", amount, note)
		c.post(p.Holder, qty, t.Price, t.Date)
		h.Outbox.move(p.Holder.Account, c.Contract, qty)
		amount, qty = amount.Neg(), -qty
	}
	h.Fresh = append(h.Fresh, t.Number)
}

// reopenForward takes a payment back, so that its trade can be revised.
func (h *House) reopenForward(c *contract, t *trade) {
	h.settleForward(c, t, t.Payment.Neg(), t.Qty, fmt.Sprintf("trade %v was revised", t.Number))
	t.Paid, c.Forwards = false, append(c.Forwards, t.Number)
}
