package house

import (
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

// roll has A1 buy two of February and sell two of March to BH, at -5 for the package.
func (r *rig) roll() {
	r.Helper()
	var b msg.Commands
	legs := []msg.OpenDealLeg{{Qty: 2, Contract: r.contractNamed[feb], Side: msg.SideBuy}, {Qty: 2, Contract: r.contractNamed[mar], Side: msg.SideSell}}
	*b.OpenDeal(msg.Party{}, legs, nil) = msg.OpenDeal{
		Value: msg.Decimal{Mantissa: -5}, AgreedAt: r.now, Account: r.accountNamed["A1"], OtherAccount: r.accountNamed["BH"], Form: msg.FormArranged, Exemption: msg.ExemptionFuture,
	}
	if why := r.apply(&b); why != msg.ReasonNone {
		r.Fatal(why)
	}
}

func TestALegWithNoPriceTakesItsContractsLatestOrElseItsFirst(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+futures)
	r.trade(feb, "CH DH 1 100")
	r.roll()
	r.has(r.show("a", "entries"), "carried at 100;", "carried at the contract's first price;")
	r.at("2027-01-04 17:30")
	r.do("ops price symbol="+feb+" price=101", "ops price symbol="+mar+" price=105", "ops price symbol="+mar+" price=108", "ops cycle name=x")
	r.rows("position", "A customer position A1 "+feb+" 2 101 2.00", "A customer position A1 "+mar+" -2 108 -6.00",
		"B house position BH "+feb+" -2 101 -2.00", "B house position BH "+mar+" 2 108 6.00", "C house position CH "+feb+" 1 101 1.00", "D house position DH "+feb+" -1 101 -1.00")
	r.checkVenueAgrees()
}

func TestAVeryLateRevisionOfALegWithNoPriceEndsItsPositions(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+futures)
	r.do("ops price symbol="+feb+" price=100", "ops price symbol="+mar+" price=105")
	r.roll()
	r.do("ops price symbol=" + feb + " price=101")
	r.at("2027-01-20 09:00")
	legs := []msg.ReviseTrade{*r.facts[1], *r.facts[2]}
	legs[0].Priced, legs[1].Priced = msg.BoolFalse, msg.BoolFalse
	var b msg.Commands
	*b.Revise(r.party("ops"), legs, nil) = msg.Revise{Revision: msg.RevisionVoid, Ground: msg.GroundSystemError, ReadAt: r.now, Why: msg.TextOf("test"), Deal: 1}
	if why := r.apply(&b); why != msg.ReasonNone {
		t.Fatal(why)
	}
	r.at("2027-01-20 17:30")
	r.rows("unsettled position total_collateral", "A customer unsettled A1 "+feb+" 0.00", "A customer unsettled A1 "+mar+" 0.00", "A customer total_collateral 2.00",
		"B house unsettled BH "+feb+" 0.00", "B house unsettled BH "+mar+" 0.00", "B house total_collateral -2.00")
	r.checkVenueAgrees()
}
