package house

import (
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func (r *rig) void(id msg.TradeID) {
	r.Helper()
	if why := r.revise(id, msg.Revise{Revision: msg.RevisionVoid, Ground: msg.GroundSystemError}); why != msg.ReasonNone {
		r.Fatal(why)
	}
}

func TestUndoingAnExercisedOptionLeavesNeitherSideAGain(t *testing.T) {
	r := newRig(t, "2027-01-22 09:00", quiet+futures)
	in, out := r.trade("OPT-XBT-USD-G27-C100", "A1 BH 2 5"), r.trade("OPT-XBT-USD-G27-P100", "A1 BH 3 1")
	r.do("ops price symbol=" + feb + " price=110")
	r.at("2027-01-22 17:30")
	r.rows("total_collateral", "A customer total_collateral 7.00", "B house total_collateral -7.00")
	r.void(in)
	r.void(out)
	r.at("2027-01-25 17:30")
	r.rows("total_collateral", "A customer total_collateral 0.00", "B house total_collateral 0.00")
	r.checkVenueAgrees()
}

func TestALateRevisionIsPaidInTheOriginOfItsOrder(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	r.order("BH", "OIL", msg.SideSell, "1", "100")
	var b msg.Commands
	*b.NewOrder(msg.Party{}) = msg.NewOrder{
		Account: r.accountNamed["A1"], Contract: r.contractNamed["OIL"], ClientID: msg.ClientIDOf("own"), Side: msg.SideBuy, Qty: 1, Price: 10000, Origin: msg.OriginHouse,
	}
	r.apply(&b)
	r.do("ops price symbol=OIL price=110")
	r.at("2027-01-20 09:00")
	r.void(1)
	r.at("2027-01-20 17:30")
	r.rows("position", "A house position A1 OIL 0 110 -10.00", "B house position BH OIL 0 110 10.00")
}

func TestAVeryLateRevisionOfAForwardIsShownAndNotPaidAgain(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+rupees+`bust_range = "none"`)
	voided, adjusted := r.trade(rupee, "U1 V1 1000000 80"), r.trade(rupee, "U2 V1 1000000 80")
	r.at("2027-01-13 09:00")
	r.do("ops fixing product=NDF-USD-INR date=2027-01-11 price=100")
	r.at("2027-01-25 09:00")
	r.void(voided)
	if why := r.revise(adjusted, msg.Revise{Revision: msg.RevisionAdjust, Price: r.facts[adjusted].Price + 1}); why != msg.ReasonNone {
		t.Fatal(why)
	}
	r.has(r.show("ops", "entries"), `"member":"G","origin":"uncleared","kind":"unsettled","account":"U1"`, `"kind":"unsettled","account":"V1"`)
	r.has(r.show("a", "entries"), `"entries":[]`)
	r.at("2027-01-25 17:30")
	r.rows("total_collateral margin position", "G uncleared total_collateral 400000.00", "H uncleared total_collateral -400000.00")
	r.checkVenueAgrees()
}

func TestARevisionInALongEndedContractIsShownToBothSides(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil+`expires = "2027-01-05T16:00:00-06:00"`)
	id := r.trade("OIL", "A1 BH 1 100")
	r.at("2027-04-12 09:00")
	r.void(id)
	r.at("2027-04-12 17:30")
	r.rows("unsettled position", "A customer unsettled A1 OIL 0.00", "B house unsettled BH OIL 0.00")
}
