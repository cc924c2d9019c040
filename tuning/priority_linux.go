package tuning

import "golang.org/x/sys/unix"

func lowerPriority() error {
	// On Linux a thread has its own nice value, which the raw system call returns subtracted from 20.
	raw, err := unix.Getpriority(unix.PRIO_PROCESS, unix.Gettid())
	if err != nil {
		return err
	}
	return unix.Setpriority(unix.PRIO_PROCESS, unix.Gettid(), min(20-raw+5, 19))
}
