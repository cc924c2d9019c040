package venue

import (
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// house is what trading must know of clearing. It reaches orders only through their stakes' oversight.
type house struct {
	defaulted  map[msg.FirmID]bool
	approved   map[msg.AccountID]bool
	delivering map[msg.ContractID]bool
	moves      uint64 // made so far
}

func newHouse() house {
	return house{defaulted: map[msg.FirmID]bool{}, approved: map[msg.AccountID]bool{}, delivering: map[msg.ContractID]bool{}}
}

func (h *house) state(c *snap.Codec) {
	member := func(in *bool) { c.Bool(in) }
	snap.Map(c, h.defaulted, member)
	snap.Map(c, h.approved, member)
	snap.Map(c, h.delivering, member)
	snap.Int(c, &h.moves)
}

// include puts a key in a set or takes it out, and reports whether that changed the set.
func include[K comparable](set map[K]bool, key K, in bool) (changed bool) {
	changed = set[key] != in
	if delete(set, key); in {
		set[key] = true
	}
	return changed
}

// clear runs a command of the clearing house's. Most of what they say is for the house, which follows the events.
func (v *Venue) clear(m msg.Message) msg.Reason {
	switch t, role := m.Template(), v.sender().role; {
	case t == msg.InstructID && (v.operates() || role == msg.RoleClearing || role == msg.RoleAgent || role == msg.RoleTrader):
	case !v.operates():
		return msg.ReasonNotPermitted
	case t == msg.ApproveDeliveryID:
		return v.approveDelivery(m.ApproveDelivery())
	case t == msg.DeclareDefaultID:
		return v.declareDefault(m.DeclareDefault())

	case v.current.from.User != 0:
		return msg.ReasonNotPermitted
	case t == msg.DefineTermsID:
		return v.defineTerms(m.DefineTerms())
	case t == msg.MovePositionsID:
		return v.movePositions(m.MovePositions(), m.MovePositionsMoves())
	}
	return msg.ReasonNone
}

func (v *Venue) approveDelivery(m *msg.ApproveDelivery) msg.Reason {
	if !v.knownAccount(m.Account) {
		return msg.ReasonUnknownAccount
	}
	if include(v.house.approved, m.Account, m.Approved != msg.BoolFalse) {
		v.reviewAccount(m.Account)
	}
	return msg.ReasonNone
}

func (v *Venue) declareDefault(m *msg.DeclareDefault) msg.Reason {
	switch {
	case !v.knownFirm(m.Firm):
		return msg.ReasonUnknownFirm
	case m.Why[0] == 0:
		return msg.ReasonNoWhy
	}
	if include(v.house.defaulted, m.Firm, m.Lifted == msg.BoolFalse) {
		v.reviewEligibility()
	}
	return msg.ReasonNone
}

func (v *Venue) defineTerms(m *msg.DefineTerms) msg.Reason {
	if !v.knownContract(m.Contract) || m.Underlying > v.lastContract {
		return msg.ReasonUnknownSymbol
	}
	if include(v.house.delivering, m.Contract, m.DeliveryMonth != msg.BoolFalse) {
		v.reviewProduct(v.contracts[m.Contract].product)
	}
	return msg.ReasonNone
}

// movePositions is never refused for a position limit, since the positions have moved already. Orders that no longer fit are cancelled.
func (v *Venue) movePositions(m *msg.MovePositions, moves []msg.MovePositionsMove) msg.Reason {
	if m.After != v.house.moves {
		return msg.ReasonOutOfTurn
	}
	mark := v.bookmark()
	for _, move := range moves {
		if why := v.vetMove(move); why != msg.ReasonNone {
			v.rollBack(mark)
			return why
		}
	}
	limited := map[msg.ProductID]bool{}
	for _, move := range moves {
		s, side := v.findStake(move.Account, move.Contract), book.Buy
		if move.Qty < 0 {
			side = book.Sell
		}
		if v.hasRoom(s, side, max(move.Qty, -move.Qty)) { // one that would pass 64 bits must not hold up the rest for good
			v.shift(s, move.Qty)
		}
		if v.stakes[s].watched && !v.expired(move.Contract) {
			limited[v.contracts[move.Contract].product] = true
		}
	}
	if v.house.moves += uint64(len(moves)); len(limited) > 0 {
		v.review(func(st *stake) bool { return limited[v.contracts[st.contract].product] })
	}
	return msg.ReasonNone
}

// vetMove may open a stake.
func (v *Venue) vetMove(move msg.MovePositionsMove) msg.Reason {
	switch {
	case !v.knownAccount(move.Account):
		return msg.ReasonUnknownAccount
	case !v.knownContract(move.Contract) || v.contracts[move.Contract].spread:
		return msg.ReasonUnknownSymbol
	case v.stakeOf(move.Account, move.Contract) == 0:
		return msg.ReasonPositionsFull
	}
	return msg.ReasonNone
}
