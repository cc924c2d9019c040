package report

import (
	"fmt"
	"math"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

type fillKey struct {
	owner    owner
	contract msg.ContractID
	side     msg.Side
}

// recentFills are an owner's on one side, in a run no longer than Thresholds.Soon.
type recentFills struct {
	first, last msg.Time
	qty         msg.Lots
	trade       msg.TradeID // the last
	newest      msg.OrderID // of all that had been entered by then
}

func (s *surveillance) noteFill(f *msg.Filled) {
	key := fillKey{s.ownerOf(f.Account), f.Contract, f.Side}
	if key.owner == (owner{}) || f.Time == 0 { // with no clock, nothing is soon or late
		return
	}
	run := s.fills[key]
	if time.Duration(f.Time-run.first) > s.Thresholds.Soon {
		run = recentFills{first: f.Time}
	}
	s.fills[key] = recentFills{run.first, f.Time, run.qty + min(f.Qty, math.MaxInt64-run.qty), f.Trade, s.newest}
}

// pulled flags size taken off an order that was there when its owner filled on the other side.
func (s *surveillance) pulled(o *order, qty msg.Lots, at msg.Time) {
	run, filled := s.fills[fillKey{s.ownerOf(o.Account), o.Contract, o.Side.Opposite()}]
	after := time.Duration(at - run.last)
	if !filled || o.id > run.newest || after > s.Thresholds.Soon || qty/run.qty < msg.Lots(s.Thresholds.Large) {
		return
	}
	a := s.about("cancel_after_fill", o, qty, at)
	a.measure, a.trade = whole(uint64(qty/run.qty)), run.trade
	a.detail = fmt.Sprintf("pulled %v after filling %s on the other side", after, s.names.Contracts.ByID(o.Contract).Qty(run.qty))
	s.raise(s.date, a)
}

// requoted returns the size that a mass quote puts in the place of a cancelled side.
func requoted(command msg.Message, c *msg.Cancelled) msg.Lots {
	for _, pair := range command.MassQuotePairs() {
		if pair.Contract == c.Contract {
			return max(0, [...]msg.Lots{pair.BidQty, pair.AskQty}[c.Side-msg.SideBuy])
		}
	}
	return 0
}
