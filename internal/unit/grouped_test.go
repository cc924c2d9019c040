package unit

import (
	"strings"
	"testing"
)

func TestOnlyTheWholePartIsGrouped(t *testing.T) {
	for _, want := range []string{"", "0", "999", "-999", "1,000", "-1,000", "-100,000.00", "1,234,567.12345", "0.00001"} {
		if got := Grouped(strings.ReplaceAll(want, ",", "")); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
