package house

import (
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// inTheMoney returns by how much an option is, at a price of its underlying. It is negative if it is out.
func (c *contract) inTheMoney(underlying decimal.Decimal) decimal.Decimal {
	if c.Put != msg.BoolFalse {
		return c.Strike.Exact().Sub(underlying)
	}
	return underlying.Sub(c.Strike.Exact())
}

// exercise asks that so many be exercised at expiry even if they are not in the money.
func (h *House) exercise(a *args) result {
	return h.contrary(a, func(p *holding, qty msg.Lots) { p.Exercise, p.Abandon = qty, min(p.Abandon, p.Qty-qty) })
}

// abandon asks that so many not be exercised even if they are.
func (h *House) abandon(a *args) result {
	return h.contrary(a, func(p *holding, qty msg.Lots) { p.Abandon, p.Exercise = qty, min(p.Exercise, p.Qty-qty) })
}

// contrary records a holder's notice against what expiry would do by itself.
func (h *House) contrary(a *args, note func(*holding, msg.Lots)) result {
	c, x, p := a.holding()
	switch qty := a.lots(c, 0); {
	case a.refused():
	case c.Settles != msg.SettlesOption:
		a.refuse("not_an_option", "%s is not an option", c.Symbol)
	case qty > p.Qty:
		a.refuse("no_position", "the position is only %s", c.qty(p.Qty))
	default:
		note(p, qty)
		return resultOf(h.positionView(c, x))
	}
	return nil
}

func (h *House) expireOptions(date msg.Date) {
	for _, c := range inOrder(h.Contracts) {
		if c.Settles != msg.SettlesOption || c.Ended || date < c.LastTradingDay || !h.expired(c) {
			continue
		}
		future := h.Contracts[c.Underlying]
		if len(c.Holdings) > 0 && !future.price().Valid {
			h.warn(c, "unexpired", c.Symbol+" cannot expire, since "+future.Symbol+" has no price; the operator must give one before the next exercise deadline", c.holders()...)
			continue
		}
		h.assign(c, future)
		h.end(c, decimal.Zero, kindExpiry)
		if future.price().Valid { // an exercise stands, so a later revision makes up for it in cash
			c.Final = decimal.Max(c.inTheMoney(future.price().Decimal), decimal.Zero)
		}
	}
}

// assign turns the options that are exercised, and as many short ones pro rata, into futures at the strike.
func (h *House) assign(c, future *contract) {
	convert := func(x holder, qty msg.Lots) {
		if h.againstHouse(c, x, -qty, decimal.Zero, kindExercise); c.Put != msg.BoolFalse {
			qty = -qty
		}
		h.againstHouse(future, x, qty, c.Strike.Exact(), kindExercise)
	}
	var exercised msg.Lots
	var writers []holder
	var written []msg.Lots
	for _, x := range c.holders() {
		p := c.Holdings[x]
		if p.Qty < 0 {
			writers, written = append(writers, x), append(written, -p.Qty)
			continue
		}
		qty := min(p.Exercise, p.Qty)
		if c.inTheMoney(future.price().Decimal).Sign() > 0 {
			qty = max(p.Qty-p.Abandon, 0)
		}
		exercised += qty
		convert(x, qty)
	}
	for i, qty := range clearing.Assign(exercised, written) {
		convert(writers[i], -qty)
	}
}
