package main_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/listing"
	"github.com/outcry/outcry/internal/outside"
)

func TestTheExampleFileGivesTheExampleListings(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(outside.Flows(t), "..", "..", "examples")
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

func TestEveryContractOfEveryTemplateTrades(t *testing.T) {
	t.Parallel()
	var file strings.Builder
	for _, template := range listing.Templates() {
		fmt.Fprintf(&file, "[[products]]\ntemplate = %q\n", template)
	}
	file.WriteString("[[firms]]\nname = 'F'\n[[firms]]\nname = 'Clearer'\n")
	for _, account := range []string{"A", "B"} {
		fmt.Fprintf(&file, "[[accounts]]\nname = %q\nfirm = 'F'\nclearing_firm = 'Clearer'\ncredit_limit = 'unlimited'\n", account)
	}
	config := writeFile(t, "venue.toml", file.String())

	contracts := csvRows(t, outcry(t, "listings", "--config", config, "--date", "2026-12-21").stdout)
	var flow strings.Builder
	flow.WriteString("time,id,account,side,symbol,price,qty\n")
	for i, c := range contracts {
		qty := c["lot"]
		if c["product"] == "FWD-XBT-USD" {
			qty = "1000.01"
		}
		fmt.Fprintf(&flow, "2026-12-21T15:00:00Z,%d,A,buy,%s,60000,%s\n,%[1]d,B,sell,%[2]s,60000,%[3]s\n", i, c["symbol"], qty)
	}
	matched := outcry(t, "match", writeFile(t, "flow.csv", flow.String()), "--config", config)
	if trades := csvRows(t, matched.stdout); len(trades) != len(contracts) || len(contracts) < len(listing.Templates()) {
		t.Errorf("%d contracts gave %d trades:\n%s", len(contracts), len(trades), matched.stderr)
	}
}
