package listing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/listing"
	"github.com/outcry/outcry/internal/msg"
)

// must is for values that a test spells out itself.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func date(text string) msg.Date { return must(calendar.ParseDate(text)) }

func instant(text string) msg.Time { return msg.Time(must(time.Parse(time.RFC3339, text)).UnixNano()) }

// set takes "key=a,b".
func set(s *listing.Spec, setting string) error {
	key, values, _ := strings.Cut(setting, "=")
	return s.Set(key, strings.FieldsFunc(values, func(r rune) bool { return r == ',' })...)
}

// spec takes a template and its settings, as in "irs-usd tenors=2Y,5Y spot_days=1".
func spec(text string) *listing.Spec {
	words := strings.Fields(text)
	s := must(listing.New(words[0]))
	for _, setting := range words[1:] {
		s = must(s, set(s, setting))
	}
	return s
}

func symbols(contracts []listing.Contract) (names []string) {
	for _, c := range contracts {
		names = append(names, c.Symbol)
	}
	return names
}

// describe writes a contract's symbol and the dates that it has.
func describe(c listing.Contract) string {
	text := c.Symbol
	names := []string{"start", "notice", "last", "pre", "fixing", "matures", "settles"}
	for i, d := range []msg.Date{c.Start, c.InitialNotice, c.LastTradingDay, c.PreSettlement, c.Fixing, c.Maturity, c.Settlement} {
		if d != 0 {
			text += fmt.Sprintf(" %s=%s", names[i], calendar.FormatDate(d))
		}
	}
	return text
}

func TestMonthlySwapsRollAfterTheLastTradingDay(t *testing.T) {
	for day, want := range map[string]string{
		"2026-12-21": "Z26 F27 G27 H27", // the rulebook's example
		"2026-12-23": "Z26 F27 G27 H27",
		"2026-12-24": "F27 G27 H27 M27", // Z26 has not matured, but no longer trades
		"2026-12-31": "F27 G27 H27 M27",
		"2027-01-01": "F27 G27 H27 M27",
		"2027-01-28": "G27 H27 J27 M27",
		"2027-02-25": "H27 J27 K27 M27",
		"2027-03-25": "J27 K27 M27 U27",
		"2027-11-23": "X27 Z27 F28 H28",
		"2027-11-24": "Z27 F28 G28 H28",
		"2099-12-01": "Z99 F00 G00 H00",
	} {
		got := strings.ReplaceAll(strings.Join(symbols(spec("xbt-monthly").On(date(day))), " "), "SWP-XBT-USD-", "")
		if got != want {
			t.Errorf("on %s: got %s, want %s", day, got, want)
		}
	}
}

