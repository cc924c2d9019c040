package house

import (
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestALiveDefaultGivesTheRulebooksExample(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+futures)
	r.do("ops deposit member=D origin=house amount=3000000", "ops deposit member=D origin=customer amount=777", "ops reserve amount=1000000",
		"ops guaranty member=D tranche=digital deposit=1000000", "ops guaranty member=A tranche=digital deposit=600000",
		"ops guaranty member=B tranche=digital deposit=400000", "ops guaranty member=B tranche=home deposit=500000", "ops guaranty member=C tranche=home deposit=500000")
	r.trade(feb, "DH A1 250 100000")
	r.at("2027-01-05 09:00")
	r.refuses("ops waterfall defaulter=D", "not_in_default")
	r.declare("D", msg.BoolFalse)
	if r.restart(); r.order("D1", feb, msg.SideBuy, "1", "100") != msg.ReasonInDefault {
		t.Error("an account that the defaulter clears can still trade")
	}
	r.refuses("ops withdraw member=D origin=house amount=1", "in_default")
	r.refuses("d transfer account=DH symbol="+feb+" qty=250 to=A1 instruction=x", "in_default")
	r.do("ops transfer account=DH symbol="+feb+" qty=250 to=A1 instruction=auction price=60000", "a take offer=1", "ops cycle name=auction")
	r.has(r.do("ops waterfall defaulter=D surplus=99"), `"loss":"10000000.00","uncovered":"0.00"`, `"draws":[`+
		`{"layer":"defaulter_excess","amount":"500000.00"},{"layer":"defaulter_deposit","amount":"1000000.00"},{"layer":"defaulter_margin","amount":"2500000.00"},`+
		`{"layer":"reserve_fund","amount":"1000000.00"},`+
		`{"layer":"deposits","member":"A","tranche":"digital","amount":"600000.00"},{"layer":"deposits","member":"B","tranche":"digital","amount":"400000.00"},`+
		`{"layer":"other_deposits","member":"B","tranche":"home","amount":"500000.00"},{"layer":"other_deposits","member":"C","tranche":"home","amount":"500000.00"},`+
		`{"layer":"assessments","member":"A","tranche":"digital","amount":"1800000.00"},{"layer":"assessments","member":"B","tranche":"digital","amount":"1200000.00"}]`)
	r.has(r.show("c", "defaults"), `"draws":[{"layer":"other_deposits","member":"C","tranche":"home","amount":"500000.00"}]`)
	r.do("ops waterfall defaulter=D") // again, which takes nothing more
	r.at("2027-01-05 17:30")
	r.rows("assessments", "A house assessments -1800000.00", "B house assessments -1200000.00")
	r.has(r.show("d", "collateral"), `"origin":"customer","collateral":"777.00"`, `"origin":"house","collateral":"0.00"`)

	r.do("ops recover defaulter=D amount=3500000")
	r.at("2027-01-06 17:30")
	r.rows("recovery", "A house recovery 1800000.00", "B house recovery 1200000.00")
	r.has(r.show("c", "fund"), `"deposit":"250000.00","requirement":"500000.00"`)
	r.at("2027-01-07 09:00")
	r.declare("D", msg.BoolTrue)
	r.trade(feb, "DH A1 1 100000")
}

func TestAnUncoveredLossGoesOnToContributionsHaircutsAndTermination(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	r.do("ops guaranty member=A tranche=home deposit=10")
	r.trade("OIL", "DH A1 3 1000")
	r.trade("OIL", "DH AH 1 1000")
	r.trade("OIL", "A2 BH 1 1000") // a customer's loss is not set against another's gain
	r.do("ops price symbol=OIL price=900")
	r.at("2027-01-05 09:00")
	r.declare("D", msg.BoolFalse)
	r.refuses("ops haircut defaulter=D", "covered")
	r.has(r.do("ops waterfall defaulter=D surplus=5"), `"uncovered":"355.00"`)
	r.has(r.do("b contribute defaulter=D amount=55", "ops guaranty member=A tranche=home deposit=10"), `"deposit":"10.00"`) // that is for the next default
	r.refuses("ops haircut defaulter=D days=6", "malformed")
	r.do("ops haircut defaulter=D days=1", "ops price symbol=OIL price=890")
	r.refuses("ops terminate defaulter=D why=x", "too_early")
	r.at("2027-01-05 17:30")
	r.rows("haircuts contributions assessments", "A customer haircuts A1 -30.00", "A house assessments -30.00", "A house haircuts AH -10.00",
		"B house contributions -55.00", "B house haircuts BH -10.00")
	r.do("ops price symbol=OIL price=889")
	r.at("2027-01-06 17:30")
	r.rows("haircuts")
	r.has(r.show("ops", "defaults"), `"loss":"444.00","uncovered":"294.00"`)
	r.has(r.do("ops price symbol=OIL price=489", "ops terminate defaulter=D why=x"), `"stage":"terminated"`, `"uncovered":"0.00"`)
	r.rows("termination", "A customer termination A1 -1136.40", "A house termination AH -378.80", "B house termination BH -378.80")
	r.has(r.show("ops", "positions"), `"positions":[]`)
	r.checkVenueAgrees()
}

func TestAssessmentsAreCappedOverACoolingOffPeriod(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	r.do("ops guaranty member=A tranche=home requirement=10")
	for _, account := range []string{"BH", "CH", "DH"} {
		r.trade("OIL", account+" AH 1 1000")
	}
	r.do("ops price symbol=OIL price=900", "ops cycle name=fall")
	for _, step := range [][2]string{{"B", "70.00"}, {"C", "70.00"}, {"D", "100.00"}} {
		r.declare(step[0], msg.BoolFalse)
		r.has(r.do("ops waterfall defaulter="+step[0]), `"uncovered":"`+step[1]+`"`)
	}
	r.at("2027-02-04 09:00")
	r.declare("D", msg.BoolTrue)
	r.declare("D", msg.BoolFalse)
	r.has(r.do("ops waterfall defaulter=D"), `"uncovered":"70.00"`)
}
