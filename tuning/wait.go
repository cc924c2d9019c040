package tuning

import "sync/atomic"

// Relax tells the processor that the caller is spinning, which frees the core's
// resources for its sibling thread.
func Relax() { relax() }

// Yield offers the CPU to another thread. The goroutine keeps its place in the Go
// scheduler: to let other goroutines run, call [runtime.Gosched].
func Yield() { yieldThread() }

const cacheLineBytes = 64

// A Bell lets one goroutine sleep until any of many has work for it:
//
//	for !ready() {
//		bell.Arm()
//		if ready() {
//			bell.Disarm()
//			break
//		}
//		bell.Sleep()
//	}
//
// A ringer makes ready true and then calls Ring. No wake-up is lost as long as
// ready is written and read through sync/atomic or under a lock: then either the
// second check sees the work, or the ringer sees the bell armed.
type Bell struct {
	_       [cacheLineBytes]byte // every ringer reads armed, so no busy neighbour may share its line
	armed   atomic.Uint32
	sleeper sleeper
	_       [cacheLineBytes]byte
}

// NewBell returns a bell that is not armed.
func NewBell() *Bell { return &Bell{sleeper: newSleeper()} }

// Arm announces that the sleeper is about to sleep. It must check its condition
// once more, and then call Sleep or Disarm.
func (b *Bell) Arm() { b.armed.Store(1) }

// Disarm withdraws Arm.
func (b *Bell) Disarm() { b.armed.Store(0) }

// Sleep returns, disarmed, once the bell has been rung since Arm. That ring may
// be a late one for work already done, so the caller checks its condition again.
// Other goroutines run in the meantime, even with GOMAXPROCS=1.
func (b *Bell) Sleep() {
	for b.armed.Load() != 0 {
		b.sleeper.wait(&b.armed)
	}
}

// Ring wakes the sleeper. It never blocks or allocates, and is one atomic load
// when the bell is not armed.
func (b *Bell) Ring() {
	if b.armed.Load() != 0 {
		b.wake()
	}
}

// wake is apart from Ring so that Ring is inlined.
func (b *Bell) wake() {
	if b.armed.Swap(0) != 0 {
		b.sleeper.wake(&b.armed)
	}
}
