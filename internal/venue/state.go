package venue

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
	"github.com/outcry/outcry/risk"
)

// A Hash digests a venue's state, so two runs of one journal agree on it.
type Hash [sha256.Size]byte

func (h Hash) String() string { return hex.EncodeToString(h[:]) }

// Hash takes time in proportion to the live orders.
func (v *Venue) Hash() (sum Hash) {
	digest := sha256.New()
	_ = snap.Save(digest, v.State) // a digest cannot fail
	digest.Sum(sum[:0])
	return sum
}

// State saves the venue, or loads it into a new one. It carries what can affect a
// later event, and nothing of where things lie in memory.
func (v *Venue) State(c *snap.Codec) {
	c.Section("venue", 1)
	snap.Int(c, &v.clock)
	snap.Int(c, &v.date)
	snap.Int(c, &v.lastOrder)
	snap.Int(c, &v.lastTrade)
	snap.Int(c, &v.lastProduct)

	// More may be in use than a limit since lowered allows, so loading first makes room for that.
	limits, used := v.Usage()
	for _, l := range []*msg.SetLimits{&limits, &used} {
		snap.Int(c, &l.Orders, &l.Levels, &l.Contracts, &l.Accounts, &l.Positions, &l.Protections)
	}
	if c.Loading() && c.OK() {
		c.Fail(v.resize(&msg.SetLimits{
			Orders: max(limits.Orders, used.Orders), Levels: max(limits.Levels, used.Levels+1), Contracts: max(limits.Contracts, used.Contracts),
			Accounts: max(limits.Accounts, used.Accounts), Positions: max(limits.Positions, used.Positions), Protections: max(limits.Protections, used.Protections),
		}))
	}
	v.peopleState(c)
	for id := msg.AccountID(1); uint32(id) <= used.Accounts && c.OK(); id++ {
		v.accountState(c, id)
	}
	for id := msg.ContractID(1); uint32(id) <= used.Contracts && c.OK(); id++ {
		v.contractState(c, id)
	}
	for id := protectionID(1); uint32(id) <= used.Protections && c.OK(); id++ {
		v.protectionState(c, id)
	}
	for id := stakeID(1); uint32(id) <= used.Positions && c.OK(); id++ {
		v.stakeState(c, id)
	}
	if !c.Loading() {
		v.saveOrders(c)
	} else if v.loadOrders(c, used.Orders); c.OK() {
		c.Fail(v.resize(&limits))
	}
}

func (v *Venue) peopleState(c *snap.Codec) {
	snap.Slice(c, &v.firms, func(f *firm) {
		snap.Ints(c, &f.accounts)
		snap.Int(c, &f.killedBy)
	})
	snap.Slice(c, &v.users, func(u *user) {
		snap.Ints(c, &u.accounts)
		snap.Int(c, &u.firm)
		snap.Int(c, &u.role)
		snap.Int(c, &u.lastRequest)
		c.Bool(&u.narrowed, &u.keepsOrders)
	})
}

func (v *Venue) accountState(c *snap.Codec, id msg.AccountID) {
	a := &v.accounts[id]
	snap.Int(c, a.credit.Words()...)
	snap.Int(c, &a.maxValue.Low, &a.maxValue.High)
	snap.Int(c, &a.owner)
	snap.Int(c, &a.firm, &a.clearingFirm)
	snap.Int(c, &a.customer)
	snap.Int(c, &a.killedBy)
	c.Bool(&a.disabled)
	c.Padded(a.name[:])
	v.lastAccount = max(v.lastAccount, id)
}

func (v *Venue) contractState(c *snap.Codec, id msg.ContractID) {
	defined := v.contracts[id].defined
	msg.BlockState(c, &defined)
	last, traded := v.books.Last(bookOf(id))
	snap.Int(c, &last)
	if c.Bool(&traded); !c.Loading() {
		return
	}
	terms, _ := termsOf(&defined)
	if v.setContract(&defined, terms); traded {
		v.books.RestoreLast(bookOf(id), last)
	}
}

