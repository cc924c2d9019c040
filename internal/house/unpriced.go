package house

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// A package's leg may have no price of its own. It is carried at its contract's. While that has
// none either, such legs are all its trades: they stand at zero, and take the first price that comes.

// firstTrade is told a trade's price before the trade is booked. It is the last price if there is no other.
func (h *House) firstTrade(c *contract, price decimal.Decimal) {
	if !c.Last.Valid {
		h.priceLegs(c, price)
		c.Last = decimal.NewNullDecimal(price)
	}
}

// priceLegs is told a price before the contract is.
func (h *House) priceLegs(c *contract, price decimal.Decimal) {
	if c.price().Valid || !c.held() {
		return
	}
	for _, t := range h.Trades {
		if t.Contract == c.Contract && t.Price.IsZero() {
			t.Price = price
		}
	}
	if c.Settles == msg.SettlesForward { // which is paid trade by trade
		return
	}
	for _, p := range c.Holdings {
		p.Basis = p.Basis.Add(c.value(p.Qty, price))
	}
}

func (h *House) noteUnpriced(c *contract, t *trade, s side, ofPackage decimal.Decimal) {
	at := "the contract's first price"
	if c.price().Valid {
		at = t.Price.String()
	}
	h.enterFor(t.Parties[s].Holder, c, "unpriced", money{},
		fmt.Sprintf("trade %v is a leg with no price and is carried at %s; the parties settle any difference from the package's %v", t.Number, at, ofPackage))
}
