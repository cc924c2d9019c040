package venue

import (
	"slices"

	"github.com/outcry/outcry/internal/msg"
)

// allowances are what a prime broker lets a client trade.
type allowances struct {
	list     []msg.SetAllowancesAllowance
	narrowed bool
}

func (v *Venue) setAllowances(m *msg.SetAllowances, list []msg.SetAllowancesAllowance) msg.Reason {
	switch sender := v.sender(); {
	case !v.knownAccount(m.Account):
		return msg.ReasonUnknownAccount
	case !v.operates() && (sender.role != msg.RolePrimeBroker || sender.firm != v.accounts[m.Account].primeBroker):
		return msg.ReasonNotPermitted
	}
	seen := map[msg.ProductID]bool{}
	for _, a := range list {
		switch {
		case !v.knownProduct(a.Product):
			return msg.ReasonUnknownProduct
		case a.MaxQty < 0 || seen[a.Product]:
			return msg.ReasonBadMessage
		}
		seen[a.Product] = true
	}
	if delete(v.allowances, m.Account); len(list) > 0 || m.Narrowed != msg.BoolFalse {
		v.allowances[m.Account] = allowances{slices.Clone(list), m.Narrowed != msg.BoolFalse}
	}
	v.reviewAccount(m.Account)
	return msg.ReasonNone
}
