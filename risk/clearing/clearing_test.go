package clearing_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/risk/clearing"
)

var number = decimal.RequireFromString

func money(text string) clearing.Money { return clearing.Round(number(text)) }

func cents(n int64) clearing.Money { return clearing.Round(decimal.New(n, -2)) }

func want[T any](t *testing.T, got T, text string) {
	t.Helper()
	if fmt.Sprint(got) != text {
		t.Errorf("got %v, want %s", got, text)
	}
}

func TestOddCentsGoToTheLargestRemainders(t *testing.T) {
	want(t, clearing.Shares(money("1"), []clearing.Money{money("1"), money("1"), money("1")}), "[0.34 0.33 0.33]")
	want(t, clearing.Shares(money("0.10"), []clearing.Money{money("1"), {}, money("2"), money("4")}), "[0.01 0.00 0.03 0.06]")
	want(t, clearing.Shares(money("5"), []clearing.Money{{}, {}}), "[0.00 0.00]")
	want(t, clearing.Assign(5, []book.Lots{1, 6, 3}), "[1 3 1]")
}

func TestMoneyIsReadExactlyOrRefused(t *testing.T) {
	var m clearing.Money
	for _, text := range []string{"0.001", "7e900000000", "1,000", ""} {
		if m.UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q was read as %v", text, m)
		}
	}
	if err := m.UnmarshalJSON([]byte("90071992547409931.10")); err != nil {
		t.Fatal(err)
	}
	want(t, m, "90071992547409931.10")
}

func TestVariationSumsToZeroAndStaysWithinACent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var gains []decimal.Decimal
		for _, n := range rapid.SliceOf(rapid.Int64Range(-1e7, 1e7)).Draw(t, "gains") {
			gains = append(gains, decimal.New(n, -rapid.Int32Range(0, 6).Draw(t, "places")))
		}
		gains = append(gains, decimal.Sum(decimal.Zero, gains...).Neg())
		var total clearing.Money
		for i, paid := range clearing.Variation(gains) {
			off := paid.Decimal().Sub(gains[i]).Abs()
			if total = total.Add(paid); off.Cmp(number("0.01")) >= 0 || gains[i].Equal(gains[i].Round(2)) && !off.IsZero() {
				t.Fatalf("a gain of %v is paid as %v", gains[i], paid)
			}
		}
		if !total.IsZero() {
			t.Fatalf("the payments sum to %v", total)
		}
	})
}

func TestAssignmentAddsUpAndNeverPassesAPosition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var shorts []book.Lots
		var open, assigned book.Lots
		for _, n := range rapid.SliceOfN(rapid.Int64Range(1, 1e15), 1, 20).Draw(t, "shorts") {
			shorts, open = append(shorts, book.Lots(n)), open+book.Lots(n)
		}
		exercised := book.Lots(rapid.Int64Range(0, int64(open)).Draw(t, "exercised"))
		for i, n := range clearing.Assign(exercised, shorts) {
			if assigned += n; n < 0 || n > shorts[i] {
				t.Fatalf("%d are assigned to a short of %d", n, shorts[i])
			}
		}
		if assigned != exercised {
			t.Fatalf("%d are assigned of %d", assigned, exercised)
		}
	})
}

func TestMargin(t *testing.T) {
	for name, c := range map[string]struct {
		fill func(*clearing.Portfolio)
		want string
	}{
		"outright":              {func(p *clearing.Portfolio) { p.Hold(number("-1000")) }, "200.00"},
		"rounded up":            {func(p *clearing.Portfolio) { p.Hold(number("0.051")) }, "0.02"},
		"offset":                {func(p *clearing.Portfolio) { p.Hold(number("1000")); p.Hold(number("-400")) }, "160.00"},
		"delivery offsets none": {func(p *clearing.Portfolio) { p.Deliver(number("-1000")); p.Hold(number("400")) }, "1080.00"},
		"option in the money":   {func(p *clearing.Portfolio) { p.Write(number("70"), number("1000"), number("-50")) }, "270.00"},
		"option out of it":      {func(p *clearing.Portfolio) { p.Write(number("7"), number("1000"), number("30")) }, "177.00"},
		"option far out of it":  {func(p *clearing.Portfolio) { p.Write(number("1"), number("1000"), number("500")) }, "101.00"},
	} {
		t.Run(name, func(t *testing.T) {
			p := clearing.Portfolio{Rate: number("0.2"), Offset: number("0.75")}
			c.fill(&p)
			want(t, p.Margin(), c.want)
		})
	}
}

func TestForwardsSettleInTheNotionalsCurrency(t *testing.T) {
	want(t, clearing.Forward(number("1000000"), number("5"), number("5.2"), true), "38461.54")
	want(t, clearing.Forward(number("6000"), number("60000"), number("57000"), false), "-300.00")
}

func TestTheLadderOfFines(t *testing.T) {
	var steps []string
	for earlier := range 6 {
		steps = append(steps, fmt.Sprint(clearing.Penalty(earlier, []clearing.Money{money("1000"), money("2500"), money("5000")})))
	}
	if !slices.Equal(steps, []string{"0.00 false", "1000.00 false", "2500.00 false", "5000.00 false", "0.00 true", "0.00 true"}) {
		t.Error(steps)
	}
}
