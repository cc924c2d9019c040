package sequencer

import (
	"math"
	"runtime"
	"time"

	"github.com/outcry/outcry/tuning"
)

// Wait is what the pinned goroutine does while it has no command.
type Wait uint8

// The strategies.
const (
	Park  Wait = iota // spin for a while, then sleep until woken
	Yield             // never sleep, but offer the CPU to other threads
	Spin              // never sleep and never yield
)

// releaserSpin is how long a releaser spins for the pinned goroutine. It covers
// waking that goroutine, so that one wake-up does not turn into two.
const releaserSpin tuning.Nanos = 100_000

// patience turns a Wait into loops that suit this host.
type patience struct {
	wait    Wait
	spinFor tuning.Nanos
	// alone is set on a host with one usable CPU, where what is awaited cannot
	// happen until the waiter gives way.
	alone bool
}

func newPatience(wait Wait, spinFor time.Duration) patience {
	p := patience{wait, tuning.Nanos(spinFor), tuning.Usable() == 1}
	if wait != Park {
		p.spinFor = math.MaxInt64
	} else if p.alone {
		p.spinFor = 0
	}
	return p
}

// idle is the pinned goroutine's wait.
func (p patience) idle(bell *tuning.Bell, ready func() bool) {
	p.until(bell, ready, p.spinFor, p.wait != Spin)
}

// briefly is a releaser's wait. It must not keep a CPU from other senders for long.
func (p patience) briefly(bell *tuning.Bell, ready func() bool) {
	if p.alone {
		p.until(bell, ready, 0, true)
	} else {
		p.until(bell, ready, releaserSpin, true)
	}
}

// until spins and then sleeps. A polite spin yields every few turns, in case the
// kernel has put the thread that it waits for on the same CPU.
func (p patience) until(bell *tuning.Bell, ready func() bool, spinFor tuning.Nanos, polite bool) {
	const turnsPerYield = 8
	for start := tuning.Now(); tuning.Now()-start < spinFor && spinFor > 0; {
		for range turnsPerYield {
			if ready() {
				return
			}
			tuning.Relax()
		}
		if p.alone {
			runtime.Gosched()
		}
		if polite || p.alone {
			tuning.Yield()
		}
	}
	for !ready() {
		bell.Arm()
		if ready() {
			bell.Disarm()
			return
		}
		bell.Sleep()
	}
}
