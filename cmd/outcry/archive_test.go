package main_test

import (
	"path/filepath"
	"testing"
	"time"
)

func TestTheToolsReadAJournalThatASnapshotHasArchived(t *testing.T) {
	t.Parallel()
	data, segment, _ := tradedJournal(t)
	plain, backup := t.TempDir(), t.TempDir()
	outcry(t, "journal", "backup", "--data", data, plain)
	trades, commands := outcry(t, "replay", "--data", data).stdout, outcry(t, "journal", "dump", "--data", data).stdout

	s := serve(t, venueFile(t), data)
	s.call(t, "ops", "POST /v1/snapshot", "{}")
	for start := time.Now(); ; time.Sleep(2 * time.Millisecond) {
		if forms, _ := filepath.Glob(segment + "*"); len(forms) == 1 && forms[0] == segment+".zst" {
			break
		} else if time.Since(start) > time.Minute {
			t.Fatalf("the segment is still in %v:\n%s", forms, s.log())
		}
	}
	s.stop(t)

	outcry(t, "journal", "backup", "--data", data, backup)
	outcry(t, "journal", "diff", data, backup)
	for _, dir := range []string{data, backup} {
		wantText(t, outcry(t, "journal", "verify", "--data", dir).stdout, "ok: ", "snapshot")
		wantText(t, outcry(t, "replay", "--data", dir).stdout, trades)
		wantText(t, outcry(t, "journal", "dump", "--data", dir).stdout, commands, `"Checkpoint"`)
		wantText(t, finish(t, command(t, "journal", "diff", plain, dir)).stdout, plain+" is a prefix of "+dir)
	}
}
