package risk

// Credit is one account's limit and its use of it. Open orders hold credit until
// they end; executions use it until the day does. The zero value has no limit
// granted, and cannot trade.
type Credit struct {
	inUse total // held and used together
	used  total
	limit Amount
	grant grant
}

type grant uint64

const (
	withheld grant = iota
	limited
	unlimited
)

// SetLimit grants a limit, at once, even one below what is in use.
func (c *Credit) SetLimit(limit Amount) { c.grant, c.limit = limited, limit }

// SetUnlimited lifts the limit. Use is still counted.
func (c *Credit) SetUnlimited() { c.grant, c.limit = unlimited, Amount{} }

// Withhold takes the limit away, so that the account cannot trade.
func (c *Credit) Withhold() { c.grant, c.limit = withheld, Amount{} }

// Granted reports whether the account may trade at all.
func (c *Credit) Granted() bool { return c.grant != withheld }

// Unlimited reports whether any use is allowed.
func (c *Credit) Unlimited() bool { return c.grant == unlimited }

// Limit returns the limit, which is zero unless one is set.
func (c *Credit) Limit() Amount { return c.limit }

// Allows reports whether the hold `from` may become `to`, and what would then be
// in use. A hold that does not grow is always allowed.
func (c *Credit) Allows(from, to Amount) (inUse Amount, ok bool) {
	after := c.inUse.plus(to).minus(total{from.Low, from.High, 0})
	return after.capped(), c.grant != withheld && (c.covers(after) || from != Amount{} && !from.Less(to))
}

func (c *Credit) covers(t total) bool {
	return c.grant == unlimited || t.top == 0 && !c.limit.Less(t.capped())
}

// Fits reports whether the account may keep what it holds.
func (c *Credit) Fits() bool { return c.grant != withheld && c.covers(c.inUse) }

// Hold sets credit aside for an open order.
func (c *Credit) Hold(a Amount) { c.inUse = c.inUse.plus(a) }

// Release gives back all or part of a hold.
func (c *Credit) Release(a Amount) { c.inUse = c.inUse.minus(total{a.Low, a.High, 0}) }

// Use charges an execution.
func (c *Credit) Use(a Amount) { c.inUse, c.used = c.inUse.plus(a), c.used.plus(a) }

// Refund takes back the charge for an execution, or as much of it as is still in use.
func (c *Credit) Refund(a Amount) {
	if used := c.used.capped(); used.Less(a) {
		a = used
	}
	back := total{a.Low, a.High, 0}
	c.inUse, c.used = c.inUse.minus(back), c.used.minus(back)
}

// NewDay forgets the day's executions. Holds stay.
func (c *Credit) NewDay() { c.inUse, c.used = c.inUse.minus(c.used), total{} }

// Figures returns, as decimals, what open orders hold and what executions have used.
func (c *Credit) Figures() (held, used string) {
	return c.inUse.minus(c.used).String(), c.used.String()
}

// Words gives the whole of a Credit as numbers, to save it or to load it. Their order is part of the snapshot format.
func (c *Credit) Words() []*uint64 {
	return []*uint64{
		&c.inUse.low, &c.inUse.high, &c.inUse.top, &c.used.low, &c.used.high, &c.used.top,
		&c.limit.Low, &c.limit.High, (*uint64)(&c.grant),
	}
}
