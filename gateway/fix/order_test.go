package fix

import (
	"math"
	"testing"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

func TestAnAverageIsExactBeyond64Bits(t *testing.T) {
	contract := directory.NewContract(&msg.DefineContract{Tick: msg.Decimal{Mantissa: 1, Exponent: -2}})
	const half = math.MaxInt64 / 2
	for want, fills := range map[string][2]msg.Price{
		"92233720368547758.065":  {math.MaxInt64, math.MaxInt64 - 1},
		"-92233720368547758.075": {math.MinInt64, math.MinInt64 + 1},
		"-0.005":                 {math.MinInt64, math.MaxInt64},
	} {
		if got := (cost{}).plus(fills[0], half).plus(fills[1], half).average(contract, 2*half); got != want {
			t.Errorf("the average of %d is %s, want %s", fills, got, want)
		}
	}
}
