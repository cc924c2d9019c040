package venue_test

import (
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// standings are what has been decided about each firm and account.
type standings struct {
	firms      [4]msg.DefineFirm
	standingOf [flowAccounts + 1]venue.Standing

	reviewedAccount msg.AccountID    // whose limits this command has changed
	leftBehind      msg.ControllerID // that this command has taken an account from
}

func (r *referee) learnStanding(m msg.Message) {
	switch m.Template() {
	case msg.DefineFirmID:
		r.firms[m.DefineFirm().Firm] = *m.DefineFirm()
	case msg.RestrictID:
		r.standingOf[m.Restrict().Account].ClosingOnly = m.Restrict().ClosingOnly == msg.BoolTrue
	case msg.SetGuaranteeID:
		r.standingOf[m.SetGuarantee().Account].GuaranteeRevoked = m.SetGuarantee().Revoked == msg.BoolTrue
	case msg.SetAllowancesID:
		s := &r.standingOf[m.SetAllowances().Account]
		s.Narrowed, s.Allowances = m.SetAllowances().Narrowed == msg.BoolTrue, slices.Clone(m.SetAllowancesAllowances())
		r.reviewedAccount = m.SetAllowances().Account
	case msg.SetPositionLimitsID:
		law := &r.laws[m.SetPositionLimits().Product]
		law.limits, law.reviewed = *m.SetPositionLimits(), true
	case msg.DefineAccountID:
		e := m.DefineAccount()
		s, was := &r.standingOf[e.Account], &r.accounts[e.Account]
		if s.GuaranteeRevoked = s.GuaranteeRevoked && e.ClearingFirm == was.ClearingFirm; e.PrimeBroker != was.PrimeBroker {
			s.Narrowed, s.Allowances = false, nil
		}
		if e.Controller != was.Controller {
			r.reviewedAccount, r.leftBehind = e.Account, was.Controller
		}
	}
}

// bars lists the reasons why an account may not trade a product at all.
func (r *referee) bars(id msg.AccountID, product msg.ProductID) (why []msg.Reason) {
	account, standing, clearing := &r.accounts[id], &r.standingOf[id], r.products[product].Clearing
	firm := &r.firms[account.Firm]
	backs := func(id msg.FirmID) bool { return id != 0 && r.firms[id].Suspended == msg.BoolFalse }
	_, listed := r.allowance(id, product)
	for _, bar := range [...]struct {
		msg.Reason
		holds bool
	}{
		{msg.ReasonSuspended, account.Suspended == msg.BoolTrue || firm.Suspended == msg.BoolTrue},
		{msg.ReasonNotEligible, firm.Ineligible == msg.BoolTrue},
		{msg.ReasonNoGuarantee, clearing == msg.ClearingCleared && (!backs(account.ClearingFirm) || standing.GuaranteeRevoked)},
		{msg.ReasonNoAgreement, clearing == msg.ClearingUncleared && !backs(account.PrimeBroker) && firm.NoAgreement == msg.BoolTrue},
		{msg.ReasonProductNotAllowed, standing.Narrowed && !listed},
	} {
		if bar.holds {
			why = append(why, bar.Reason)
		}
	}
	return why
}

func (r *referee) allowance(id msg.AccountID, product msg.ProductID) (most msg.Lots, listed bool) {
	for _, a := range r.standingOf[id].Allowances {
		if a.Product == product {
			return a.MaxQty, true
		}
	}
	return 0, false
}

// maturities lists a product's outright contracts that have not expired, and the one that expires first.
func (r *referee) maturities(product msg.ProductID) (all []msg.ContractID, primary msg.ContractID) {
	for _, c := range r.contracts[1:] {
		if c.Product == product && c.Near == 0 && r.expiry(c.Contract) > r.now {
			if all = append(all, c.Contract); c.Expires != 0 && (primary == 0 || c.Expires < r.contracts[primary].Expires) {
				primary = c.Contract
			}
		}
	}
	return all, primary
}

func (r *referee) controlledWith(id msg.AccountID) (group []msg.AccountID) {
	for _, other := range r.accounts[1:] {
		if other.Account == id || other.Controller != 0 && other.Controller == r.accounts[id].Controller {
			group = append(group, other.Account)
		}
	}
	return group
}

// reach is how far toward a side some accounts would be in one contract if that side's orders filled.
func (all *positions) reach(accounts []msg.AccountID, id msg.ContractID, side msg.Side) (sum msg.Lots) {
	for _, account := range accounts {
		sum += toward(side, all[account][id].Net) + all[account][id].Open[side-msg.SideBuy]
	}
	return sum
}

// netReach is reach over all maturities. The legs of a spread order cancel out.
func (r *referee) netReach(all *positions, accounts []msg.AccountID, product msg.ProductID, side msg.Side) (sum msg.Lots) {
	maturities, _ := r.maturities(product)
	for _, id := range maturities {
		sum += all.reach(accounts, id, side)
	}
	for _, o := range r.orders {
		if c := &r.contracts[o.Contract]; c.Product == product && c.Near != 0 && slices.Contains(accounts, o.Account) {
			sum -= o.Qty
		}
	}
	return sum
}

// breaches lists the position limits that an account's orders on one side of a contract pass, with more besides.
func (r *referee) breaches(all *positions, account msg.AccountID, id msg.ContractID, side msg.Side, more msg.Lots) (why []msg.Reason) {
	product, alone := r.contracts[id].Product, []msg.AccountID{account}
	limits := &r.laws[product].limits
	allowance, _ := r.allowance(account, product)
	if limits.NetLimit|limits.PrimaryLimit|allowance == 0 && !r.standingOf[account].ClosingOnly {
		return nil
	}
	group := r.controlledWith(account)
	_, primary := r.maturities(product)
	for _, s := range r.stakesOf(id, side) {
		if r.contracts[s.contract].Near != 0 {
			continue
		}
		own, joint := all.reach(alone, s.contract, s.side)+more, all.reach(group, s.contract, s.side)+more
		if r.standingOf[account].ClosingOnly && own > 0 {
			why = append(why, msg.ReasonClosingOnly)
		}
		if s.contract == primary && limits.PrimaryLimit != 0 && joint > limits.PrimaryLimit {
			why = append(why, msg.ReasonPrimaryLimit)
		}
		if s.contract != id {
			continue
		}
		if limits.NetLimit != 0 && r.netReach(all, group, product, side)+more > limits.NetLimit {
			if joint > 0 {
				why = append(why, msg.ReasonPositionLimit)
			} else if more > 0 {
				r.reached["an order passes the net limit by closing a position"]++
			}
		}
		if allowance != 0 && own > 0 && r.netReach(all, alone, product, side)+more > allowance {
			why = append(why, msg.ReasonAllowance)
		}
	}
	return why
}

// objections lists every reason why an account may not open more, in a new order or one that it has.
func (r *referee) objections(account msg.AccountID, id msg.ContractID, side msg.Side, more msg.Lots, isNew bool) []msg.Reason {
	all := r.positions()
	why := append(r.bars(account, r.contracts[id].Product), r.breaches(&all, account, id, side, more)...)
	var orders uint32
	for key := range r.orders {
		orders += uint32(msg.BoolOf(key.account == account))
	}
	if most := r.accounts[account].MaxOpenOrders; isNew && most != 0 && orders >= most {
		why = append(why, msg.ReasonMaxOpenOrders)
	}
	return why
}

// checkRefusal requires that a rule which refuses an order really is broken.
func (r *referee) checkRefusal(m *msg.NewOrder, e *msg.Refused) {
	var deserved bool
	switch why := e.Reason; {
	case msg.ReasonPositionLimit <= why && why <= msg.ReasonMaxOpenOrders:
		deserved = slices.Contains(r.objections(m.Account, m.Contract, m.Side, m.Qty, true), why)
	case why == msg.ReasonPriceBand:
		edge := r.bandEdge(m.Contract, m.Side)
		deserved = !takes(m.Side, edge, m.Price) && e.LimitFigure == msg.Figure(edge)
	case why == msg.ReasonDailyLimit:
		deserved = !r.withinDailyLimit(m.Contract, m.Price)
	case why == msg.ReasonClosed, why == msg.ReasonHalted, why == msg.ReasonContractExpired:
		deserved = r.stateAt(m.Contract, r.now) != msg.StateOpen && r.public.states[m.Contract].Collecting == msg.BoolFalse
	default:
		return
	}
	if !deserved {
		r.t.Fatalf("%+v did not deserve %+v", m, e)
	}
}

// auditStandings holds every live order to the limits. An order that only closes a position may take the net over
// all maturities past its limit, and others' orders with it, so those two limits bind them only when they are reviewed.
func (r *referee) auditStandings(v *rig) {
	all := r.positions()
	for _, o := range r.orders {
		product, controller := r.contracts[o.Contract].Product, r.accounts[o.Account].Controller
		reviewed := r.laws[product].reviewed || o.Account == r.reviewedAccount || controller != 0 && controller == r.leftBehind
		why := slices.DeleteFunc(r.breaches(&all, o.Account, o.Contract, o.Side, 0), func(why msg.Reason) bool {
			return !reviewed && (why == msg.ReasonPositionLimit || why == msg.ReasonAllowance)
		})
		if why = append(why, r.bars(o.Account, product)...); len(why) > 0 {
			r.t.Fatalf("%+v is still live in spite of %v, with the positions %v", o, why, all)
		}
	}
	large := 0
	for product := range r.laws {
		r.laws[product].reviewed = false
		large += r.largePositions(msg.ProductID(product))
	}
	r.reviewedAccount, r.leftBehind = 0, 0
	if got := v.LargePositions(make([]venue.LargePosition, 0, large+1)); len(got) != large {
		r.t.Fatalf("the large positions are %+v, want %d of %v", got, large, all)
	}
}

// largePositions counts those that are reportable or accountable.
func (r *referee) largePositions(product msg.ProductID) (count int) {
	limits := &r.laws[product].limits
	if limits.Reportable|limits.Accountable == 0 {
		return 0
	}
	tell := func(net, level msg.Lots) { count += int(msg.BoolOf(level != 0 && max(net, -net) >= level)) }
	maturities, _ := r.maturities(product)
	for id := msg.AccountID(1); id <= flowAccounts; id++ {
		group := r.controlledWith(id)
		if group[0] != id {
			continue
		}
		var overall msg.Lots
		for _, contract := range maturities {
			var net msg.Lots
			for _, account := range group {
				net += r.net[account][contract]
			}
			tell(net, limits.Reportable)
			overall += net
		}
		tell(overall, limits.Accountable)
	}
	return count
}
