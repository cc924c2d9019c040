package config

import (
	"testing"

	"github.com/outcry/outcry/internal/listing"
)

func TestEveryTemplateLoadsBesideTheOthers(t *testing.T) {
	var text string
	for _, name := range listing.Templates() {
		text += "[[products]]\ntemplate = '" + name + "'\n"
	}
	if f, err := parse(text); err != nil || len(f.Rules) != len(listing.Templates()) {
		t.Errorf("got %v", err)
	}
}

func TestNoneTakesATemplatesKeyAway(t *testing.T) {
	r := must(parse(template + "hours = 'none'\nsettlement_window = 'None'\nposition_limit = 'none'")).Rules[0]
	if r.Hours.Given() || r.PositionLimit.Lots != 0 || r.PrimaryLimit.Lots != 15_000 || r.GoodTill != (GoodTill{true, true}) {
		t.Errorf("got %+v", r)
	}
}

func TestARuleTypedOnAnyEntryOverridesATemplate(t *testing.T) {
	const (
		listed = template + "product = 'P'\n"
		typed  = product + "product = 'P'\nreportable = 9\n"
	)
	for _, text := range []string{listed + typed, typed + listed} {
		if rules := must(parse(text)).Rules; len(rules) != 1 || rules[0].Reportable.Lots != 9 || len(rules[0].Halts) != 3 {
			t.Errorf("got %+v", rules)
		}
	}
}
