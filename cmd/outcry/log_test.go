package main_test

import (
	"encoding/json"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"
)

func TestAJSONLogHoldsOnlyRecordsOfItsLevelDownToTheFatalError(t *testing.T) {
	t.Parallel()
	taken, err := net.Listen("tcp", "127.0.0.1:0") // so that serve recovers and then fails
	check(t, err)
	defer func() { _ = taken.Close() }()
	file := writeFile(t, "venue.toml", fmt.Sprintf("[listen]\nhttp = %q\n[limits]\norders = 10\nlevels = 10\n", taken.Addr()))
	for level, want := range map[string][]string{"info": {"INFO recovered", "ERROR failed"}, "error": {"ERROR failed"}} {
		r := finish(t, command(t, "serve", "--config", file, "--data", t.TempDir(), "--log-format", "json", "--log-level", level))
		r.wantFailure(t, taken.Addr().String())
		var got []string
		for line := range strings.Lines(r.stderr) {
			var record struct{ Level, Msg string }
			if check(t, json.Unmarshal([]byte(line), &record)); record.Level != "WARN" { // which depends on the host
				got = append(got, record.Level+" "+record.Msg)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("at level %s: %q, want %q", level, got, want)
		}
	}
}
