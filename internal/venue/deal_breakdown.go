package venue

import (
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

func (v *Venue) breakDown(m *msg.BreakDown, parts []msg.BreakDownPart) msg.Reason {
	v.current.faulty = 0
	d := v.deals.byID[m.Deal]
	switch {
	case d == nil || d.breakDownBy == 0 || d.first == 0 || v.admit(d.Account) != msg.ReasonNone && v.admit(d.OtherAccount) != msg.ReasonNone:
		return msg.ReasonUnknownDeal
	case len(parts) != len(d.legs):
		return breach(v, msg.ReasonPartForEachLeg, int64(len(parts)), int64(len(d.legs)))
	}
	var sum decimal.Decimal
	given := make([]msg.BrokenDownPart, len(parts))
	for i, part := range parts {
		sum, given[i].Value = sum.Add(part.Value.Exact()), msg.Decimal{Mantissa: part.Value.Mantissa, Exponent: part.Value.Exponent}
	}
	if !sum.Equal(d.Value.Exact()) {
		return msg.ReasonPartsDoNotAddUp
	}
	*v.Out.BrokenDown(msg.Party{}, given) = msg.BrokenDown{Time: v.clock, Deal: d.id, Trade: d.first, Account: d.Account, Side: d.legs[0].Side}
	*v.Out.BrokenDown(msg.Party{}, given) = msg.BrokenDown{Time: v.clock, Deal: d.id, Trade: d.first, Account: d.OtherAccount, Side: d.legs[0].Side.Opposite()}
	d.breakDownBy = 0
	v.timeDeal(d)
	return msg.ReasonNone
}
