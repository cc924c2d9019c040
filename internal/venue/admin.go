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
	case t == msg.TickID && v.current.from != msg.Party{}: // only the venue's own are repeated: standbys compare their events there
		return nil
	case v.current.from.User != 0:
		why = msg.ReasonNotPermitted
	case t == msg.TickID || t == msg.CheckpointID || t == msg.HandOverID:
	case t == msg.DefineContractID:
		contract, why = m.DefineContract().Contract, v.defineContract(m.DefineContract())
	case t == msg.DefineAccountID:
		account, why = m.DefineAccount().Account, v.defineAccount(m.DefineAccount())
	case t == msg.DefineUserID:
		why = v.defineUser(m.DefineUser(), m.DefineUserAccounts())
	case t == msg.DefineFirmID:
		why = v.meetFirm(m.DefineFirm().Firm)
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

// resize applies new limits. What is already there stays, even above them.
func (v *Venue) resize(l *msg.SetLimits) error {
	limits := book.Limits{Orders: l.Orders, Levels: l.Levels, Books: max(l.Contracts, uint32(v.lastContract))}
	if err := v.books.SetLimits(limits); err != nil {
		return err
	}
	handles := int(limits.Handles()) + 1
	arena.Fit(&v.pool, &v.orders, handles)
	arena.Fit(&v.pool, &v.refs, handles)
	arena.Fit(&v.pool, &v.doomed, handles)
	arena.Fit(&v.pool, &v.stakes, int(l.Positions)+1)
	arena.Fit(&v.pool, &v.accounts, int(l.Accounts)+1)
	arena.Fit(&v.pool, &v.contracts, int(l.Contracts)+1)
	arena.Fit(&v.pool, &v.protections, int(l.Protections)+1)
	v.byClientID.Fit(&v.pool, index.Slot(limits.Handles()))
	v.byHolder.Fit(&v.pool, index.Slot(l.Positions))
	v.limits = *l
	return v.pool.Err()
}

func (v *Venue) restart(m *msg.Restart) {
	for id := msg.ContractID(1); id <= v.lastContract && m.CancelOrders != msg.BoolFalse; id++ {
		v.cancelBook(id, msg.CauseRestart, everyOrder)
	}
}
