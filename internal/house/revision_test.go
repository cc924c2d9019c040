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
