package listing

import (
	"fmt"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/calendar"
)

// Templates returns the templates' names.
func Templates() []string {
	names := make([]string, len(templates))
	for i, t := range templates {
		names[i] = t.template
	}
	return names
}

// New returns a template's Spec with its default settings. The name may be in any letter case.
func New(template string) (*Spec, error) {
	i := slices.IndexFunc(templates, func(t Spec) bool { return strings.EqualFold(t.template, template) })
	if i < 0 {
		return nil, fmt.Errorf("there is no such template; write one of %s", strings.Join(Templates(), ", "))
	}
	s := templates[i]
	return &s, nil
}

// Defaults returns, as TOML, the [[products]] keys that the template sets and its entry may override.
// They never include the product's name, which is Spec.Product. A calendar spread takes them all
// but min_price.
func (s *Spec) Defaults() string { return s.defaults }

var templates = slices.Concat(bitcoinTemplates(), rateTemplates(), forwardTemplates(), creditTemplates())

// define completes a template with its settings, given as keys and values; spaces separate a list's elements.
func define(s Spec, settings ...string) Spec {
	s.calendar, s.tradingEnds = calendar.NewYork, 17*60*60
	for pair := range slices.Chunk(settings, 2) {
		if err := s.Set(pair[0], strings.Fields(pair[1])...); err != nil {
			panic(fmt.Sprintf("listing: template %s: %s: %v", s.template, pair[0], err))
		}
	}
	return s
}

const (
	newYorkDay = `time_zone = "America/New_York"
calendar = "new-york"
settlement_window = "16:15-16:30"
`
	bitcoinDay = newYorkDay + bitcoinDeals + `hours = "09:00-17:00"
currency = "USD"
lot = "1"
cross_exposure = "5s"
`
	swapDay = newYorkDay + `hours = "01:00-17:00"
`
	bitcoinDeals = `core_legs = "2"
underlier = "XBT-USD"
`
	bitcoinHalts = `halts = [{ move = "25%", pause = "2m" }, { move = "10%", pause = "3m" }, { move = "10%", pause = "5m" }]
`
)

// keys writes pairs of keys and text values as TOML.
func keys(pairs ...string) (toml string) {
	for pair := range slices.Chunk(pairs, 2) {
		toml += fmt.Sprintf("%s = %q\n", pair[0], pair[1])
	}
	return toml
}

// positive gives the tick of a product whose price must be above zero.
func positive(tick string) string { return keys("tick", tick, "min_price", tick) }

func bitcoinTemplates() []Spec {
	monthly := func(name, prefix string, f *family, defaults string, settings ...string) Spec {
		s := Spec{template: name, family: f, defaults: bitcoinDay + defaults}
		return define(s, append(settings, "prefix", prefix, "quarterly_months", "2", "serial_months", "2")...)
	}
	return []Spec{
		monthly("xbt-monthly", "SWP-XBT-USD", monthlySwaps, bitcoinHalts+positive("0.01")+
			keys("asset_class", "commodity", "clearing", "uncleared", "position_limit", "55000", "primary_limit", "15000", "reportable", "5")),
		monthly("xbt-futures", "FUT-XBT-USD", futures, bitcoinHalts+positive("1")+keys("asset_class", "commodity", "clearing", "cleared")),
		monthly("xbt-deci-futures", "DEC-XBT-USD", futures, bitcoinHalts+positive("1")+keys("asset_class", "commodity", "clearing", "cleared", "contract_size", "0.1")),
		monthly("xbt-options", "OPT-XBT-USD", options, positive("1")+keys("asset_class", "option", "clearing", "cleared"),
			"strikes", "40000 60000 80000 100000 120000 140000", "underlying", "FUT-XBT-USD"),
		define(Spec{
			template: "xbt-forward", family: forwards, longestTenor: years(2),
			// One more decimal would put a price of 1,000,000 past 64 bits of ticks.
			defaults: bitcoinDeals + positive("0.000000000001") +
				keys("asset_class", "commodity", "currency", "USD", "lot", "0.01", "min_qty", "1000", "quoted_as", "rate", "clearing", "uncleared"),
		}, "prefix", "FWD-XBT-USD", "tenors", "1W 1M 3M 6M 1Y", "spot_days", "2"),
	}
}

