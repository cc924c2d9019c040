package textfile

import (
	"strings"
	"testing"
)

func TestCheckName(t *testing.T) {
	for _, name := range []string{"a", "007", "A b", "Société"} {
		if err := CheckName(name, 9); err != nil {
			t.Errorf("%q: %v", name, err)
		}
	}
	for name, want := range map[string]string{
		"":                         "is empty",
		"Sociétés":                 "10 bytes long; the limit is 9",
		strings.Repeat("x", 1<<20): "the limit is 9",
		"a\xff":                    "not valid UTF-8",
		"a\nb":                     "U+000A",
		"a\x7f":                    "U+007F",
		"a\u0085":                  "U+0085",
	} {
		if err := CheckName(name, 9); err == nil || !strings.Contains(err.Error(), want) || len(err.Error()) > 120 {
			t.Errorf("%.20q: %v, want %q", name, err, want)
		}
	}
}
