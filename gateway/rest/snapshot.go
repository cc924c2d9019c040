package rest

import (
	"sync/atomic"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// State saves the remembered answers, the notices and the counters, or loads them into a new Memory. No Server may be using it.
func (m *Memory) State(c *snap.Codec) {
	c.Section("http", 1)
	counterState(c, &m.counts.trades)
	for i := range m.counts.refusals {
		counterState(c, &m.counts.refusals[i])
	}
	for i := range m.counts.notices {
		counterState(c, &m.counts.notices[i])
	}
	for i := range m.counts.alerts {
		counterState(c, &m.counts.alerts[i])
	}
	snap.Slice(c, &m.notices.latest, func(e *msg.Notice) { msg.BlockState(c, e) })
	c.Bool(&m.notices.truncated)
	t := &m.answers
	snap.Slice(c, &t.kept, func(k *keyed) {
		if c.Loading() {
			k.answer = &answer{known: true}
		}
		c.Bytes(k.key[:])
		if k.answer.state(c); c.Loading() {
			t.byKey[k.key], t.weight = k.answer, t.weight+k.answer.weight()
		}
	})
	if c.Loading() {
		t.trim() // the limit may have been lowered
	}
}

func counterState(c *snap.Codec, counter *atomic.Uint64) {
	n := counter.Load()
	snap.Int(c, &n)
	counter.Store(n)
}

func refusalState(c *snap.Codec, p **msg.Refused) {
	snap.Optional(c, p, func(e *msg.Refused) { msg.BlockState(c, e) })
}

func (a *answer) state(c *snap.Codec) {
	c.Bytes(a.content[:])
	refusalState(c, &a.refusal)
	echoed := a.echo != nil
	if c.Bool(&echoed); echoed {
		a.echo.State(c)
	}
	snap.Int(c, &a.cancelled)
	outcomeState(c, &a.outcome)
	snap.Optional(c, &a.shown, func(o *outcome) { outcomeState(c, o) })
	snap.Optional(c, &a.deal, func(d *dealt) { d.state(c) })
	snap.Slice(c, &a.sides, func(side *quoteSide) {
		outcomeState(c, &side.outcome)
		refusalState(c, &side.refusal)
	})
}

func outcomeState(c *snap.Codec, o *outcome) {
	snap.Int(c, &o.order)
	snap.Int(c, &o.open, &o.filled)
	snap.Int(c, &o.contract)
	c.Padded(o.clientID[:])
	snap.Int(c, &o.state)
	snap.Int(c, &o.cause)
	snap.Slice(c, &o.fills, func(f *fill) {
		snap.Int(c, &f.trade)
		snap.Int(c, &f.price)
		snap.Int(c, &f.qty)
		snap.Slice(c, &f.legs, func(l *leg) {
			snap.Int(c, &l.trade)
			snap.Int(c, &l.price)
			snap.Int(c, &l.qty)
			snap.Int(c, &l.contract)
			snap.Int(c, &l.side)
		})
	})
}
