package house

import (
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestAnOfferTellsNothingOfTheReceiversPosition(t *testing.T) {
	r := newRig(t, "2026-12-31 09:00", quiet+futures)
	r.trade(jan, "A1 B2 2 100")
	r.trade(jan, "A1 CH 5 100")
	r.at("2027-01-04 09:00")
	r.do("a transfer account=A1 symbol="+jan+" qty=3 to=B2 instruction=x", "a transfer account=A1 symbol="+jan+" qty=2 to=B2 instruction=x")
	r.refuses("b take offer=1", msg.ReasonNotApproved.String())
	r.do("b take offer=2")
}

func TestATransferIsNotAtThePriceOfACycleBeforeTheContractLayIdle(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	r.trade("OIL", "A1 BH 1 100")
	r.trade("OIL", "BH A1 1 101")
	r.at("2027-01-20 09:00")
	r.trade("OIL", "A1 BH 1 200")
	r.do("ops price symbol=OIL price=200", "a transfer account=A1 symbol=OIL qty=1 to=C1 instruction=x", "c take offer=1", "ops cycle name=x")
	r.rows("position", "B house position BH OIL -1 200 0.00", "C customer position C1 OIL 1 200 0.00")
}
