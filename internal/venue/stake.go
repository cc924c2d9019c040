package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/index"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A stakeID is a slot in Venue.stakes. Zero means none.
type stakeID uint32

// A stake is one account's business in one contract. From its first accepted
// order it lasts as long as the venue.
type stake struct {
	risk.Position
	account    msg.AccountID
	contract   msg.ContractID
	newest     [2]book.Handle // by side
	quotes     [2]book.Handle // by side
	protection protectionID   // the account's in the contract's product
	next       stakeID        // the account's stake opened before this one
	watched    bool           // it has an oversight to pass
}

func stakeHash(id msg.AccountID, contract msg.ContractID) index.Hash {
	return index.Of(uint64(id)<<32 | uint64(contract))
}

// findStake returns an account's stake in a contract, or zero.
func (v *Venue) findStake(id msg.AccountID, contract msg.ContractID) stakeID {
	acct := &v.accounts[id]
	if v.stakes[acct.recent].contract == contract {
		return acct.recent
	}
	for s := v.byHolder.First(stakeHash(id, contract)); s != 0; s = v.byHolder.Next(s) {
		if st := &v.stakes[s]; st.account == id && st.contract == contract {
			acct.recent = stakeID(s)
			return acct.recent
		}
	}
	return 0
}

// stakeOf finds or opens a stake. It returns zero if there is no room for another.
func (v *Venue) stakeOf(id msg.AccountID, contract msg.ContractID) stakeID {
	if s := v.findStake(id, contract); s != 0 {
		return s
	}
	return v.openStake(id, contract)
}

func (v *Venue) openStake(id msg.AccountID, contract msg.ContractID) stakeID {
	var legs [2]stakeID
	acct, c := &v.accounts[id], &v.contracts[contract]
	if c.spread {
		legs = [2]stakeID{v.stakeOf(id, c.defined.Near), v.stakeOf(id, c.defined.Far)}
	}
	if uint32(v.lastStake) >= v.limits.Positions {
		return 0
	}
	v.lastStake++
	v.stakes[v.lastStake] = stake{account: id, contract: contract, protection: v.protectionOf(id, v.contracts[contract].product), next: acct.stakes}
	v.byHolder.Insert(stakeHash(id, contract), index.Slot(v.lastStake))
	acct.stakes, acct.recent = v.lastStake, v.lastStake
	v.oversight[v.lastStake] = oversight{legs: legs}
	v.markets[contract].stakes++
	v.oversee(v.lastStake)
	return v.lastStake
}

// A bookmark lets the stakes opened for an order be undone if it is refused.
type bookmark struct {
	stake stakeID
	tally tallyID
}

func (v *Venue) bookmark() bookmark { return bookmark{v.lastStake, v.lastTally} }

func (v *Venue) rollBack(to bookmark) {
	for ; v.lastStake > to.stake; v.lastStake-- {
		st := &v.stakes[v.lastStake]
		acct := &v.accounts[st.account]
		acct.stakes, acct.recent = st.next, 0
		v.markets[st.contract].stakes--
		v.byHolder.Remove(index.Slot(v.lastStake))
	}
	v.dropTalliesAfter(to.tally)
}
