package house

import (
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk/clearing"
)

// homeTranche is that of the exchange's own products.
const homeTranche = "home"

// A member is a firm that clears, or has a deposit in the guaranty fund.
type member struct {
	Firm                   msg.FirmID
	Deposits, Requirements clearing.ByTranche
	Assessed               []assessment

	Lost    clearing.ByTranche // in the last cycle, and in all since if it is in default; a gain is negative
	Cleared map[string]bool    // the tranches in which it has had positions
	Carries map[origin]bool    // where it had any at the last daily cycle
	Filed   map[msg.Moment]bool
	Misses  []miss
}

type assessment struct {
	Date      msg.Date
	Defaulter msg.FirmID
	Declared  msg.Time
	Tranche   string
	Amount    money
}

func (h *House) member(firm msg.FirmID) *member {
	if h.Members[firm] == nil {
		h.Members[firm] = &member{
			Firm: firm, Deposits: clearing.ByTranche{}, Requirements: clearing.ByTranche{}, Lost: clearing.ByTranche{},
			Cleared: map[string]bool{}, Carries: map[origin]bool{}, Filed: map[msg.Moment]bool{},
		}
	}
	return h.Members[firm]
}

// tranche reads one that some contract is in, or the home tranche.
func (a *args) tranche(name string) string {
	known := map[string]bool{homeTranche: true}
	for _, c := range a.h.Contracts {
		if c.novated() {
			known[c.Tranche.String()] = true
		}
	}
	return a.choice(name, slices.Sorted(maps.Keys(known))...)
}

// guaranty sets a member's deposit in a tranche, and what is required of it, which at first is that deposit.
func (h *House) guaranty(a *args) result {
	firm, tranche := a.firm("member"), a.tranche("tranche")
	deposit, required := optional(a, "deposit", a.amount), optional(a, "requirement", a.amount)
	if !a.has("deposit") && !a.has("requirement") {
		a.refuse(malformed, "give a deposit, a requirement or both")
	}
	if a.refused() {
		return nil
	}
	m := h.member(firm)
	if a.has("deposit") {
		m.Deposits[tranche] = deposit
	}
	if _, set := m.Requirements[tranche]; a.has("requirement") {
		m.Requirements[tranche] = required
	} else if !set {
		m.Requirements[tranche] = deposit
	}
	return resultOf(h.depositView(m, tranche))
}

func (h *House) reserve(a *args) result {
	amount := a.amount("amount")
	if a.refused() {
		return nil
	}
	h.Reserve = amount
	return h.fundView(a.by)
}

// A DepositView is a member's part of one tranche of the guaranty fund.
type DepositView struct {
	Member      string `json:"member"`
	Tranche     string `json:"tranche"`
	Deposit     money  `json:"deposit"`
	Requirement money  `json:"requirement"`
	Shortfall   money  `json:"shortfall"`
}

func (h *House) depositView(m *member, tranche string) DepositView {
	return DepositView{h.Firms[m.Firm], tranche, m.Deposits[tranche], m.Requirements[tranche], m.Requirements[tranche].Over(m.Deposits[tranche])}
}

// A FundView is the reserve fund, and the deposits that one user may see.
type FundView struct {
	Reserve  money         `json:"reserve_fund"`
	Deposits []DepositView `json:"deposits"`
}

func (h *House) fundView(u *user) result {
	deposits := []DepositView{}
	for _, m := range inOrder(h.Members) {
		for _, tranche := range slices.Sorted(maps.Keys(m.Requirements)) {
			if u.keeps(ledgerKey{m.Firm, ofHouse}) {
				deposits = append(deposits, h.depositView(m, tranche))
			}
		}
	}
	return resultOf(FundView{h.Reserve, deposits})
}
