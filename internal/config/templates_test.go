package config

import (
	"fmt"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/listing"
)

func TestTemplatesGiveTheRulesOfDeals(t *testing.T) {
	for entry, want := range map[string]string{
		"template = 'ndf-brl'":                      "100000000 0 currency USD-BRL",
		"template = 'xbt-options'":                  "<nil> 2 option XBT-USD",
		"template = 'xbt-forward'":                  "<nil> 2 commodity XBT-USD",
		"template = 'cdx-na-ig'":                    "<nil> 0 credit CDX.NA.IG",
		"template = 'irs-eur'\nindex = 'EURIBOR6M'": "<nil> 0 rates EURIBOR6M",
		"template = 'ndf-brl'\nblock_size = 'none'": "<nil> 0 currency USD-BRL",
	} {
		r := must(Parse("f", strings.NewReader("[[products]]\n"+entry))).Rules[0].Deals
		if got := fmt.Sprintf("%v %d %v %s", r.BlockSize, r.CoreLegs, r.AssetClass, r.Underlier); got != want {
			t.Errorf("%s gives %s, want %s", entry, got, want)
		}
	}
}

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
