package venue

import (
	"crypto/sha256"
	"encoding/hex"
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
		snap.Int(c, &l.Orders, &l.Levels, &l.Contracts, &l.Accounts, &l.Positions, &l.Protections, &l.Deals)
	}
	if c.Loading() && c.OK() {
		c.Fail(v.resize(&msg.SetLimits{
			Orders: max(limits.Orders, used.Orders), Levels: max(limits.Levels, used.Levels+1), Contracts: max(limits.Contracts, used.Contracts),
			Accounts: max(limits.Accounts, used.Accounts), Positions: max(limits.Positions, used.Positions), Protections: max(limits.Protections, used.Protections),
		}))
	}
	v.peopleState(c)
	v.house.state(c)
	snap.Slice(c, &v.rates, func(r *msg.SetExchangeRate) { msg.BlockState(c, r) })
	for id := msg.ProductID(1); id <= v.lastProduct && c.OK(); id++ {
		v.productState(c, id)
	}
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
	if c.OK() {
		v.dealsState(c)
	}
	if !c.Loading() {
		v.saveOrders(c)
	} else if v.loadOrders(c, used.Orders); c.OK() {
		v.rebuild()
		c.Fail(v.resize(&limits))
	}
}

func (v *Venue) peopleState(c *snap.Codec) {
	snap.Slice(c, &v.firms, func(f *firm) {
		snap.Ints(c, &f.accounts)
		snap.Int(c, &f.killedBy)
		snap.Int(c, &f.entity)
		snap.Ints(c, &f.agreements)
		c.Padded(f.lei[:])
		c.Padded(f.affiliation[:])
		c.Bool(&f.ineligible, &f.suspended, &f.noAgreement, &f.usPerson, &f.adviser, &f.mayBunch)
	})
	snap.Slice(c, &v.users, func(u *user) {
		snap.Ints(c, &u.accounts)
		snap.Int(c, &u.firm)
		snap.Int(c, &u.role)
		snap.Int(c, &u.lastRequest)
		c.Bool(&u.narrowed, &u.keepsOrders, &u.dayOrdersOnly)
	})
	snap.Map(c, v.allowances, func(a *allowances) {
		snap.Slice(c, &a.list, func(entry *msg.SetAllowancesAllowance) { msg.BlockState(c, entry) })
		c.Bool(&a.narrowed)
	})
}

func (v *Venue) accountState(c *snap.Codec, id msg.AccountID) {
	a := &v.accounts[id]
	snap.Int(c, a.credit.Words()...)
	snap.Int(c, &a.maxValue.Low, &a.maxValue.High)
	snap.Int(c, &a.owner)
	snap.Int(c, &a.firm, &a.clearingFirm, &a.agent, &a.primeBroker, &a.broker)
	snap.Int(c, &a.controller)
	snap.Int(c, &a.maxOrders)
	snap.Int(c, &a.customer)
	snap.Int(c, &a.killedBy)
	c.Bool(&a.disabled, &a.suspended, &a.closingOnly, &a.guaranteeRevoked, &a.bunched)
	c.Padded(a.name[:])
	v.lastAccount = max(v.lastAccount, id)
}

func (v *Venue) contractState(c *snap.Codec, id msg.ContractID) {
	defined := v.contracts[id].defined
	msg.BlockState(c, &defined)
	last, traded := v.books.Last(bookOf(id))
	snap.Int(c, &last)
	snap.Int(c, &v.contracts[id].mark)
	c.Bool(&traded, &v.contracts[id].marked)
	if marketState(c, &v.markets[id]); !c.Loading() || !c.OK() {
		return
	}
	if v.setContract(&defined); traded {
		v.books.RestoreLast(bookOf(id), last)
	}
	v.revalue(id)
}

// rebuild works out, after loading, what follows from the rest.
func (v *Venue) rebuild() {
	for id := msg.ContractID(1); id <= v.lastContract; id++ {
		v.markets[id].bounds = v.boundsOf(id)
		v.arm(id)
	}
	for id := range v.products {
		v.findPrimary(&v.products[id])
		v.timeProduct(msg.ProductID(id))
	}
	v.recount()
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
