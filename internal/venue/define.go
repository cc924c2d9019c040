package venue

import (
	"math"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

const maxCTI = 4

// A contract is a DefineContract in the form that orders are checked against.
type contract struct {
	terms          risk.Terms
	maxValue       risk.Amount // zero sets no limit
	minQty, maxQty book.Lots
	minPrice       book.Price
	product        msg.ProductID
	disabled       bool
	stamp          uint64 // scratch for finding repeats in a mass quote
	defined        msg.DefineContract
}

type account struct {
	credit             risk.Credit
	maxValue           risk.Amount // zero sets no limit
	stakes             stakeID     // the newest; the rest follow through stake.next
	recent             stakeID     // the last one used, which saves a lookup
	owner              book.Owner
	firm, clearingFirm msg.FirmID
	protections        protectionID // the newest; the rest follow through protection.next
	customer           customer
	killedBy           authority
	disabled           bool
	name               msg.Name
}

type firm struct {
	accounts []msg.AccountID
	killedBy authority // what a new account of the firm starts with
}

type user struct {
	accounts    []msg.AccountID // sorted
	firm        msg.FirmID
	role        msg.Role
	narrowed    bool
	keepsOrders bool
	lastRequest msg.RequestID // over the binary protocol
}

func decimalOf(d msg.Decimal) decimal.Decimal { return decimal.New(d.Mantissa, int32(d.Exponent)) }

func termsOf(m *msg.DefineContract) (_ risk.Terms, fits bool) {
	return risk.NewTerms(decimalOf(m.Tick), decimalOf(m.Lot), decimalOf(m.ContractSize), decimalOf(m.MarginRate), m.Quoted != msg.QuotedAsPrice)
}

func (v *Venue) setContract(m *msg.DefineContract, terms risk.Terms) {
	c := &v.contracts[m.Contract]
	*c = contract{
		terms: terms, maxValue: risk.Amount(m.MaxOrderValue), minQty: m.MinQty, maxQty: m.MaxOrderQty,
		minPrice: m.MinPrice, product: m.Product, disabled: m.Disabled != msg.BoolFalse, defined: *m,
	}
	if c.maxQty == 0 {
		c.maxQty = math.MaxInt64
	}
	v.lastContract, v.lastProduct = max(v.lastContract, m.Contract), max(v.lastProduct, m.Product)
	v.books.SetGrowthKeepsPlace(bookOf(m.Contract), m.SizeIncreaseKeepsPriority != msg.BoolFalse)
}

func (v *Venue) defineContract(m *msg.DefineContract) msg.Reason {
	known := m.Contract <= v.lastContract
	switch {
	case m.Contract == 0 || m.Contract > v.lastContract+1 || m.Product > v.lastProduct+1,
		min(m.Tick.Mantissa, m.Lot.Mantissa, m.ContractSize.Mantissa) <= 0 || m.MarginRate.Mantissa < 0 || m.MaxOrderQty < 0:
		return msg.ReasonBadMessage
	case !known && uint32(m.Contract) > v.limits.Contracts:
		return msg.ReasonContractsFull
	}
	c := &v.contracts[m.Contract]
	if known && (m.Tick != c.defined.Tick || m.Lot != c.defined.Lot) {
		return msg.ReasonTermsFixed
	}
	terms, fits := termsOf(m)
	if !fits {
		return msg.ReasonValueOverflow
	}
	if known && terms != c.terms {
		v.recharge(m.Contract, terms)
	}
	regrouped := known && m.Product != c.product
	if regrouped { // quotes were entered under the old product's protection
		v.cancelBook(m.Contract, msg.CauseDisabled, func(h book.Handle) bool { return v.orders[h].marks&isQuote != 0 })
	}
	v.setContract(m, terms)
	for s := stakeID(1); regrouped && s <= v.lastStake; s++ {
		if st := &v.stakes[s]; st.contract == m.Contract {
			st.protection = v.protectionOf(st.account, m.Product)
		}
	}
	if c.disabled {
		v.cancelBook(m.Contract, msg.CauseDisabled, everyOrder)
	}
	v.list(msg.Party{}, m.Contract)
	return msg.ReasonNone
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

func (v *Venue) defineAccount(m *msg.DefineAccount) msg.Reason {
	switch {
	case m.Account == 0 || m.Account > v.lastAccount+1 || book.Owner(m.Owner) > book.MaxOwner || m.CTI > maxCTI || m.Origin > msg.OriginCustomer:
		return msg.ReasonBadMessage
	case m.Account > v.lastAccount && uint32(m.Account) > v.limits.Accounts:
		return msg.ReasonAccountsFull
	case v.meetFirm(m.Firm) != msg.ReasonNone:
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
	}
	acct.maxValue, acct.owner, acct.firm, acct.clearingFirm = risk.Amount(m.MaxOrderValue), book.Owner(m.Owner), m.Firm, m.ClearingFirm
	acct.customer, acct.disabled, acct.name = customerOf(m.CTI, m.Origin), m.Disabled != msg.BoolFalse, m.Name
	return msg.ReasonNone
}

func (v *Venue) defineUser(m *msg.DefineUser, accounts []msg.DefineUserAccount) msg.Reason {
	if m.User == 0 || int(m.User) > len(v.users) || m.Role > msg.RoleDropCopy || v.meetFirm(m.Firm) != msg.ReasonNone {
		return msg.ReasonBadMessage
	}
	u := user{firm: m.Firm, role: m.Role, narrowed: m.Narrowed != msg.BoolFalse, keepsOrders: m.KeepsOrders != msg.BoolFalse}
	for _, entry := range accounts {
		u.accounts = append(u.accounts, entry.Account)
	}
	slices.Sort(u.accounts)
	if int(m.User) == len(v.users) {
		v.users = append(v.users, u)
		return msg.ReasonNone
	}
	oldFirm := v.users[m.User].firm
	u.lastRequest = v.users[m.User].lastRequest
	v.users[m.User] = u
	for _, id := range v.firms[oldFirm].accounts {
		if !v.mayTrade(m.User, id) {
			v.cancelAccount(id, msg.CauseDisabled, func(h book.Handle) bool { return v.orders[h].user == m.User })
		}
	}
	return msg.ReasonNone
}
