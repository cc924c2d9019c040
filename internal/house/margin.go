package house

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// Margin is by account and product, so one customer's position never offsets another's.
type portfolioKey struct {
	holder  holder
	product string
}

func (y *cycle) portfolio(c *contract, x holder) *clearing.Portfolio {
	key := portfolioKey{x, c.Product}
	p := y.portfolios[key]
	if p == nil {
		p = &clearing.Portfolio{Offset: c.MarginOffset.Exact()}
		if y.portfolios[key] = p; x.Origin == uncleared {
			p.Rate = y.Accounts[x.Account].AgentMargin
		}
	}
	p.Rate = decimal.Max(p.Rate, c.InitialMargin.Exact())
	return p
}

func (y *cycle) cover(c *contract, x holder, qty msg.Lots, price decimal.Decimal) {
	switch {
	case qty == 0 || c.Settles == msg.SettlesForward || c.Settles == msg.SettlesOption && qty > 0:
	case c.Settles == msg.SettlesOption:
		underlying := c.Strike.Exact()
		if known := y.priceOf(y.Contracts[c.Underlying]); known.Valid {
			underlying = known.Decimal
		}
		in := c.inTheMoney(underlying) // a stale price must not value it below that
		y.portfolio(c, x).Write(c.value(-qty, decimal.Max(price, in)), c.value(-qty, underlying), c.value(-qty, in.Neg()))
	case c.FullMargin != 0 && y.date >= c.FullMargin:
		y.portfolio(c, x).Deliver(c.value(qty, price))
	default:
		y.portfolio(c, x).Hold(c.value(qty, price.Abs()))
	}
}

// coverForwards goes trade by trade, since those of one symbol fall due on different days.
func (y *cycle) coverForwards(c *contract) {
	for _, number := range c.Forwards {
		for s := buyer; s <= seller; s++ {
			if t := y.Trades[number]; t != nil && !t.undone() {
				y.portfolio(c, t.Parties[s].Holder).Hold(c.size(s.signed(t.Qty)))
			}
		}
	}
}

// marginDeliveries holds a future's margin until it is done and its day has come, and a swap's until it is done.
func (y *cycle) marginDeliveries() {
	for _, d := range y.Deliveries {
		c := y.Contracts[d.Contract]
		if !d.Final || d.done() && y.date >= c.MarginReleased {
			continue
		}
		for s, x := range d.Parties {
			if value := c.value(side(s).signed(d.Qty), d.Price.Abs()); c.novated() {
				y.portfolio(c, x).Deliver(value)
			} else {
				y.portfolio(c, x).Hold(value)
			}
		}
	}
}

func (y *cycle) margin() {
	for _, key := range slices.SortedFunc(maps.Keys(y.portfolios), func(a, b portfolioKey) int {
		return cmp.Or(a.holder.compare(b.holder), cmp.Compare(a.product, b.product))
	}) {
		s, margin := y.sheet(key.holder.ledger()), y.portfolios[key].Margin()
		s.Margins = append(s.Margins, statement.Margin{Account: y.Accounts[key.holder.Account].Name, Product: key.product, Margin: margin})
		s.Totals.Margin = s.Totals.Margin.Add(margin)
	}
}

// agentMargin sets the rate that an agent asks of a client. It applies where it is above the venue's.
func (h *House) agentMargin(a *args) result {
	id, rate := a.account("account"), a.percentage("rate")
	if a.refused() {
		return nil
	}
	client := h.Accounts[id]
	if a.permit(client.Agent != 0 && a.by.keeps(ledgerKey{client.Agent, uncleared})); a.refused() {
		return nil
	}
	client.AgentMargin = rate
	return a.noted()
}
