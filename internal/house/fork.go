package house

import (
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// fork makes up for a split of the coin. Shorts pay longs cash for each contract, or everyone is given the same position in another contract.
func (h *House) fork(a *args) result {
	c, why := a.liveContract("symbol"), a.text("why")
	if a.has("cash") == a.has("into") || a.has("cash") && a.has("price") {
		return a.refuse(malformed, "give cash, or else into and perhaps a price")
	}
	if a.has("cash") {
		return h.forkCash(a, c, why)
	}
	into, price := a.liveContract("into"), optional(a, "price", a.number)
	switch {
	case a.refused():
		return nil
	case into == c || into.Lot != c.Lot || into.novated() != c.novated() || c.Settles == msg.SettlesForward || into.Settles == msg.SettlesForward:
		return a.refuse("unlike_contracts", "into must be another contract with the same lot, both cleared or both swaps")
	case !into.price().Valid:
		h.settleAt(into, price)
	}
	for _, x := range c.holders() {
		h.againstHouse(into, x, c.position(x), price, kindFork)
	}
	return a.noted()
}

func (h *House) forkCash(a *args, c *contract, why string) result {
	cash, holders := a.number("cash"), c.holders()
	if a.refused() {
		return nil
	}
	gains := make([]decimal.Decimal, len(holders))
	for i, x := range holders {
		gains[i] = c.units(c.position(x)).Mul(cash)
	}
	for i, paid := range clearing.Variation(gains) {
		if !paid.IsZero() {
			h.enterFor(holders[i], c, string(kindFork), paid, why)
		}
	}
	return a.noted()
}
