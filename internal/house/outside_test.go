package house

import (
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

func TestASideDoesNotReplaceOneSentAlongWithIt(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	side := func(terms string) Fields {
		return fieldsOf(strings.Fields("id=X symbol=OIL side=buy price=100 opposite=B " + terms))
	}
	answer := r.sendSides(&args{h: r.House, by: r.user(0), sides: []Fields{side("account=A1 qty=1"), side("account=A1 qty=1"), side("account=A2 qty=2")}})
	if r.has(string(answer), `"status":"refused","reason":"duplicate_id"`); strings.Count(string(answer), `"unmatched"`) != 2 {
		t.Errorf("an exact repeat should be taken: %s", answer)
	}
	r.has(r.do("b send id=X account=BH symbol=OIL side=sell qty=1 price=100 opposite=A"), `"matched"`)
}

func TestAWaitingSideDoesNotMatchOnceItsAccountsFirmIsInDefault(t *testing.T) {
	r := newRig(t, "2027-01-04 09:00", quiet+oil)
	r.do("a send id=X account=A1 symbol=OIL side=buy qty=1 price=100 opposite=B")
	r.declare("FUND", msg.BoolFalse)
	r.has(r.do("b send id=X account=BH symbol=OIL side=sell qty=1 price=100 opposite=A"), `"rejected"`, "in default")
}
