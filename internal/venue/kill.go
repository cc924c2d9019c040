package venue

import "github.com/outcry/outcry/internal/msg"

// An authority is a set of those who can throw an account's kill switch. Each may
// lift its own block and those of the ones before it, so a firm cannot undo its clearing firm's.
type authority uint8

const (
	byFirm         authority = 1 << iota
	byClearingFirm           // or settlement agent
	byOperator
)

// authorityOver returns the sender's standing with an account, or zero.
func (v *Venue) authorityOver(id msg.AccountID) authority {
	switch who := v.current.from.User; {
	case v.mayTrade(who, id):
		return byFirm
	case !v.oversees(who, id):
		return 0
	case !v.operates():
		return byClearingFirm
	}
	return byOperator
}

func (v *Venue) killSwitch(m *msg.KillSwitch) msg.Reason {
	sender, reset := v.sender(), m.Reset != msg.BoolFalse
	one := [1]msg.AccountID{m.Account}
	accounts, firmID := one[:], m.Firm
	if firmID == 0 && sender.role == msg.RoleTrader {
		firmID = sender.firm
	}
	switch {
	case m.Account > v.lastAccount:
		return msg.ReasonUnknownAccount
	case m.Account != 0:
	case !v.knownFirm(firmID):
		return msg.ReasonUnknownFirm
	default:
		accounts = v.firms[firmID].accounts
	}

	var rank authority
	for _, id := range accounts {
		by := v.authorityOver(id)
		if reset && by != 0 && v.accounts[id].killedBy >= 2*by {
			return msg.ReasonNotPermitted
		}
		rank |= by
	}
	if rank == 0 {
		return msg.ReasonNotPermitted
	}
	for _, id := range accounts {
		if v.authorityOver(id) == 0 {
			continue
		}
		if v.accounts[id].killedBy.throw(rank, reset); !reset {
			v.cancelAccount(id, msg.CauseKillSwitch, everyOrder)
			v.leaveDeals(id)
		}
	}
	// Whoever speaks for the whole firm also blocks the accounts that it opens later.
	if m.Account == 0 && rank != byClearingFirm && !sender.narrowed {
		v.firms[firmID].killedBy.throw(rank, reset)
	}
	return msg.ReasonNone
}

func (a *authority) throw(by authority, reset bool) {
	if reset {
		*a &^= 2*by - 1
	} else {
		*a |= by
	}
}
