package venue

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A fact is one trade as the register had it.
type fact = msg.ReviseTrade

// A revised is what the venue remembers of a trade that has lately been revised. A command
// read from the register before that is refused, and one read since carries it in its facts.
type revised struct {
	at     msg.Time
	count  uint32
	undone bool
	// The first trade of a package that may be sent again has the time left for that, and who has consented.
	resubmitBy msg.Time
	consents   uint8 // two bits a side, the buyer's lowest: its trader's, then its clearing firm's
}

// factsLast is how long what was read from the register may be used, and so how long a revision is remembered.
const factsLast = msg.Time(24 * time.Hour)

func (v *Venue) forgetRevisions() {
	maps.DeleteFunc(v.revisions, func(_ msg.TradeID, r revised) bool { return r.at < v.clock-factsLast && r.resubmitBy <= v.clock })
}

func accountOf(t *fact, side book.Side) msg.AccountID {
	return [...]msg.AccountID{t.BuyAccount, t.SellAccount}[side&1]
}

func (v *Venue) revise(m *msg.Revise, trades []fact, parts []msg.RevisePart) msg.Reason {
	if why := v.vetFacts(m, trades); why != msg.ReasonNone {
		return why
	}
	first := &trades[0]
	holders := v.standingIn(m, first)
	switch {
	case holders == [2]bool{} && m.Revision != msg.RevisionResubmit:
		return msg.ReasonNotPermitted
	case first.TradeKind == msg.TradeKindOffset:
		return msg.ReasonIsOffset
	case m.Revision == msg.RevisionResubmit:
		return v.consent(m, trades)
	case !slices.ContainsFunc(trades, func(t fact) bool { return t.Undone == msg.BoolFalse }):
		return msg.ReasonStaleTrade
	}
	if why := v.vetRevision(m, trades); why != msg.ReasonNone {
		return why
	}
	switch m.Revision {
	case msg.RevisionReview:
		v.tellRevised(m, first, book.Side(msg.BoolOf(!holders[book.Buy])), true)
	case msg.RevisionAdjust:
		return v.adjust(m, *first)
	case msg.RevisionCorrect:
		return v.correct(m, *first)
	case msg.RevisionAllocate:
		return v.allocateTrade(m, trades, parts)
	default:
		return v.undo(m, trades)
	}
	return msg.ReasonNone
}

func (v *Venue) vetFacts(m *msg.Revise, trades []fact) msg.Reason {
	if m.Revision == msg.RevisionNone || m.Revision > msg.RevisionAllocate || m.Ground > msg.GroundLegOrder || len(trades) == 0 || len(trades) > msg.MaxLegs {
		return msg.ReasonBadMessage
	}
	for i := range trades {
		t := &trades[i]
		sameParties := min(t.BuyAccount, t.SellAccount) == min(trades[0].BuyAccount, trades[0].SellAccount) &&
			max(t.BuyAccount, t.SellAccount) == max(trades[0].BuyAccount, trades[0].SellAccount)
		isLeg := t.Trade == trades[0].Trade+msg.TradeID(i) && sameParties
		isPart := i > 0 && t.Trade > trades[i-1].Trade && t.TradeKind == msg.TradeKindAllocation && m.Revision.Undoes() && m.Revision != msg.RevisionAllocate
		if t.Trade-1 >= v.lastTrade || !isLeg && !isPart || t.Qty <= 0 ||
			!v.knownContract(t.Contract) || !v.knownAccount(t.BuyAccount) || !v.knownAccount(t.SellAccount) ||
			v.findStake(t.BuyAccount, t.Contract) == 0 || v.findStake(t.SellAccount, t.Contract) == 0 {
			return msg.ReasonUnknownTrade
		}
		if r, known := v.revisions[t.Trade]; m.ReadAt < v.clock-factsLast || known && (r.count != t.Revisions || r.undone != (t.Undone != msg.BoolFalse)) {
			return msg.ReasonStaleTrade
		}
	}
	return msg.ReasonNone
}

// standingIn says, by side, whether the sender may make a revision on that side's behalf.
func (v *Venue) standingIn(m *msg.Revise, t *fact) (holders [2]bool) {
	for side := book.Buy; side <= book.Sell; side++ {
		id, sender := accountOf(t, side), v.sender()
		switch acct := &v.accounts[id]; m.Revision {
		case msg.RevisionReview:
			holders[side] = v.admit(id) == msg.ReasonNone
		case msg.RevisionAllocate:
			holders[side] = v.admit(id) == msg.ReasonNone && m.Side == wireSide(side)
		case msg.RevisionBrokerCancel:
			holders[side] = sender.role == msg.RolePrimeBroker && sender.firm == acct.primeBroker
		case msg.RevisionReject:
			holders[side] = v.operates() || v.clears(id)
		default:
			holders[side] = v.operates()
		}
	}
	return holders
}

func (v *Venue) clears(id msg.AccountID) bool {
	return v.sender().role == msg.RoleClearing && v.sender().firm == v.accounts[id].clearingFirm
}

