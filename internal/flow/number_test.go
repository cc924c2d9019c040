package flow

import (
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/unit"
)

// readPrices reads a file with one price to a row.
func readPrices(separator string, mark DecimalMark, prices ...string) (string, error) {
	text := "id,side,qty,price\n"
	text = strings.ReplaceAll(text, ",", separator)
	for _, price := range prices {
		text += strings.ReplaceAll("a,buy,1,", ",", separator) + `"` + price + "\"\n"
	}
	got := readFrom(strings.NewReader(text), Options{Decimal: mark})
	var values []string
	for _, row := range got.rows {
		values = append(values, row.Price.String())
	}
	return strings.Join(values, " "), got.err
}

func TestNumbersWithOneReading(t *testing.T) {
	for want, spellings := range map[string][]string{
		"1234.5":   {"1234,5", "1,234.50", "1.234,50", "1 234,5", "1\u202f234.5", "1’234.5", "1,2345E+03", "$1,234.5", "1234,5 €", "１２３４．５"},
		"1234567":  {"1,234,567", "1.234.567", "1 234 567"},
		"1234.567": {"1234,567", "1234.567", "1 234,567"},
		"0.125":    {"0,125", "0.125", ",125"},
		"-2.5":     {"−2.5", "(2,5)", "2.5-", "-$2.50"},
	} {
		for _, text := range spellings {
			if got, err := readPrices(";", 0, text); got != want || err != nil {
				t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
			}
		}
	}
	for _, text := range []string{"1,23,4", "1.2.3", "12 34", "1,234 567.5", "5%", "10k", "2²", "-", "--1", "(-1)", "NaN"} {
		_, err := readPrices(";", 0, text)
		wantError(t, err, "is not a decimal number")
	}
}

func TestAmbiguousNumbersAreSettledOrRefused(t *testing.T) {
	for _, c := range []struct {
		separator           string
		mark                DecimalMark
		prices, want, fault string
	}{
		{",", 0, "1.234", "1.234", ""},
		{",", 0, "1,234 7 2.5", "1234 7 2.5", ""},
		{";", 0, "1,234 7 2,5 1.234", "1.234 7 2.5 1234", ""},
		{"\t", 0, "1.234 2.5", "1.234 2.5", ""},
		{";", DecimalComma, "1.234 1,234", "1234 1.234", ""},
		{";", DecimalPoint, "1.234 1,234", "1.234 1234", ""},
		{",", 0, "7 1,234", "7", `line 3, column price: "1,234" may be 1234 or 1.234`},
		{";", 0, "1.234 7", "", "--decimal point or --decimal comma"},
		{",", 0, "1.234 2,5", "1.234", "but line 2 set the decimal mark to a point"},
		{";", DecimalComma, "2.5", "", "but --decimal set the decimal mark to a comma"},
		{";", 0, "1,234 x 2,5", "1.234", "line 3, column price"},
	} {
		got, err := readPrices(c.separator, c.mark, strings.Fields(c.prices)...)
		if got != c.want || c.fault == "" && err != nil {
			t.Errorf("%s: got %s, %v; want %s", c.prices, got, err, c.want)
		}
		if c.fault != "" {
			wantError(t, err, c.fault)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.234", "(1 234,5)", "−1e-8", "1,234,567.5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, mark := range []DecimalMark{0, DecimalPoint, DecimalComma} {
			r := numberReader{mark: convention[DecimalMark]{value: mark}, pointIsDefault: true}
			got, err := r.read(text, 1)
			if want, plainErr := unit.Parse(text); plainErr == nil && mark != DecimalComma && (got != want || err != nil) {
				t.Fatalf("%q: got %s, %v; want %s", text, got, err, want)
			}
		}
	})
}
