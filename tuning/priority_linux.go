package tuning

import (
	"time"

	"golang.org/x/sys/unix"
)

const (
	backgroundNice = 5
	// Since Linux 6.12 a thread that wakes may take the CPU at once from one with a longer slice,
	// where it would have waited for the end of that slice. Older kernels ignore the request.
	backgroundSlice = 10 * time.Millisecond
)

func lowerPriority() error {
	const thisThread = 0
	attr, err := unix.SchedGetAttr(thisThread, 0)
	if err != nil {
		return err
	}
	attr.Policy, attr.Priority = unix.SCHED_BATCH, 0 // which does not preempt when it wakes itself
	attr.Nice, attr.Runtime = min(attr.Nice+backgroundNice, 19), uint64(backgroundSlice)
	return unix.SchedSetAttr(thisThread, attr, 0)
}
