package venue

import "github.com/outcry/outcry/internal/msg"

// An act is a command of the operator's that must say why, and is published as a notice.
// The venue file sends the same commands without a reason, and those are not.

func isAct(t msg.Template) bool {
	switch t {
	case msg.SetHoursID, msg.SetPriceLimitsID, msg.SetPositionLimitsID, msg.SetHaltID, msg.SetPriceID, msg.RestrictID, msg.AnnounceID:
		return true
	}
	return false
}

func (v *Venue) act(m msg.Message) msg.Reason {
	notice, do := v.readAct(m)
	if notice.Why[0] == 0 && v.current.from.User != 0 {
		return msg.ReasonNoWhy
	}
	why := do()
	if notice.Time = v.clock; why == msg.ReasonNone && notice.Why[0] != 0 {
		*v.Out.Notice(msg.Party{}) = notice
	}
	return why
}

// readAct returns an act's notice, and what carries it out.
func (v *Venue) readAct(m msg.Message) (msg.Notice, func() msg.Reason) {
	either := func(choice msg.Bool, no, yes msg.Act) msg.Act {
		if choice == msg.BoolFalse {
			return no
		}
		return yes
	}
	// onlyNotice is for an act that changes nothing here.
	onlyNotice := func(known bool) func() msg.Reason {
		return func() (why msg.Reason) {
			if !known {
				why = msg.ReasonUnknownProduct
			}
			return why
		}
	}
	switch m.Template() {
	case msg.SetHoursID:
		a := m.SetHours()
		return msg.Notice{Act: msg.ActHours, Product: a.Product, Why: a.Why}, onlyNotice(v.knownProduct(a.Product))
	case msg.SetPriceLimitsID:
		a := m.SetPriceLimits()
		return msg.Notice{Act: msg.ActPriceLimits, Product: a.Product, Why: a.Why}, func() msg.Reason { return v.setPriceLimits(a) }
	case msg.SetPositionLimitsID:
		a := m.SetPositionLimits()
		return msg.Notice{Act: msg.ActPositionLimits, Product: a.Product, Why: a.Why}, func() msg.Reason { return v.setPositionLimits(a) }
	case msg.SetHaltID:
		a := m.SetHalt()
		return msg.Notice{Act: either(a.Resume, msg.ActHalt, msg.ActResume), Product: a.Product, Why: a.Why}, func() msg.Reason { return v.setHalt(a) }
	case msg.SetPriceID:
		a := m.SetPrice()
		n := msg.Notice{Act: either(msg.Bool(a.PriceKind), msg.ActOpeningPrice, msg.ActSettlementPrice), Contract: a.Contract, Why: a.Why}
		if v.listed(a.Contract) {
			n.Product = v.contracts[a.Contract].product
		}
		return n, func() msg.Reason { return v.setPrice(a) }
	case msg.RestrictID:
		a := m.Restrict()
		return msg.Notice{Act: either(a.ClosingOnly, msg.ActRestrictionLifted, msg.ActRestriction), Why: a.Why}, func() msg.Reason { return v.restrict(a) }
	}
	a := m.Announce()
	return msg.Notice{Act: msg.ActAnnouncement, Product: a.Product, Why: a.Why}, onlyNotice(a.Product <= v.lastProduct)
}
