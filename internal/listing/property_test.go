package listing_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/listing"
	"github.com/outcry/outcry/internal/msg"
)

func TestFourMonthlySwapsTradeFromEveryOpenToItsClose(t *testing.T) {
	s := spec("xbt-monthly")
	hours := &msg.SetHours{PreOpen: 9 * 3600, Opens: 9 * 3600, Closes: 17 * 3600, Weekdays: calendar.MondayToFriday,
		TimeZone: msg.NameOf("America/New_York"), Calendar: msg.NameOf("new-york")}
	// Weekdays and leap years repeat after 28 years.
	for _, day := range must(calendar.Days(hours, nil, instant("2026-01-01T00:00:00Z"), 28*253)) {
		contracts, quarterly := s.On(s.DateAt(day.OpensAt)), 0
		for _, c := range contracts {
			_, month, _ := calendar.Split(c.Maturity)
			_, nextWeeks, _ := calendar.Split(c.Maturity + 7)
			if month%3 == 0 {
				quarterly++
			}
			if c.Expires < day.ClosesAt || calendar.Weekday(c.Maturity) != time.Friday || nextWeeks == month {
				t.Fatalf("%s is listed at %s", describe(c), must(day.OpensAt.MarshalText()))
			}
		}
		if len(contracts) != 4 || quarterly != 2 {
			t.Fatalf("%v are listed at %s", symbols(contracts), must(day.OpensAt.MarshalText()))
		}
	}
}

func TestNoTwoTemplatesShareASymbolOrAProduct(t *testing.T) {
	owners := map[string]string{}
	for _, template := range listing.Templates() {
		s := spec(template)
		for _, name := range append(symbols(s.On(date("2026-12-21"))), s.Product()) {
			if other, taken := owners[name]; taken {
				t.Errorf("%s and %s both have %s", template, other, name)
			}
			owners[name] = template
		}
	}
}

// drawSettings changes some of s's settings, with the longest texts that are allowed.
func drawSettings(t *rapid.T, s *listing.Spec) {
	whole := func(least, most int) *rapid.Generator[string] {
		return rapid.Map(rapid.IntRange(least, most), strconv.Itoa)
	}
	values := map[string]*rapid.Generator[string]{
		"prefix":           rapid.Just(strings.Repeat("P", 24)),
		"index":            rapid.Just(strings.Repeat("I", 12)),
		"coupon":           rapid.Just("-1.234567891"),
		"strikes":          rapid.Just("123456789012,0.5"),
		"forward_starts":   rapid.Just("spot,521W"),
		"business_days":    rapid.SampledFrom(calendar.Names()),
		"trading_ends":     rapid.SampledFrom([]string{"00:00", "02:30", "23:59:59"}),
		"spreads":          rapid.Just("true"),
		"quarterly_months": whole(1, 4),
		"serial_months":    whole(0, 4),
		"series":           whole(1, 6),
		"spot_days":        whole(0, 5),
	}
	if strings.HasPrefix(s.Template(), "i") {
		values["tenors"] = rapid.Just("1M,1600W")
	}
	for _, key := range s.Keys() {
		if values[key] != nil && rapid.Bool().Draw(t, "set "+key) {
			if err := set(s, key+"="+values[key].Draw(t, key)); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// Each run covers more than six months, so every template that rolls does so.
func TestAContractKeepsItsTermsAndIsListedUntilItExpires(t *testing.T) {
	for _, template := range []string{"xbt-monthly", "xbt-futures", "xbt-options", "xbt-forward", "irs-jpy-upfront", "imm-gbp", "ndf-rub", "cdx-na-hy"} {
		t.Run(template, rapid.MakeCheck(func(t *rapid.T) {
			s := spec(template)
			drawSettings(t, s)
			now := instant("2010-01-01T00:00:00Z") + msg.Time(rapid.Int64Range(0, 180*365*24).Draw(t, "hours"))*msg.Time(time.Hour)
			seen := map[string]listing.Contract{}
			for range 20 {
				now += msg.Time(rapid.Int64Range(10*24, 14*24).Draw(t, "step")) * msg.Time(time.Hour)
				contracts := s.On(s.DateAt(now))
				names := symbols(contracts)
				for i, c := range contracts {
					checkContract(t, c, now, names[:i])
					if earlier, ok := seen[c.Symbol]; ok && c.Expires != 0 && c != earlier {
						t.Fatalf("%s has become %s", describe(earlier), describe(c))
					}
					seen[c.Symbol] = c
				}
				for _, c := range seen {
					if (c.Expires == 0 || c.Expires > now) && !slices.Contains(names, c.Symbol) {
						t.Fatalf("%s is gone before its end", describe(c))
					}
				}
			}
		}))
	}
}

func checkContract(t *rapid.T, c listing.Contract, now msg.Time, before []string) {
	dates := []msg.Date{c.Start, c.Fixing, c.Maturity, c.Settlement}
	if c.LastTradingDay != 0 {
		dates = []msg.Date{c.InitialNotice, c.LastTradingDay, c.PreSettlement, c.Maturity, c.Settlement}
	}
	switch {
	case len(c.Symbol) > len(msg.Name{}) || slices.Contains(before, c.Symbol):
		t.Fatalf("%s is too long, or listed twice", c.Symbol)
	case c.Near != "" && (!slices.Contains(before, c.Near) || !slices.Contains(before, c.Far)):
		t.Fatalf("%s comes before a leg", c.Symbol)
	case c.LastTradingDay != 0 && (c.Expires <= now || c.MaturesAt < c.Expires):
		t.Fatalf("%s has expired", describe(c))
	case c.Maturity <= c.Start:
		t.Fatalf("%s has no length", describe(c))
	case c.Fixing == 0 && !slices.IsSorted(slices.DeleteFunc(dates, func(d msg.Date) bool { return d == 0 })), c.Fixing > c.Maturity:
		t.Fatalf("%s has its dates out of order", describe(c))
	}
}
