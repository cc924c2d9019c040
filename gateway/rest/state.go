package rest

import (
	"sync/atomic"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// State saves the remembered answers and the counters, or loads them into a new Memory. No Server may be using it.
func (m *Memory) State(c *snap.Codec) {
	c.Section("http", 1)
	counterState(c, &m.counts.trades)
	for i := range m.counts.refusals {
		counterState(c, &m.counts.refusals[i])
	}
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
	snap.Optional(c, &a.credit, func(m *msg.SetCreditLimit) { msg.BlockState(c, m) })
	snap.Int(c, &a.cancelled)
	outcomeState(c, &a.outcome)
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
	})
}
