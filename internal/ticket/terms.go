package ticket

import (
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// These translate single terms, for requests that are not one order.

// TicksOf counts a price in a contract's ticks.
func TicksOf(contract *directory.Contract, column string, n unit.Number) (msg.Price, *StepError) {
	c := counter{contract: contract}
	price := c.ticks(column, n)
	return price, c.err
}

// LotsOf counts a size in a contract's lots.
func LotsOf(contract *directory.Contract, column string, n unit.Number) (msg.Lots, *StepError) {
	c := counter{contract: contract}
	qty := c.lots(column, n)
	return qty, c.err
}

// SideOf converts a side, or the lack of one.
func SideOf(s flow.Side) msg.Side { return sides[s] }

// SelfTradeOf converts a self-trade choice.
func SelfTradeOf(s flow.SelfTrade) msg.SelfTrade { return selfTrades[s] }

// TimeOf holds t within the venue's clock, outside which a count of nanoseconds would wrap.
func TimeOf(t time.Time) msg.Time {
	return msg.Time(max(t.Sub(time.Unix(0, 0)), 1)) // Sub saturates
}
