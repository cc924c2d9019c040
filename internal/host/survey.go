package host

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/procfs"
	"github.com/outcry/outcry/tuning"
)

// A Verdict sums up a Finding.
type Verdict string

// The verdicts.
const (
	Good    Verdict = "ok"
	Hurts   Verdict = "warn"
	Unknown Verdict = "unknown" // the host does not say
)

// A Finding is the result of one check. One that Hurts always has a Fix.
type Finding struct {
	Check   string  `json:"check"`
	Verdict Verdict `json:"verdict"`
	Found   string  `json:"found"`
	Fix     string  `json:"fix,omitempty"`
}

func good(format string, args ...any) Finding {
	return Finding{Verdict: Good, Found: fmt.Sprintf(format, args...)}
}

func hurts(found, fix string) Finding { return Finding{Verdict: Hurts, Found: found, Fix: fix} }

func unknown(found, fix string) Finding { return Finding{Verdict: Unknown, Found: found, Fix: fix} }

// A Plan is the venue for which a host is examined.
type Plan struct {
	Data       string      // its data directory, which need not exist yet
	ArenaBytes int64       // of its arenas; 0 leaves out the checks on memory
	CPU        *tuning.CPU // its matcher's; nil takes the best
}

// A Survey is a host as a Plan would find it.
type Survey struct {
	Machine  Machine   `json:"machine"`
	Findings []Finding `json:"findings"`

	tree procfs.Tree
	plan Plan
	dir  string // the data directory, or the nearest above it that exists
	// allowed is the process's affinity, and bindable its cpuset.
	allowed, bindable, isolated procfs.CPUs
	interrupts                  map[int][]string // by CPU, those that are sent to it
	quota                       float64
	matcher                     int // the CPU that the checks are about
}

// Read examines this host's settings. It measures nothing and writes nothing.
func Read(p Plan) (*Survey, error) {
	dir, err := nearestDirectory(p.Data)
	if err != nil {
		return nil, err
	}
	return read(procfs.Host, p, dir), nil
}

func nearestDirectory(path string) (string, error) {
	for at, err := filepath.Abs(path); ; at = filepath.Dir(at) {
		if err != nil {
			return "", err
		}
		switch info, err := os.Stat(at); {
		case os.IsNotExist(err):
		case err != nil:
			return "", err
		case !info.IsDir():
			return "", fmt.Errorf("%s is not a directory", at)
		default:
			return filepath.EvalSymlinks(at)
		}
	}
}

func read(t procfs.Tree, p Plan, dir string) *Survey {
	s := &Survey{
		Machine: describe(t, dir), tree: t, plan: p, dir: dir, quota: t.CPUQuota(), interrupts: interrupts(t),
		allowed: procfs.ParseCPUs(t.Field("proc/self/status", "Cpus_allowed_list")), bindable: t.CPUSet(), isolated: t.CPUs(cpuDir + "isolated"),
	}
	if s.allowed == nil {
		s.add("settings", unknown("there is no /proc to read, so only measurements follow", "for the lowest latency, run on Linux with /proc and /sys mounted"))
		return s
	}
	if s.bindable == nil {
		s.bindable = s.allowed
	}
	s.allowed = s.allowed.Without(s.allowed.Without(s.bindable...)...) // the mask can name CPUs that are offline
	if s.matcher = s.bestCPU(); p.CPU != nil && s.bindable.Has(int(*p.CPU)) {
		s.matcher = int(*p.CPU)
	}
	s.add("CPUs", s.checkCount())
	s.add("CPU quota", s.checkQuota())
	s.add("isolated cores", s.checkIsolation())
	s.add("sibling threads", s.checkSiblings())
	s.add("frequency governor", s.checkGovernor())
	s.add("interrupt affinity", s.checkInterrupts())
	s.add("clock source", s.checkClock())
	s.add("huge pages", s.checkHugePages())
	if p.ArenaBytes > 0 {
		s.add("memory", s.checkMemory())
		s.add("memory-lock limit", s.checkLocking())
	}
	return s
}

func (s *Survey) add(check string, f Finding) {
	f.Check = check
	s.Findings = append(s.Findings, f)
}

// bestCPU prefers one that is isolated, then one whose whole core is, then one off the
// core of CPU 0, which does the kernel's chores, then the fewest interrupts.
func (s *Survey) bestCPU() int {
	flaws := func(cpu int) []int {
		core, flag := threads(s.tree, cpu), map[bool]int{true: 1}
		return []int{
			flag[!s.isolated.Has(cpu)], flag[!s.isolated.Has(cpu) && !s.allowed.Has(cpu)], len(core.Without(s.isolated...)),
			flag[core.Has(0)], len(s.interrupts[cpu]), -cpu,
		}
	}
	return slices.MinFunc(s.bindable, func(a, b int) int { return slices.Compare(flaws(a), flaws(b)) })
}

// roomyCPUs is enough for the matcher to keep one: the rest have the gateways, the journal and snapshots.
const roomyCPUs = 4

// usable counts the CPUs that the process can keep busy, an isolated matcher's among them.
func (s *Survey) usable() int {
	return int(min(float64(len(s.allowed.Without(s.matcher))+1), math.Floor(s.quota)))
}

// Suggested returns the tuning that suits the host as it is. It holds nothing that the host would refuse.
func (s *Survey) Suggested() config.Tuning {
	t := config.Default().Tuning
	t.HugePages = s.hugePagesAllowed()
	if s.allowed == nil {
		return t
	}
	t.LockMemory = s.plan.ArenaBytes > 0 && s.lockable() >= s.plan.ArenaBytes
	// The venue itself will not spin with an affinity of one CPU, whatever else it may bind.
	if len(s.allowed) < 2 || s.usable() < roomyCPUs && (s.usable() < 2 || !s.isolated.Has(s.matcher)) {
		return t
	}
	t.Wait, t.CPU = config.WaitSpin, new(tuning.CPU(s.matcher))
	const heapBytes = 2 << 30
	if s.tree.FreeMemory() >= s.memoryNeeded()+2*heapBytes {
		t.GCPercent, t.MemoryLimit = -1, heapBytes
	}
	return t
}

// Measure adds the findings that take time: the jitter of the matcher's CPU, and the sync latency of the data directory.
func (s *Survey) Measure() {
	measured := make(chan stalls)
	go func() {
		runtime.LockOSThread() // for good, so that the binding ends with the thread
		where := "an unpinned thread"
		if tuning.Pin(tuning.CPU(s.matcher)) == nil {
			where = fmt.Sprint("CPU ", s.matcher)
		}
		measured <- spin(tuning.Now, where)
	}()
	s.add("scheduler jitter", (<-measured).finding(s.Machine.Virtual))
	s.add("sync latency", s.checkSync(cmp.Or(s.Machine.FileSystem, "its file system")))
}
