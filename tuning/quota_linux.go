package tuning

import (
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// The runtime's own reading of the quota will not do: it looks at the innermost
// cgroup only, rounds up, and never goes below 2, so a goroutine that trusted it
// and spun would be throttled.
func quotaCPUs() int { return readQuota(os.DirFS("/")) }

// readQuota returns the whole CPUs that the tightest of the process's cgroups
// and their ancestors allows, or math.MaxInt if none sets a quota.
func readQuota(root fs.FS) int {
	least := math.MaxInt
	for line := range strings.Lines(readText(root, "proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, ok := strings.Cut(rest, ":")
		unified := controllers == ""
		if !ok || !unified && !slices.Contains(strings.Split(controllers, ","), "cpu") {
			continue
		}
		mount := "sys/fs/cgroup"
		if !unified {
			mount += "/cpu"
		}
		// Walking up also covers a container that is told its full path on the
		// host but has its own cgroup mounted as the root.
		for dir := path.Clean("/" + group); ; dir = path.Dir(dir) {
			least = min(least, groupQuota(root, path.Join(mount, dir), unified))
			if dir == "/" {
				break
			}
		}
	}
	return least
}

func groupQuota(root fs.FS, dir string, unified bool) int {
	var quotaText, periodText string
	if unified {
		quotaText, periodText, _ = strings.Cut(readText(root, dir+"/cpu.max"), " ")
	} else {
		quotaText, periodText = readText(root, dir+"/cpu.cfs_quota_us"), readText(root, dir+"/cpu.cfs_period_us")
	}
	quota, quotaErr := strconv.Atoi(quotaText)
	period, periodErr := strconv.Atoi(periodText)
	if quotaErr != nil || periodErr != nil || quota <= 0 || period <= 0 { // "max" and -1 mean no quota
		return math.MaxInt
	}
	return quota / period
}

// readText returns a kernel file's trimmed text, or "" where the host has none.
func readText(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return strings.TrimSpace(string(text))
}
