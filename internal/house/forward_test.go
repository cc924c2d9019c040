package house

import "testing"

const (
	rupees = "[[products]]\ntemplate = \"ndf-inr\"\ntenors = [\"1W\"]\nmargin_rate = \"0.1\"\n"
	rupee  = "NDF-USD-INR-1W"
)

func TestForwardsThatOffsetEachOtherAreStillPaid(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+rupees)
	r.trade(rupee, "U1 V1 1000000 80")
	r.trade(rupee, "V1 U1 1000000 81")
	r.at("2027-01-13 09:00")
	r.do("ops fixing product=NDF-USD-INR date=2027-01-11 price=100")
	r.at("2027-01-13 17:30")
	r.rows("total_net", "G uncleared total_net 10000.00", "H uncleared total_net -10000.00")
	r.checkVenueAgrees()
}
