package sequencer

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/journal"
	"github.com/outcry/outcry/tuning"
)

// A request's number holds its producer in the high half, and its count in the low.
func requestOf(producer, count int) msg.RequestID { return msg.RequestID(producer<<32 | count) }

// countEach checks that each producer's requests come in order with no gap, and returns how many each has.
func countEach(t *testing.T, seen requests, producers int) []int {
	counts := make([]int, producers)
	for i, request := range seen {
		producer := int(request >> 32)
		if request != requestOf(producer, counts[producer]) {
			t.Fatalf("event %d is request %#x, but its producer's next is %d", i, request, counts[producer])
		}
		counts[producer]++
	}
	return counts
}

func TestManyProducersGetOneOrderOverManyLaps(t *testing.T) {
	const producers, batches = 6, 900
	var seen, replayed requests
	log := &fakeLog{}
	s := start(t, Config{Log: log, Sink: seen.sink})
	sent, starts := make([]int, producers), make([]map[msg.RequestID]bool, producers)
	var wg sync.WaitGroup
	for p := range producers {
		starts[p] = map[msg.RequestID]bool{}
		wg.Go(func() {
			r := rand.New(rand.NewPCG(uint64(p), 0))
			for range batches {
				count := 1 + r.IntN([]int{3, 3, 30, 300, 1000}[r.IntN(5)])
				starts[p][requestOf(p, sent[p])] = true
				ticket, err := s.Submit(probes(requestOf(p, sent[p]), count), tuning.Now())
				sent[p] += count
				if err == nil && r.IntN(20*p+1) == 0 {
					err = errors.Join(s.Await(ticket), s.Query(func(*venue.Venue) {}))
				}
				if err != nil {
					t.Error(err)
				}
			}
		})
	}
	wg.Wait()
	must(t, s.Stop())

	if counts := countEach(t, seen, producers); !slices.Equal(counts, sent) || s.Seq() != Seq(len(seen)) {
		t.Errorf("answered %v of %v, up to command %d", counts, sent, s.Seq())
	}
	for i, request := range seen {
		if !starts[request>>32][request] && seen[i-1] != request-1 {
			t.Fatalf("request %#x came inside the batch of %#x", seen[i-1], request)
		}
	}
	if log.replay(t, replayed.sink); !slices.Equal(replayed, seen) {
		t.Error("the journal has another order than the events")
	}
	if s.released.Load() < 5*ringCells || s.delivered.Load() < 5*eventRingBytes {
		t.Errorf("%d cells and %d bytes of events are too few laps", s.released.Load(), s.delivered.Load())
	}
}

func TestAFullRingPushesBack(t *testing.T) {
	var seen requests
	commit := newGate()
	s := start(t, Config{Log: &fakeLog{onCommit: commit.pass}, Sink: seen.sink})
	for i := range ringCells {
		submit(t, s, probes(msg.RequestID(i), 1))
	}
	extra := inBackground(func() error {
		_, err := s.Submit(probes(ringCells, 1), tuning.Now())
		return err
	})
	<-commit.reached
	if giveWay(); len(extra) > 0 || s.claimed.Load() != ringCells {
		t.Error("a command entered a full ring")
	}
	commit.open()
	must(t, errors.Join(<-extra, s.Stop()))
	if got := countEach(t, seen, 1)[0]; got != ringCells+1 {
		t.Errorf("%d commands were answered", got)
	}
}

func TestAnOversizedBatchIsRefusedAndTheLargestIsNot(t *testing.T) {
	s := start(t, Config{})
	largest := MaxBatchBytes / len(probes(0, 1).Run)
	if err := s.Do(probes(0, largest+1)); err == nil {
		t.Error("an oversized batch was taken")
	}
	if must(t, s.Do(probes(0, largest))); s.Seq() != Seq(largest) {
		t.Errorf("%d commands ran, want %d", s.Seq(), largest)
	}
}

