package tuning

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/internal/procfs"
)

const hugePageSwitch = procfs.HugePageSwitch

func checkHugePages() error {
	if err := checkHugePageSwitch(procfs.Host); err != nil {
		return err
	}
	// Exactly 1 is a full ban; newer kernels add a bit when advised regions are exempt.
	if banned, err := unix.PrctlRetInt(unix.PR_GET_THP_DISABLE, 0, 0, 0, 0); err == nil && banned == 1 {
		return errors.New("huge pages are disabled for this process; start it from a parent that has not set PR_SET_THP_DISABLE")
	}
	return nil
}

func checkHugePageSwitch(root procfs.Tree) error {
	switch root.Choice(hugePageSwitch) {
	case "":
		return fmt.Errorf("huge pages are unavailable: /%s cannot be read; mount /sys, on a kernel built with CONFIG_TRANSPARENT_HUGEPAGE", hugePageSwitch)
	case "never":
		return fmt.Errorf("huge pages are turned off on this host; as root, run: echo madvise > /%s", hugePageSwitch)
	}
	return nil
}

func disableHugePages() error {
	if err := unix.Prctl(unix.PR_SET_THP_DISABLE, 1, 0, 0, 0); err != nil {
		return fmt.Errorf("cannot disable huge pages: %w; allow the prctl system call, or as root run: echo never > /%s", err, hugePageSwitch)
	}
	return nil
}

func prefault(regions [][]byte) error {
	for _, region := range regions {
		if len(region) == 0 {
			continue
		}
		err := unix.Madvise(region, unix.MADV_POPULATE_WRITE)
		for errors.Is(err, unix.EINTR) {
			err = unix.Madvise(region, unix.MADV_POPULATE_WRITE)
		}
		switch {
		case errors.Is(err, unix.EINVAL): // a kernel before 5.14, or a region that starts inside a page
			touch(region)
		case err != nil:
			return fmt.Errorf("cannot fault in %d KiB: %w; give the process more memory, or make its arenas smaller", kibibytes(regions), err)
		}
	}
	return nil
}

// touch stores to every page. A load would only map the shared page of zeros.
func touch(region []byte) {
	for i := 0; i < len(region); i += os.Getpagesize() {
		store(&region[i], region[i])
	}
	last := len(region) - 1
	store(&region[last], region[last])
}

// store hides from the compiler that the byte does not change.
//
//go:noinline
func store(at *byte, b byte) { *at = b }

func lock(regions [][]byte) error {
	for i, region := range regions {
		if len(region) == 0 {
			continue
		}
		if err := unix.Mlock(region); err != nil {
			for _, locked := range regions[:i+1] {
				_ = unix.Munlock(locked) // the refusal is the error worth reporting
			}
			return lockRefusal(kibibytes(regions), err)
		}
	}
	return nil
}

func lockRefusal(needKiB uint64, cause error) error {
	var limit unix.Rlimit
	if err := unix.Getrlimit(unix.RLIMIT_MEMLOCK, &limit); err != nil || limit.Cur == unix.RLIM_INFINITY {
		return fmt.Errorf("cannot lock %d KiB in memory, though RLIMIT_MEMLOCK allows it: %w; give the process more memory", needKiB, cause)
	}
	return fmt.Errorf("cannot lock %d KiB in memory: %w; RLIMIT_MEMLOCK is %d KiB: raise it (ulimit -l, or LimitMEMLOCK= under systemd) or grant CAP_IPC_LOCK",
		needKiB, cause, limit.Cur>>10)
}

func kibibytes(regions [][]byte) uint64 {
	var bytes uint64
	for _, region := range regions {
		bytes += uint64(len(region))
	}
	return (bytes + 1023) >> 10
}
