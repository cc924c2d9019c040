package sequencer

import (
	"fmt"
	"testing"
	"time"
)

// lending makes start set Config.Lend.
var lending bool

// The tests left out wait for matching that nobody has awaited, which lending puts off.
func TestEveryPromiseHoldsWhenTheVenueIsLent(t *testing.T) {
	lending = true
	defer func() { lending = false }()
	for name, test := range map[string]func(*testing.T){
		"one order":  TestManyProducersGetOneOrderOverManyLaps,
		"push back":  TestAFullRingPushesBack,
		"progress":   TestEveryWaitStrategyMakesProgress,
		"stop":       TestStopLosesNoAcknowledgedCommand,
		"allocation": TestACommandAllocatesNothingFromSubmitToSink,
		"commit":     TestNothingIsReleasedBeforeItsCommitReturns,
		"query":      TestAQueryCommitsWhatItSawAndJournalsNothingItself,
		"failure":    TestNothingIsAcknowledgedAfterOneFailure,
		"sweep":      TestASweepLargerThanTheEventRingIsJournaledFirstAndLosesNothing,
		"rewind":     TestAVenueThatKeepsUpStaysAtTheStartOfTheEventRing,
		"mid-sweep":  TestAFailureInMidSweepReleasesNothingAndEnds,
	} {
		t.Run(name, test)
	}
}

func TestALoneCallerWakesThePinnedGoroutineOnlyForMuchWork(t *testing.T) {
	s := start(t, Config{Lend: true})
	must(t, s.Do(probes(0, 10)))
	must(t, s.Do(sweep()))
	if s.wanted.Load() != 0 {
		t.Error("a few commands woke it")
	}
	ticket := submit(t, s, probes(0, 1000))
	until(func() bool { return s.matched.Load() == uint64(ticket) })
}

// Small and large batches from many senders pass the venue back and forth. A lost wake-up would hang.
func TestNoWorkIsStrandedBetweenAReleaserAndThePinnedGoroutine(t *testing.T) {
	for _, spin := range []time.Duration{0, 20 * time.Microsecond} {
		t.Run(fmt.Sprint(spin), func(t *testing.T) {
			s := start(t, Config{Lend: true, SpinFor: spin})
			const rounds = 500
			sizes, total := []int{1, 1, 3, 60, 200}, 0
			var results []<-chan error
			for _, size := range sizes {
				total += size * rounds
				results = append(results, inBackground(func() (err error) {
					for i := 0; i < rounds && err == nil; i++ {
						err = s.Do(probes(0, size))
					}
					return err
				}))
			}
			for _, result := range results {
				must(t, <-result)
			}
			if s.Seq() != Seq(total) {
				t.Errorf("%d commands ran, want %d", s.Seq(), total)
			}
		})
	}
}
