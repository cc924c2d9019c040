package venue

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// An oversight lies beside a stake, and is touched only if that is watched. It is worked out
// whenever a definition changes, so that an order pays nothing for the rules that pass it.
type oversight struct {
	inContract, inProduct, ofClient tallyID
	legs                            [2]stakeID // of a spread: near, far
	barred                          msg.Reason
	unapproved                      bool // for the delivery of its contract, whose month has begun
	allowance                       book.Lots
}

// oversee works out a stake's oversight, and leaves its legs alone.
func (v *Venue) oversee(s stakeID) {
	st, o := &v.stakes[s], &v.oversight[s]
	acct := &v.accounts[st.account]
	o.allowance, o.barred = v.eligibility(st.account, v.contracts[st.contract].product, false)
	o.unapproved = v.house.delivering[st.contract] && !v.house.approved[st.account]
	v.attachTallies(s)
	st.watched = *o != oversight{} || acct.closingOnly || acct.maxOrders != 0
}

// eligibility says why an account may not trade a product, or how large a position its prime broker allows.
// A deal between named parties rests on their own agreement, and not on the venue-wide one.
func (v *Venue) eligibility(id msg.AccountID, product msg.ProductID, named bool) (allowance book.Lots, _ msg.Reason) {
	acct, clearing := &v.accounts[id], v.products[product].rules.Clearing
	f := &v.firms[acct.firm]
	backs := func(firm msg.FirmID) bool { return firm != 0 && !v.firms[firm].suspended }
	switch {
	case f.suspended || acct.suspended:
		return 0, msg.ReasonSuspended
	case v.house.defaulted[acct.firm] || v.house.defaulted[acct.clearingFirm]:
		return 0, msg.ReasonInDefault
	case f.ineligible:
		return 0, msg.ReasonNotEligible
	case acct.bunched && !f.mayBunch:
		return 0, msg.ReasonMayNotBunch
	case clearing == msg.ClearingCleared && (!backs(acct.clearingFirm) || acct.guaranteeRevoked):
		return 0, msg.ReasonNoGuarantee
	case clearing == msg.ClearingUncleared && !backs(acct.primeBroker) && f.noAgreement && !named:
		return 0, msg.ReasonNoAgreement
	}
	allowed := v.allowances[id]
	if at := slices.IndexFunc(allowed.list, func(a msg.SetAllowancesAllowance) bool { return a.Product == product }); at >= 0 {
		return allowed.list[at].MaxQty, msg.ReasonNone
	} else if allowed.narrowed {
		return 0, msg.ReasonProductNotAllowed
	}
	return 0, msg.ReasonNone
}

// checkStanding checks an order of a watched stake.
func (v *Venue) checkStanding(s stakeID, o *book.Order, was standing) msg.Reason {
	acct := &v.accounts[v.stakes[s].account]
	switch {
	case v.oversight[s].barred != msg.ReasonNone:
		return v.oversight[s].barred
	case o.Qty <= was.open:
		return msg.ReasonNone
	case was.open == 0 && acct.maxOrders != 0 && acct.orders >= acct.maxOrders:
		return breach(v, msg.ReasonMaxOpenOrders, int64(acct.orders)+1, int64(acct.maxOrders))
	}
	return v.checkPositions(s, o.Side, o.Qty-was.open)
}

// review follows any change in who may trade what, in time proportional to the stakes. It cancels the
// orders of those now barred, and the newest orders of those concerned until the rest fit their limits.
func (v *Venue) review(concerned func(*stake) bool) {
	v.recount()
	doomed := v.doomed[:0]
	for s := stakeID(1); s <= v.lastStake; s++ {
		for side := book.Buy; side <= book.Sell && v.stakes[s].watched; side++ {
			if v.unfit(s, side) == msg.CauseRequested || v.oversight[s].barred == msg.ReasonNone && !concerned(&v.stakes[s]) {
				continue
			}
			for h := v.stakes[s].newest[side]; h != 0; h = v.orders[h].older {
				doomed = append(doomed, h)
			}
		}
	}
	slices.SortFunc(doomed, v.newestFirst)
	for _, h := range doomed {
		s, _ := v.books.Status(h)
		if why := v.unfit(v.orders[h].stake, s.Side); why != msg.CauseRequested {
			v.drop(h, why)
		}
	}
}

func (v *Venue) newestFirst(x, y book.Handle) int { return cmp.Compare(v.orders[y].id, v.orders[x].id) }

// unfit says why a stake cannot keep all its orders on one side, or gives the zero Cause.
func (v *Venue) unfit(s stakeID, side book.Side) (why msg.Cause) {
	if v.oversight[s].barred != msg.ReasonNone {
		return msg.CauseIneligible
	} else if v.checkPositions(s, side, 0) != msg.ReasonNone {
		return msg.CausePositionLimit
	}
	return why
}

// reviewEligibility cancels only the orders of those now barred.
func (v *Venue) reviewEligibility() { v.review(func(*stake) bool { return false }) }

// reviewAccount and reviewProduct spare the review where there is no stake for a change to touch.
func (v *Venue) reviewAccount(id msg.AccountID) {
	if acct := &v.accounts[id]; acct.stakes != 0 {
		v.review(func(st *stake) bool {
			return st.account == id || acct.controller != 0 && v.accounts[st.account].controller == acct.controller
		})
	}
}

func (v *Venue) reviewProduct(id msg.ProductID) {
	if slices.ContainsFunc(v.products[id].contracts, func(c msg.ContractID) bool { return v.markets[c].stakes != 0 }) {
		v.review(func(st *stake) bool { return v.contracts[st.contract].product == id })
	}
}

func (v *Venue) setGuarantee(m *msg.SetGuarantee) msg.Reason {
	switch {
	case !v.knownAccount(m.Account):
		return msg.ReasonUnknownAccount
	case !v.oversees(v.current.from.User, m.Account) || v.sender().role == msg.RoleAgent:
		return msg.ReasonNotPermitted
	}
	v.accounts[m.Account].guaranteeRevoked = m.Revoked != msg.BoolFalse
	v.reviewAccount(m.Account)
	return msg.ReasonNone
}
