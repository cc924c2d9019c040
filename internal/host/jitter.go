package host

import (
	"fmt"
	"time"

	"github.com/outcry/outcry/tuning"
)

const (
	spinFor = tuning.Nanos(time.Second)
	// A stall is a gap between two readings of the clock that no cache miss explains.
	shortestStall = tuning.Nanos(5 * time.Microsecond)
	// The runtime's own preemption, every 10 ms, stays within these.
	tolerableStall = tuning.Nanos(200 * time.Microsecond)
	tolerableLoss  = 0.005
)

// stalls are the times that a thread was kept from running.
type stalls struct {
	where         string
	count         int
	lost, longest tuning.Nanos
}

func spin(now func() tuning.Nanos, where string) stalls {
	s := stalls{where: where}
	for last, until := now(), now()+spinFor; last < until; {
		at := now()
		if gap := at - last; gap >= shortestStall {
			s.count, s.lost, s.longest = s.count+1, s.lost+gap, max(s.longest, gap)
		}
		last = at
	}
	return s
}

// roughly rounds to three digits or so.
func roughly(d tuning.Nanos) time.Duration {
	step := time.Duration(1)
	for time.Duration(d)/step >= 1000 {
		step *= 10
	}
	return time.Duration(d).Round(step)
}

func (s stalls) finding(virtual bool) Finding {
	share := min(1, float64(s.lost)/float64(spinFor))
	found := fmt.Sprintf("spinning for %v on %s lost %.2f%% of the time in %d stalls, the longest %v", roughly(spinFor), s.where, 100*share, s.count, roughly(s.longest))
	if s.longest <= tolerableStall && share <= tolerableLoss {
		return good("%s", found)
	}
	fix := "stop other work on the machine, isolate that CPU and move its interrupts; "
	if virtual {
		return hurts(found, fix+"what remains is the hypervisor's, and takes dedicated cores or bare metal")
	}
	return hurts(found, fix+"what remains is likely the firmware's, so choose its low-latency profile")
}
