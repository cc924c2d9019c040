package venue

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A Holding is an account's position in one contract.
type Holding struct {
	risk.Position
	Contract msg.ContractID
}

// Account returns an account's credit, and fills into with its positions that are not flat and empty.
func (v *Venue) Account(into []Holding, id msg.AccountID) (risk.Credit, []Holding) {
	if !v.knownAccount(id) {
		return risk.Credit{}, into
	}
	for s := v.accounts[id].stakes; s != 0 && len(into) < cap(into); s = v.stakes[s].next {
		if st := &v.stakes[s]; st.Position != (risk.Position{}) {
			into = append(into, Holding{st.Position, st.contract})
		}
	}
	return v.accounts[id].credit, into
}

// Blocks says who has thrown an account's kill switch.
type Blocks struct{ Firm, ClearingFirm, Operator bool }

// Blocks reads an account's kill switch.
func (v *Venue) Blocks(id msg.AccountID) Blocks {
	if !v.knownAccount(id) {
		return Blocks{}
	}
	by := v.accounts[id].killedBy
	return Blocks{by&byFirm != 0, by&byClearingFirm != 0, by&byOperator != 0}
}

// A ProtectionStatus is an account's protection in one product. It is zero if there is none.
type ProtectionStatus struct {
	risk.Limits
	Tripped bool
}

// Protections puts each of an account's protections at its product's number in byProduct, if that is long enough.
func (v *Venue) Protections(byProduct []ProtectionStatus, id msg.AccountID) {
	if !v.knownAccount(id) {
		return
	}
	for at := v.accounts[id].protections; at != 0; at = v.protections[at].next {
		if p := &v.protections[at]; int(p.product) < len(byProduct) {
			byProduct[p.product] = ProtectionStatus{p.Limits, p.tripped}
		}
	}
}

// A Standing is what others have decided about an account.
type Standing struct {
	ClosingOnly, GuaranteeRevoked bool
	Narrowed                      bool                         // to the products in Allowances
	Allowances                    []msg.SetAllowancesAllowance // never changed afterwards
}

// Standing reads an account's standing.
func (v *Venue) Standing(id msg.AccountID) (s Standing) {
	if !v.knownAccount(id) {
		return s
	}
	return Standing{v.accounts[id].closingOnly, v.accounts[id].guaranteeRevoked, v.allowances[id].narrowed, v.allowances[id].list}
}

// A LargePosition is a controller's position at or above a level.
type LargePosition struct {
	Account  msg.AccountID // one of the controller's
	Product  msg.ProductID
	Contract msg.ContractID // zero is all maturities
	Net      msg.Lots
	Level    msg.Level
}

// LargePositions fills into with those that are reportable or accountable.
func (v *Venue) LargePositions(into []LargePosition) []LargePosition {
	for id := tallyID(1); id <= v.lastTally && len(into) < cap(into); id++ {
		t := &v.tallies[id]
		if level, _ := v.levelOf(t); level != msg.LevelNone {
			into = append(into, LargePosition{t.account, t.key.product, t.key.contract, t.Net, level})
		}
	}
	return into
}
