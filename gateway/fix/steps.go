package fix

import (
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
)

// ticksOf counts a price in a contract's ticks, or says why it cannot.
func ticksOf(c *directory.Contract, n unit.Number) (msg.Price, msg.Reason) {
	price, off := ticket.TicksOf(c, "price", n)
	return price, reasonOf(off)
}

// lotsOf counts a size in a contract's lots, or says why it cannot.
func lotsOf(c *directory.Contract, n unit.Number) (msg.Lots, msg.Reason) {
	qty, off := ticket.LotsOf(c, "qty", n)
	return qty, reasonOf(off)
}

func reasonOf(off *ticket.StepError) msg.Reason {
	if off == nil {
		return msg.ReasonNone
	}
	return off.Reason
}
