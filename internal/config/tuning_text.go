package config

import (
	"fmt"
	"strings"
)

// TOML writes the [tuning] table that loads as t, with only the keys that differ from their defaults.
func (t Tuning) TOML() string {
	var text strings.Builder
	text.WriteString("[tuning]\n")
	usual := Default().Tuning
	if t.Wait != usual.Wait {
		fmt.Fprintf(&text, "wait = %q\n", waitNames[t.Wait])
	}
	if t.SpinFor != usual.SpinFor {
		fmt.Fprintf(&text, "spin_for = %q\n", t.SpinFor)
	}
	if t.CPU != nil {
		fmt.Fprintf(&text, "cpu = %d\n", *t.CPU)
	}
	if t.HugePages != usual.HugePages {
		fmt.Fprintf(&text, "huge_pages = %t\n", t.HugePages)
	}
	if t.LockMemory != usual.LockMemory {
		fmt.Fprintf(&text, "lock_memory = %t\n", t.LockMemory)
	}
	if t.GCPercent != usual.GCPercent {
		fmt.Fprintf(&text, "gc_percent = %d\n", t.GCPercent)
	}
	if t.MemoryLimit%(1<<20) != 0 {
		fmt.Fprintf(&text, "memory_limit = %d\n", t.MemoryLimit)
	} else if t.MemoryLimit != 0 {
		fmt.Fprintf(&text, "memory_limit = \"%dMiB\"\n", t.MemoryLimit>>20)
	}
	return text.String()
}
