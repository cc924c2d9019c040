package main_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/outside"
)

func TestTheRulebooksFlowsGiveTheirTrades(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(outside.Flows(t), "..", "..", "examples")
	for _, name := range []string{"halts", "workup"} {
		t.Run(name, func(t *testing.T) {
			recorded, err := os.ReadFile(filepath.Join(dir, name+".trades.csv"))
			if os.IsNotExist(err) {
				t.Skipf("the examples are absent: %v", err)
			}
			check(t, err)
			data := t.TempDir()
			matched := outcry(t, "match", filepath.Join(dir, name+".csv"), "--config", filepath.Join(dir, "rules.toml"), "--data", data)
			got, want := csvRows(t, matched.stdout), csvRows(t, string(recorded))
			if len(got) != len(want) {
				t.Fatalf("got %d trades, want %d:\n%s", len(got), len(want), matched.stdout)
			}
			for i := range want {
				want[i]["price"] = decimal.RequireFromString(want[i]["price"]).String()
				for column, cell := range want[i] {
					if got[i][column] != cell {
						t.Fatalf("trade %d is %v, want %v", i+1, got[i], want[i])
					}
				}
			}
			wantReplayToRepeat(t, data, matched)
		})
	}
}
