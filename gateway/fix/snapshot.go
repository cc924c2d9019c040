package fix

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// State saves the sessions, or loads them into a new ledger. It carries where their
// held messages lie, not the messages, and saving syncs those files. No Server may be running.
func (l *Ledger) State(c *snap.Codec) {
	c.Section("fix", 1)
	c.Fail(l.broken)
	snap.Int(c, &l.lastExec)
	snap.Int(c, &l.date)
	snap.Map(c, l.costs, func(sum *cost) { sum.state(c) })
	snap.Map(c, l.orders, func(o **order) { orderState(c, o) })
	snap.Map(c, l.conditions, func(of *condition) { of.state(c) })
	snap.Map(c, l.deals, func(d **deal) { snap.Optional(c, d, func(d *deal) { d.state(c) }) })
	users := slices.Sorted(maps.Keys(l.sessions))
	snap.Slice(c, &users, func(user *msg.UserID) {
		snap.Int(c, user)
		l.sessionState(c, l.session(*user))
	})
}

func (sum *cost) state(c *snap.Codec) { snap.Int(c, &sum.hi, &sum.lo) }

func (of *condition) state(c *snap.Codec) {
	msg.BlockState(c, &of.trading)
	msg.BlockState(c, &of.prices)
}

func (d *deal) state(c *snap.Codec) {
	snap.Slice(c, &d.legs, func(leg *msg.DealOpenedLeg) { msg.BlockState(c, leg) })
	snap.Slice(c, &d.parties, func(p *dealParty) {
		msg.BlockState(c, &p.DealOpened)
		snap.Int(c, &p.by)
	})
	snap.Slice(c, &d.quotes, func(q *dealQuote) {
		snap.Int(c, &q.id)
		msg.BlockState(c, &q.value)
		snap.Int(c, &q.firm)
		snap.Int(c, &q.by)
		c.Padded(q.clientID[:])
		snap.Int(c, &q.side)
		c.Bool(&q.accepted)
	})
	c.Bool(&d.traded)
	snap.Int(c, &d.tradedOn)
}

func orderState(c *snap.Codec, p **order) {
	if c.Loading() {
		*p = new(order)
	}
	o := *p
	snap.Int(c, &o.id)
	snap.Int(c, &o.user)
	snap.Int(c, &o.account)
	snap.Int(c, &o.contract)
	c.Padded(o.first[:])
	c.Padded(o.current[:])
	c.Padded(o.cross[:])
	snap.Int(c, &o.expires)
	snap.Int(c, &o.price, &o.stop)
	snap.Int(c, &o.qty, &o.filled, &o.display)
	o.cost.state(c)
	snap.Int(c, &o.side)
	snap.Int(c, &o.kind)
	snap.Int(c, &o.tif)
	snap.Int(c, &o.flags)
	c.Bool(&o.hasTerms, &o.hasPrice, &o.cancelled, &o.expired)
}

func (l *Ledger) sessionState(c *snap.Codec, s *session) {
	snap.Int(c, &s.nextIn, &s.nextOut, &s.greeting)
	snap.Int(c, &s.waiting)
	c.Bool(&s.online, &s.forgot)
	snap.Slice(c, &s.spans, func(sp *span) {
		snap.Int(c, &sp.seq, &sp.end)
		snap.Int(c, &sp.first)
	})
	snap.Slice(c, &s.ended, func(o **order) { orderState(c, o) })

	// Several orders may have had one id, and only the index knows which has it now.
	ids := slices.SortedFunc(maps.Keys(s.byClOrdID), func(x, y msg.ClientID) int { return bytes.Compare(x[:], y[:]) })
	ended := map[msg.OrderID]*order{}
	for _, o := range s.ended {
		ended[o.id] = o
	}
	snap.Slice(c, &ids, func(id *msg.ClientID) {
		var holder msg.OrderID
		if o := s.byClOrdID[*id]; o != nil {
			holder = o.id
		}
		c.Padded(id[:])
		snap.Int(c, &holder)
		if o := cmp.Or(l.orders[holder], ended[holder]); c.Loading() && o != nil {
			s.byClOrdID[*id] = o
		}
	})
	s.archive.state(c)
}

func (a *archive) state(c *snap.Codec) {
	snap.Int(c, &a.next)
	snap.Int(c, &a.bytes)
	snap.Blob(c, &a.tail)
	snap.Ints(c, &a.starts)
	var before page
	snap.Slice(c, &a.pages, func(p *page) {
		snap.Int(c, &p.first)
		snap.Int(c, &p.offset, &p.through)
		snap.Int(c, &p.length)
		snap.Int(c, &p.date)
		snap.Int(c, &p.sum)
		var err error
		switch {
		case !c.OK():
		case p.offset > 0:
			p.file = before.file
		case c.Loading():
			p.file, err = a.open(p.date)
		default:
			err = p.file.Sync()
		}
		c.Fail(err)
		before = *p
	})
	for i, p := range a.pages {
		if endsFile := i+1 == len(a.pages) || a.pages[i+1].offset == 0; endsFile && c.Loading() && c.OK() {
			if _, err := p.load(nil); err != nil {
				c.Fail(fmt.Errorf("it needs %s: %w", p.file.Name(), err))
			}
		}
	}
}
