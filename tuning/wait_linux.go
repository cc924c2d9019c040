package tuning

import (
	"sync/atomic"
	"syscall"
	"unsafe"
)

// FUTEX_WAIT and FUTEX_WAKE with FUTEX_PRIVATE_FLAG, from linux/futex.h.
const (
	futexWaitPrivate = 0 | 128
	futexWakePrivate = 1 | 128
)

// A sleeper waits on a futex, so that a ringer wakes a locked thread directly.
// A channel would first wake some other thread to hand it the goroutine.
type sleeper struct{}

func newSleeper() sleeper { return sleeper{} }

// wait sleeps while armed is 1. It also returns on a signal (EINTR) and if armed
// has already changed (EAGAIN); the caller's loop tells these apart.
//
// An ordinary system call keeps its P until the runtime's monitor notices, which
// stalls the goroutines queued behind it. entersyscallblock hands the P over at
// once: BenchmarkBellRoundTrip takes 20 µs with one P where the ordinary call takes
// 170 µs. The price is paid when a P is free anyway, 17 µs against 7 µs.
//
// The stack must not grow between the two runtime calls.
//
//go:nosplit
//go:norace
//go:nocheckptr
func (sleeper) wait(armed *atomic.Uint32) {
	entersyscallblock()
	_, _, _ = syscall.RawSyscall6(syscall.SYS_FUTEX, uintptr(unsafe.Pointer(armed)), futexWaitPrivate, 1, 0, 0, 0)
	exitsyscall()
}

func (sleeper) wake(armed *atomic.Uint32) {
	_, _, _ = syscall.RawSyscall6(syscall.SYS_FUTEX, uintptr(unsafe.Pointer(armed)), futexWakePrivate, 1, 0, 0, 0)
}

func yieldThread() { _, _, _ = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0) }

// The runtime's source commits to keeping both of these linkable and unchanged.

//go:linkname entersyscallblock runtime.entersyscallblock
func entersyscallblock()

//go:linkname exitsyscall runtime.exitsyscall
func exitsyscall()
