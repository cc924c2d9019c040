package config

import (
	"fmt"
	"strings"
)

// TOML writes the [tuning] table that loads as t. It leaves out the finer settings that are at their defaults.
func (t Tuning) TOML() string {
	usual := Default().Tuning
	text := fmt.Sprintf("[tuning]\nwait = %q\n", waitNames[t.Wait])
	if t.SpinFor != usual.SpinFor {
		text += fmt.Sprintf("spin_for = %q\n", strings.Replace(t.SpinFor.String(), "µ", "u", 1))
	}
	if t.CPU != nil {
		text += fmt.Sprintf("cpu = %d\n", *t.CPU)
	}
	text += fmt.Sprintf("huge_pages = %t\nlock_memory = %t\n", t.HugePages, t.LockMemory)
	if t.GCPercent != usual.GCPercent {
		text += fmt.Sprintf("gc_percent = %d\n", t.GCPercent)
	}
	if t.MemoryLimit%(1<<20) != 0 {
		text += fmt.Sprintf("memory_limit = %d\n", t.MemoryLimit)
	} else if t.MemoryLimit != 0 {
		text += fmt.Sprintf("memory_limit = \"%dMiB\"\n", t.MemoryLimit>>20)
	}
	return text
}