func TestTheDatesOfTheFirstContract(t *testing.T) {
	for _, c := range []struct{ why, spec, date, want string }{
		{"maturity on Christmas Day", "xbt-monthly", "2026-12-21", "SWP-XBT-USD-Z26 notice=2026-12-22 last=2026-12-23 pre=2026-12-24 matures=2026-12-25 settles=2026-12-28"},
		{"banks open on Good Friday", "xbt-monthly", "2027-03-01", "SWP-XBT-USD-H27 notice=2027-03-23 last=2027-03-24 pre=2027-03-25 matures=2027-03-26 settles=2027-03-26"},
		{"London's do not", "xbt-monthly business_days=new-york+london", "2027-03-01", "SWP-XBT-USD-H27 notice=2027-03-23 last=2027-03-24 pre=2027-03-25 matures=2027-03-26 settles=2027-03-30"},
		{"Thanksgiving", "xbt-monthly", "2026-11-02", "SWP-XBT-USD-X26 notice=2026-11-23 last=2026-11-24 pre=2026-11-25 matures=2026-11-27 settles=2026-11-27"},
		{"New Year's Day on a Saturday", "xbt-monthly", "2027-12-01", "SWP-XBT-USD-Z27 notice=2027-12-28 last=2027-12-29 pre=2027-12-30 matures=2027-12-31 settles=2027-12-31"},
		{"Christmas on a Wednesday", "xbt-monthly", "2030-12-01", "SWP-XBT-USD-Z30 notice=2030-12-23 last=2030-12-24 pre=2030-12-26 matures=2030-12-27 settles=2030-12-27"},
		{"Christmas on a Sunday", "xbt-monthly", "2033-12-01", "SWP-XBT-USD-Z33 notice=2033-12-27 last=2033-12-28 pre=2033-12-29 matures=2033-12-30 settles=2033-12-30"},
		{"Christmas on a Tuesday", "xbt-monthly", "2029-12-01", "SWP-XBT-USD-Z29 notice=2029-12-24 last=2029-12-26 pre=2029-12-27 matures=2029-12-28 settles=2029-12-28"},
		{"a holiday of the venue's own", "xbt-monthly prefix=BTC business_holidays=2026-12-24", "2026-12-21", "BTC-Z26 notice=2026-12-21 last=2026-12-22 pre=2026-12-23 matures=2026-12-25 settles=2026-12-28"},

		{"the last Friday is a holiday", "xbt-futures", "2026-12-21", "FUT-XBT-USD-Z26 last=2026-12-24 matures=2026-12-24 settles=2026-12-28"},
		{"delivery after Memorial Day", "xbt-deci-futures", "2027-05-01", "DEC-XBT-USD-K27 last=2027-05-28 matures=2027-05-28 settles=2027-06-01"},
		{"the Friday is a holiday", "xbt-options", "2026-12-21", "OPT-XBT-USD-F27-C40000 last=2026-12-24 matures=2026-12-24 settles=2026-12-24"},
		{"the month ends on a Friday", "xbt-options", "2027-01-04", "OPT-XBT-USD-G27-C40000 last=2027-01-22 matures=2027-01-22 settles=2027-01-22"},
		{"on a Monday, one day after a Friday", "xbt-options", "2028-01-03", "OPT-XBT-USD-G28-C40000 last=2028-01-21 matures=2028-01-21 settles=2028-01-21"},
		{"on a Tuesday, two days after", "xbt-options", "2027-08-02", "OPT-XBT-USD-U27-C40000 last=2027-08-27 matures=2027-08-27 settles=2027-08-27"},
		{"on the Tuesday after Memorial Day", "xbt-options", "2033-05-02", "OPT-XBT-USD-M33-C40000 last=2033-05-20 matures=2033-05-20 settles=2033-05-20"},

		{"trade date + 2", "irs-usd", "2026-12-23", "IRS-USD-SOFR-1Y start=2026-12-28 matures=2027-12-28"},
		{"trade date + 1", "irs-aud", "2026-12-24", "IRS-AUD-AONIA-1Y start=2026-12-29 matures=2027-12-29"},
		{"trade date", "irs-gbp tenors=51Y", "2026-12-21", "IRS-GBP-SONIA-51Y start=2026-12-21 matures=2077-12-21"},
		{"trade date, on a holiday", "irs-cad", "2027-07-01", "IRS-CAD-CORRA-1Y start=2027-07-02 matures=2028-07-04"},
		{"Tokyo's new year", "irs-jpy-upfront coupon=0.50%", "2026-12-29", "UPF-JPY-TONA-1Y-C0.5 start=2027-01-04 matures=2028-01-04"},
		{"modified following", "irs-eur index=EURIBOR6M tenors=6m", "2027-04-28", "IRS-EUR-EURIBOR6M-6M start=2027-04-30 matures=2027-10-29"},
		{"a forward start", "irs-usd forward_starts=12M tenors=2Y", "2027-01-13", "IRS-USD-SOFR-1Yx2Y start=2028-01-18 matures=2030-01-15"},
		{"until the Friday before", "imm-usd", "2026-12-11", "IMM-USD-SOFR-Z26-1Y start=2026-12-16 last=2026-12-11 matures=2027-12-16"},
		{"and no longer", "imm-eur tenors=50Y", "2026-12-12", "IMM-EUR-ESTR-H27-50Y start=2027-03-17 last=2027-03-12 matures=2077-03-17"},
		{"an IMM date on Juneteenth", "imm-usd", "2030-06-01", "IMM-USD-SOFR-M30-1Y start=2030-06-20 last=2030-06-14 matures=2031-06-20"},

		{"carnival", "ndf-brl tenors=1M", "2027-01-06", "NDF-USD-BRL-1M start=2027-01-08 fixing=2027-02-04 matures=2027-02-10 settles=2027-02-10"},
		{"a week may end in the next month", "ndf-krw", "2027-05-20", "NDF-USD-KRW-1W start=2027-05-24 fixing=2027-05-27 matures=2027-06-01 settles=2027-06-01"},
		{"a trade on a Sunday", "xbt-forward index=BRR", "2026-12-20", "FWD-XBT-USD-BRR-1W start=2026-12-22 fixing=2026-12-24 matures=2026-12-29 settles=2026-12-29"},

		{"series 34", "cdx-na-ig tenors=5Y", "2020-08-27", "CDX-NA-IG-S34-5Y start=2020-03-20 last=2020-09-18 matures=2025-06-20"},
		{"the day before a roll", "cdx-na-ig", "2027-03-19", "CDX-NA-IG-S47-3Y start=2026-09-21 last=2027-03-19 matures=2029-12-20"},
		{"the roll", "cdx-na-ig", "2027-03-22", "CDX-NA-IG-S48-3Y start=2027-03-22 last=2027-09-17 matures=2030-06-20"},
		{"high yield rolls a week later", "cdx-na-hy", "2027-03-22", "CDX-NA-HY-S47-5Y start=2026-09-28 last=2027-03-26 matures=2031-12-20"},
		{"an older series", "cdx-na-hy series=2", "2027-03-22", "CDX-NA-HY-S46-5Y start=2026-03-27 last=2027-03-26 matures=2031-06-20"},
	} {
		if got := describe(spec(c.spec).On(date(c.date))[0]); got != c.want {
			t.Errorf("%s on %s (%s):\n got %s\nwant %s", c.spec, c.date, c.why, got, c.want)
		}
	}
}

