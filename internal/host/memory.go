package host

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/outcry/outcry/internal/procfs"
)

func mebibytes(bytes int64) int64 { return (bytes + 1<<20 - 1) >> 20 }

func (s *Survey) hugePagesAllowed() bool {
	mode := s.tree.Choice(procfs.HugePageSwitch)
	return (mode == "always" || mode == "madvise") && s.tree.Field("proc/self/status", "THP_enabled") != "0"
}

func (s *Survey) checkHugePages() Finding {
	const advise = "as root: echo madvise > /" + procfs.HugePageSwitch
	switch mode := s.tree.Choice(procfs.HugePageSwitch); {
	case mode == "":
		return hurts("this kernel shows no transparent huge pages", "mount /sys, on a kernel built with CONFIG_TRANSPARENT_HUGEPAGE")
	case mode == "never":
		return hurts("they are off, so a large book misses the TLB on most orders", advise)
	case !s.hugePagesAllowed():
		return hurts("they are disabled for this process", "start the venue from a parent that has not set PR_SET_THP_DISABLE")
	case mode == "always":
		return hurts("with \"always\", any first touch of memory may stall to clear or compact 2 MiB; the arenas ask for their own", advise)
	}
	return good("madvise, so the arenas get them and nothing else waits for one")
}

// memoryNeeded counts the arenas twice, since a snapshot is taken from a second copy, and leaves room for the heap.
func (s *Survey) memoryNeeded() int64 { return 2*s.plan.ArenaBytes + 256<<20 }

func (s *Survey) checkMemory() Finding {
	free := s.tree.FreeMemory()
	found := fmt.Sprintf("%d MiB is free, and a full venue needs about %d MiB while it takes a snapshot", free>>20, mebibytes(s.memoryNeeded()))
	if free == 0 {
		return unknown("/proc/meminfo cannot be read", fmt.Sprintf("see that the venue has %d MiB", mebibytes(s.memoryNeeded())))
	} else if free < s.memoryNeeded() {
		return hurts(found, "add memory, raise the container's limit, or lower orders and levels under [limits]")
	}
	return good("%s", found)
}

// lockable returns how many bytes the process may lock.
func (s *Survey) lockable() int64 {
	const capIPCLock = 1 << 14
	capabilities, _ := strconv.ParseUint(s.tree.Field("proc/self/status", "CapEff"), 16, 64)
	// The capability counts only in the first user namespace, which maps every id to itself.
	if ids := strings.Fields(s.tree.Text("proc/self/uid_map")); capabilities&capIPCLock != 0 && (len(ids) == 0 || slices.Equal(ids, []string{"0", "0", "4294967295"})) {
		return math.MaxInt64
	}
	_, rest, _ := strings.Cut(s.tree.Text("proc/self/limits"), "Max locked memory")
	soft, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	if soft == "unlimited" {
		return math.MaxInt64
	}
	limit, _ := strconv.ParseInt(soft, 10, 64)
	return limit
}

func (s *Survey) checkLocking() Finding {
	switch limit, need := s.lockable(), mebibytes(s.plan.ArenaBytes); {
	case limit >= s.plan.ArenaBytes:
		return good("this user may lock the arenas' %d MiB", need)
	case s.tree.Bytes("proc/meminfo", "SwapTotal") == 0:
		return good("%d MiB is less than the arenas' %d MiB, but there is no swap to keep them from", limit>>20, need)
	default:
		return hurts(fmt.Sprintf("%d MiB is less than the arenas' %d MiB, so they can be swapped out", limit>>20, need),
			"set LimitMEMLOCK=infinity under systemd, ulimit -l unlimited in a shell, or docker --ulimit memlock=-1")
	}
}