// A lost wake-up hangs this test.
func TestEveryWaitStrategyMakesProgress(t *testing.T) {
	for name, c := range map[string]Config{
		"park at once": {Wait: Park}, "park": {Wait: Park, SpinFor: 20 * time.Microsecond}, "yield": {Wait: Yield}, "spin": {Wait: Spin},
	} {
		for _, procs := range []int{1, 2} {
			t.Run(fmt.Sprintf("%s on %d", name, procs), func(t *testing.T) {
				defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(procs))
				s := start(t, c)
				caller := func() (err error) {
					for i := 0; i < 25 && err == nil; i++ {
						err = s.Do(probes(0, 1))
					}
					return err
				}
				first, second := inBackground(caller), inBackground(caller)
				must(t, errors.Join(<-first, <-second, s.Do(sweep()), s.Stop()))
				if s.Seq() != 52 {
					t.Errorf("%d commands ran, want 52", s.Seq())
				}
			})
		}
	}
}

func TestStopLosesNoAcknowledgedCommand(t *testing.T) {
	const producers = 4
	for round := range Seq(20) {
		var seen, replayed requests
		log := &fakeLog{}
		s := start(t, Config{Log: log, Sink: seen.sink})
		acknowledged := make([]int, producers)
		var wg sync.WaitGroup
		for p := range producers {
			wg.Go(func() {
				for {
					if err := s.Do(probes(requestOf(p, acknowledged[p]), 1)); err != nil {
						if !errors.Is(err, ErrStopped) {
							t.Error(err)
						}
						return
					}
					acknowledged[p]++
				}
			})
		}
		until(func() bool { return s.Seq() >= 3*round })
		must(t, s.Stop())
		// The journal and the sink are the caller's again, so the race detector objects to any later use.
		answered := countEach(t, seen, producers)
		log.replay(t, replayed.sink)
		wg.Wait()
		if !slices.Equal(answered, acknowledged) || !slices.Equal(replayed, seen) {
			t.Fatalf("acknowledged %v, answered %v, journaled %v", acknowledged, answered, countEach(t, replayed, producers))
		}
	}
}

func TestACommandAllocatesNothingFromSubmitToSink(t *testing.T) {
	for name, ack := range map[string]journal.Ack{"disk": journal.AckDisk, "memory": journal.AckMemory} {
		t.Run(name, func(t *testing.T) {
			log, err := journal.Open(t.TempDir(), journal.Options{Ack: ack, SegmentBytes: 1 << 20}, nil)
			must(t, err)
			var trades atomic.Int64
			s := start(t, Config{Log: log, Sink: func(events msg.EventRun) {
				for e := range events.All() {
					if e.Message().Template() == msg.TradedID {
						trades.Add(1)
					}
				}
			}})
			var b msg.Commands
			from, ask, stop := msg.Party{}, msg.ClientID{'a'}, msg.ClientID{'s'}
			*b.NewOrder(from) = msg.NewOrder{Account: 1, Contract: 1, ClientID: ask, Side: msg.SideSell, Price: 9, Qty: 9, Display: 1}
			*b.ChangeOrder(from) = msg.ChangeOrder{Account: 1, ClientID: ask, Change: msg.ChangeAmend, Price: 8, Qty: 5}
			*b.NewOrder(from) = msg.NewOrder{Account: 1, Contract: 1, ClientID: stop, Side: msg.SideBuy, OrderType: msg.OrderTypeStop, StopPrice: 20, Qty: 1}
			*b.NewOrder(from) = msg.NewOrder{Account: 1, Contract: 1, ClientID: msg.ClientID{'b'}, Side: msg.SideBuy, OrderType: msg.OrderTypeMarket, Qty: 2}
			for _, id := range []msg.ClientID{ask, stop, ask} {
				*b.CancelOrder(from) = msg.CancelOrder{Account: 1, ClientID: id}
			}
			const runs = 100
			allocations := testing.AllocsPerRun(runs, func() {
				if err := s.Do(&b); err != nil {
					t.Error(err)
				}
			})
			if allocations != 0 || trades.Load() != 2*(runs+1) {
				t.Errorf("%v allocations a batch, and %d trades in all", allocations, trades.Load())
			}
			must(t, errors.Join(s.Stop(), log.Close()))
		})
	}
}
