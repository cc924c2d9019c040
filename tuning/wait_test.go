package tuning

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
)

func await(bell *Bell, ready func() bool) {
	for !ready() {
		bell.Arm()
		if ready() {
			bell.Disarm()
			return
		}
		bell.Sleep()
	}
}

// rally has each ringer wait for its answer before it rings again, so no later
// ring can make up for a lost one: a loss hangs the test.
func rally(ringers int, rounds int64) {
	type player struct {
		bell            *Bell
		asked, answered atomic.Int64
	}
	var (
		wg      sync.WaitGroup
		asked   atomic.Int64
		server  = NewBell()
		players = make([]player, ringers)
	)
	for i := range players {
		p := &players[i]
		p.bell = NewBell()
		wg.Go(func() {
			for round := int64(1); round <= rounds; round++ {
				p.asked.Store(round)
				asked.Add(1)
				server.Ring()
				await(p.bell, func() bool { return p.answered.Load() == round })
			}
		})
	}
	for seen := int64(0); seen < int64(ringers)*rounds; {
		await(server, func() bool { return asked.Load() > seen })
		seen = asked.Load()
		for i := range players {
			players[i].answered.Store(players[i].asked.Load())
			players[i].bell.Ring()
		}
	}
	wg.Wait()
}

func TestBellLosesNoWakeUp(t *testing.T) {
	for _, procs := range []int{1, 4} {
		for _, ringers := range []int{1, 4} {
			t.Run(fmt.Sprintf("procs=%d/ringers=%d", procs, ringers), func(*testing.T) {
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(procs))
				rally(ringers, 2000)
			})
		}
	}
}

func TestRingBetweenArmAndSleepIsHeard(*testing.T) {
	bell := NewBell()
	bell.Arm()
	bell.Ring()
	bell.Sleep()
}

func TestCollectionRunsWhileABellSleeps(*testing.T) {
	bell := NewBell()
	bell.Arm()
	var wg sync.WaitGroup
	wg.Go(bell.Sleep)
	for range 5 {
		runtime.GC()
	}
	bell.Ring()
	wg.Wait()
}

func TestWaitingAndRingingDoNotAllocate(t *testing.T) {
	bell := NewBell()
	allocs := testing.AllocsPerRun(20, func() {
		bell.Ring()
		bell.Arm()
		bell.Ring()
		bell.Sleep()
		Relax()
		Yield()
	})
	if allocs != 0 {
		t.Errorf("%v allocations, want none", allocs)
	}
}

func BenchmarkBellRoundTrip(b *testing.B) { rally(1, int64(b.N)) }
