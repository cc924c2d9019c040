package unit

import (
	"errors"
	"math"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"
)

func TestNewStep(t *testing.T) {
	for text, want := range map[string]Step{"0.010": {1, -2}, "0.0625": {625, -4}, "5000": {5, 3}, "1e-18": {1, -18}} {
		if got, err := NewStep(mustParse(t, text)); got != want || err != nil {
			t.Errorf("NewStep(%s) = %#v, %v; want %#v", text, got, err, want)
		}
	}
	for _, text := range []string{"0", "-1", "1e-19", "1e19", "9223372036854775808"} {
		if _, err := NewStep(mustParse(t, text)); !errors.Is(err, ErrRange) {
			t.Errorf("NewStep(%s): %v, want %v", text, err, ErrRange)
		}
	}
}

func TestCountAtTheEdges(t *testing.T) {
	for _, c := range []struct {
		step Step
		text string
		want int64
		err  error
	}{
		{Step{1, -2}, "579.4", 57940, nil},
		{Step{5, -3}, "-0.005", -1, nil},
		{Step{5, 3}, "0", 0, nil},
		{Step{1, -2}, "92233720368547758.07", math.MaxInt64, nil},
		{Step{1, -2}, "-92233720368547758.08", math.MinInt64, nil},
		{Step{1, -2}, "92233720368547758.08", 0, ErrRange},
		{Step{1, -2}, "-92233720368547758.09", 0, ErrRange},
		{Step{1, -18}, "1e59", 0, ErrRange},
		{Step{}, "1", 0, ErrRange},
		{Step{1, -2}, "100.005", 0, ErrOffStep},
		{Step{25, -2}, "0.3", 0, ErrOffStep},
	} {
		if got, err := c.step.Count(mustParse(t, c.text)); got != c.want || !errors.Is(err, c.err) {
			t.Errorf("%s in steps of %s = %d, %v; want %d, %v", c.text, c.step, got, err, c.want, c.err)
		}
	}
}

func drawStep(t *rapid.T) Step {
	return Step{
		Mantissa: rapid.Int64Min(1).Filter(func(m int64) bool { return m%10 != 0 }).Draw(t, "mantissa"),
		Exponent: rapid.Int8Range(-MaxStepExponent, MaxStepExponent).Draw(t, "exponent"),
	}
}

func TestEveryCountIsWrittenExactlyAndReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		step := drawStep(t)
		for _, count := range append(rapid.SliceOf(rapid.Int64()).Draw(t, "counts"), 0, math.MinInt64, math.MaxInt64) {
			text := step.Format(count)
			if want := step.Decimal().Mul(decimal.NewFromInt(count)).String(); text != want {
				t.Fatalf("%d steps of %s = %s, want %s", count, step, text, want)
			}
			if got, err := step.Count(mustParse(t, text)); got != count || err != nil {
				t.Fatalf("%s in steps of %s = %d, %v; want %d", text, step, got, err, count)
			}
		}
	})
}

func TestCountAgreesWithDecimal(t *testing.T) {
	var exact, offStep, tooLarge int
	texts := rapid.StringMatching(`-?[0-9]{1,30}e-?[12]?[0-9]`)
	rapid.Check(t, func(t *rapid.T) {
		step := drawStep(t)
		for _, text := range rapid.SliceOfN(texts, 20, 20).Draw(t, "texts") {
			n := mustParse(t, text)
			want, rest := n.Decimal().QuoRem(step.Decimal(), 0)
			fits := want.BigInt().IsInt64()
			switch got, err := step.Count(n); {
			case err == nil && rest.IsZero() && fits && got == want.IntPart():
				exact++
			case errors.Is(err, ErrOffStep) && !rest.IsZero():
				offStep++
			case errors.Is(err, ErrRange) && !fits:
				tooLarge++
			default:
				t.Fatalf("%s in steps of %s = %d, %v; want %s rest %s", n, step, got, err, want, rest)
			}
		}
	})
	if min(exact, offStep, tooLarge) == 0 {
		t.Errorf("the generator missed an outcome: %d exact, %d off step, %d too large", exact, offStep, tooLarge)
	}
}

func TestRoundTripDoesNotAllocate(t *testing.T) {
	text := []byte("187.595")
	if allocs := testing.AllocsPerRun(100, func() {
		n, _ := Parse(string(text))
		count, _ := Step{5, -3}.Count(n)
		text = Step{5, -3}.Append(text[:0], count)
	}); allocs != 0 || string(text) != "187.595" {
		t.Errorf("got %s with %v allocations", text, allocs)
	}
}

func BenchmarkParseAndCount(b *testing.B) {
	for b.Loop() {
		n, _ := Parse("187.595")
		_, _ = Step{5, -3}.Count(n)
	}
}
