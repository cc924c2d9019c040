package venue

import (
	"cmp"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// checkTrade makes every check on a deal that is to trade now.
func (v *Venue) checkTrade(b *booking) msg.Reason {
	if why := v.checkTerms(b); why != msg.ReasonNone {
		return why
	}
	return v.checkParties(b, b.asking, b.asking^1)
}

// priceOneLeg gives a lone leg the deal's price, and reports whether that is a whole number of ticks.
func (v *Venue) priceOneLeg(b *booking) bool {
	if l := &b.legs[0]; b.atValue {
		l.Price, l.Priced = v.ticksNear(l.Contract, b.value.Exact()), msg.BoolTrue
		return v.worth(l.Contract, l.Price).Equal(b.value.Exact())
	}
	return true
}

// checkTerms checks a deal's price, and its legs against their contracts as they stand now.
func (v *Venue) checkTerms(b *booking) msg.Reason {
	if !v.priceOneLeg(b) {
		v.current.faulty = b.legs[0].Contract
		return msg.ReasonOffTick
	}
	return v.checkLegs(b.legs)
}

func (v *Venue) checkLegs(legs []leg) msg.Reason {
	for i := range legs {
		l := &legs[i]
		c, m, priced := &v.contracts[l.Contract], &v.markets[l.Contract], l.Priced != msg.BoolFalse
		v.current.faulty = l.Contract
		switch state := m.state.State; {
		case state == msg.StateClosed || state == msg.StatePreOpen:
			return breach(v, msg.ReasonClosed, 0, m.state.Until)
		case state == msg.StateHalted:
			return breach(v, msg.ReasonHalted, 0, m.state.Until)
		case state == msg.StateExpired:
			return msg.ReasonContractExpired
		case l.Qty > c.maxQty:
			return breach(v, msg.ReasonMaxOrderQty, l.Qty, c.maxQty)
		case priced && !m.allows(l.Price):
			return breach(v, msg.ReasonDailyLimit, l.Price, min(max(l.Price, m.lowLimit), m.highLimit))
		}
		price := l.Price
		if !priced {
			price = c.minPrice
		}
		if why := v.screen(c, price, l.Qty); why != msg.ReasonNone {
			return why
		}
	}
	v.current.faulty = 0
	return msg.ReasonNone
}

// checkBlock checks the election of a block. With no price yet, it passes the legs whose worth it cannot tell.
func (v *Venue) checkBlock(account msg.AccountID, legs []leg, value *msg.Decimal) msg.Reason {
	if acct := &v.accounts[account]; acct.bunched && !v.firms[acct.firm].adviser {
		return msg.ReasonNotAdviser
	}
	for i := range legs {
		l := &legs[i]
		c, least := &v.contracts[l.Contract], risk.Amount(v.productOf(l.Contract).rules.BlockSize)
		v.current.faulty = l.Contract
		switch {
		case least == risk.Amount{}:
			return msg.ReasonNoBlocks
		case c.rateExpires <= v.clock:
			return breach(v, msg.ReasonNoExchangeRate, 0, c.rateExpires)
		case value == nil && c.defined.Quoted == msg.QuotedAsPrice && l.Priced == msg.BoolFalse && !c.marked:
			continue
		}
		if worth, fits := c.terms.Value(v.chargedAt(l, *cmp.Or(value, &msg.Decimal{})), l.Qty); fits && worth.Less(least) {
			v.current.wanted, v.current.limit = worth, least
			return msg.ReasonBelowBlockSize
		}
	}
	v.current.faulty = 0
	return msg.ReasonNone
}

// checkAccess checks that an account may deal in the legs' products at all.
func (v *Venue) checkAccess(id msg.AccountID, legs []leg, named bool) msg.Reason {
	switch acct := &v.accounts[id]; {
	case acct.disabled:
		return msg.ReasonUnknownAccount
	case acct.killedBy != 0:
		return msg.ReasonKillSwitch
	case !acct.credit.Granted():
		return msg.ReasonNoCredit
	}
	for i := range legs {
		if _, why := v.eligibility(id, v.contracts[legs[i].Contract].product, named); why != msg.ReasonNone {
			v.current.faulty = legs[i].Contract
			return why
		}
	}
	return msg.ReasonNone
}

// checkParties checks some of a booking's parties, and that there is room for their stakes. It changes nothing.
func (v *Venue) checkParties(b *booking, parties ...int) msg.Reason {
	defer v.rollBack(v.bookmark())
	for _, party := range parties {
		if why := v.checkParty(b, party); why != msg.ReasonNone && party == b.asking {
			return why
		} else if why != msg.ReasonNone {
			v.current.faulty = 0
			return msg.ReasonCounterparty
		}
	}
	if b.parties[1].account == 0 {
		return msg.ReasonNone
	}
	return v.checkPair(b)
}

func (b *booking) named() bool { return !b.parties[0].anonymous && !b.parties[1].anonymous }

// checkPair checks that two accounts may deal with each other.
func (v *Venue) checkPair(b *booking) msg.Reason {
	one, other := b.parties[0].account, b.parties[1].account
	if owner := v.accounts[one].owner; one == other || owner != book.NoOwner && owner == v.accounts[other].owner {
		return msg.ReasonSameOwner
	}
	uncleared := slices.ContainsFunc(b.legs, func(l leg) bool { return v.productOf(l.Contract).rules.Clearing == msg.ClearingUncleared })
	x, y := v.principal(one), v.principal(other)
	if uncleared && b.named() && x != y && !slices.Contains(v.firms[x].agreements, y) && !slices.Contains(v.firms[y].agreements, x) {
		return msg.ReasonNoMasterAgreement
	}
	return msg.ReasonNone
}

// checkParty may open stakes.
func (v *Venue) checkParty(b *booking, party int) msg.Reason {
	id := b.parties[party].account
	why := v.checkAccess(id, b.legs, b.named())
	if why == msg.ReasonNone && b.block {
		why = v.checkBlock(id, b.legs, &b.value)
	}
	if why == msg.ReasonNone {
		why = v.checkPackageCredit(b, id)
	}
	if why == msg.ReasonNone {
		why = v.checkPackagePositions(b, party)
	}
	return why
}

func (v *Venue) checkPackageCredit(b *booking, id msg.AccountID) msg.Reason {
	acct := &v.accounts[id]
	credit := acct.credit // a copy, to add the legs up in
	for i := range b.legs {
		l := &b.legs[i]
		c, price := &v.contracts[l.Contract], v.chargedAt(l, b.value)
		charge, fits := c.terms.Charge(price, l.Qty)
		capped := acct.maxValue != risk.Amount{} || c.maxValue != risk.Amount{}
		v.current.faulty = l.Contract
		switch {
		case !fits:
			return msg.ReasonValueOverflow
		case (capped || !credit.Unlimited()) && c.rateExpires <= v.clock:
			return breach(v, msg.ReasonNoExchangeRate, 0, c.rateExpires)
		case capped:
			if why := v.checkValue(acct, c, price, l.Qty, standing{}); why != msg.ReasonNone {
				return why
			}
		}
		credit.Hold(charge)
	}
	v.current.faulty = 0
	if inUse, ok := credit.Allows(risk.Amount{}, risk.Amount{}); !ok {
		v.current.wanted, v.current.limit = inUse, credit.Limit()
		return msg.ReasonCreditLimit
	}
	return msg.ReasonNone
}

// checkPackagePositions moves a party's positions by all the legs, checks those that have grown, and moves them back.
func (v *Venue) checkPackagePositions(b *booking, party int) msg.Reason {
	moved := map[stakeID]book.Lots{}
	var stakes []stakeID
	defer func() {
		for _, s := range stakes {
			v.shift(s, -moved[s])
		}
	}()
	for i := range b.legs {
		l := &b.legs[i]
		s, side := v.stakeOf(b.parties[party].account, l.Contract), sideOf(party, l)
		if s == 0 {
			return msg.ReasonPositionsFull
		} else if !v.hasRoom(s, side, l.Qty) {
			return msg.ReasonQtyOverflow
		}
		if _, seen := moved[s]; !seen {
			stakes = append(stakes, s)
		}
		moved[s] += risk.Signed(side, l.Qty)
		v.shift(s, risk.Signed(side, l.Qty))
	}
	for _, s := range stakes {
		side := book.Buy
		if moved[s] < 0 {
			side = book.Sell
		}
		if why := v.checkPositions(s, side, 0); why != msg.ReasonNone && moved[s] != 0 {
			v.current.faulty = v.stakes[s].contract
			return why
		}
	}
	return msg.ReasonNone
}

func (v *Venue) hasRoom(s stakeID, side book.Side, qty book.Lots) bool {
	o := &v.oversight[s]
	full := func(t tallyID) bool { return t != 0 && qty > v.tallies[t].Room(side) }
	return qty <= v.stakes[s].Room(side) && !full(o.inContract) && !full(o.inProduct) && !full(o.ofClient)
}

// shift changes a position, and raises no alert.
func (v *Venue) shift(s stakeID, by book.Lots) {
	o := &v.oversight[s]
	v.stakes[s].Net += by
	v.tallies[o.inContract].Net += by
	v.tallies[o.inProduct].Net += by
	v.tallies[o.ofClient].Net += by
}
