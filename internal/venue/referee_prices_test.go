package venue_test

import (
	"fmt"
	"math"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// bandEdge returns the worst price that the published band allows a side.
func (r *referee) bandEdge(id msg.ContractID, side msg.Side) msg.Price {
	p := &r.public.prices[id]
	if p.Band.Mantissa == 0 || p.Known&msg.KnownReference == 0 || p.BandRelative == msg.BoolTrue && p.Reference == 0 {
		return msg.Price(toward(side, math.MaxInt64)) - msg.Price(side-msg.SideBuy)
	}
	width := decimalOf(p.Band).Div(decimalOf(r.contracts[id].Tick))
	if p.BandRelative == msg.BoolTrue {
		width = decimalOf(p.Band).Mul(decimal.NewFromInt(int64(p.Reference)).Abs())
	}
	return p.Reference + msg.Price(toward(side, msg.Lots(width.IntPart())))
}

func (r *referee) withinDailyLimit(id msg.ContractID, price msg.Price) bool {
	return r.public.prices[id].LowLimit <= price && price <= r.public.prices[id].HighLimit
}

// checkPrice takes an order that is entering.
func (r *referee) checkPrice(o *liveOrder, price msg.Price) {
	edge := r.bandEdge(o.Contract, o.Side)
	if !o.limited() {
		r.bounds[o.Order] = edge
	} else if !r.withinDailyLimit(o.Contract, price) || !takes(o.Side, edge, price) && r.public.states[o.Contract].Collecting == msg.BoolFalse {
		r.t.Fatalf("%+v enters at %d under %+v", o, price, r.public.prices[o.Contract])
	}
}

func (r *referee) checkTrade(e *msg.Traded) {
	law, state, prices, auction := r.lawOf(e.Contract), &r.public.states[e.Contract], &r.public.prices[e.Contract], r.auctions[e.Contract]
	calm := prices.LowCalm <= e.Price && e.Price <= prices.HighCalm
	allowed := r.stateAt(e.Contract, e.Time) == msg.StateOpen
	switch e.TradeKind {
	case msg.TradeKindBook:
		allowed = allowed && state.State == msg.StateOpen && !law.mustHalt
	case msg.TradeKindWorkUp:
		allowed = allowed && inWorkUp(state) && e.Price == state.Price && e.Time <= state.Until && calm && !law.mustHalt
	case msg.TradeKindAuction:
		allowed = allowed && state.State == msg.StateOpen && e.Aggressor == msg.SideNone &&
			(auction == nil && !law.mustHalt || auction != nil && auction.Price == e.Price && auction.Time == e.Time)
		r.auctions[e.Contract] = new(*e)
	}
	if e.TradeKind != msg.TradeKindLeg {
		allowed = allowed && r.withinDailyLimit(e.Contract, e.Price)
		law.mustHalt, r.confined[e.Contract] = law.mustHalt || !calm, false
	}
	if !allowed {
		r.t.Fatalf("%+v was allowed in %+v under %+v, after the auction %+v", e, state, prices, auction)
	}
	kind := fmt.Sprint(e.TradeKind, " trade")
	r.reached[fmt.Sprint(kind, " in ", state.State)]++
	for what, so := range map[string]bool{"halts": !calm && e.TradeKind != msg.TradeKindLeg, "of a spread": r.contracts[e.Contract].Near != 0, "below zero": e.Price < 0} {
		if so {
			r.reached[kind+" "+what]++
		}
	}
}
