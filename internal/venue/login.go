package venue

import (
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A session here is one user on one channel, and so is named by a msg.Party. The type of that name is a work-up's.

// repeated ignores a binary request whose number is not above its user's last, which makes a resend harmless.
func (v *Venue) repeated() bool {
	sender := v.sender()
	if v.current.id > sender.lastRequest {
		sender.lastRequest = v.current.id
		return false
	}
	e := v.Out.Repeated(v.current.from)
	e.Time, e.Ignored, e.LastRequest = v.clock, v.current.id, sender.lastRequest
	return true
}

// openSession tells a session the numbers that it needs.
func (v *Venue) openSession() {
	to, sender := v.current.from, v.sender()
	for id := msg.ContractID(1); id <= v.lastContract; id++ {
		if v.listed(id) {
			v.list(to, id)
		}
	}
	name := func(id msg.AccountID) {
		acct := &v.accounts[id]
		copies := sender.role == msg.RoleDropCopy && slices.Contains([]msg.FirmID{acct.firm, acct.clearingFirm, acct.agent}, sender.firm) ||
			sender.role == msg.RolePrimeBroker && sender.firm == acct.primeBroker || sender.role == msg.RoleBroker && sender.firm == acct.broker
		if !acct.disabled && (copies || v.mayTrade(to.User, id) || v.oversees(to.User, id)) {
			*v.Out.AccountListed(to) = msg.AccountListed{Account: id, Firm: acct.firm, Name: acct.name}
		}
	}
	if sender.role == msg.RoleTrader {
		for _, id := range v.firms[sender.firm].accounts {
			name(id)
		}
	} else {
		for id := msg.AccountID(1); id <= v.lastAccount; id++ {
			name(id)
		}
	}
	*v.Out.SessionOpened(to) = msg.SessionOpened{Time: v.clock, LastRequest: sender.lastRequest}
}

func (v *Venue) closeSession() {
	sender := v.sender()
	ends := func(id msg.ContractID) bool {
		return !sender.keepsOrders || v.productOf(id).rules.EndsWithSession != msg.BoolFalse
	}
	for _, id := range v.reachOf(sender) {
		v.cancelAccount(id, msg.CauseDisconnect, func(h book.Handle) bool {
			o := &v.orders[h]
			return o.party() == v.current.from && ends(v.stakes[o.stake].contract)
		})
	}
	v.withdrawQuotes(func(d *deal, o *offer) bool {
		return o.from == v.current.from && slices.ContainsFunc(d.legs, func(l leg) bool { return ends(l.Contract) })
	})
}
