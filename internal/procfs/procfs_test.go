package procfs

import (
	"math"
	"testing"
	"testing/fstest"
)

type files = map[string]string

func treeOf(texts files) Tree {
	root := fstest.MapFS{}
	for path, text := range texts {
		root[path] = &fstest.MapFile{Data: []byte(text)}
	}
	return Tree{root}
}

func TestQuotaIsThatOfTheTightestCgroup(t *testing.T) {
	for name, c := range map[string]struct {
		files files
		want  float64
	}{
		"no cgroups": {nil, math.Inf(1)},
		"no quota":   {files{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "max 100000\n"}, math.Inf(1)},
		"a tighter parent": {files{
			"proc/self/cgroup":          "0::/a/b\n",
			"sys/fs/cgroup/a/b/cpu.max": "800000 100000\n",
			"sys/fs/cgroup/a/cpu.max":   "150000 100000\n",
		}, 1.5},
		"version 1 in a container": {files{
			"proc/self/cgroup":                    "3:cpuset:/x\n2:cpu,cpuacct:/docker/1f\n",
			"sys/fs/cgroup/cpu/cpu.cfs_quota_us":  "300000\n",
			"sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
		}, 3},
		"version 1 without a quota": {files{
			"proc/self/cgroup":                    "1:cpu:/\n",
			"sys/fs/cgroup/cpu/cpu.cfs_quota_us":  "-1\n",
			"sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
		}, math.Inf(1)},
	} {
		if got := treeOf(c.files).CPUQuota(); got != c.want {
			t.Errorf("%s: %v CPUs, want %v", name, got, c.want)
		}
	}
}

func TestFreeMemoryIsWithinTheCgroupsLimit(t *testing.T) {
	for limit, want := range map[string]int64{"max": 8 << 20, "9223372036854771712": 8 << 20, "3145728": 2 << 20} {
		tree := treeOf(files{
			"proc/meminfo": "MemTotal: 99999 kB\nMemAvailable:    8192 kB\n", "proc/self/status": "RssAnon:\t    1024 kB\n",
			"proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/memory.max": limit,
		})
		if got := tree.FreeMemory(); got != want {
			t.Errorf("under a limit of %s, %d bytes are free, want %d", limit, got, want)
		}
	}
}

func TestListsOfCPUsReadAndPrintAsTasksetsDo(t *testing.T) {
	for list, want := range map[string]string{"0-3,8": "0-3,8", "5,1,2,2": "1-2,5", "7": "7", "": "", "(null)": "", "0-99999999999": "", "-1": ""} {
		if got := ParseCPUs(list).String(); got != want {
			t.Errorf("%q reads as %q, want %q", list, got, want)
		}
	}
}