func rateTemplates() (all []Spec) {
	const tenors = "1Y 2Y 3Y 5Y 7Y 10Y 15Y 20Y 30Y"
	for _, c := range []struct {
		currency, index, calendar, spotDays, lot, upfrontTick string
		longestYears                                          int
		imm                                                   bool
	}{
		{"USD", "SOFR", "new-york", "2", "1000", "20", 51, true},
		{"EUR", "ESTR", "target", "2", "1000", "20", 51, true},
		{"GBP", "SONIA", "london", "0", "1000", "20", 51, true},
		{"CAD", "CORRA", "toronto", "0", "1000", "20", 31, false},
		{"NOK", "NOWA", "oslo", "2", "1000", "20", 31, false},
		{"JPY", "TONA", "tokyo", "2", "100000", "2000", 31, true},
		{"CHF", "SARON", "zurich", "2", "1000", "20", 31, false},
		{"AUD", "AONIA", "sydney", "1", "1000", "20", 31, false},
		{"SEK", "SWESTR", "stockholm", "2", "1000", "20", 31, false},
		{"DKK", "DESTR", "copenhagen", "2", "1000", "20", 31, false},
	} {
		add := func(name, prefix, tick string, f *family, longestYears int, settings ...string) {
			defaults := swapDay + keys("asset_class", "rates", "currency", c.currency, "tick", tick, "lot", c.lot, "quoted_as", "rate", "clearing", "cleared", "cross_exposure", "5s")
			s := Spec{template: fmt.Sprintf(name, strings.ToLower(c.currency)), family: f, longestTenor: years(longestYears), defaults: defaults}
			all = append(all, define(s, append(settings, "prefix", prefix+c.currency, "index", c.index, "business_days", c.calendar, "tenors", tenors)...))
		}
		add("irs-%s", "IRS-", "0.001", rateSwaps, c.longestYears, "spot_days", c.spotDays, "forward_starts", "spot")
		add("irs-%s-upfront", "UPF-", c.upfrontTick, upfrontSwaps, c.longestYears, "spot_days", c.spotDays, "forward_starts", "spot", "coupon", "3")
		if c.imm {
			add("imm-%s", "IMM-", "0.001", immSwaps, 50, "quarterly_months", "2")
		}
	}
	return all
}

func forwardTemplates() (all []Spec) {
	for _, c := range []struct{ currency, tick, alsoClosed string }{
		{"BRL", "0.001", "+sao-paulo"},
		{"CLP", "0.01", ""},
		{"CNY", "0.0001", ""},
		{"COP", "0.01", ""},
		{"IDR", "1", "+jakarta"},
		{"INR", "0.01", ""},
		{"KRW", "0.25", ""},
		{"MYR", "0.0001", ""},
		{"PEN", "0.0001", ""},
		{"PHP", "0.01", ""},
		{"RUB", "0.0001", "+moscow"},
		{"TWD", "0.01", ""},
	} {
		all = append(all, define(Spec{
			template: "ndf-" + strings.ToLower(c.currency), family: forwards, longestTenor: years(2),
			defaults: swapDay + positive(c.tick) + keys("currency", "USD", "lot", "1000", "quoted_as", "rate", "clearing", "uncleared") +
				keys("asset_class", "currency", "underlier", "USD-"+c.currency, "block_size", "100000000"),
		}, "prefix", "NDF-USD-"+c.currency, "business_days", "new-york"+c.alsoClosed, "tenors", "1W 1M 2M 3M 6M 9M 1Y 2Y", "spot_days", "2"))
	}
	return all
}

func creditTemplates() []Spec {
	index := func(name string, rollDay int, tenors, quoting string) Spec {
		defaults := swapDay + quoting + keys("currency", "USD", "lot", "1000", "clearing", "cleared", "cross_exposure", "15s") +
			keys("asset_class", "credit", "underlier", strings.ToUpper(strings.ReplaceAll(name, "-", ".")))
		s := define(Spec{template: name, family: creditIndices, rollDay: rollDay, longestTenor: years(10), defaults: defaults},
			"prefix", strings.ToUpper(name), "series", "1", "tenors", tenors)
		s.onlyTenors = s.tenors
		return s
	}
	return []Spec{
		index("cdx-na-hy", 27, "5Y", positive("0.0625")+keys("contract_size", "0.01")), // the price is per 100 of notional
		index("cdx-na-ig", 20, "3Y 5Y 7Y 10Y", positive("0.125")+keys("quoted_as", "spread")),
	}
}
