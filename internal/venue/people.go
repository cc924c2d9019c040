package venue

import (
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

const maxCTI = 4

type account struct {
	credit                        risk.Credit
	maxValue                      risk.Amount // zero sets no limit
	stakes                        stakeID     // the newest; the rest follow through stake.next
	recent                        stakeID     // the last one used, which saves a lookup
	orders, maxOrders             uint32      // live; zero sets no limit
	owner                         book.Owner
	firm, clearingFirm            msg.FirmID
	agent, primeBroker, broker    msg.FirmID
	controller                    msg.ControllerID
	protections                   protectionID // the newest; the rest follow through protection.next
	customer                      customer
	killedBy                      authority
	disabled, suspended, bunched  bool
	closingOnly, guaranteeRevoked bool
	name                          msg.Name
}

type firm struct {
	accounts []msg.AccountID
	killedBy authority // what a new account of the firm starts with

	entity      msg.Entity
	usPerson    bool
	lei         msg.LEI
	affiliation msg.Name
	agreements  []msg.FirmID
	deals       uint32 // that it opened and the venue still holds

	ineligible, suspended, noAgreement, adviser, mayBunch bool
}

type user struct {
	accounts      []msg.AccountID // sorted
	firm          msg.FirmID
	role          msg.Role
	narrowed      bool
	keepsOrders   bool
	dayOrdersOnly bool
	lastRequest   msg.RequestID // over the binary protocol
}

// maxFirms bounds the numbers of firms.
const maxFirms = 1 << 20

// meetFirm makes sure that a firm has a record, whichever definition names it first.
func (v *Venue) meetFirm(id msg.FirmID) msg.Reason {
	if id > maxFirms {
		return msg.ReasonBadMessage
	}
	v.firms = append(v.firms, make([]firm, max(0, int(id)+1-len(v.firms)))...)
	return msg.ReasonNone
}

func (v *Venue) knownFirm(id msg.FirmID) bool { return id != 0 && int(id) < len(v.firms) }

func (v *Venue) defineFirm(m *msg.DefineFirm) msg.Reason {
	if m.Firm == 0 || m.Entity > msg.EntityDealer || v.meetFirm(m.Firm) != msg.ReasonNone {
		return msg.ReasonBadMessage
	}
	f := &v.firms[m.Firm]
	was := *f
	f.entity, f.lei, f.affiliation = m.Entity, m.LEI, m.Affiliation
	f.usPerson, f.adviser, f.mayBunch = m.USPerson != msg.BoolFalse, m.Adviser != msg.BoolFalse, m.MayBunch != msg.BoolFalse
	f.ineligible, f.suspended, f.noAgreement = m.Ineligible != msg.BoolFalse, m.Suspended != msg.BoolFalse, m.NoAgreement != msg.BoolFalse
	if f.ineligible != was.ineligible || f.suspended != was.suspended || f.noAgreement != was.noAgreement || f.mayBunch != was.mayBunch {
		v.reviewEligibility()
	}
	return msg.ReasonNone
}

func (v *Venue) setAgreements(m *msg.SetAgreements, others []msg.SetAgreementsFirm) msg.Reason {
	agreements := make([]msg.FirmID, len(others))
	for i, other := range others {
		agreements[i] = other.Firm
	}
	if !v.knownFirm(m.Firm) || slices.ContainsFunc(agreements, func(id msg.FirmID) bool { return !v.knownFirm(id) }) {
		return msg.ReasonUnknownFirm
	}
	v.firms[m.Firm].agreements = agreements
	return msg.ReasonNone
}

// knownAccount, like knownContract and knownProduct, refuses 0 by letting it wrap round.
func (v *Venue) knownAccount(id msg.AccountID) bool { return id-1 < v.lastAccount }

func (v *Venue) defineAccount(m *msg.DefineAccount) msg.Reason {
	switch {
	case m.Account == 0 || m.Account > v.lastAccount+1 || book.Owner(m.Owner) > book.MaxOwner || m.CTI > maxCTI || m.Origin > msg.OriginCustomer,
		m.ClearingFirm != 0 && m.SettlementAgent != 0:
		return msg.ReasonBadMessage
	case m.Account > v.lastAccount && uint32(m.Account) > v.limits.Accounts:
		return msg.ReasonAccountsFull
	case v.meetFirm(max(m.Firm, m.ClearingFirm, m.SettlementAgent, m.PrimeBroker, m.Broker)) != msg.ReasonNone:
		return msg.ReasonBadMessage
	}
	acct := &v.accounts[m.Account]
	if known := m.Account <= v.lastAccount; !known || m.Firm != acct.firm {
		if old := &v.firms[acct.firm]; known {
			old.accounts = slices.DeleteFunc(old.accounts, func(id msg.AccountID) bool { return id == m.Account })
		}
		v.firms[m.Firm].accounts = append(v.firms[m.Firm].accounts, m.Account)
		acct.killedBy |= v.firms[m.Firm].killedBy
	}
	v.lastAccount = max(v.lastAccount, m.Account)
	// An order keeps the owner that it was entered with, and so could not stay.
	if m.Disabled != msg.BoolFalse || book.Owner(m.Owner) != acct.owner || m.Firm != acct.firm {
		v.cancelAccount(m.Account, msg.CauseDisabled, everyOrder)
		v.leaveDeals(m.Account)
	}
	// What one clearing firm or prime broker decided does not bind the next.
	acct.guaranteeRevoked = acct.guaranteeRevoked && m.ClearingFirm == acct.clearingFirm
	if m.PrimeBroker != acct.primeBroker {
		delete(v.allowances, m.Account)
	}
	former := acct.controller
	acct.agent, acct.primeBroker, acct.controller = m.SettlementAgent, m.PrimeBroker, m.Controller
	acct.broker, acct.bunched = m.Broker, m.Bunched != msg.BoolFalse
	acct.maxOrders, acct.suspended = m.MaxOpenOrders, m.Suspended != msg.BoolFalse
	acct.maxValue, acct.owner, acct.firm, acct.clearingFirm = risk.Amount(m.MaxOrderValue), book.Owner(m.Owner), m.Firm, m.ClearingFirm
	acct.customer, acct.disabled, acct.name = customerOf(m.CTI, m.Origin), m.Disabled != msg.BoolFalse, m.Name
	v.reviewAccount(m.Account)
	if former != 0 && former != m.Controller && acct.stakes != 0 { // its positions may have offset those of the accounts that it leaves
		v.review(func(st *stake) bool { return v.accounts[st.account].controller == former })
	}
	return msg.ReasonNone
}

func (v *Venue) defineUser(m *msg.DefineUser, accounts []msg.DefineUserAccount) msg.Reason {
	if m.User == 0 || int(m.User) > len(v.users) || m.Role > msg.RoleBroker || v.meetFirm(m.Firm) != msg.ReasonNone {
		return msg.ReasonBadMessage
	}
	u := user{firm: m.Firm, role: m.Role, narrowed: m.Narrowed != msg.BoolFalse, keepsOrders: m.KeepsOrders != msg.BoolFalse}
	if u.dayOrdersOnly = m.DayOrdersOnly != msg.BoolFalse; m.Suspended != msg.BoolFalse {
		u.role = msg.RoleDisabled
	}
	for _, entry := range accounts {
		u.accounts = append(u.accounts, entry.Account)
	}
	slices.Sort(u.accounts)
	if int(m.User) == len(v.users) {
		v.users = append(v.users, u)
		return msg.ReasonNone
	}
	reach := v.reachOf(&v.users[m.User])
	u.lastRequest = v.users[m.User].lastRequest
	v.users[m.User] = u
	for _, id := range reach {
		if !v.mayTrade(m.User, id) {
			v.cancelAccount(id, msg.CauseDisabled, func(h book.Handle) bool { return v.orders[h].user == m.User })
		}
	}
	v.withdrawQuotes(func(_ *deal, o *offer) bool { return o.from.User == m.User && !v.mayTrade(m.User, o.account) })
	return msg.ReasonNone
}
