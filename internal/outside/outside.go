package outside

import (
	"cmp"
	"fmt"
	"os"
	"testing"
)

// Lacking ends a test that cannot run here, and says what it needs.
func Lacking(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(what)
	}
	t.Skip(what)
}

// Flows returns the folder of order flows that other venues recorded, for a test two folders below the repository's root.
func Flows(t testing.TB) string {
	t.Helper()
	dir := cmp.Or(os.Getenv("OUTCRY_FLOWS"), "../../../shared/data/flows")
	if _, err := os.Stat(dir); err != nil {
		Lacking(t, fmt.Sprintf("the recorded flows are absent; set OUTCRY_FLOWS to their folder: %v", err))
	}
	return dir
}
