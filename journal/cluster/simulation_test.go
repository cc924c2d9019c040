package cluster

import (
	"bytes"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"testing"
)

// coveringSeeds is enough of them to reach every fault and hard case.
const coveringSeeds = 16

var (
	firstSeed = flag.Uint64("seed", 0, "the simulation's first seed")
	seedCount = flag.Uint64("seeds", shortSeeds, "how many seeds the simulation runs; with 1 and -v it prints what happens")
)

func seededWorld(t *testing.T, seed uint64) *world { return newWorld(t, seed, 3+2*int(seed%2)) }

// hardCases are what a run must reach besides each fault, or it has shown little.
var hardCases = []string{
	"election", "deposed", "truncated tail", "torn tail", "snapshot", "start from a snapshot", "lone history",
	"resent order ignored", "leader whose clock is behind", "lost frame", "repeated frame", "delayed frame",
	"stopped by a full disk", "stopped by a failed sync",
}

func TestThroughAnyFaultsNothingAcknowledgedIsLostAndAllNodesAgree(t *testing.T) {
	reached, ran := map[string]int{}, 0
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			defer func() {
				if t.Failed() {
					t.Logf("to repeat it: go test ./journal/cluster -v -run ThroughAnyFaults -seed %d -seeds 1", seed)
				}
			}()
			w := seededWorld(t, seed)
			w.verbose = *seedCount == 1
			must(t, simulate(w))
			for what, count := range w.reached {
				reached[what] += count
			}
			reached["order"] += len(w.record.orders)
			reached["read"] += w.record.reads
			ran++
		})
	}
	t.Logf("%d seeds reached %v", ran, reached)
	wanted := slices.Clone(hardCases)
	for _, f := range faults {
		wanted = append(wanted, f.name)
	}
	for _, what := range wanted {
		if ran >= coveringSeeds && reached[what] == 0 {
			t.Errorf("no seed reached: %s", what)
		}
	}
}

func TestASeedRepeatsFrameForFrame(t *testing.T) {
	digest := func(seed uint64) (sum []byte) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			w := seededWorld(t, seed)
			must(t, simulate(w))
			sum = w.trace.Sum(nil)
		})
		return sum
	}
	for seed := range uint64(1 + shortSeeds/coveringSeeds) {
		if first, second := digest(seed), digest(seed); !bytes.Equal(first, second) {
			t.Errorf("seed %d left the traces %x and %x", seed, first, second)
		}
	}
}

func TestTheSimulatorCatchesPlantedFaults(t *testing.T) {
	if underRace {
		t.Skip("it takes many seeds, and runs no code that the others do not")
	}
	for _, planted := range []struct {
		name    string
		flaw    flaw
		verdict string
	}{
		{"replying before the sync", skipsSyncs, "has lost (committed entries|acknowledged orders)"},
		{"replying before the majority", repliesBeforeMajority, "has lost acknowledged orders"},
		{"answering a read without the majority", readsUnconfirmed, "stale read"},
		{"applying a resent order", forgetsRequestNumbers, "twice"},
	} {
		t.Run(planted.name, func(t *testing.T) {
			var caught bool
			for seed := uint64(0); seed < 40 && !caught; seed++ {
				t.Run(fmt.Sprint(seed), func(t *testing.T) {
					w := seededWorld(t, seed)
					w.flaw = planted.flaw
					err := simulate(w)
					t.Log(err)
					caught = err != nil && regexp.MustCompile(planted.verdict).MatchString(err.Error())
				})
			}
			if !caught {
				t.Errorf("no seed failed with %q", planted.verdict)
			}
		})
	}
}
