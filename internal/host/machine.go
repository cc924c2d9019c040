package host

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/outcry/outcry/internal/procfs"
)

const cpuDir = "sys/devices/system/cpu/"

// A Machine is the hardware and the kernel. What the host does not say is left zero.
type Machine struct {
	Processor   string `json:"processor"`
	CPUs        int    `json:"cpus"`
	Cores       int    `json:"cores"`
	Virtual     bool   `json:"virtual"`
	MemoryBytes int64  `json:"memory_bytes"`
	System      string `json:"system"`
	Kernel      string `json:"kernel"`
	FileSystem  string `json:"file_system"` // of the data directory
}

func describe(t procfs.Tree, dir string) Machine {
	online := t.CPUs(cpuDir + "online")
	m := Machine{
		Processor: t.Field("proc/cpuinfo", "model name"), CPUs: cmp.Or(len(online), runtime.NumCPU()),
		Virtual:     slices.Contains(strings.Fields(t.Field("proc/cpuinfo", "flags")), "hypervisor"),
		MemoryBytes: t.Bytes("proc/meminfo", "MemTotal"), System: runtime.GOOS + "/" + runtime.GOARCH,
		Kernel: t.Text("proc/sys/kernel/osrelease"), FileSystem: fileSystem(t, dir),
	}
	if part := t.Field("proc/cpuinfo", "CPU part"); m.Processor == "" && part != "" { // arm64 has no model name
		m.Processor = fmt.Sprintf("Arm part %s by %s", part, t.Field("proc/cpuinfo", "CPU implementer"))
	}
	for _, cpu := range online {
		if threads(t, cpu)[0] == cpu {
			m.Cores++
		}
	}
	return m
}

func (m Machine) String() string {
	text := fmt.Sprintf("%s, %d CPUs", cmp.Or(m.Processor, "Unknown processor"), m.CPUs)
	if m.Cores > 0 && m.Cores != m.CPUs {
		text += fmt.Sprintf(" on %d cores", m.Cores)
	}
	if m.Virtual {
		text += " (virtual)"
	}
	if m.MemoryBytes > 0 {
		text += fmt.Sprintf(", %.1f GiB", float64(m.MemoryBytes)/(1<<30))
	}
	return strings.TrimSpace(fmt.Sprintf("%s; %s %s", text, m.System, m.Kernel))
}

func ofCPU(cpu int, name string) string { return fmt.Sprintf("%scpu%d/%s", cpuDir, cpu, name) }

// threads returns the CPUs that share a core with one, itself among them.
func threads(t procfs.Tree, cpu int) procfs.CPUs {
	if all := t.CPUs(ofCPU(cpu, "topology/thread_siblings_list")); all.Has(cpu) {
		return all
	}
	return procfs.CPUs{cpu}
}

// fileSystem returns the type of the last mount that covers an absolute path.
func fileSystem(t procfs.Tree, dir string) (kind string) {
	deepest := 0
	for line := range strings.Lines(t.Text("proc/self/mountinfo")) {
		before, after, _ := strings.Cut(line, " - ")
		if fields := strings.Fields(before); len(fields) > 4 {
			point, err := strconv.Unquote(`"` + strings.TrimSuffix(fields[4], "/") + `/"`) // spaces are escaped in octal
			if err == nil && len(point) >= deepest && strings.HasPrefix(dir+"/", point) {
				deepest = len(point)
				kind, _, _ = strings.Cut(after, " ")
			}
		}
	}
	return kind
}
