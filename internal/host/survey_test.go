package host

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/latency"
	"github.com/outcry/outcry/internal/procfs"
	"github.com/outcry/outcry/tuning"
)

type files = map[string]string

const clocks = "sys/devices/system/clocksource/clocksource0/"

// surveyOf examines a well-tuned host of four cores and eight CPUs, with some files changed.
func surveyOf(changes files, cpu *tuning.CPU) *Survey {
	texts := files{
		"proc/cpuinfo":              "processor\t: 0\nmodel name\t: Made-up 9000\nflags\t\t: fpu tsc\n",
		"proc/meminfo":              "MemTotal: 16777216 kB\nMemAvailable: 15000000 kB\nSwapTotal: 1024 kB\n",
		"proc/sys/kernel/osrelease": "6.1.0\n",
		"proc/self/status":          "THP_enabled:\t1\nCapEff:\t0000000000000000\nCpus_allowed_list:\t0-1,3-5,7\n",
		"proc/self/limits":          "Max open files 1024 4096 files\nMax locked memory         unlimited            unlimited            bytes\n",
		"proc/self/cgroup":          "0::/venue\n",
		"proc/self/mountinfo":       "1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 8:2 / /srv/my\\040data rw shared:1 - xfs /dev/b rw\n3 1 0:3 / /srv/my rw - tmpfs tmpfs rw\n",
		"proc/interrupts":           "  CPU0 CPU1\n 24: 5 0 PCI eth0\n 25: 0 9 PCI nvme\nLOC: 1 1 Local timer interrupts\n",

		"proc/irq/24/smp_affinity_list": "0-7", "proc/irq/24/effective_affinity_list": "0", "proc/irq/25/smp_affinity_list": "1",
		cpuDir + "online": "0-7", cpuDir + "isolated": "2,6", cpuDir + "nohz_full": "2,6",
		clocks + "current_clocksource": "tsc\n", clocks + "available_clocksource": "tsc hpet acpi_pm \n",
		procfs.HugePageSwitch: "always [madvise] never\n",
	}
	for cpu := range 8 {
		texts[ofCPU(cpu, "topology/thread_siblings_list")] = fmt.Sprintf("%d,%d", cpu%4, cpu%4+4)
		texts[ofCPU(cpu, "cpufreq/scaling_governor")] = "performance\n"
	}
	maps.Copy(texts, changes)
	root := fstest.MapFS{}
	for name, text := range texts {
		root[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return read(procfs.Tree{FS: root}, Plan{ArenaBytes: 400 << 20, CPU: cpu}, "/srv/my data/venue")
}

func TestATunedHostPassesEveryCheck(t *testing.T) {
	s := surveyOf(nil, nil)
	for _, f := range s.Findings {
		if f.Verdict != Good {
			t.Errorf("%+v", f)
		}
	}
	want := Machine{Processor: "Made-up 9000", CPUs: 8, Cores: 4, MemoryBytes: 16 << 30, System: s.Machine.System, Kernel: "6.1.0", FileSystem: "xfs"}
	if diff := cmp.Diff(want, s.Machine); diff != "" || len(s.Findings) != 10 {
		t.Errorf("%d findings\n%s", len(s.Findings), diff)
	}
}

var (
	unisolated = files{cpuDir + "isolated": "\n", cpuDir + "nohz_full": "(null)\n", "proc/self/status": "Cpus_allowed_list:\t0-7\n"}
	lowLimit   = files{"proc/self/limits": "Max locked memory         8388608              unlimited            bytes\n"}
	privileged = with(lowLimit, files{"proc/self/status": "CapEff:\t000001ffffffffff\nCpus_allowed_list:\t0-1,3-5,7\n"})
	twoCPUs    = with(unisolated, files{"sys/fs/cgroup/venue/cpuset.cpus.effective": "1,3", "proc/self/status": "Cpus_allowed_list:\t1,3\n"})
	quota      = files{"sys/fs/cgroup/venue/cpu.max": "150000 100000\n"}
	noHuge     = files{procfs.HugePageSwitch: "always madvise [never]\n"}
)

func with(a, b files) files {
	both := maps.Clone(a)
	maps.Copy(both, b)
	return both
}

func TestEachFaultIsFoundWithItsFix(t *testing.T) {
	for _, c := range []struct {
		check   string
		changes files
		cpu     *tuning.CPU
		verdict Verdict
		fix     string
	}{
		{"CPUs", twoCPUs, nil, Hurts, "4 or more"},
		{"CPUs", nil, new(tuning.CPU(9)), Hurts, "cpu = 6"},
		{"CPU quota", quota, nil, Hurts, "--cpuset-cpus"},
		{"CPU quota", files{"sys/fs/cgroup/cpu.max": "800000 100000"}, nil, Good, ""},
		{"isolated cores", unisolated, nil, Hurts, "isolcpus=3,7 nohz_full=3,7"},
		{"isolated cores", nil, new(tuning.CPU(1)), Hurts, "isolcpus=1,5"},
		{"isolated cores", files{cpuDir + "nohz_full": ""}, nil, Hurts, "nohz_full=2,6"},
		{"isolated cores", with(unisolated, files{"sys/fs/cgroup/cpuset.cpus.effective": "0,4"}), nil, Hurts, "second core"},
		{"sibling threads", files{cpuDir + "isolated": "6"}, nil, Hurts, "echo 0 > /sys/devices/system/cpu/cpu2/online"},
		{"sibling threads", files{ofCPU(6, "topology/thread_siblings_list"): "6", "proc/cpuinfo": "flags : hypervisor"}, nil, Unknown, "dedicated"},
		{"frequency governor", files{ofCPU(6, "cpufreq/scaling_governor"): "powersave"}, nil, Hurts, "echo performance"},
		{"frequency governor", files{ofCPU(6, "cpufreq/scaling_governor"): ""}, nil, Unknown, "firmware"},
		{"interrupt affinity", files{"proc/irq/25/smp_affinity_list": "0-7"}, nil, Hurts, "for n in 25; do echo 0-1,3-5,7 >"},
		{"interrupt affinity", with(unisolated, files{"proc/77/comm": "irqbalance\n"}), nil, Hurts, "IRQBALANCE_BANNED_CPULIST=7"},
		{"interrupt affinity", files{"proc/interrupts": ""}, nil, Unknown, "container"},
		{"clock source", files{clocks + "current_clocksource": "hpet"}, nil, Hurts, "echo tsc > /" + clocks},
		{"clock source", files{clocks + "current_clocksource": "hpet", clocks + "available_clocksource": "hpet"}, nil, Hurts, "dmesg"},
		{"huge pages", noHuge, nil, Hurts, "echo madvise"},
		{"huge pages", files{procfs.HugePageSwitch: "[always] madvise never"}, nil, Hurts, "echo madvise"},
		{"huge pages", files{"proc/self/status": "THP_enabled:\t0\nCpus_allowed_list:\t0-7\n"}, nil, Hurts, "PR_SET_THP_DISABLE"},
		{"memory", files{"sys/fs/cgroup/venue/memory.max": "536870912"}, nil, Hurts, "[limits]"},
		{"memory-lock limit", lowLimit, nil, Hurts, "LimitMEMLOCK"},
		{"memory-lock limit", privileged, nil, Good, ""},
		{"memory-lock limit", with(privileged, files{"proc/self/uid_map": "0 100000 65536"}), nil, Hurts, "LimitMEMLOCK"},
		{"settings", files{"proc/self/status": ""}, nil, Unknown, "Linux"},
	} {
		var got Finding
		for _, f := range surveyOf(c.changes, c.cpu).Findings {
			if f.Check == c.check {
				got = f
			}
			if (f.Fix == "") != (f.Verdict == Good) {
				t.Errorf("exactly the findings that are not good should have a fix: %+v", f)
			}
		}
		if got.Verdict != c.verdict || !strings.Contains(got.Fix, c.fix) {
			t.Errorf("%s with %v: %+v, want %s and a fix with %q", c.check, c.changes, got, c.verdict, c.fix)
		}
	}
}

func TestTheSuggestionLoadsAndAsksOnlyForWhatTheHostAllows(t *testing.T) {
	const noCollector = "gc_percent = -1|memory_limit = \"2048MiB\"|"
	for _, c := range []struct {
		changes files
		want    string
	}{
		{nil, `wait = "spin"|cpu = 6|huge_pages = true|lock_memory = true|` + noCollector},
		{with(with(unisolated, lowLimit), noHuge), `wait = "spin"|cpu = 7|huge_pages = false|lock_memory = false|` + noCollector},
		{files{"sys/fs/cgroup/memory.max": "2000000000"}, `wait = "spin"|cpu = 6|huge_pages = true|lock_memory = true|`},
		{twoCPUs, `wait = "park"|huge_pages = true|lock_memory = true|`},
		{quota, `wait = "park"|huge_pages = true|lock_memory = true|`},
		{files{"proc/self/status": "", procfs.HugePageSwitch: ""}, `wait = "park"|huge_pages = false|lock_memory = false|`},
	} {
		text := surveyOf(c.changes, nil).Suggested().TOML()
		if _, err := config.Parse("the suggestion", strings.NewReader(text)); err != nil || strings.ReplaceAll(text, "\n", "|") != "[tuning]|"+c.want {
			t.Errorf("with %v: %v\n%s", c.changes, err, text)
		}
	}
}

func TestStallsAreCountedAndALongOneHurts(t *testing.T) {
	for stall, want := range map[tuning.Nanos]Verdict{50_000: Good, 3_000_000: Hurts} {
		var clock tuning.Nanos
		s := spin(func() tuning.Nanos {
			if clock += 1000; clock == 500_000 {
				clock += stall - 1000
			}
			return clock
		}, "CPU 1")
		if f := s.finding(false); s != (stalls{"CPU 1", 1, stall, stall}) || f.Verdict != want {
			t.Errorf("%+v: %+v", s, f)
		}
	}
}

func TestASyncMustBeQuickAndReal(t *testing.T) {
	quick, slow := latency.Summary{P50: 90_000, P99: 200_000}, latency.Summary{P50: 8_123_456, P99: 20_000_000}
	for want, f := range map[string]Finding{
		"ok a small write and sync in /d, on xfs, takes 90µs":     syncFinding("/d", "xfs", quick),
		"warn a small write and sync in /d, on xfs, takes 8.12ms": syncFinding("/d", "xfs", slow),
		"power cut would lose": syncFinding("/d", "tmpfs", quick),
		"cannot rely":          syncFinding("/d", "fuse.sshfs", quick),
	} {
		if !strings.Contains(string(f.Verdict)+" "+f.Found, want) {
			t.Errorf("%+v, want %q", f, want)
		}
	}
}

func TestMeasuringLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	s, err := Read(Plan{Data: filepath.Join(dir, "not", "yet")})
	if err != nil {
		t.Fatal(err)
	}
	s.Measure()
	last := s.Findings[len(s.Findings)-1]
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 || !strings.Contains(last.Found, "at the median") {
		t.Errorf("%v is left (%v), after %+v", left, err, last)
	}
}
