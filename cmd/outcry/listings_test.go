package main_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheExampleFileGivesTheExampleListings(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(recordedFlows(t), "..", "..", "examples")
	want, err := os.ReadFile(filepath.Join(dir, "listings.csv"))
	check(t, err)
	var got strings.Builder
	for line := range strings.Lines(outcry(t, "listings", "--config", filepath.Join(dir, "rules.toml"), "--date", "2026-12-21").stdout) {
		fmt.Fprintln(&got, strings.Join(strings.Split(line, ",")[:5], ","))
	}
	if got.String() != string(want) {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}