func TestSettingsChooseTheSymbols(t *testing.T) {
	for text, want := range map[string]string{
		"xbt-monthly prefix=B quarterly_months=3 serial_months=0":    "B-Z26 B-H27 B-M27",
		"xbt-futures prefix=B serial_months=1 spreads=true":          "B-Z26 B-F27 B-H27 B-Z26-F27 B-Z26-H27 B-F27-H27",
		"xbt-options prefix=O serial_months=0 strikes=1e5,99999.50":  "O-H27-C99999.5 O-H27-P99999.5 O-H27-C100000 O-H27-P100000",
		"irs-usd prefix=S tenors=24M,18M forward_starts=10Y,spot":    "S-SOFR-18M S-SOFR-2Y S-SOFR-10Yx18M S-SOFR-10Yx2Y",
		"imm-gbp prefix=I tenors=2Y":                                 "I-SONIA-H27-2Y I-SONIA-M27-2Y",
		"CDX-NA-IG prefix=IG":                                        "IG-S47-3Y IG-S47-5Y IG-S47-7Y IG-S47-10Y",
		"ndf-inr prefix=N tenors=2Y,104W,1M,4W":                      "N-4W N-1M N-104W N-2Y",
		"irs-chf-upfront prefix=U index=S tenors=31Y coupon=-0.2500": "U-S-31Y-C-0.25",
	} {
		if got := strings.Join(symbols(spec(text).On(date("2026-12-21"))), " "); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestASpreadNamesItsLegsAndEndsWithTheNearOne(t *testing.T) {
	contracts := spec("xbt-monthly spreads=true").On(date("2026-12-21"))
	want := contracts[0]
	want.Symbol, want.Near, want.Far = "SWP-XBT-USD-Z26-F27", "SWP-XBT-USD-Z26", "SWP-XBT-USD-F27"
	if diff := cmp.Diff(want, contracts[4]); diff != "" || len(contracts) != 4+6 {
		t.Errorf("%d contracts; the first spread (-want +got):\n%s", len(contracts), diff)
	}
}

func TestTheListingTurnsAsTradingEnds(t *testing.T) {
	for _, c := range []struct{ spec, ends, matures, successor string }{
		{"xbt-monthly", "2026-12-23T17:00:00-05:00", "2026-12-25T17:00:00-05:00", "SWP-XBT-USD-M27"},
		{"xbt-monthly", "2027-06-23T17:00:00-04:00", "2027-06-25T17:00:00-04:00", "SWP-XBT-USD-Z27"},
		{"xbt-futures trading_ends=11:00", "2027-01-29T11:00:00-05:00", "2027-01-29T11:00:00-05:00", "FUT-XBT-USD-J27"},
	} {
		s, ends := spec(c.spec), instant(c.ends)
		before, after := s.On(s.DateAt(ends-1)), symbols(s.On(s.DateAt(ends)))
		if before[0].Expires != ends || before[0].MaturesAt != instant(c.matures) {
			t.Errorf("%s: got %+v, want it to end at %s and mature at %s", c.spec, before[0], c.ends, c.matures)
		}
		if slices.Contains(symbols(before), c.successor) || !slices.Contains(after, c.successor) || slices.Contains(after, before[0].Symbol) {
			t.Errorf("%s at %s: %v turns into %v", c.spec, c.ends, symbols(before), after)
		}
	}
}

func TestBadSettingsAreRefusedAndChangeNothing(t *testing.T) {
	for text, want := range map[string]string{
		"xbt-monthly tenors=5Y":                         "xbt-monthly has no such setting; its own are prefix,",
		"irs-usd coupon=3":                              "irs-usd has no such setting",
		"xbt-monthly prefix==cmd()":                     "ASCII letters and digits",
		"xbt-monthly prefix=" + strings.Repeat("A", 25): "1 to 24",
		"xbt-monthly prefix=A,B":                        "one value, not a list",
		"xbt-monthly spreads=yes":                       "true or false",
		"xbt-monthly quarterly_months=0":                "from 1 to 12",
		"xbt-monthly serial_months=two":                 "from 0 to 12",
		"xbt-monthly trading_ends=5pm":                  "24-hour clock",
		"xbt-monthly business_days=paris":               `no calendar "paris"`,
		"xbt-monthly business_holidays=2027-02-30":      "a date that exists",
		"irs-usd tenors=2Y,613M":                        `"613M": the longest tenor of irs-usd is 51Y`,
		"irs-jpy tenors=32Y":                            "is 31Y",
		"imm-jpy tenors=51Y":                            "is 50Y",
		"ndf-brl tenors=105W":                           "is 2Y",
		"irs-usd tenors=1Y,12M":                         `"12M": 1Y is already in the list`,
		"irs-usd tenors=0Y":                             "weeks, months or years",
		"irs-usd tenors=99999999999999999999Y":          "weeks, months or years",
		"irs-usd tenors=":                               "list 1 to 100 values",
		"irs-usd tenors=" + strings.Repeat("1Y,", 101):  "list 1 to 100 values",
		"irs-usd forward_starts=121M":                   "at most 10Y forward",
		"irs-usd forward_starts=now":                    `or "spot"`,
		"irs-usd-upfront coupon=high":                   "in per cent",
		"cdx-na-hy tenors=10Y":                          "only the tenors [5Y]",
		"cdx-na-ig tenors=4Y":                           "only the tenors [3Y 5Y 7Y 10Y]",
		"xbt-options strikes=0":                         "above zero",
		"xbt-options strikes=1e59":                      "at most 12 characters",
		"xbt-options strikes=5,5.0":                     "5 is already in the list",
	} {
		template, setting, _ := strings.Cut(text, " ")
		s := spec(template)
		if err := set(s, setting); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got the error %v, want one with %q", text, err, want)
		}
		if day := date("2026-12-21"); !slices.Equal(s.On(day), spec(template).On(day)) {
			t.Errorf("%s changed the listing", text)
		}
	}
	if _, err := listing.New("irs"); err == nil || !strings.Contains(err.Error(), "write one of xbt-monthly,") {
		t.Errorf("an unknown template gave %v", err)
	}
}
