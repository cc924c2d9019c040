package listing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"github.com/outcry/outcry/internal/listing"
)

func TestTemplatesHaveTheRulebooksTerms(t *testing.T) {
	want := map[string]string{
		"xbt-monthly": "tick=0.01 lot=1 hours=09:00-17:00 time_zone=America/New_York calendar=new-york settlement_window=16:15-16:30 clearing=uncleared " +
			"position_limit=55000 primary_limit=15000 reportable=5 daily_limit=<nil> " +
			"halts=[map[move:25%,pause:2m],map[move:10%,pause:3m],map[move:10%,pause:5m]]",
		"xbt-futures":      "clearing=cleared contract_size=<nil>",
		"xbt-deci-futures": "clearing=cleared contract_size=0.1",
		"xbt-options":      "clearing=cleared",
		"xbt-forward":      "lot=0.01 min_qty=1000 hours=<nil> clearing=uncleared",
		"cdx-na-hy":        "tick=0.0625 lot=1000 quoted_as=<nil> hours=01:00-17:00",
		"cdx-na-ig":        "tick=0.125 lot=1000 quoted_as=spread hours=01:00-17:00",
	}
	for _, currency := range strings.Fields("usd eur gbp cad nok jpy chf aud sek dkk") {
		terms, upfrontTick := " lot=1000", "20"
		if currency == "jpy" {
			terms, upfrontTick = " lot=100000", "2000"
		}
		terms += " quoted_as=rate min_price=<nil> hours=01:00-17:00 currency=" + strings.ToUpper(currency)
		want["irs-"+currency], want["irs-"+currency+"-upfront"] = "tick=0.001"+terms, "tick="+upfrontTick+terms
		if slices.Contains([]string{"usd", "eur", "gbp", "jpy"}, currency) {
			want["imm-"+currency] = "tick=0.001" + terms
		}
	}
	for tick, currencies := range map[string]string{"0.001": "brl", "0.01": "clp cop inr php twd", "0.0001": "cny myr pen rub", "1": "idr", "0.25": "krw"} {
		for _, currency := range strings.Fields(currencies) {
			want["ndf-"+currency] = "lot=1000 currency=USD hours=01:00-17:00 tick=" + tick
		}
	}
	if got := listing.Templates(); len(got) != len(want) {
		t.Errorf("there are %d templates, want %d: %v", len(got), len(want), got)
	}
	for template, terms := range want {
		var keys map[string]any
		if err := toml.Unmarshal([]byte(spec(template).Defaults()), &keys); err != nil {
			t.Fatalf("%s: %v", template, err)
		}
		for term := range strings.FieldsSeq(terms) {
			key, value, _ := strings.Cut(term, "=")
			if got := strings.ReplaceAll(fmt.Sprint(keys[key]), " ", ","); got != value {
				t.Errorf("%s has %s = %s, want %s", template, key, got, value)
			}
		}
		for _, key := range spec(template).Keys() {
			if !slices.Contains(listing.Keys(), key) || keys[key] != nil {
				t.Errorf("%s: the setting %s has no reader, or is an ordinary key too", template, key)
			}
		}
	}
}

func TestNoCreditIndexIsListedBeforeTheFirstSeries(t *testing.T) {
	if got := spec("cdx-na-ig").On(0); len(got) != 0 {
		t.Errorf("got %v in 1970", symbols(got))
	}
}
