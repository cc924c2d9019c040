package venue

import (
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

func (v *Venue) dealsState(c *snap.Codec) {
	msg.BlockState(c, &v.settings)
	snap.Int(c, &v.dayBegan)
	snap.Int(c, &v.deals.last)
	ids := slices.Sorted(maps.Keys(v.deals.byID))
	snap.Slice(c, &ids, func(id *msg.DealID) {
		if snap.Int(c, id); !c.Loading() {
			v.deals.byID[*id].state(c)
			return
		}
		d := &deal{id: *id}
		if d.state(c); c.OK() {
			v.keepDeal(d)
		}
	})
	snap.Map(c, v.revisions, func(r *revised) {
		snap.Int(c, &r.at, &r.resubmitBy)
		snap.Int(c, &r.count)
		snap.Int(c, &r.consents)
		c.Bool(&r.undone)
	})
}

func (d *deal) state(c *snap.Codec) {
	msg.BlockState(c, &d.OpenDeal)
	snap.Int(c, &d.firm)
	snap.Int(c, &d.user)
	snap.Slice(c, &d.legs, func(l *leg) { msg.BlockState(c, l) })
	snap.Slice(c, &d.respondents, func(r *respondent) {
		snap.Int(c, &r.firm)
		snap.Int(c, &r.made)
		c.Bool(&r.passed, &r.indicated)
		r.offers[0].state(c)
		r.offers[1].state(c)
	})
	snap.Int(c, &d.until, &d.affirmBy, &d.publishAt, &d.breakDownBy)
	snap.Int(c, &d.accepted)
	snap.Int(c, &d.first)
	snap.Int(c, &d.kind)
	c.Bool(&d.quoted, &d.traded)
}

func (o *offer) state(c *snap.Codec) {
	snap.Int(c, &o.id)
	decimalState(c, &o.value)
	snap.Int(c, &o.account)
	snap.Int(c, &o.from.User)
	snap.Int(c, &o.from.Channel)
	c.Padded(o.clientID[:])
	snap.Int(c, &o.side)
}
