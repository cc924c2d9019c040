package sheet

import (
	"fmt"
	"math"
	"testing"
)

func TestNumbersHaveThreeDigitsOrAreWhole(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 0.051: "0.0510", 1.2345: "1.23", 12: "12", 99.96: "100", 1234567.8: "1,234,568", math.Inf(1): "-"} {
		if got := Number(x); got != want {
			t.Errorf("%v is written %q, want %q", x, got, want)
		}
	}
}

func TestAxesCoverTheirValuesWithRoundSteps(t *testing.T) {
	for _, c := range []struct {
		scale  Scale
		values []float64
		want   string
	}{
		{Linear, []float64{0.02, 0.58}, "[{0 0} {10 0.1} {20 0.2} {30 0.3} {40 0.4} {50 0.5} {60 0.6}]"},
		{Linear, []float64{0}, "[{0 0} {60 1}]"},
		{Logarithmic, []float64{3, 999}, "[{0 1} {20 10} {40 100} {60 1,000}]"},
		{Logarithmic, []float64{0, 0}, "[{0 0.01} {60 0.1}]"},
		{Percentile, []float64{50, 99.9}, "[{0 0} {20 90} {40 99} {60 99.9}]"},
	} {
		if got := fmt.Sprint(newRuler(c.scale, c.values, 0, 60).ticks()); got != c.want {
			t.Errorf("%v: %s, want %s", c.values, got, c.want)
		}
	}
}
