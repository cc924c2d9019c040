package tuning

import (
	"math"
	"runtime/debug"
	"strings"
	"testing"
)

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if (err == nil) != (words == "") || err != nil && !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}

func TestCollectorAppliesWhatItDoesNotRefuse(t *testing.T) {
	const before, none, gib = 77, math.MaxInt64, 1 << 30
	for name, c := range map[string]struct {
		gogc, gomemlimit     string
		percent, wantPercent int
		limit, wantLimit     int64
		refusal              string
	}{
		"percent alone":    {percent: 400, wantPercent: 400, wantLimit: none},
		"off with a limit": {percent: -1, limit: gib, wantPercent: -1, wantLimit: gib},
		"off without":      {percent: -1, wantPercent: before, wantLimit: none, refusal: "set a memory limit"},
		"GOGC wins":        {gogc: "77", percent: 400, limit: gib, wantPercent: before, wantLimit: gib, refusal: "GOGC=77"},
		"GOGC agrees":      {gogc: "77", percent: 77, wantPercent: before, wantLimit: none},
		"GOMEMLIMIT wins":  {gomemlimit: "off", percent: 400, limit: gib, wantPercent: 400, wantLimit: none, refusal: "GOMEMLIMIT=off"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv("GOGC", c.gogc)
			t.Setenv("GOMEMLIMIT", c.gomemlimit)
			defer debug.SetGCPercent(debug.SetGCPercent(before))
			defer debug.SetMemoryLimit(debug.SetMemoryLimit(none))

			wantError(t, Collector(c.percent, c.limit), c.refusal)
			if percent, limit := debug.SetGCPercent(before), memoryLimit(); percent != c.wantPercent || limit != c.wantLimit {
				t.Errorf("percent %d and limit %d, want %d and %d", percent, limit, c.wantPercent, c.wantLimit)
			}
		})
	}
}
