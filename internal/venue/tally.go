package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/index"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A tallyID is a slot in Venue.tallies. Zero means none.
type tallyID uint32

// talliesPerStake is the most tallies that one stake is counted in.
const talliesPerStake = 3

// A tally adds up several stakes, so that a limit on them all costs one look. Tallies exist only
// where there is such a limit. Those over a product leave out spread orders, whose legs cancel.
type tally struct {
	risk.Position
	key     tallyKey
	account msg.AccountID // one of those counted
}

// A tallyKey names a controller or an account, and a product or one of its contracts.
type tallyKey struct {
	controller msg.ControllerID
	account    msg.AccountID
	product    msg.ProductID
	contract   msg.ContractID
	client     bool // it is counted for a prime broker
}

func (k *tallyKey) hash() index.Hash {
	return index.Of(uint64(k.controller)<<32|uint64(k.account)) ^ index.Of(^(uint64(k.product)<<32 | uint64(k.contract)))
}

// tallyOf finds or opens a tally.
func (v *Venue) tallyOf(key tallyKey, account msg.AccountID) tallyID {
	for s := v.byTallyKey.First(key.hash()); s != 0; s = v.byTallyKey.Next(s) {
		if v.tallies[s].key == key {
			return tallyID(s)
		}
	}
	v.lastTally++
	v.tallies[v.lastTally] = tally{key: key, account: account}
	v.byTallyKey.Insert(key.hash(), index.Slot(v.lastTally))
	return v.lastTally
}

func (v *Venue) dropTalliesAfter(last tallyID) {
	for ; v.lastTally > last; v.lastTally-- {
		v.byTallyKey.Remove(index.Slot(v.lastTally))
	}
}

// attachTallies links a stake to the tallies that it needs, without counting it in them.
func (v *Venue) attachTallies(s stakeID) {
	st, o := &v.stakes[s], &v.oversight[s]
	acct, c := &v.accounts[st.account], &v.contracts[st.contract]
	if o.inContract, o.inProduct, o.ofClient = 0, 0, 0; c.spread || v.expired(st.contract) {
		return
	}
	if v.products[c.product].positions != (positionLimits{}) {
		key := tallyKey{controller: acct.controller, product: c.product}
		if acct.controller == 0 {
			key.account = st.account
		}
		o.inProduct = v.tallyOf(key, st.account)
		key.contract = st.contract
		o.inContract = v.tallyOf(key, st.account)
	}
	if o.allowance != 0 {
		o.ofClient = v.tallyOf(tallyKey{account: st.account, product: c.product, client: true}, st.account)
	}
}

// recount builds every tally afresh. Tally 0 absorbs what is counted in none.
func (v *Venue) recount() {
	v.dropTalliesAfter(0)
	for s := stakeID(1); s <= v.lastStake; s++ {
		v.oversee(s)
		st, o := &v.stakes[s], &v.oversight[s]
		for _, id := range [...]tallyID{o.inContract, o.inProduct, o.ofClient} {
			t := &v.tallies[id]
			t.Net, t.Open[book.Buy], t.Open[book.Sell] = t.Net+st.Net, t.Open[book.Buy]+st.Open[book.Buy], t.Open[book.Sell]+st.Open[book.Sell]
		}
		for leg, at := range o.legs { // legs are opened first, so they have been counted
			for side := book.Buy; side <= book.Sell && at != 0; side++ {
				v.tallies[v.oversight[at].inProduct].Open[legSide(leg, side)] -= st.Open[side]
				v.tallies[v.oversight[at].ofClient].Open[legSide(leg, side)] -= st.Open[side]
			}
		}
	}
}

// countOpen follows a change in the open size of a watched stake.
func (v *Venue) countOpen(s stakeID, side book.Side, change book.Lots) {
	o := &v.oversight[s]
	if o.legs[0] == 0 {
		v.tallies[o.inContract].Open[side&1] += change
		v.tallies[o.inProduct].Open[side&1] += change
		v.tallies[o.ofClient].Open[side&1] += change
		return
	}
	for leg, at := range o.legs {
		v.stakes[at].Open[legSide(leg, side)&1] += change
		v.tallies[v.oversight[at].inContract].Open[legSide(leg, side)&1] += change
	}
}

// countFill follows a fill in a watched stake. A spread's position goes to its legs.
func (v *Venue) countFill(s stakeID, side book.Side, qty book.Lots) {
	st, o := &v.stakes[s], &v.oversight[s]
	if o.legs[0] != 0 {
		st.Net = 0
		return
	}
	v.fillTally(o.inContract, st, side, qty)
	v.fillTally(o.inProduct, st, side, qty)
	v.tallies[o.ofClient].Fill(side, qty)
}

// fillTally also raises an alert if the fill takes a controller to a level, or across zero to it.
func (v *Venue) fillTally(id tallyID, st *stake, side book.Side, qty book.Lots) {
	if id == 0 {
		return
	}
	t := &v.tallies[id]
	before := t.Net
	t.Fill(side, qty)
	if level, from := v.levelOf(t); level != msg.LevelNone && (max(before, -before) < from || before < 0 != (t.Net < 0)) {
		*v.Out.PositionAlert(msg.Party{}) = msg.PositionAlert{
			Time: v.clock, Net: t.Net, Threshold: from, Account: st.account, Product: t.key.product, Contract: t.key.contract, Level: level,
		}
	}
}

// levelOf returns the level that a tally is at, and where that level begins.
func (v *Venue) levelOf(t *tally) (level msg.Level, from book.Lots) {
	limits := &v.products[t.key.product].positions
	if level, from = msg.LevelAccountable, limits.accountable; t.key.contract != 0 {
		level, from = msg.LevelReportable, limits.reportable
	}
	if t.key.client || from == 0 || max(t.Net, -t.Net) < from {
		return msg.LevelNone, 0
	}
	return level, from
}
