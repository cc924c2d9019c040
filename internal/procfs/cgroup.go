package procfs

import (
	"iter"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// groups yields the directories of the process's cgroups that may have a controller, each
// before its ancestors. Walking up also covers a container that is told its full path on
// the host but has its own cgroup mounted as the root.
func (t Tree) groups(controller string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for line := range strings.Lines(t.Text("proc/self/cgroup")) {
			_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
			controllers, group, ok := strings.Cut(rest, ":")
			mount := "sys/fs/cgroup"
			if slices.Contains(strings.Split(controllers, ","), controller) {
				mount += "/" + controller
			} else if !ok || controllers != "" {
				continue
			}
			for dir, below := path.Clean("/"+group), ""; dir != below; dir, below = path.Dir(dir), dir {
				if !yield(path.Join(mount, dir)) {
					return
				}
			}
		}
	}
}

// number returns the first of some files' texts that is a number above zero, or else 0. "max" and -1 mean no limit.
func number(texts ...string) int64 {
	for _, text := range texts {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil && n > 0 {
			return n
		}
	}
	return 0
}

// CPUQuota returns how many CPUs' worth of time the tightest cgroup allows, or +Inf.
func (t Tree) CPUQuota() float64 {
	least := math.Inf(1)
	for dir := range t.groups("cpu") {
		quotaText, periodText, _ := strings.Cut(t.Text(dir+"/cpu.max"), " ")
		quota, period := number(quotaText, t.Text(dir+"/cpu.cfs_quota_us")), number(periodText, t.Text(dir+"/cpu.cfs_period_us"))
		if quota > 0 && period > 0 {
			least = min(least, float64(quota)/float64(period))
		}
	}
	return least
}

// CPUSet returns the CPUs to which the process may bind a thread. Its affinity can be narrower, as it is with isolcpus.
func (t Tree) CPUSet() CPUs {
	for dir := range t.groups("cpuset") {
		for _, name := range []string{"/cpuset.cpus.effective", "/cpuset.effective_cpus"} {
			if set := t.CPUs(dir + name); set != nil {
				return set
			}
		}
	}
	return t.CPUs("sys/devices/system/cpu/online")
}

// FreeMemory returns the bytes that the process could still be given, within its cgroups' limits, or 0 if that is unknown.
func (t Tree) FreeMemory() int64 {
	free := t.Bytes("proc/meminfo", "MemAvailable")
	own := t.Bytes("proc/self/status", "RssAnon") // a cgroup's own count includes files, which can be dropped
	for dir := range t.groups("memory") {
		if limit := number(t.Text(dir+"/memory.max"), t.Text(dir+"/memory.limit_in_bytes")); limit > 0 {
			free = min(free, max(1, limit-own))
		}
	}
	return free
}
