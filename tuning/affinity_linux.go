package tuning

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strconv"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/internal/procfs"
)

// maxCPUs sizes every mask. The kernel refuses to report affinity into one smaller than its own.
const maxCPUs = procfs.MaxCPUs

// maxSweeps bounds the passes that chase threads started during a pass.
const maxSweeps = 16

// startCPUs is the affinity before any thread was pinned, empty if unreadable.
var startCPUs, _ = affinity(0)

// affinity returns the CPUs a thread may run on; 0 is the calling thread.
func affinity(tid int) (unix.CPUSetDynamic, error) {
	set := unix.NewCPUSet(maxCPUs)
	err := unix.SchedGetaffinityDynamic(tid, set)
	return set, err
}

func checkCPU(cpu CPU) error {
	if cpu < 0 || cpu >= maxCPUs {
		return fmt.Errorf("there is no CPU %d; choose one of %s", cpu, listCPUs(startCPUs))
	}
	return nil
}

func pin(cpu CPU) error {
	if err := checkCPU(cpu); err != nil {
		return err
	}
	set := unix.NewCPUSet(maxCPUs)
	set.Set(int(cpu))
	switch err := unix.SchedSetaffinityDynamic(0, set); {
	case err == nil:
		return nil
	case errors.Is(err, unix.EINVAL):
		return fmt.Errorf("cannot pin to CPU %d: it is absent, offline or outside this process's cpuset; choose one of %s",
			cpu, listCPUs(startCPUs))
	default:
		return fmt.Errorf("cannot pin to CPU %d: %w; allow the sched_setaffinity system call", cpu, err)
	}
}

func reserve(cpu CPU) error {
	if err := checkCPU(cpu); err != nil {
		return err
	}
	if startCPUs.Count() == 1 && startCPUs.IsSet(int(cpu)) {
		return fmt.Errorf("cannot reserve CPU %d: it is the only one this process may use; give the process a second CPU", cpu)
	}
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))

	// A new thread inherits its creator's affinity, so only a pass that finds
	// nothing to move proves that none was missed. The runtime never creates a
	// thread from a locked one.
	for range maxSweeps {
		moved, err := sweepOff(cpu)
		if err != nil {
			return fmt.Errorf("cannot reserve CPU %d: %w; mount /proc and allow the sched_setaffinity system call", cpu, err)
		}
		if !moved {
			return nil
		}
	}
	return fmt.Errorf("cannot reserve CPU %d: threads keep returning to it; stop whatever else sets this process's affinity", cpu)
}

// sweepOff takes cpu from every other thread that has somewhere else to run.
func sweepOff(cpu CPU) (moved bool, err error) {
	tids, err := threads()
	if err != nil {
		return false, err
	}
	self := unix.Gettid()
	for _, tid := range tids {
		if tid == self {
			continue
		}
		set, err := affinity(tid)
		if err == nil && set.IsSet(int(cpu)) && set.Count() > 1 {
			set.Clear(int(cpu))
			err = unix.SchedSetaffinityDynamic(tid, set)
			moved = true
		}
		if err != nil && !errors.Is(err, unix.ESRCH) { // ESRCH: the thread has ended
			return false, err
		}
	}
	return moved, nil
}

func threads() ([]int, error) {
	entries, err := os.ReadDir("/proc/self/task")
	if err != nil {
		return nil, err
	}
	tids := make([]int, 0, len(entries))
	for _, entry := range entries {
		if tid, err := strconv.Atoi(entry.Name()); err == nil {
			tids = append(tids, tid)
		}
	}
	return tids, nil
}

func listCPUs(set unix.CPUSetDynamic) string {
	var list procfs.CPUs
	for cpu := range maxCPUs {
		if set.IsSet(cpu) {
			list = append(list, cpu)
		}
	}
	return list.String()
}