// vetRevision applies a revision's own time limit, grounds and range.
func (v *Venue) vetRevision(m *msg.Revise, trades []fact) msg.Reason {
	first, s := &trades[0], &v.settings
	inTime := func(from msg.Time, limit msg.Duration) msg.Reason {
		if end := within(from, limit); v.clock >= end {
			return breach(v, msg.ReasonTooLate, v.clock, end-1)
		}
		return msg.ReasonNone
	}
	unless := func(ok bool, why msg.Reason) msg.Reason {
		if ok {
			return msg.ReasonNone
		}
		return why
	}
	cleared := unless(!slices.ContainsFunc(trades, func(t fact) bool { return v.productOf(t.Contract).rules.Clearing != msg.ClearingCleared }), msg.ReasonNotCleared)
	alone := unless(len(trades) == 1 && !v.contracts[first.Contract].spread && first.TradeKind != msg.TradeKindLeg && first.Priced != msg.BoolFalse, msg.ReasonIsPackage)
	explained := unless(m.Why[0] != 0 || v.current.from.User == 0, msg.ReasonNoWhy)
	switch m.Revision {
	case msg.RevisionReview:
		if m.Ground != msg.GroundSystemError {
			return inTime(first.ExecutedAt, span(s.ReviewWindow, 10*time.Minute))
		}
		return cmp.Or(unless(first.ExecutedAt <= m.FoundAt && m.FoundAt <= v.clock, msg.ReasonBadTime), inTime(m.FoundAt, span(s.ErrorReviewWindow, 30*time.Minute)))
	case msg.RevisionBust:
		return cmp.Or(explained, v.checkRange(trades))
	case msg.RevisionAdjust:
		return cmp.Or(explained, alone, v.checkRange(trades))
	case msg.RevisionBrokerCancel:
		grounded := msg.GroundLimitExceeded <= m.Ground && m.Ground <= msg.GroundProductNotAuthorised
		return cmp.Or(unless(grounded, msg.ReasonNoGround), inTime(first.ExecutedAt, span(s.BrokerWindow, 6*time.Hour)))
	case msg.RevisionReject:
		return cleared
	case msg.RevisionCorrect:
		return cmp.Or(explained, cleared, alone, inTime(first.ExecutedAt, span(s.CorrectionWindow, 72*time.Hour)))
	case msg.RevisionAllocate:
		if v.contracts[first.Contract].spread {
			unsound := func(t fact) bool {
				return t.Qty != first.Qty || t.Undone != msg.BoolFalse || v.contracts[t.Contract].spread
			}
			return unless(len(trades) == 3 && !slices.ContainsFunc(trades[1:], unsound), msg.ReasonIsPackage)
		}
		return unless(len(trades) == 1, msg.ReasonIsPackage)
	}
	return explained
}

// checkRange passes trades of which any has a price outside its no-bust range, or none has a range.
// A spread is judged by its own price, from which the venue made up its legs'.
func (v *Venue) checkRange(trades []fact) (why msg.Reason) {
	for i := range trades {
		t, rules := &trades[i], &v.productOf(trades[i].Contract).rules
		from := figure{t.Midpoint, t.HasMidpoint != msg.BoolFalse && rules.BustBasis == msg.BustBasisMidpoint}
		if !from.known {
			from = figure{t.Previous, t.HasPrevious != msg.BoolFalse}
		}
		if !from.known || rules.BustRange.Mantissa == 0 || t.Priced == msg.BoolFalse || t.TradeKind == msg.TradeKindLeg {
			continue
		}
		width := from.Exact().Abs().Mul(rules.BustRange.Exact())
		low, high := v.ticksAbove(t.Contract, from.Exact().Sub(width)), v.ticksBelow(t.Contract, from.Exact().Add(width))
		if t.Price < low || t.Price > high {
			return msg.ReasonNone
		}
		v.current.faulty, why = t.Contract, breach(v, msg.ReasonNoBustRange, low, high)
	}
	return why
}

// record counts a revision that has taken effect, and tells both sides. t is the trade as it now stands.
func (v *Venue) record(m *msg.Revise, t *fact, undone bool) {
	t.Revisions++
	v.revisions[t.Trade] = revised{at: v.clock, count: t.Revisions, undone: undone}
	holders := v.standingIn(m, t)
	v.tellRevised(m, t, book.Buy, holders[book.Buy])
	v.tellRevised(m, t, book.Sell, holders[book.Sell])
}

func (v *Venue) tellRevised(m *msg.Revise, t *fact, side book.Side, withWhy bool) {
	e := v.Out.Revised(msg.Party{})
	*e = msg.Revised{
		Time: v.clock, Trade: t.Trade, ExecutedAt: t.ExecutedAt, Price: t.Price, Qty: t.Qty, Charged: *chargedOf(t, side), Account: accountOf(t, side),
		Contract: t.Contract, Revisions: t.Revisions, Revision: m.Revision, Ground: m.Ground, Side: wireSide(side), TradeKind: t.TradeKind,
		Priced: t.Priced, Reports: msg.BoolOf(t.Reporter == wireSide(side)),
	}
	if withWhy {
		e.Why = m.Why
	}
}
