package config

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/outcry/outcry/tuning"
)

// Tuning is the [tuning] table.
type Tuning struct {
	Wait        Wait
	SpinFor     time.Duration // before parking
	CPU         *tuning.CPU   // nil leaves the matcher unpinned
	HugePages   bool
	LockMemory  bool
	GCPercent   int   // -1 is off
	MemoryLimit int64 // in bytes; 0 is none
}

func (t *Tuning) keys() []key {
	cpu := func(dst *tuning.CPU) reader { return whole(dst, 0, math.MaxUint16) }
	return []key{
		optional("wait", choice(&t.Wait, waitNames)),
		optional("spin_for", duration(&t.SpinFor, 0)),
		optional("cpu", present(&t.CPU, cpu)),
		optional("huge_pages", boolean(&t.HugePages)),
		optional("lock_memory", boolean(&t.LockMemory)),
		optional("gc_percent", whole(&t.GCPercent, -1, math.MaxInt32)),
		optional("memory_limit", t.readMemoryLimit),
	}
}

// readMemoryLimit catches a forgotten unit, with which the collector would never rest.
func (t *Tuning) readMemoryLimit(v *value) error {
	const leastMiB, mostGiB = 16, 1 << 16
	if err := size(&t.MemoryLimit, mostGiB)(v); err != nil {
		return err
	}
	if t.MemoryLimit != 0 && t.MemoryLimit < leastMiB<<20 {
		return fmt.Errorf(`must be at least "%dMiB", or 0 for no limit`, leastMiB)
	}
	return nil
}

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
