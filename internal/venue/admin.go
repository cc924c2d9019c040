package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/arena"
	"github.com/outcry/outcry/internal/index"
	"github.com/outcry/outcry/internal/msg"
)

// administer runs a command that is not about one order. One that takes effect is
// repeated as an event, after any cancellations that it caused.
func (v *Venue) administer(m msg.Message) error {
	var account msg.AccountID
	var contract msg.ContractID
	why := msg.ReasonNone
	switch t := m.Template(); {
	case t == msg.SetCreditLimitID:
		account, why = m.SetCreditLimit().Account, v.setCreditLimit(m.SetCreditLimit())
	case t == msg.SetGuaranteeID:
		account, why = m.SetGuarantee().Account, v.setGuarantee(m.SetGuarantee())
	case t == msg.SetAllowancesID:
		account, why = m.SetAllowances().Account, v.setAllowances(m.SetAllowances(), m.SetAllowancesAllowances())
	case t == msg.ReviseID:
		v.current.faulty = 0
		if why = v.revise(m.Revise(), m.ReviseTrades(), m.ReviseParts()); why != msg.ReasonNone {
			v.explain(v.refuse(why, 0, v.current.faulty, &msg.ClientID{}))
			return nil
		}
	case msg.DefineHouseID <= t && t <= msg.RecordCycleID:
		why = v.clear(m)
	case t == msg.TickID && v.current.from != msg.Party{}: // only the venue's own are repeated: standbys compare their events there
		return nil

	case !v.operates():
		why = msg.ReasonNotPermitted
	case t == msg.DefineAccountID:
		account, why = m.DefineAccount().Account, v.defineAccount(m.DefineAccount())
	case t == msg.DefineUserID:
		why = v.defineUser(m.DefineUser(), m.DefineUserAccounts())
	case t == msg.DefineFirmID:
		why = v.defineFirm(m.DefineFirm())
	case t == msg.SetAgreementsID:
		why = v.setAgreements(m.SetAgreements(), m.SetAgreementsFirms())
	case t == msg.SetReferenceRateID:
		why = v.setReferenceRate(m.SetReferenceRate())
	case t == msg.SetExchangeRateID:
		why = v.setExchangeRate(m.SetExchangeRate())
	case isAct(t):
		why = v.act(m)

	case v.current.from.User != 0:
		why = msg.ReasonNotPermitted
	case t == msg.TickID || t == msg.CheckpointID || t == msg.HandOverID || t == msg.DeliveredID:
	case t == msg.DefineVenueID:
		why = v.defineVenue(m.DefineVenue())
	case t == msg.DefineProductID:
		why = v.defineProduct(m.DefineProduct(), m.DefineProductHalts())
	case t == msg.DefineContractID:
		contract, why = m.DefineContract().Contract, v.defineContract(m.DefineContract())
	case t == msg.SetScheduleID:
		why = v.setSchedule(m.SetSchedule(), m.SetScheduleDays())
	case t == msg.NewDayID:
		v.newDay(m)
		return nil
	case t == msg.RestartID:
		v.restart(m.Restart())
	case t == msg.SetLimitsID:
		if l := m.SetLimits(); min(l.Orders, l.Levels, l.Contracts, l.Accounts, l.Positions) == 0 {
			why = msg.ReasonBadMessage
		} else if err := v.resize(l); err != nil {
			return err
		}
	default:
		why = msg.ReasonBadMessage
	}
	if why != msg.ReasonNone {
		v.refuse(why, account, contract, &msg.ClientID{})
	} else {
		v.Out.Append(v.current.from, m)
	}
	return nil
}

// operates reports whether the sender is the operator or the venue itself.
func (v *Venue) operates() bool {
	return v.current.from.User == 0 || v.sender().role == msg.RoleOperator
}

// resize applies new limits. What is already there stays, even above them.
func (v *Venue) resize(l *msg.SetLimits) error {
	limits := book.Limits{Orders: l.Orders, Levels: l.Levels, Books: max(l.Contracts, uint32(v.lastContract))}
	if err := v.books.SetLimits(limits); err != nil {
		return err
	}
	handles, contracts, stakes := int(limits.Handles())+1, int(l.Contracts)+1, int(l.Positions)+1
	arena.Fit(&v.pool, &v.orders, handles)
	arena.Fit(&v.pool, &v.refs, handles)
	arena.Fit(&v.pool, &v.extras, handles)
	arena.Fit(&v.pool, &v.doomed, handles)
	arena.Fit(&v.pool, &v.timers.orders.heap, handles)
	arena.Fit(&v.pool, &v.timers.orders.timers, handles)
	arena.Fit(&v.pool, &v.stakes, stakes)
	arena.Fit(&v.pool, &v.oversight, stakes)
	arena.Fit(&v.pool, &v.tallies, stakes*talliesPerStake)
	arena.Fit(&v.pool, &v.accounts, int(l.Accounts)+1)
	arena.Fit(&v.pool, &v.contracts, contracts)
	arena.Fit(&v.pool, &v.markets, contracts)
	arena.Fit(&v.pool, &v.timers.contracts.heap, contracts)
	arena.Fit(&v.pool, &v.timers.contracts.timers, contracts)
	arena.Fit(&v.pool, &v.protections, int(l.Protections)+1)
	v.byClientID.Fit(&v.pool, index.Slot(limits.Handles()))
	v.byHolder.Fit(&v.pool, index.Slot(l.Positions))
	v.byTallyKey.Fit(&v.pool, index.Slot(min(stakes*talliesPerStake, 1<<32-1)))
	v.limits = *l
	return v.pool.Err()
}

func (v *Venue) restart(m *msg.Restart) {
	if m.CancelOrders == msg.BoolFalse {
		return
	}
	for id := range v.products {
		v.cancelProduct(&v.products[id], msg.CauseRestart, everyOrder)
		v.refreshProduct(msg.ProductID(id))
	}
}
