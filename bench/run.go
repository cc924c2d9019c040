package bench

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/tuning"
)

// A Suite is "all", "book", "pipeline", "wire" or "replay", or "cluster", which is no part of "all".
type Suite string

// Options choose what Run measures.
type Options struct {
	Suite    Suite
	Quick    bool
	Seed     uint64
	Dir      string            // where journals are made and removed; "" is the temporary folder
	Outcry   string            // the binary to run as the other process of the wire suite
	CPU      *tuning.CPU       // to pin its matcher to; nil leaves it unpinned
	Progress func(step string) // may be nil
}

func (o *Options) wants(s Suite) bool { return o.Suite == s || o.Suite == "all" }

// A runner holds one workload and the trades that it must give.
type runner struct {
	Options
	messages []bare.Message
	want     tally
	rounds   int
	paceFor  time.Duration
	trips    int // one-at-a-time round trips a round
	scratch  string
}

// Run measures this machine. It fails if any run's trades are wrong.
func Run(ctx context.Context, o Options) (*Report, error) {
	r := &runner{Options: o, rounds: 7, paceFor: 5 * time.Second, trips: 10_000}
	length := 4_000_000
	if o.Quick {
		length, r.rounds, r.paceFor, r.trips = 1_000_000, 3, time.Second, 5000
	}
	r.messages = newWorkload(o.Seed, length)
	return r.run(ctx)
}

func (r *runner) say(format string, args ...any) {
	if r.Progress != nil {
		r.Progress(fmt.Sprintf(format, args...))
	}
}

func (r *runner) run(ctx context.Context) (report *Report, err error) {
	if r.scratch, err = os.MkdirTemp(r.Dir, "outcry-bench-"); err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(r.scratch) }()
	_ = tuning.FastClock() // the runtime's clock will do
	report = &Report{Seed: r.Seed, Commands: len(r.messages), CPUs: tuning.Usable()}
	if r.Suite == "cluster" {
		report.Cluster, err = r.cluster(ctx)
		return report, err
	}
	if r.Suite != "wire" {
		err = r.inProcess(ctx, report)
	}
	if err == nil && r.wants("wire") {
		report.Wire, err = r.wire(ctx)
	}
	return report, err
}

func (r *runner) inProcess(ctx context.Context, report *Report) (err error) {
	// Each round takes the measurements in turn, so that noise falls on all of them alike.
	var plain, bookRates, pipeline, replay, allocations []float64
	for round := 1; round <= r.rounds && ctx.Err() == nil; round++ {
		r.say("round %d of %d", round, r.rounds)
		plain = append(plain, r.perSecond(func() { r.want = runPlain(r.messages) }))
		rate, err := r.timeBook()
		if err != nil {
			return err
		}
		bookRates = append(bookRates, rate)
		if r.wants("pipeline") || r.wants("replay") {
			flat, err := r.flatOut()
			if err != nil {
				return err
			}
			pipeline, replay, allocations = append(pipeline, flat.live), append(replay, flat.replay), append(allocations, flat.allocations)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	report.Book = new(compare(bookRates, plain, "plain Go book"))
	if r.wants("replay") {
		report.Replay = new(compare(replay, pipeline, "pipeline"))
	}
	if r.wants("pipeline") {
		report.Pipeline = &Pipeline{Throughput: compare(pipeline, bookRates, "book"), AllocsPerCommand: median(allocations)}
		err = r.paced(report.Pipeline)
	}
	return err
}

func median(samples []float64) float64 { return slices.Sorted(slices.Values(samples))[len(samples)/2] }

func compare(rates, baseline []float64, name string) Throughput {
	return Throughput{median(rates), name, median(baseline), median(rates) / median(baseline)}
}

func (r *runner) perSecond(work func()) float64 {
	runtime.GC()
	start := time.Now()
	work()
	return float64(len(r.messages)) / time.Since(start).Seconds()
}

func check(what string, got, want tally) error {
	if got != want {
		return fmt.Errorf("the %s made %d trades with digest %x, but the reference book made %d with %x", what, got.trades, got.digest, want.trades, want.digest)
	}
	return nil
}

func (r *runner) timeBook() (perSecond float64, _ error) {
	var got tally
	space := make([]bare.Report, 256)
	engine, err := bare.Open(10*standingOrders, func(written []bare.Report) []bare.Report {
		for i := range written {
			if report := &written[i]; report.Outcome == bare.Traded {
				got.add(report.Price, book.Lots(report.Qty))
			}
		}
		return space
	})
	if err != nil {
		return 0, err
	}
	defer func() { _ = engine.Close() }()
	_ = tuning.Prefault(engine.Memory()) // without it the first touches are timed too
	perSecond = r.perSecond(func() { engine.Run(r.messages) })
	return perSecond, check("book", got, r.want)
}
