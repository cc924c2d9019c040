package main_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/outside"
)

// csvRows returns each row's cells by column name.
func csvRows(t *testing.T, text string) (rows []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(t, err)
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestRecordedFlowsGiveTheirRecordedTrades(t *testing.T) {
	t.Parallel()
	dir := outside.Flows(t)
	for _, flow := range []struct {
		name, tick, lot string
		trades          int
	}{
		{"nasdaq-goog", "0.01", "1", 7759},
		{"bitstamp-btcusd", "0.01", "0.00000001", 284},
		{"consensus-static", "0.005", "1", 43},
		{"consensus-normal", "0.005", "1", 3331},
		{"consensus-flash-crash", "0.005", "1", 3413},
	} {
		t.Run(flow.name, func(t *testing.T) {
			recorded, err := os.ReadFile(filepath.Join(dir, flow.name+".trades.csv"))
			check(t, err)
			match := []string{"match", filepath.Join(dir, flow.name+".orders.csv.gz"), "--tick", flow.tick, "--lot", flow.lot}
			plain := outcry(t, match...)
			got, want := csvRows(t, plain.stdout), csvRows(t, string(recorded))
			if len(got) != flow.trades || len(want) != flow.trades {
				t.Fatalf("%d trades were made and %d recorded, want %d", len(got), len(want), flow.trades)
			}
			for i := range want {
				for column, cell := range want[i] {
					if got[i][column] != cell {
						t.Fatalf("trade %d is %v, want %v", i+1, got[i], want[i])
					}
				}
			}
			data := t.TempDir()
			if outcry(t, append(match, "--data", data)...) != plain {
				t.Error("--data changes the output")
			}
			wantReplayToRepeat(t, data, plain)
		})
	}
}

func wantReplayToRepeat(t *testing.T, data string, matched result) {
	t.Helper()
	replayed := outcry(t, "replay", "--data", data)
	if replayed.stdout != matched.stdout {
		t.Error("replay and match print different trades")
	}
	if replayed.stateHash(t) != matched.stateHash(t) {
		t.Error("replay and match end in different states")
	}
}
