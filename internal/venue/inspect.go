package venue

import (
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A NamedOrder is a live order with its client's id.
type NamedOrder struct {
	OrderStatus
	ClientID msg.ClientID
}

// LiveOrders fills into with an account's orders in one contract, or in any if that is zero.
// It looks at no order that it does not return.
func (v *Venue) LiveOrders(into []NamedOrder, id msg.AccountID, contract msg.ContractID) []NamedOrder {
	if id-1 >= v.lastAccount {
		return into
	}
	for s := v.accounts[id].stakes; s != 0; s = v.stakes[s].next {
		st := &v.stakes[s]
		if contract != 0 && contract != st.contract {
			continue
		}
		for _, h := range st.newest {
			for ; h != 0 && len(into) < cap(into); h = v.orders[h].older {
				into = append(into, NamedOrder{v.statusOf(h), v.orders[h].clientID})
			}
		}
	}
	return into
}

// Blocks says who has thrown an account's kill switch.
type Blocks struct{ Firm, ClearingFirm, Operator bool }

// Blocks reads an account's kill switch.
func (v *Venue) Blocks(id msg.AccountID) Blocks {
	if id-1 >= v.lastAccount {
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
	if id-1 >= v.lastAccount {
		return
	}
	for at := v.accounts[id].protections; at != 0; at = v.protections[at].next {
		if p := &v.protections[at]; int(p.product) < len(byProduct) {
			byProduct[p.product] = ProtectionStatus{p.Limits, p.tripped}
		}
	}
}
