package procfs

import (
	"slices"
	"strconv"
	"strings"
)

// MaxCPUs is the largest NR_CPUS that a kernel is built with.
const MaxCPUs = 8192

// CPUs are logical processors' numbers, in order.
type CPUs []int

// ParseCPUs reads a list such as "0-3,8". It returns nil for anything else.
func ParseCPUs(list string) (cpus CPUs) {
	for span := range strings.SplitSeq(list, ",") {
		from, to, ranged := strings.Cut(span, "-")
		if !ranged {
			to = from
		}
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(to)
		if firstErr != nil || lastErr != nil || last >= MaxCPUs {
			return nil
		}
		for cpu := first; cpu <= last; cpu++ {
			cpus = append(cpus, cpu)
		}
	}
	slices.Sort(cpus)
	return slices.Compact(cpus)
}

// CPUs reads a file that holds a list.
func (t Tree) CPUs(name string) CPUs { return ParseCPUs(t.Text(name)) }

// Has reports whether cpu is among them.
func (c CPUs) Has(cpu int) bool { return slices.Contains(c, cpu) }

// Without returns those that are not among others.
func (c CPUs) Without(others ...int) CPUs {
	return slices.DeleteFunc(slices.Clone(c), CPUs(others).Has)
}

// String writes them as taskset does: "0-3,8".
func (c CPUs) String() string {
	var spans []string
	for i := 0; i < len(c); i++ {
		span, first := strconv.Itoa(c[i]), i
		for i+1 < len(c) && c[i+1] == c[i]+1 {
			i++
		}
		if i > first {
			span += "-" + strconv.Itoa(c[i])
		}
		spans = append(spans, span)
	}
	return strings.Join(spans, ",")
}
