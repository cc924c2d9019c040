package config_test

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/tuning"
)

func TestTuningLoadsAsItWasWritten(t *testing.T) {
	for _, want := range []config.Tuning{
		config.Default().Tuning,
		{Wait: config.WaitSpin, SpinFor: 50 * time.Microsecond, CPU: new(tuning.CPU(0)), LockMemory: true, GCPercent: -1, MemoryLimit: 2 << 30},
		{Wait: config.WaitYield, MemoryLimit: 1e9},
	} {
		file, err := config.Parse("tuning", strings.NewReader(want.TOML()))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, file.Tuning); diff != "" {
			t.Errorf("%s%s", want.TOML(), diff)
		}
	}
}
