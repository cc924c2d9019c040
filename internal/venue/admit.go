package venue

import (
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// admit checks that the sender may trade an account.
func (v *Venue) admit(id msg.AccountID) msg.Reason {
	if id-1 >= v.lastAccount || v.accounts[id].disabled {
		return msg.ReasonUnknownAccount
	}
	from := v.current.from.User
	if u := v.sender(); u.role == msg.RoleTrader && u.firm == v.accounts[id].firm && !u.narrowed || from == 0 || v.mayTrade(from, id) {
		return msg.ReasonNone
	}
	return msg.ReasonNotPermitted
}

// admitCancel also lets the operator and the account's clearing firm or settlement agent through.
func (v *Venue) admitCancel(id msg.AccountID) msg.Reason {
	why := v.admit(id)
	if why == msg.ReasonNotPermitted && v.oversees(v.current.from.User, id) {
		return msg.ReasonNone
	}
	return why
}

// sender returns the user who sent the current command. The venue itself, and a
// number never defined, get user 0, who has no role.
func (v *Venue) sender() *user {
	if who := v.current.from.User; int(who) < len(v.users) {
		return &v.users[who]
	}
	return &v.users[0]
}

func (v *Venue) mayTrade(who msg.UserID, id msg.AccountID) bool {
	if int(who) >= len(v.users) {
		return false
	}
	u := &v.users[who]
	if u.role != msg.RoleTrader || u.firm != v.accounts[id].firm {
		return u.role == msg.RoleDesk
	}
	if !u.narrowed {
		return true
	}
	_, listed := slices.BinarySearch(u.accounts, id)
	return listed
}

// reachOf returns the accounts in which a user may have orders.
func (v *Venue) reachOf(u *user) []msg.AccountID {
	if u.role != msg.RoleDesk {
		return v.firms[u.firm].accounts
	}
	all := make([]msg.AccountID, v.lastAccount)
	for i := range all {
		all[i] = msg.AccountID(i + 1)
	}
	return all
}

func (v *Venue) oversees(who msg.UserID, id msg.AccountID) bool {
	if int(who) >= len(v.users) {
		return false
	}
	u := &v.users[who]
	acct := &v.accounts[id]
	return who == 0 || u.role == msg.RoleOperator ||
		u.role == msg.RoleClearing && u.firm == acct.clearingFirm || u.role == msg.RoleAgent && u.firm == acct.agent
}
