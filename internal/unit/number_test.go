package unit

import (
	"errors"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"
)

func mustParse(t rapid.TB, text string) Number {
	t.Helper()
	n, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestEqualValuesAreEqualNumbers(t *testing.T) {
	nines := strings.Repeat("9", MaxDigits)
	for want, spellings := range map[string][]string{
		"0":                    {"-0", "+0.000", ".0", "0e5"},
		"3.5":                  {"3.50", "+03.5", "35e-1", ".35E+1"},
		"-0.005":               {"-5e-3", "-.0050"},
		"1200":                 {"1200.", "1.2e3", "1200." + strings.Repeat("0", 90)},
		"20000000000000000001": {"2.0000000000000000001e19"},
		nines:                  {nines + ".0"},
	} {
		for _, text := range spellings {
			if got := mustParse(t, text); got != mustParse(t, want) || got.String() != want {
				t.Errorf("Parse(%q) = %s, want %s", text, got, want)
			}
		}
	}
}

func TestParseRefusesBriefly(t *testing.T) {
	for want, texts := range map[error][]string{
		ErrSyntax: {"", "-", ".", "-.", "e5", ".e5", "1e", "1e+", "1e1.5", "1.2.3", "1,5", " 1", "--1", "NaN", "Inf", "0x10", "1_000"},
		ErrRange: {"1e900000000", "1e-900000000", "0e900000000", "1e99999999999999999999999", "1e60", "1e-61",
			strings.Repeat("9", MaxDigits+1), strings.Repeat("0", 1<<20)},
	} {
		for _, text := range texts {
			if _, err := Parse(text); !errors.Is(err, want) || len(err.Error()) > 200 {
				t.Errorf("Parse(%.50q): %v, want %v", text, err, want)
			}
		}
	}
}

func checkAgainstDecimal(t rapid.TB, text string, n Number) {
	want, err := decimal.NewFromString(text)
	if err != nil {
		t.Fatalf("only Parse accepts %q: %v", text, err)
	}
	if !n.Decimal().Equal(want) || n.String() != want.String() || n.Sign() != want.Sign() {
		t.Fatalf("Parse(%q) = %s, want %s", text, n, want)
	}
	if again := mustParse(t, n.String()); again != n {
		t.Fatalf("%s read back as %s", n, again)
	}
}

func TestParseAgreesWithDecimal(t *testing.T) {
	texts := rapid.StringMatching(`[+-]?0{0,3}[0-9]{1,19}(\.[0-9]{1,19}0{0,9})?([eE][+-]?[0-2]?[0-9])?`)
	rapid.Check(t, func(t *rapid.T) {
		for _, text := range rapid.SliceOfN(texts, 20, 20).Draw(t, "texts") {
			checkAgainstDecimal(t, text, mustParse(t, text))
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"579.40", "-1e-8", "1e900000000", ".5", "123456789012345678901234567890.12345678"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if n, err := Parse(text); err == nil {
			checkAgainstDecimal(t, text, n)
		}
	})
}
