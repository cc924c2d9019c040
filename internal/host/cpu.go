package host

import (
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/procfs"
)

func (s *Survey) checkCount() Finding {
	if cpu := s.plan.CPU; cpu != nil && !s.bindable.Has(int(*cpu)) {
		return hurts(fmt.Sprintf("the venue file pins the matcher to CPU %d, but this process may use only %s", *cpu, s.bindable), fmt.Sprintf("set cpu = %d", s.matcher))
	}
	all := len(s.allowed.Without(s.matcher)) + 1
	if all < roomyCPUs {
		return hurts(fmt.Sprintf("this process has the use of only %d, so the matcher, the gateways and snapshots will hold one another up", all),
			fmt.Sprintf("give it %d or more: a larger machine, or a wider cpuset or affinity", roomyCPUs))
	}
	return good("this process may use %d CPUs; the checks below are for a matcher on CPU %d", all, s.matcher)
}

func (s *Survey) checkQuota() Finding {
	switch {
	case math.IsInf(s.quota, 1):
		return good("none")
	case s.quota >= float64(len(s.bindable)):
		return good("%g CPUs, which this process cannot exceed", s.quota)
	}
	return hurts(fmt.Sprintf("a cgroup allows %.3g CPUs' worth of time, and once that is spent every thread stops until the next period", s.quota),
		"give whole CPUs in place of a quota: docker --cpuset-cpus for --cpus, systemd's AllowedCPUs= for CPUQuota=, or Kubernetes' static CPU manager")
}

func (s *Survey) checkIsolation() Finding {
	core := threads(s.tree, s.matcher)
	switch boot := fmt.Sprintf("add isolcpus=%[1]s nohz_full=%[1]s rcu_nocbs=%[1]s to the kernel's command line, and reboot", core); {
	case len(s.bindable.Without(core...)) == 0 && !s.isolated.Has(s.matcher):
		return hurts("there is only one core, so none can be set aside", "give the process a second core")
	case !s.isolated.Has(s.matcher):
		return hurts(fmt.Sprintf("CPU %d is not isolated, so the kernel runs other work there", s.matcher), boot)
	case !s.tree.CPUs(cpuDir + "nohz_full").Has(s.matcher):
		return hurts(fmt.Sprintf("CPU %d is isolated, but still takes the timer's ticks", s.matcher), boot)
	}
	return good("CPU %d is isolated and tickless", s.matcher)
}

func (s *Survey) checkSiblings() Finding {
	siblings := threads(s.tree, s.matcher).Without(s.matcher)
	switch shared := siblings.Without(s.isolated...); {
	case len(shared) > 0:
		return hurts(fmt.Sprintf("CPU %d shares its core and caches with CPU %s, which runs other work", s.matcher, shared),
			fmt.Sprintf("isolate both, or as root: echo 0 > /%s", ofCPU(shared[0], "online")))
	case len(siblings) > 0:
		return good("CPU %d shares its core only with CPU %s, which is isolated; pin nothing there", s.matcher, siblings)
	case s.Machine.Virtual:
		return unknown("none is shown, but a hypervisor may share the core with other guests", "ask for dedicated cores, or bare metal")
	}
	return good("CPU %d has its core to itself", s.matcher)
}

func (s *Survey) checkGovernor() Finding {
	name := ofCPU(s.matcher, "cpufreq/scaling_governor")
	switch governor := s.tree.Text(name); governor {
	case "":
		return unknown("the kernel does not control the frequency", "choose the performance profile in the firmware, or on the hypervisor")
	case "performance":
		return good("performance")
	default:
		return hurts(fmt.Sprintf("%s slows CPU %d down between bursts", governor, s.matcher), "as root: echo performance | tee /"+cpuDir+"cpu*/cpufreq/scaling_governor")
	}
}

// interrupts lists by CPU the numbers of the interrupts that have a handler and are sent there.
func interrupts(t procfs.Tree) map[int][]string {
	byCPU := map[int][]string{}
	for line := range strings.Lines(t.Text("proc/interrupts")) {
		number, _, _ := strings.Cut(strings.TrimSpace(line), ":")
		dir := path.Join("proc/irq", number)
		targets := t.CPUs(dir + "/effective_affinity_list")
		if targets == nil {
			targets = t.CPUs(dir + "/smp_affinity_list")
		}
		for _, cpu := range targets {
			byCPU[cpu] = append(byCPU[cpu], number)
		}
	}
	return byCPU
}

func (s *Survey) checkInterrupts() Finding {
	here, others := s.interrupts[s.matcher], s.tree.CPUs(cpuDir+"online").Without(threads(s.tree, s.matcher)...)
	switch {
	case len(s.interrupts) == 0:
		return unknown("/proc/irq cannot be read", "run this on the host itself, outside any container")
	case len(here) > 0 && len(others) == 0:
		return hurts("the only core takes every interrupt", "give the machine a second core")
	case len(here) > 0:
		return hurts(fmt.Sprintf("%d of the devices' interrupts go to CPU %d", len(here), s.matcher),
			fmt.Sprintf("add irqaffinity=%[1]s to the kernel's command line, or as root: for n in %[2]s; do echo %[1]s > /proc/irq/$n/smp_affinity_list; done; a queue that refuses is placed by the kernel, and takes isolcpus=managed_irq,domain,%[3]d",
				others, strings.Join(here, " "), s.matcher))
	case !s.isolated.Has(s.matcher) && s.running("irqbalance"): // it leaves isolated CPUs alone
		return hurts(fmt.Sprintf("none goes to CPU %d now, but irqbalance may move some there", s.matcher),
			fmt.Sprintf("set IRQBALANCE_BANNED_CPULIST=%d in its environment, or stop it", s.matcher))
	}
	return good("no device's interrupt goes to CPU %d", s.matcher)
}

func (s *Survey) running(program string) bool {
	names, _ := fs.Glob(s.tree, "proc/[0-9]*/comm")
	return slices.ContainsFunc(names, func(name string) bool { return s.tree.Text(name) == program })
}

func (s *Survey) checkClock() Finding {
	const dir = "sys/devices/system/clocksource/clocksource0/"
	// These are read without entering the kernel.
	quick := []string{"tsc", "arch_sys_counter", "kvm-clock", "hyperv_clocksource_tsc_page"}
	current := s.tree.Text(dir + "current_clocksource")
	if current == "" {
		return unknown("/"+dir+" cannot be read", "mount /sys")
	} else if slices.Contains(quick, current) {
		return good("%s", current)
	}
	found := current + " takes a system call to read, and every command is stamped with the time"
	for _, source := range strings.Fields(s.tree.Text(dir + "available_clocksource")) {
		if slices.Contains(quick, source) {
			return hurts(found, fmt.Sprintf("as root: echo %s > /%scurrent_clocksource", source, dir))
		}
	}
	return hurts(found, "see why the kernel gave up the cycle counter (dmesg | grep -i clocksource), and update the firmware or the hypervisor's settings")
}
