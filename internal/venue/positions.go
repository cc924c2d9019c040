package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// positionLimits are a product's, for each controller. Zero sets none.
type positionLimits struct{ net, primary, reportable, accountable book.Lots }

func (v *Venue) setPositionLimits(m *msg.SetPositionLimits) msg.Reason {
	switch {
	case !v.knownProduct(m.Product):
		return msg.ReasonUnknownProduct
	case min(m.NetLimit, m.PrimaryLimit, m.Reportable, m.Accountable) < 0:
		return msg.ReasonBadMessage
	}
	v.products[m.Product].positions = positionLimits{m.NetLimit, m.PrimaryLimit, m.Reportable, m.Accountable}
	v.reviewProduct(m.Product)
	return msg.ReasonNone
}

// checkPositions checks a watched stake's open orders on one side, with more besides.
func (v *Venue) checkPositions(s stakeID, side book.Side, more book.Lots) msg.Reason {
	o := &v.oversight[s]
	if o.legs[0] != 0 {
		for leg, at := range o.legs {
			if why := v.checkContract(at, legSide(leg, side), more); why != msg.ReasonNone {
				return why
			}
		}
		return msg.ReasonNone
	}
	if why := v.checkContract(s, side, more); why != msg.ReasonNone {
		return why
	}
	st := &v.stakes[s]
	if o.inProduct != 0 {
		limit := v.productOf(st.contract).positions.net
		if why := v.checkTally(o.inProduct, &v.tallies[o.inContract].Position, side, more, limit, msg.ReasonPositionLimit); why != msg.ReasonNone {
			return why
		}
	}
	return v.checkTally(o.ofClient, &st.Position, side, more, o.allowance, msg.ReasonAllowance)
}

// checkContract applies the limits that concern one contract alone.
func (v *Venue) checkContract(s stakeID, side book.Side, more book.Lots) msg.Reason {
	st, t := &v.stakes[s], v.oversight[s].inContract
	if more > st.Room(side) {
		return msg.ReasonQtyOverflow
	}
	if reach := st.Reach(side, more); reach > 0 && v.accounts[st.account].closingOnly {
		open := st.Open[side&1] + more
		return breach(v, msg.ReasonClosingOnly, open, max(0, open-reach))
	} else if reach > 0 && v.oversight[s].unapproved {
		return msg.ReasonNotApproved
	}
	var limit book.Lots
	if p := v.productOf(st.contract); p.primary == st.contract {
		limit = p.positions.primary
	}
	return v.checkTally(t, &v.tallies[t].Position, side, more, limit, msg.ReasonPrimaryLimit)
}

// checkTally holds a tally to a limit, unless the orders only close the position in their own contract.
func (v *Venue) checkTally(id tallyID, own *risk.Position, side book.Side, more, limit book.Lots, why msg.Reason) msg.Reason {
	switch t := &v.tallies[id]; {
	case id == 0:
	case more > 0 && more > t.Room(side):
		return msg.ReasonQtyOverflow
	case limit != 0 && t.Reach(side, more) > limit && own.Reach(side, more) > 0:
		return breach(v, why, t.Reach(side, more), limit)
	}
	return msg.ReasonNone
}

func (v *Venue) restrict(m *msg.Restrict) msg.Reason {
	if !v.knownAccount(m.Account) {
		return msg.ReasonUnknownAccount
	}
	v.accounts[m.Account].closingOnly = m.ClosingOnly != msg.BoolFalse
	v.reviewAccount(m.Account)
	return msg.ReasonNone
}
