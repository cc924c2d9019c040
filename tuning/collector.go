package tuning

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
)

// Collector sets how far the Go heap may grow between collections, as GOGC does,
// and a soft limit on the runtime's memory, as GOMEMLIMIT does. A limitBytes of 0
// leaves the limit as it is. Mapped arenas count towards neither.
//
// A negative percent turns collection off, the one that the runtime forces every
// two minutes included, until the limit is neared. Without a limit the heap would
// grow until the kernel killed the process, so that is refused.
//
// GOGC and GOMEMLIMIT in the environment win, and the error says so when they
// differ. Whatever the error does not name has been applied.
func Collector(percent int, limitBytes int64) error {
	var refusals []string
	for _, refusal := range []string{setMemoryLimit(limitBytes), setGCPercent(percent)} {
		if refusal != "" {
			refusals = append(refusals, refusal)
		}
	}
	if refusals == nil {
		return nil
	}
	return errors.New(strings.Join(refusals, "; also, "))
}

// memoryLimit relies on a negative argument only reading the limit.
func memoryLimit() int64 { return debug.SetMemoryLimit(-1) }

func setMemoryLimit(limitBytes int64) (refusal string) {
	if limitBytes <= 0 || limitBytes == memoryLimit() {
		return ""
	}
	if env := os.Getenv("GOMEMLIMIT"); env != "" {
		return fmt.Sprintf("GOMEMLIMIT=%s in the environment wins over the memory limit of %d bytes; unset it", env, limitBytes)
	}
	debug.SetMemoryLimit(limitBytes)
	return ""
}

func setGCPercent(percent int) (refusal string) {
	wanted := "off"
	if percent >= 0 {
		wanted = strconv.Itoa(percent)
	}
	switch env := os.Getenv("GOGC"); {
	case env == wanted:
	case env != "":
		return fmt.Sprintf("GOGC=%s in the environment wins over the collector setting %s; unset it", env, wanted)
	case percent < 0 && memoryLimit() == math.MaxInt64:
		return "the collector stays on, since nothing else would bound the heap; set a memory limit as well"
	default:
		debug.SetGCPercent(min(max(percent, -1), math.MaxInt32)) // the runtime keeps 32 bits
	}
	return ""
}