func (v *Venue) protectionState(c *snap.Codec, id protectionID) {
	p := &v.protections[id]
	snap.Int(c, &p.account)
	snap.Int(c, &p.product)
	snap.Int(c, &p.Window)
	snap.Int(c, &p.Qty, &p.Delta)
	snap.Int(c, &p.Fills)
	c.Bool(&p.tripped)
	moments := slices.Collect(p.Recent(risk.Instant(v.clock)))
	snap.Slice(c, &moments, func(m *risk.Moment) {
		snap.Int(c, &m.At)
		snap.Int(c, &m.Qty, &m.Delta)
		if snap.Int(c, &m.Fills); c.Loading() {
			p.Restore(*m)
		}
	})
	if c.Loading() {
		acct := &v.accounts[p.account]
		v.lastProtection, p.next, acct.protections = id, acct.protections, id
	}
}

func (v *Venue) stakeState(c *snap.Codec, id stakeID) {
	st := v.stakes[id]
	snap.Int(c, &st.account)
	snap.Int(c, &st.contract)
	if snap.Int(c, &st.Net, &st.Open[book.Buy], &st.Open[book.Sell]); c.Loading() {
		v.stakes[v.stakeOf(st.account, st.contract)].Position = st.Position
	}
}

// A savedOrder is what the venue and its book keep of one order.
type savedOrder struct {
	order
	status book.Status
	ref    msg.OrderID
}

func (s *savedOrder) state(c *snap.Codec) {
	snap.Int(c, &s.id, &s.ref)
	snap.Int(c, &s.stake)
	snap.Int(c, &s.user)
	snap.Int(c, &s.channel)
	snap.Int(c, &s.tif)
	snap.Int(c, &s.customer)
	snap.Int(c, &s.marks)
	c.Padded(s.clientID[:])
	b := &s.status
	snap.Int(c, &b.Price, &b.StopPrice)
	snap.Int(c, &b.Qty, &b.Display, &b.Shown, &b.Filled)
	snap.Int(c, &b.Side)
	snap.Int(c, &b.Type)
	snap.Int(c, &b.SelfTrade)
	c.Bool(&b.PostOnly)
}

// saveOrders writes resting orders by book and priority, then stops in order of entry.
func (v *Venue) saveOrders(c *snap.Codec) {
	s := new(savedOrder)
	save := func(h book.Handle) {
		if s.order, s.ref = v.orders[h], 0; s.marks&hasRef != 0 && s.status.Shown != 0 {
			s.ref = v.refs[h]
		}
		s.state(c)
	}
	stops := v.doomed[:0]
	for id := msg.ContractID(1); id <= v.lastContract; id++ {
		for h := range v.books.Orders(bookOf(id)) {
			if s.status, _ = v.books.Status(h); s.status.Type == book.Limit {
				save(h)
			} else {
				stops = append(stops, h)
			}
		}
	}
	slices.SortFunc(stops, func(x, y book.Handle) int { return cmp.Compare(v.orders[x].id, v.orders[y].id) })
	for _, h := range stops {
		s.status, _ = v.books.Status(h)
		save(h)
	}
}

func (v *Venue) loadOrders(c *snap.Codec, count uint32) {
	type entry struct {
		id   msg.OrderID
		h    book.Handle
		side book.Side
	}
	var entries []entry
	for s := new(savedOrder); uint32(len(entries)) < count && c.OK(); {
		s.state(c)
		st, side := &v.stakes[s.stake], s.status.Side&1
		s.status.Owner = v.accounts[st.account].owner
		if s.status.TIF = book.Rest; s.status.Type != book.Limit {
			s.status.TIF = bookTIF[s.tif]
		}
		h, refusal := v.books.Restore(bookOf(st.contract), &s.status)
		if refusal != book.OK {
			c.Fail(fmt.Errorf("order %d cannot be restored: %v", s.id, reasonOfRefusal[refusal]))
			return
		}
		v.orders[h], entries = s.order, append(entries, entry{s.id, h, side})
		if s.marks&isQuote != 0 {
			st.quotes[side] = h
		}
		if s.ref != 0 {
			v.refs[h] = s.ref
		}
	}
	// A stake lists its orders by time of entry, which decides the order of mass cancellations.
	slices.SortFunc(entries, func(x, y entry) int { return cmp.Compare(x.id, y.id) })
	for _, e := range entries {
		o := &v.orders[e.h]
		st := &v.stakes[o.stake]
		v.enlist(e.h, o, st, e.side, v.hashOf(st.account, &o.clientID))
	}
}
