package tuning

import (
	"runtime"
	"strconv"
	"sync"
	"testing"

	"golang.org/x/sys/unix"
)

func firstCPU() CPU {
	cpu := 0
	for !startCPUs.IsSet(cpu) {
		cpu++
	}
	return CPU(cpu)
}

func setOf(cpus ...int) unix.CPUSetDynamic {
	set := unix.NewCPUSet(maxCPUs)
	for _, cpu := range cpus {
		set.Set(cpu)
	}
	return set
}

func TestReservedCPUBelongsToThePinnedThreadAlone(t *testing.T) {
	if startCPUs.Count() < 2 {
		t.Skip("needs two CPUs")
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer func() {
		tids, _ := threads()
		for _, tid := range tids {
			_ = unix.SchedSetaffinityDynamic(tid, startCPUs)
		}
	}()
	cpu, usable := firstCPU(), Usable()
	wantError(t, Pin(cpu), "")
	wantError(t, Reserve(cpu), "")

	// Locked goroutines that wait force the runtime to start new threads.
	var started, ended sync.WaitGroup
	release := make(chan struct{})
	for range 32 {
		started.Add(1)
		ended.Go(func() {
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			started.Done()
			<-release
		})
	}
	started.Wait()
	defer ended.Wait()
	defer close(release)

	tids, err := threads()
	wantError(t, err, "")
	for _, tid := range tids {
		set, err := affinity(tid)
		if tid == unix.Gettid() && listCPUs(set) != strconv.Itoa(int(cpu)) {
			t.Errorf("the pinned thread may run on %s, want %d", listCPUs(set), cpu)
		}
		if tid != unix.Gettid() && err == nil && set.IsSet(int(cpu)) {
			t.Errorf("thread %d may still run on CPU %d", tid, cpu)
		}
	}
	if Usable() != usable {
		t.Errorf("Usable went from %d to %d", usable, Usable())
	}
}

func TestTheOnlyCPUCannotBeReserved(t *testing.T) {
	defer func(set unix.CPUSetDynamic) { startCPUs = set }(startCPUs)
	startCPUs = setOf(3)
	wantError(t, Reserve(3), "the only one")
}

func TestPinningToAMissingCPUListsTheRealOnes(t *testing.T) {
	for _, cpu := range []CPU{-1, maxCPUs - 1, maxCPUs} {
		wantError(t, Pin(cpu), "choose one of "+listCPUs(startCPUs))
	}
	if got := listCPUs(setOf(0, 1, 2, 5, 7, 8)); got != "0-2,5,7-8" {
		t.Errorf("listed %s", got)
	}
}
