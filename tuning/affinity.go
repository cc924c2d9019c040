package tuning

import (
	"runtime"

	"github.com/outcry/outcry/internal/procfs"
)

// CPU is a logical processor, numbered from 0 as in lscpu and taskset.
type CPU int

// Pin binds the calling thread to cpu. The caller must have called
// [runtime.LockOSThread], and should let its goroutine end still locked, so that
// no other goroutine inherits the binding.
func Pin(cpu CPU) error { return pin(cpu) }

// Reserve moves every other thread of the process off cpu, and threads started
// later stay off it. Call it from the thread that [Pin] bound; a thread that is
// bound to cpu alone is left there. It refuses to take the process's only CPU.
//
// It also fixes GOMAXPROCS at its present value. The runtime would otherwise
// lower it to match the narrower affinity, leaving one goroutine fewer running
// than there are CPUs.
func Reserve(cpu CPU) error { return reserve(cpu) }

// Usable returns how many goroutines can run flat out at once, at least 1: the
// least of the affinity the process started with, the whole CPUs in its cgroup
// quota, and GOMAXPROCS. [Pin] and [Reserve] do not change it. It reads files.
func Usable() int {
	// The runtime's own reading of the quota will not do: it looks at the innermost
	// cgroup only, rounds up, and never goes below 2, so a goroutine that trusted it
	// and spun would be throttled.
	return max(1, int(min(float64(min(runtime.NumCPU(), runtime.GOMAXPROCS(0))), procfs.Host.CPUQuota())))
}
