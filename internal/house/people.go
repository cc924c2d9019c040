package house

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// An origin says whose money it is. Money never passes between a firm's origins.
type origin string

const (
	ofHouse    origin = "house"
	ofCustomer origin = "customer"
	uncleared  origin = "uncleared" // a settlement agent's clients
)

type account struct {
	Name                 string
	Firm, Clearer, Agent msg.FirmID
	Origin               msg.Origin
	CTI                  msg.CTI
	Disabled, Approved   bool
	AgentMargin          decimal.Decimal // the rate that its agent asks
}

type user struct {
	Name     string
	Role     msg.Role
	Firm     msg.FirmID
	Narrowed bool
	Accounts []msg.DefineUserAccount
}

// A holder is an account as one member carries it, in one origin. The zero holder is the house itself.
type holder struct {
	Firm    msg.FirmID
	Origin  origin
	Account msg.AccountID
}

func (x holder) compare(y holder) int {
	return cmp.Or(cmp.Compare(x.Account, y.Account), cmp.Compare(x.Firm, y.Firm), cmp.Compare(x.Origin, y.Origin))
}

func (x holder) ledger() ledgerKey { return ledgerKey{x.Firm, x.Origin} }

func originOf(o msg.Origin) origin {
	if o == msg.OriginHouse {
		return ofHouse
	}
	return ofCustomer
}

// holderOf returns who carries an account's new trades in a contract. An account with no agent is its own firm's to settle.
func (h *House) holderOf(id msg.AccountID, c *contract, given msg.Origin) holder {
	a := h.Accounts[id]
	if c.bilateral() {
		return holder{cmp.Or(a.Agent, a.Firm), uncleared, id}
	}
	return holder{cmp.Or(a.Clearer, a.Firm), originOf(cmp.Or(given, a.Origin)), id}
}

func (h *House) defineAccount(m *msg.DefineAccount) {
	a := cmp.Or(h.Accounts[m.Account], new(account))
	if a.Agent != m.SettlementAgent {
		a.AgentMargin = decimal.Zero
	}
	a.Name, a.Firm, a.Clearer, a.Agent = m.Name.String(), m.Firm, m.ClearingFirm, m.SettlementAgent
	a.Origin, a.CTI, a.Disabled = m.Origin, m.CTI, m.Disabled != msg.BoolFalse
	h.Accounts[m.Account], h.accountNamed[a.Name] = a, m.Account
}

// user returns one with no rights for a number that was never defined. The venue itself, 0, is an operator.
func (h *House) user(id msg.UserID) *user {
	if id == 0 {
		return &user{Role: msg.RoleOperator}
	}
	return cmp.Or(h.Users[id], new(user))
}

func (u *user) operates() bool { return u.Role == msg.RoleOperator }

// keeps reports whether a ledger is the user's business: the operator's, its member's or its agent's.
func (u *user) keeps(l ledgerKey) bool {
	return u.operates() || u.Firm == l.Firm && (u.Role == msg.RoleClearing && l.Origin != uncleared || u.Role == msg.RoleAgent && l.Origin == uncleared)
}

// actsFor is keeps, or else whether the user trades the account.
func (h *House) actsFor(u *user, x holder) bool {
	return u.keeps(x.ledger()) || u.Role == msg.RoleTrader && x.Account != 0 && u.Firm == h.Accounts[x.Account].Firm &&
		(!u.Narrowed || slices.Contains(u.Accounts, msg.DefineUserAccount{Account: x.Account}))
}

// Keeps returns the test of whether a user may read a member's statement in an origin. It stays valid outside any lock on the house.
func (h *House) Keeps(id msg.UserID) func(member, origin string) bool {
	u := h.user(id)
	own := h.Firms[u.Firm]
	return func(member, of string) bool {
		return u.operates() || member == own && u.keeps(ledgerKey{u.Firm, origin(of)})
	}
}
