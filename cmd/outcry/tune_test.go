package main_test

import (
	"os"
	"strings"
	"testing"
)

func TestTuneSuggestsASectionThatLoadsAndLeavesNoFile(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	findings, section, _ := strings.Cut(outcry(t, "tune", "--data", data).stdout, "[tuning]")
	wantText(t, findings, "scheduler jitter: ", "sync latency: ")
	wantText(t, outcry(t, "check", writeFile(t, "venue.toml", "[tuning]"+section)).stdout, "ok: ", "wait = ")
	if left, err := os.ReadDir(data); err != nil || len(left) > 0 {
		t.Errorf("%v is left behind (%v)", left, err)
	}
	finish(t, command(t, "tune", "--data", writeFile(t, "plain", ""))).wantFailure(t, "is not a directory")
}
