package gate

import (
	"cmp"
	"sync/atomic"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

// A Meter holds one user on one channel to a message rate, with a burst of a
// second's worth. It outlives connections, so reconnecting earns nothing.
type Meter struct {
	PerSecond uint32 // 0 is no limit

	now func() tuning.Nanos
	// paidUntil is when the messages so far would have been sent at an even rate.
	paidUntil atomic.Int64
}

// Meter returns the meter of a user on a channel.
func (g *Gate) Meter(u *directory.User, channel msg.Channel) *Meter {
	rate, party := cmp.Or(u.MessageRate, g.MessageRate), msg.Party{User: u.User, Channel: channel}
	g.mu.Lock()
	defer g.mu.Unlock()
	if m := g.meters[party]; m == nil || m.PerSecond != rate {
		g.meters[party] = &Meter{PerSecond: rate, now: g.now}
	}
	return g.meters[party]
}

// Allow counts one message, unless it would pass the rate.
func (m *Meter) Allow() bool {
	const second = 1_000_000_000
	if m.PerSecond == 0 {
		return true
	}
	for now := int64(m.now()); ; {
		paid := m.paidUntil.Load()
		next := max(paid, now) + second/int64(m.PerSecond)
		if next > now+second {
			return false
		}
		if m.paidUntil.CompareAndSwap(paid, next) {
			return true
		}
	}
}
